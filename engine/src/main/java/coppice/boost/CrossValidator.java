package coppice.boost;

import coppice.binning.ColumnFold;
import coppice.binning.RowScan;
import coppice.binning.Weighing;
import coppice.dataset.FoldRule;
import coppice.dataset.Input;
import coppice.dataset.OneVersion;
import coppice.dataset.Shard;
import coppice.dataset.SplitQueries;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.math.RandomStream;
import coppice.message.Names;
import coppice.model.CrossValidation;
import coppice.model.Dialect;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.objective.Loss;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.storage.Storage;
import coppice.table.Column;
import coppice.table.Header;
import coppice.training.Folding;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Fits each fold as if its rows did not exist, the automatic mode's search included, and measures
 * the model on them. Random folds are cut from one binned table, whose keys tell the copies of a
 * row apart. Folds by a feature are marked as the rows are read, so each is binned by itself.
 */
public final class CrossValidator {
  /** The table's own, with a feature that only parts the rows. */
  private final Header inputs;

  private final Folding folding;

  /** The position of the feature that the folds go by, or -1. */
  private final int feature;

  private final RoundListener listener;
  private final Parameters parameters;
  private final Preparation preparation;

  /**
   * Checks all that can be checked before a row is read. The listener gets notes, but no rounds.
   */
  public CrossValidator(
      Header inputs, TrainingOptions options, FrontEnd frontEnd, Folding folding) {
    this.inputs = inputs;
    this.folding = folding;
    feature = folding.feature().map(name -> position(name, inputs, folding.isByTime())).orElse(-1);
    listener = new QuietListener(options.listener(), false);
    Learner learner =
        feature >= 0 && folding.ignoresFeature()
            ? learnerWithout(feature, inputs, options, frontEnd)
            : new Learner(inputs, options, frontEnd);
    parameters = learner.parameters();
    preparation = learner.preparation(listener);
  }

  /** To the fits the feature does not exist, so positions in parameters do not count it. */
  private static Learner learnerWithout(
      int feature, Header inputs, TrainingOptions options, FrontEnd frontEnd) {
    List<Column> others = new ArrayList<>(inputs.features());
    String name = Names.quote(others.remove(feature).name());
    if (others.isEmpty()) {
      throw new BadInputException(
          "the models are not to see " + name + ", but the table has no other feature");
    } else if (frontEnd.design().factors().stream()
        .anyMatch(members -> members.contains(feature))) {
      throw new BadInputException(
          "the models are not to see " + name + ", but the formula has an interaction of it");
    }
    return new Learner(
        inputs.withFeatures(others),
        options,
        frontEnd.withDesign(frontEnd.design().without(feature)));
  }

  public Parameters parameters() {
    return parameters;
  }

  public CrossValidation run(Input input) {
    if (!parameters.get(ParameterTable.CHECKPOINT_PATH).isEmpty()) {
      throw new BadInputException(
          "a cross-validation keeps no checkpoints; leave checkpoint_path out");
    }
    boolean splits = parameters.get(ParameterTable.TRAIN_TEST_RATIO) < 1;
    if (parameters.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0 && !splits) {
      throw new BadInputException(
          "in a cross-validation, early_stopping_rounds needs train_test_ratio, since a fold that chose the round would flatter it");
    } else if (splits && parameters.get(ParameterTable.BOOSTER).equals("gblinear")) {
      throw new BadInputException("a cross-validation of gblinear cannot have train_test_ratio");
    }
    long seed = RandomStream.FOLDS.seed(parameters.get(ParameterTable.SEED));
    List<Evaluation> folds =
        OneVersion.run(
            input,
            inputs.features().size(),
            listener::note,
            () -> feature < 0 ? atRandom(input, seed) : byFeature(input, seed));
    warnOfUndefined(folds);
    return new CrossValidation(folds);
  }

  private void warnOfUndefined(List<Evaluation> folds) {
    for (String name : folds.get(0).metrics().keySet()) {
      long defined =
          folds.stream()
              .filter(fold -> !fold.metrics().getOrDefault(name, Double.NaN).isNaN())
              .count();
      if (defined > 0 && defined < folds.size()) {
        listener.warn(
            name
                + " is defined in only "
                + defined
                + " of the "
                + folds.size()
                + " folds, and its mean is over those");
      }
    }
  }

  private static int position(String feature, Header inputs, boolean byTime) {
    List<String> names = inputs.features().stream().map(Column::name).toList();
    int position = names.indexOf(feature);
    if (position < 0) {
      throw new BadInputException(
          "the folds go by "
              + Names.quote(feature)
              + ", which is not among the features"
              + Names.hint(feature, names));
    } else if (byTime && inputs.features().get(position).type().isCategorical()) {
      throw new BadInputException(
          "the folds go by the time in "
              + Names.quote(feature)
              + ", but it is a category, which has no order");
    }
    return position;
  }

  private List<Evaluation> atRandom(Input input, long seed) {
    try (BinnedTable table = preparation.run(input, Storage.LOCAL, null, true)) {
      Totals totals = Totals.of(table.shards(), table.problem().target());
      if (totals.validation().rows() > 0) {
        throw new BadInputException(
            "some rows are marked for validation, but a cross-validation makes its own folds");
      }
      CopiedRows.warning(table.sample(), totals.training()).ifPresent(listener::warn);
      FoldRule rule =
          FoldRule.stratified(
              table.shards(),
              seed,
              folding.folds(),
              new FoldRule.Classes(
                  totals.training().groups() > 0 ? 0 : table.schema().classes().size()));
      List<Evaluation> folds = new ArrayList<>();
      for (int k = 0; k < folding.folds(); k++) {
        try (Partitions<Shard> rows =
            table.shards().map("fold " + (k + 1), new Shard.HoldOut(rule, k))) {
          folds.add(measure(table, rows, k));
        }
      }
      return folds;
    }
  }

  private List<Evaluation> byFeature(Input input, long seed) {
    List<ColumnFold> rules =
        ColumnFold.of(
            input.sources(),
            new RowScan.Rules(inputs, parameters, Dialect.COPPICE).with(Weighing.WITHOUT_ZEROS),
            feature,
            folding.isByTime(),
            folding.ignoresFeature(),
            seed,
            folding.folds());
    Preparation ofFolds = preparation.forFolds(input, rules.get(0));
    List<Evaluation> folds = new ArrayList<>();
    for (ColumnFold fold : rules) {
      try (BinnedTable table = ofFolds.run(input, Storage.LOCAL, fold, false)) {
        if (table.problem().target().loss().kind() == Loss.Kind.RANKING
            && table.shards().run(new SplitQueries())) {
          throw new BadInputException(
              "the rows of a query differ in "
                  + Names.quote(fold.column().name())
                  + ", so the folds would split it; give all its rows one value, such as the earliest");
        }
        folds.add(measure(table, table.shards(), fold.fold()));
      }
    }
    return folds;
  }

  /** The validation rows of {@code rows} are the fold. */
  private Evaluation measure(BinnedTable table, Partitions<Shard> rows, int fold) {
    Totals totals = Totals.of(rows, table.problem().target());
    if (totals.training().weight() == 0 || totals.validation().weight() == 0) {
      throw new BadInputException(
          "the table has too few rows or groups with weight for " + folding.folds() + " folds");
    }
    table.metrics().check(totals);
    Problem measured = table.problem().withMetrics(table.usualMetrics());
    Map<String, Double> values;
    if (measured.layout().isPresent()) {
      List<RoundMetrics> history =
          table.with(measured).fit(rows, listener).model().summary().history();
      values = history.isEmpty() ? Map.of() : history.get(history.size() - 1).validation();
    } else {
      Model model;
      try (Partitions<Shard> others = rows.map("other folds", Shard.Part.TRAINING)) {
        model = table.fit(others, listener).model();
      }
      double[] baseMargins =
          model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
      values =
          ForestEvaluator.validate(
              rows,
              measured.setup(
                  measured.withBaseMargins(baseMargins).objective(rows, totals, table.parameters()),
                  table.parameters(),
                  totals),
              model.trees());
    }
    listener.note(
        "fold "
            + (fold + 1)
            + " of "
            + folding.folds()
            + ": "
            + values.entrySet().stream()
                .map(own -> String.format(Locale.ROOT, "%s %.6g", own.getKey(), own.getValue()))
                .collect(Collectors.joining(", ")));
    return new Evaluation(totals.validation().rows(), values);
  }
}
