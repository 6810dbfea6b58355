package coppice.fit.learner;

import static java.util.Objects.requireNonNull;

import coppice.base.math.ArgSort;
import coppice.base.math.RandomStream;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldRule;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.request.QuietListener;
import coppice.fit.request.SizeCap;
import coppice.fit.run.FoldRows;
import coppice.fit.run.Preparation;
import coppice.fit.tree.TreeSettings;
import coppice.model.Coverage;
import coppice.model.Derivation;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.serve.format.ModelWriter;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits the small model that says how far a row's label usually is from its prediction, so that an
 * interval or a deviation can follow the row.
 *
 * <p>A model's residuals on its own rows say little, so it is fitted again without each part of
 * them in turn, and predicts the sample's rows in that part. Only the shape of the spread counts: a
 * poor one makes the intervals wider, and leaves their coverage as it is.
 */
final class SpreadFit {
  private static final int MOST_FEATURES = 100;

  /** With fewer residuals, the spread is a constant. */
  private static final int LEAST_ROWS = 100;

  /** No further part is left out once there are so many. */
  private static final int ENOUGH_ROWS = 10_000;

  /** This share of the mean distance is added to each, which keeps the spread above 0. */
  private static final double FLOOR = 0.02;

  private static final Map<String, ?> SETTINGS =
      Map.of(
          "objective",
          "reg:gamma",
          "eta",
          0.08,
          "num_round",
          200,
          "max_depth",
          3,
          "min_child_samples",
          20,
          "subsample",
          0.7,
          "colsample_bynode",
          0.6,
          "train_test_ratio",
          0.75,
          "early_stopping_rounds",
          15,
          "time_column",
          "none");

  private final Preparation table;
  private final Model model;
  private final int predictions;
  private final int[] outputs;
  private final List<Integer> features;
  private final Header header;
  private final List<Residual> residuals = new ArrayList<>();

  /** A row's inputs to the spread, and by label its distance from the prediction. */
  private record Residual(double[] inputs, double[] distances, double weight) {}

  /** The spread sees the {@link #features} and then so many of the model's predictions. */
  SpreadFit(Preparation table, Model model, int predictions) {
    this.table = table;
    this.model = model;
    this.predictions = predictions;
    outputs = model.centralOutputs();
    features = features(model);
    List<Feature> all = model.schema().features();
    header =
        new Header(
                Stream.concat(
                        features.stream()
                            .map(
                                f ->
                                    all.get(f).isCategorical()
                                        ? Column.code("f" + f)
                                        : Column.number("f" + f)),
                        IntStream.range(0, predictions)
                            .mapToObj(k -> Column.number("prediction" + k)))
                    .toList(),
                "")
            .withLabels(model.schema().labelColumns());
  }

  /**
   * Those that trees may split on, the most used first. Words are too many, and a linear score has
   * seen the labels.
   */
  private static List<Integer> features(Model model) {
    List<Feature> all = model.schema().features();
    double[] gains = new double[all.size()];
    model.trees().stream()
        .flatMap(tree -> tree.nodes().stream())
        .filter(node -> !node.isLeaf())
        .forEach(node -> gains[requireNonNull(node.split()).feature()] += node.gain());
    BitSet withheld =
        TreeSettings.withheld(
            Evaluator.parametersOf(model),
            all.stream().map(own -> new Column(own.name(), own.type())).toList());
    return Arrays.stream(ArgSort.descending(gains, 0, gains.length))
        .filter(
            f ->
                !withheld.get(f)
                    && !all.get(f).derivation().readsText()
                    && all.get(f).derivation().kind() != Derivation.Kind.LINEAR
                    && !all.get(f).derivation().isArithmetic()
                    && !(all.get(f).isMade() && all.get(f).isCategorical()))
        .limit(MOST_FEATURES)
        .sorted()
        .boxed()
        .toList();
  }

  List<Integer> features() {
    return features;
  }

  Model run(Parameters parameters, Fold fit, int parts) {
    table.forgetCheckpoint();
    // A scorer decodes only the features that its model needs.
    Scorer decoder = new Scorer(model.withCoverage(coverage(0, constant())));
    FoldRule rule =
        table.rule(table.basis(), RandomStream.SPREAD_ROWS, parts, FoldRule.Strata.NONE, fit);
    for (int part = rule.parts() - 1; part >= 0 && residuals.size() < ENOUGH_ROWS; part--) {
      Fold fold = rule.fold(part).within(fit);
      try (FoldRows rows = table.openApart(parameters, fold)) {
        if (rows.hasBothSides()) {
          Scorer scorer = new Scorer(rows.fitAside(parameters, progress()));
          table.forHeldOut(fold, row -> add(row, scorer, decoder));
        }
      }
    }
    double[] floors = IntStream.range(0, outputs.length).mapToDouble(this::floor).toArray();
    return features.size() + predictions == 0 || Arrays.stream(floors).anyMatch(Double::isNaN)
        ? constant()
        : fit(floors, parameters);
  }

  /** Of the first label's residuals, in spreads; above 0. */
  double rootMeanSquare(Model spread) {
    if (residuals.isEmpty()) {
      throw new BadInputException("the table has too few rows to learn a deviation from");
    }
    Scorer scorer = new Scorer(spread);
    double sum = 0;
    double weight = 0;
    for (Residual own : residuals) {
      double distance = own.distances[0] / scorer.score(own.inputs);
      sum += own.weight * distance * distance;
      weight += own.weight;
    }
    return Math.max(Float.MIN_NORMAL, Math.sqrt(sum / weight));
  }

  private RoundListener progress() {
    return new RoundListener() {
      @Override
      public boolean afterRound(RoundMetrics metrics, int lastRound) {
        if (metrics.round() % 10 == 0) {
          table
              .survey()
              .request()
              .listener()
              .searching(
                  "measuring the spread: round " + metrics.round() + " of at most " + lastRound);
        }
        return true;
      }

      @Override
      public void note(String line) {}
    };
  }

  private void add(Row row, Scorer scorer, Scorer decoder) {
    double[] inputs = new double[header.features().size()];
    decoder.decode(row, features, inputs);
    double[] predicted = scorer.predict(row, new double[model.outputs()]);
    System.arraycopy(predicted, 0, inputs, features.size(), predictions);
    double[] labels =
        row.labels().length > 0
            ? row.labels()
            : new double[] {row.labelText() == null ? row.label() : Numbers.parse(row.labelText())};
    if (row.weight() > 0) {
      residuals.add(
          new Residual(
              inputs,
              IntStream.range(0, outputs.length)
                  .mapToDouble(k -> Math.abs(labels[k] - predicted[outputs[k]]))
                  .toArray(),
              row.weight()));
    }
  }

  /** NaN if the label has too few residuals. */
  private double floor(int label) {
    double[] known =
        residuals.stream()
            .mapToDouble(own -> own.distances[label])
            .filter(Double::isFinite)
            .toArray();
    double mean = Arrays.stream(known).reduce(0, Double::sum) / known.length;
    return known.length < LEAST_ROWS ? Double.NaN : mean > 0 ? FLOOR * mean : 1;
  }

  private Model fit(double[] floors, Parameters parameters) {
    RowSource rows =
        RowSource.of(
            residuals,
            (own, row) ->
                row.addAll(own.inputs)
                    .labels(
                        IntStream.range(0, floors.length)
                            .mapToDouble(k -> own.distances[k] + floors[k])
                            .toArray())
                    .weight(own.weight));
    Parameters settings =
        Parameters.of(SETTINGS).with(ParameterTable.SEED, parameters.get(ParameterTable.SEED));
    Optional<Double> cap =
        parameters.find(ParameterTable.MAX_MODEL_MB).map(all -> all * SizeCap.OF_COVERAGE);
    try (Input input = new LocalInput(List.of(rows), table.survey().input())) {
      Model fitted =
          new Learner(
                  header, TrainingOptions.of(settings.asMap()).withListener(QuietListener.SILENT))
              .fit(input, Storage.LOCAL)
              .model();
      Model spread =
          fitted.withSummary(new TrainingSummary(Map.of(), fitted.summary().rows(), 0, List.of()));
      while (cap.isPresent()
          && spread.rounds() > 0
          && (double) ModelWriter.bytes(spread) > 0.9e6 * cap.get()) {
        spread = spread.firstRounds(spread.rounds() * 3 / 4);
      }
      return spread.rounds() == 0 ? constant() : spread;
    }
  }

  private Model constant() {
    Schema schema =
        new Schema(
            header.features().stream().map(own -> Feature.number(own.name())).toList(),
            true,
            Double.NaN,
            Dialect.COPPICE,
            header.label(),
            List.of(),
            null,
            null,
            List.of());
    return new Model(
        schema,
        "reg:gamma",
        Link.EXP,
        Collections.nCopies(outputs.length, 0.0),
        List.of(),
        new TrainingSummary(Map.of(), 0, 0, List.of()));
  }

  /** Its bounds are still to be sized. */
  Coverage coverage(double level, Model spread) {
    return new Coverage(
        level,
        0,
        0,
        Arrays.stream(outputs).mapToObj(k -> new Coverage.Bounds(k, 0, 0, 0, 0)).toList(),
        spread,
        features);
  }
}
