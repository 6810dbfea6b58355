package coppice.fit.calibration;

import coppice.base.math.RandomStream;
import coppice.base.math.ValueBuckets;
import coppice.error.BadInputException;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldRule;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.RowScores;
import coppice.fit.dataset.Shard;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.evaluation.ScoredRows;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.Parameters;
import coppice.model.Baseline;
import coppice.model.Link;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.table.Header;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Fits a {@link Scaling} to a classifier's probabilities on labelled rows, and puts it into the
 * model.
 */
public final class Calibrator {
  /** Fewer rows of the rarer class than this leave the scaling to chance. */
  private static final int FEW_ROWS = 20;

  /** Boosted trees are seldom this much too unsure of new rows. */
  private static final double SUSPECT_SLOPE = 1.5;

  private static final double FLAT_SLOPE = 0.02;

  private final Model model;
  private final Evaluator evaluator;

  /** The parameters are those of an evaluation. */
  public Calibrator(Model model, Map<String, ?> parameters) {
    model.checkSingle("be calibrated");
    this.model = model;
    evaluator = new Evaluator(model, parameters);
    Link link = evaluator.target().loss().metricLink();
    if (link != Link.LOGISTIC && link != Link.SOFTMAX) {
      throw new BadInputException(
          "a " + model.objective() + " model has no probabilities to calibrate");
    }
  }

  public Parameters parameters() {
    return evaluator.parameters();
  }

  /**
   * A model with sets has those sized again, on a half of the rows that the scaling does not see.
   */
  public Model calibrate(
      Input input, Header header, Consumer<String> notes, Consumer<String> warnings) {
    boolean hasSets = model.coverage() != null;
    Fold fold =
        hasSets
            ? FoldRule.ofShare(FoldRule.Basis.ROWS, RandomStream.CONFORMAL_ROWS.seed(0), 0.5)
                .fold(1)
            : Fold.all();
    Dealing dealing = hasSets ? new Dealing(1, null) : Dealing.NONE;
    RowScores scores = new RowScores(model, true, List.of());
    Model scaled;
    try (ScoredRows rows = evaluator.read(input, header, scores, dealing, warnings)) {
      check(rows.totals(), warnings);
      Scaling scaling = Scaling.fit(rows, scores, fold);
      scaled = scaling.applyTo(model);
      scaled =
          scaled.withSummary(
              scaled.summary().withChange("calibrated on " + Numbers.count(rows.rows(), "row")));
      notes.accept(describe(scaling));
      if (Arrays.stream(scaling.slopes()).anyMatch(slope -> slope < FLAT_SLOPE)) {
        warnings.accept(
            "the model's scores say nothing of these labels, or the opposite, so the calibration makes its probabilities nearly constant");
      } else if (scaling.slopes()[0] > SUSPECT_SLOPE
          && model.summary().rows() > 0
          && rows.rows() <= model.summary().rows()) {
        warnings.accept(
            "the calibration makes the model surer, as the rows that it was trained on would; calibrate only on rows that it has not seen");
      }
    }
    try (ScoredRows rows =
        evaluator.read(input, header, RowScores.of(scaled), dealing, line -> {})) {
      ScoreSketch sketch = ScoreSketch.of(scaled);
      Baseline baseline = scaled.summary().baseline();
      Model summarised =
          baseline.inputs().isEmpty()
              ? scaled
              : scaled.withSummary(
                  scaled
                      .summary()
                      .withBaseline(
                          baseline.withScores(
                              sketch.summaries(
                                  rows.shards().run(new Sketch(sketch, scaled.outputs()))),
                              true)));
      return hasSets
          ? Conformal.size(summarised, evaluator.target().loss().metricLink(), rows, fold)
          : summarised;
    }
  }

  private void check(Totals totals, Consumer<String> warnings) {
    totals.checkWeights();
    totals.checkClasses(model.schema().label(), model.schema().classes());
    LabelTotals labels = totals.training();
    if (model.schema().classes().size() == 2
        && Arrays.stream(labels.classWeights()).allMatch(own -> own > 0)
        && Arrays.stream(labels.classWeights())
            .anyMatch(own -> own / labels.weight() * (double) labels.rows() < FEW_ROWS)) {
      warnings.accept(
          "one class has fewer than " + FEW_ROWS + " rows, which makes a poor calibration");
    }
  }

  private static String describe(Scaling scaling) {
    return scaling.slopes().length == 1
        ? String.format(
            Locale.ROOT,
            "each margin becomes %.4g times itself, plus %.4g",
            scaling.slopes()[0],
            scaling.shifts()[0])
        : String.format(
            Locale.ROOT,
            "the margins get a shift each, and a slope of about %.4g",
            scaling.slopes()[0]);
  }

  private record Sketch(ScoreSketch sketch, int outputs) implements Task<Shard, ValueBuckets[]> {
    @Override
    public String name() {
      return "scores";
    }

    @Override
    public ValueBuckets[] run(Shard shard, TaskEnvironment environment) {
      return sketch.of(shard.blocks().stream().map(block -> RowScores.margins(block, outputs)));
    }

    @Override
    public ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
      return ValueBuckets.merge(a, b);
    }

    @Override
    public long resultBytes() {
      return sketch.bytes();
    }
  }
}
