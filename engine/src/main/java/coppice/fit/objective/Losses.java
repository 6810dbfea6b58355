package coppice.fit.objective;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Offset;
import java.util.List;
import java.util.Optional;

/** The table of losses, from which the parameter objective has its values. */
public final class Losses {
  // Each task's usual loss.
  public static final Loss REGRESSION = new SquaredError();
  static final Loss RATES = new Poisson();
  public static final Loss TWO_CLASSES = Logistic.ofClasses("binary:logistic", Link.LOGISTIC);
  public static final Loss MANY_CLASSES = new Softmax("multi:softprob");
  public static final Loss RANKING = new Ranking("rank:ndcg", LambdaRank.Swap.NDCG);

  /** No constructor here may read ParameterTable, which reads this list as it is loaded. */
  private static final List<Loss> ALL =
      List.of(
          REGRESSION,
          new SquaredLogError(Link.IDENTITY),
          new AbsoluteError(),
          new PseudoHuber(),
          new QuantileError(),
          new Normal(),
          Logistic.ofShares("reg:logistic"),
          new Gamma(),
          new Tweedie(),
          RATES,
          TWO_CLASSES,
          Logistic.ofClasses("binary:logitraw", Link.IDENTITY),
          new Hinge(),
          new Softmax("multi:softmax"),
          MANY_CLASSES,
          new Ranking("rank:pairwise", LambdaRank.Swap.PAIR),
          RANKING,
          new Ranking("rank:map", LambdaRank.Swap.MAP),
          new AcceleratedFailure(),
          new Cox());

  private Losses() {}

  /** A regressor's loss if none is given. */
  public static Loss ofRegressor(Optional<Offset> offset) {
    return offset.filter(Offset::isExposure).isPresent() ? RATES : REGRESSION;
  }

  /** Every name that {@link #find} knows. */
  public static List<String> names() {
    return ALL.stream().flatMap(loss -> loss.spellings().stream()).toList();
  }

  /** The parameters that only some losses read. */
  public static List<Parameter<?>> parameters() {
    return ALL.stream().flatMap(loss -> loss.parameters().stream()).distinct().toList();
  }

  public static Optional<Loss> find(String objective) {
    return ALL.stream().filter(loss -> loss.spellings().contains(objective)).findFirst();
  }

  public static Loss named(String objective) {
    return find(objective)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the objective " + Names.quote(objective) + " is not one that Coppice knows"));
  }

  /** A loss for each of several labels; the loss itself if {@code labels} is empty. */
  public static Loss ofEach(Loss loss, List<String> labels, Parameters parameters) {
    if (labels.isEmpty()) {
      return loss;
    } else if (loss.kind() == Loss.Kind.MULTICLASS
        || loss.kind() == Loss.Kind.RANKING
        || loss.hasCensoredLabels()
        || loss.outputNames(List.of(), parameters).size() > 1) {
      throw new BadInputException(
          "each of several labels is one number, or 0 or 1, which "
              + loss.name()
              + " does not predict here; train a model for each label");
    }
    return new SeveralLabels(loss, labels);
  }

  /** A model's own loss or, for an objective of another library, one with its link and classes. */
  public static Optional<Loss> of(Model model) {
    boolean hasClasses = !model.schema().classes().isEmpty();
    if (!model.schema().labels().isEmpty()) {
      return find(model.objective())
          .map(own -> new SeveralLabels(own.through(model.link()), model.schema().labels()));
    }
    return find(model.objective())
        .map(own -> own.through(model.link()))
        .or(
            () ->
                ALL.stream()
                    .filter(like -> like.link() == model.link() && like.hasClasses() == hasClasses)
                    .findFirst())
        .filter(found -> found.hasClasses() == hasClasses);
  }
}
