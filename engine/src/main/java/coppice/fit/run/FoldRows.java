package coppice.fit.run;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.BinScheme;
import coppice.fit.boost.ForestEvaluator;
import coppice.fit.dataset.Arrangement;
import coppice.fit.dataset.Fitted;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.LabelLimits;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.objective.FarLabels;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Target;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.BinnedTable;
import coppice.fit.problem.Problem;
import coppice.fit.problem.RoundCost;
import coppice.fit.problem.Units;
import coppice.fit.request.Request;
import coppice.fit.request.SizeCap;
import coppice.fit.request.Survey;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.warning.FeatureWarnings;
import coppice.fit.warning.IdleParameters;
import coppice.fit.warning.LabelWarnings;
import coppice.fit.warning.SplitlessModel;
import coppice.model.Evaluation;
import coppice.model.Feature;
import coppice.model.HeldOut;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.read.value.Numbers;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The binned rows of one fold, or of the whole table, to which a model can be fitted. */
public final class FoldRows implements AutoCloseable {
  /** Limits that move a larger share of the labels may have been meant for other rows. */
  private static final double USUALLY_LIMITED = 0.02;

  public final BinnedTable table;
  public final Partitions<Shard> shards;
  private final Preparation preparation;
  private final Totals totals;

  /** What is to be closed, the latest first. */
  private final List<Partitions<Shard>> owned = new ArrayList<>();

  /**
   * The table's rows as an {@link Arrangement} of this fold and others; null if folds are copies.
   */
  private final @Nullable Partitions<Shard> arranged;

  FoldRows(Preparation preparation, BinnedTable table, Fold fold, boolean ownsTable) {
    this(preparation, table, fold, null, ownsTable ? List.of(table.shards()) : List.of());
  }

  FoldRows(
      Preparation preparation,
      BinnedTable table,
      Fold fold,
      @Nullable Partitions<Shard> arranged,
      List<Partitions<Shard>> own) {
    this.arranged = arranged;
    this.preparation = preparation;
    this.table = table;
    owned.addAll(own);
    try {
      shards = fold.equals(Fold.all()) ? table.shards() : rowsOf(fold, "fold");
      totals = Totals.of(shards, table.problem().target());
    } catch (Throwable failure) {
      close();
      throw failure;
    }
  }

  private Partitions<Shard> rowsOf(Fold fold, String name) {
    return arranged == null
        ? copy(table.shards(), name, fold)
        : view(arranged, new Arrangement.Of(fold));
  }

  /** As {@link #copy}, for a mapper that only chooses blocks. */
  public Partitions<Shard> view(Partitions<Shard> of, Partitions.Mapper<Shard> mapper) {
    owned.add(0, of.view(mapper));
    return owned.get(0);
  }

  /** A changed copy, which is closed with this. */
  public Partitions<Shard> copy(
      Partitions<Shard> of, String name, Partitions.Mapper<Shard> mapper) {
    Partitions<Shard> copy = of.map(name, mapper);
    owned.add(0, copy);
    return copy;
  }

  public Totals totals() {
    return totals;
  }

  /** Whether there is weight both to train on and to measure on. */
  public boolean hasBothSides() {
    return hasBothSides(totals);
  }

  private static boolean hasBothSides(Totals totals) {
    return totals.training().weight() > 0 && totals.validation().weight() > 0;
  }

  /** The same of a fold that is to be {@link #measure measured}. */
  public boolean hasBothSides(Fold fold) {
    try (Partitions<Shard> rows = rowsOf(fold, "measured fold")) {
      return hasBothSides(Totals.of(rows, table.problem().target()));
    }
  }

  public BinScheme scheme() {
    return table.problem().scheme();
  }

  public Units units() {
    return table.problem().units(shards, totals, table.parameters());
  }

  /** Empty unless the loss follows such labels, and nothing limits them yet. */
  public List<FarLabels> farLabels() {
    Problem problem = table.problem();
    boolean open =
        problem.target().loss().followsOutliers()
            && problem.custom().isEmpty()
            && totals.training().groups() == 0
            && !table.parameters().isGiven(ParameterTable.LABEL_LIMITS);
    return open ? FarLabels.of(problem.rows(shards, totals, table.parameters())) : List.of();
  }

  /** Refuses rows that nothing can be fitted to, and tells what is to be fitted. */
  public void check() {
    Survey survey = preparation.survey();
    RoundListener listener = survey.request().listener();
    Problem problem = table.problem();
    Parameters parameters = table.parameters();
    if (!survey.request().isAutomatic()) {
      table.remarks().forEach(remark -> remark.accept(listener));
    }
    if (!problem.method().imitates()) {
      IdleParameters.report(survey, problem, listener::warn);
      LabelWarnings.report(survey, listener::warn);
    }
    totals.counts().report(listener::warn);
    if (parameters.get(ParameterTable.TRAIN_TEST_RATIO) < 1
        && (totals.training().rows() == 0 || totals.validation().rows() == 0)) {
      throw new BadInputException(
          "train_test_ratio leaves no rows to "
              + (totals.training().rows() == 0 ? "train" : "validate")
              + " on; the table is too small for it");
    }
    totals.checkWeights();
    if (!problem.method().imitates()) {
      totals.checkClasses(table.schema().label(), problem.target().classes());
    }
    problem.target().loss().checkRows(problem.rows(shards, totals, parameters));
    table.metrics().check(totals);
    listener.note(summary());
  }

  private String summary() {
    LabelTotals training = totals.training();
    Target target = table.problem().target();
    return "training "
        + target.loss().name()
        + " on "
        + Numbers.count(training.rows(), "row")
        + (training.groups() > 0 ? " in " + Numbers.count(training.groups(), "group") : "")
        + (totals.validation().rows() > 0
            ? ", validating on " + Numbers.count(totals.validation().rows(), "row")
            : "")
        + (target.classes().isEmpty()
            ? ""
            : "; classes "
                + Names.list(target.classes())
                + (target.outputs() == 1 ? " (the last is positive)" : ""));
  }

  /**
   * Boosts with settings that leave nothing open. The model records what a search {@code held} out.
   */
  public Fitted fit(Parameters settings, @Nullable HeldOut held) {
    Survey survey = preparation.survey();
    RoundListener listener = survey.request().listener();
    Problem problem = table.problem();
    Parameters parameters = settings.over(table.parameters());
    Units units = units();
    tell(parameters, units, listener);
    Partitions<Shard> rows =
        LabelLimits.of(parameters).map(limits -> limited(limits, listener)).orElse(shards);
    Totals limited = rows.equals(shards) ? totals : Totals.of(rows, problem.target());
    Model model;
    try (EvalSets sets =
        survey
            .request()
            .options()
            .functions()
            .map(own -> new EvalSets(own, table, rows, limited, survey.input()))
            .orElse(null)) {
      model =
          new Fit(
                  rows,
                  limited,
                  problem,
                  table.schema(),
                  listener,
                  survey.checkpoints(),
                  units,
                  parameters,
                  held,
                  table.inputs(),
                  sets)
              .run(survey.saved());
    }
    if (!problem.method().imitates()) {
      SplitlessModel.warning(model, limited.training(), units.complete(parameters))
          .ifPresent(listener::warn);
      FeatureWarnings.report(
          model, survey.profile().sample().rows(), survey.profile().rows(), listener::warn);
    }
    if (held != null) {
      listener.note("held out: " + held);
    }
    return new Fitted(SizeCap.apply(model, parameters, listener), table.pooled(), true);
  }

  /**
   * The same, for a model that is not kept: it has no checkpoints, and only {@code progress} hears
   * of it.
   */
  public Model fitAside(Parameters settings, RoundListener progress) {
    Parameters parameters = settings.over(table.parameters());
    Partitions<Shard> rows =
        LabelLimits.of(parameters)
            .map(limits -> copy(shards, "limited labels", limits))
            .orElse(shards);
    return new Fit(
            rows,
            Totals.of(rows, table.problem().target()),
            table.problem(),
            table.schema(),
            progress,
            preparation.survey().checkpoints().none(),
            units(),
            parameters,
            null,
            List.of(),
            null)
        .run(Optional.empty());
  }

  private void tell(Parameters parameters, Units units, RoundListener listener) {
    Request request = preparation.survey().request();
    table.remarks().forEach(remark -> remark.accept(listener));
    List<String> made =
        table.problem().frontEnd().design().made().stream().map(Feature::name).toList();
    boolean asked = request.given().isGiven(ParameterTable.DERIVE);
    boolean wanted = request.given().isChanged(ParameterTable.DERIVE);
    if (request.options().initialModel().isPresent() && asked && wanted == made.isEmpty()) {
      listener.warn(
          "derive has no effect beside an initial model, whose features stay as they are");
    } else if (request.choosesFeatures() && !made.isEmpty()) {
      listener.note("derived " + Numbers.count(made.size(), "feature") + ": " + Names.list(made));
    } else if (request.choosesFeatures() && wanted) {
      listener.warn("derive has no effect, since no column suits it or shows any gain");
    }
    if (!request.isAutomatic()) {
      new RoundCost(table.problem(), preparation.survey().profile().rows())
          .advice(parameters)
          .ifPresent(listener::note);
      units.note(parameters).ifPresent(listener::note);
    }
  }

  private Partitions<Shard> limited(LabelLimits limits, RoundListener listener) {
    double moved =
        FarLabels.shareBeyond(table.problem().rows(shards, totals, table.parameters()), limits);
    if (moved > USUALLY_LIMITED) {
      listener.warn(
          String.format(Locale.ROOT, "label_limits moves %.0f%% of the labels", 100 * moved));
    }
    return copy(shards, "limited labels", limits);
  }

  /** The usual metrics of a model of this table's features, on the rows that a fold holds out. */
  public Evaluation measure(Model model, Fold fold) {
    Partitions<Shard> rows = rowsOf(fold, "measured fold");
    Totals own = Totals.of(rows, table.problem().target());
    table.metrics().check(own);
    Problem measured = table.problem().withMetrics(table.usualMetrics());
    double[] baseMargins = model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
    TaskSetup setup =
        measured.setup(
            Objective.ofStart(measured.rows(shards, totals, table.parameters()), baseMargins),
            table.parameters(),
            own);
    return new Evaluation(
        own.validation().rows(), ForestEvaluator.validate(rows, setup, model.trees()));
  }

  /**
   * The same for a linear model, which is fitted to these rows and measured on their held-out ones.
   */
  public Evaluation fitAndMeasure() {
    Survey survey = preparation.survey();
    List<RoundMetrics> history =
        new Fit(
                shards,
                totals,
                table.problem().withMetrics(table.usualMetrics()),
                table.schema(),
                survey.request().listener(),
                survey.checkpoints(),
                units(),
                table.parameters(),
                null,
                List.of(),
                null)
            .run(Optional.empty())
            .summary()
            .history();
    return new Evaluation(
        totals.validation().rows(),
        history.isEmpty() ? Map.of() : history.get(history.size() - 1).validation());
  }

  @Override
  public void close() {
    owned.forEach(Partitions::close);
  }
}
