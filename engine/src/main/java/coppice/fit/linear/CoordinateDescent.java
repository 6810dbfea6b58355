package coppice.fit.linear;

import coppice.error.BadInputException;
import coppice.fit.execution.Shared;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Step;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.RoundMetrics;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * The rounds of gblinear. Each steps the bias and then every coefficient in turn, as XGBoost's
 * coord_descent does.
 */
public final class CoordinateDescent implements AutoCloseable {
  private static final AtomicLong STAMPS = new AtomicLong();

  /** A term with a smaller sum of hessians is left as it is, where an average row has 1 or more. */
  private static final double LEAST_CURVATURE = 1e-5;

  private final TermShards rows;
  private final Shared<DescentState.Setup> setup;
  private final Step step;
  private final double[] baseMargins;
  private final double eta;
  private final double l1;
  private final double l2;
  private final double biasL2;
  private double[][] coefficients;
  private DescentState.Start start;

  /**
   * @param objective whose start the bias is counted from, for its penalty
   * @param coefficients to start from: by output and then term, with the base margin plus the bias
   *     last
   */
  public CoordinateDescent(
      TermShards rows,
      Objective objective,
      MetricSet metrics,
      Parameters parameters,
      double[][] coefficients) {
    this.rows = rows;
    this.step = objective.step();
    this.baseMargins = objective.start();
    this.coefficients = coefficients;
    LabelTotals labels = rows.totals().training();
    eta = parameters.get(ParameterTable.ETA);
    l1 = parameters.get(ParameterTable.ALPHA) * labels.weight();
    l2 = parameters.find(ParameterTable.LAMBDA).orElse(0.0) * labels.weight();
    biasL2 = parameters.get(ParameterTable.LAMBDA_BIAS);
    setup =
        rows.shards()
            .share(
                new DescentState.Setup(
                    Windows.of(rows.layout()),
                    objective,
                    metrics,
                    Ranges.of(rows, 0).largest,
                    labels.weightScale(),
                    rows.totals().validation().weightScale()));
    start =
        new DescentState.Start(STAMPS.incrementAndGet(), setup, rows.shards().share(coefficients));
  }

  /** An array that no round changes. */
  public double[][] coefficients() {
    return coefficients;
  }

  /** Takes the round with this number, from 0. */
  public RoundMetrics round(int number) {
    double[][] steps = steps(new Objective.Round(number));
    double[][] before = coefficients;
    coefficients =
        IntStream.range(0, steps.length)
            .mapToObj(
                k ->
                    IntStream.range(0, steps[k].length)
                        .mapToDouble(t -> before[k][t] + steps[k][t])
                        .toArray())
            .toArray(double[][]::new);
    start.coefficients().close();
    start =
        new DescentState.Start(STAMPS.incrementAndGet(), setup, rows.shards().share(coefficients));
    MetricSet metrics = setup.get().metrics();
    DescentPasses.Measured measured =
        rows.run(new DescentPasses.Measure(start, 2 * metrics.tallyBytes()));
    return new RoundMetrics(
        number + 1,
        metrics.values(measured.training()),
        rows.totals().validation().rows() == 0 ? Map.of() : metrics.values(measured.validation()));
  }

  private double[][] steps(Objective.Round round) {
    int outputs = coefficients.length;
    int bias = rows.layout().count();
    DescentPasses.Derived derived = rows.run(new DescentPasses.Derive(start, round, outputs));
    if (!Arrays.stream(derived.largest()).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "the gradients passed 3e38 in round "
              + (round.number() + 1)
              + "; lower eta, or scale the labels or weights down");
    }
    double[][] steps = new double[outputs][bias + 1];
    // By output, the most that the steps so far can have added to a margin.
    double[] reach = new double[outputs];
    for (int k = 0; k < outputs; k++) {
      double curvature = derived.sums()[2 * k + 1].value() + biasL2;
      double slope =
          derived.sums()[2 * k].value() + biasL2 * (coefficients[k][bias] - baseMargins[k]);
      steps[k][bias] = curvature > 0 ? eta * step.of(-slope / curvature, eta) : 0;
      reach[k] = Math.abs(steps[k][bias]);
    }
    Windows windows = setup.get().windows();
    double[] largest = setup.get().largest();
    for (int window = 0; window < windows.ends().length; window++) {
      int first = windows.first(window);
      double[] scales =
          Arrays.stream(largest, first, windows.ends()[window])
              .map(size -> Math.scalb(1.0, -1 - Math.max(-300, Math.getExponent(size))))
              .toArray();
      double[] rounders =
          IntStream.range(0, 2 * outputs)
              .mapToDouble(
                  i ->
                      FixedSums.rounder(
                          derived.largest()[i]
                              + (i % 2 == 0 ? derived.largest()[i + 1] * reach[i / 2] : 0)))
              .toArray();
      DescentPasses.Products pass =
          new DescentPasses.Products(start, round, window, steps, scales, rounders);
      FixedSums sums = rows.run(pass);
      for (int k = 0; k < outputs; k++) {
        for (int i = 0; i < scales.length; i++) {
          double gradient = sums.value(pass.sum(k, i, -1), rounders[2 * k]) / scales[i];
          for (int j = 0; j < i; j++) {
            gradient +=
                sums.value(pass.sum(k, i, j), rounders[2 * k + 1])
                    / scales[i]
                    / scales[j]
                    * steps[k][first + j];
          }
          double curvature =
              sums.value(pass.sum(k, i, i), rounders[2 * k + 1]) / scales[i] / scales[i];
          double least =
              LEAST_CURVATURE
                  * Math.min(
                      1,
                      derived.sums()[2 * k + 1].value() / (double) rows.totals().training().rows());
          steps[k][first + i] =
              curvature <= least
                  ? 0
                  : eta
                      * safe(
                          newtonStep(coefficients[k][first + i], gradient, curvature),
                          largest[first + i]);
          reach[k] += Math.abs(steps[k][first + i]) * largest[first + i];
        }
      }
    }
    return steps;
  }

  /**
   * The Newton step of a term, cut so that the row with its {@code largest} value does not
   * overshoot.
   */
  private double safe(double newton, double largest) {
    double move = Math.abs(newton) * largest;
    double allowed = Math.min(step.of(move, eta), -step.of(-move, eta));
    return allowed < move ? newton * allowed / move : newton;
  }

  /** It stops at 0 where it would cross it against the slope. */
  private double newtonStep(double coefficient, double gradient, double curvature) {
    double slope = gradient + l2 * coefficient;
    double bend = curvature + l2;
    return coefficient - slope / bend >= 0
        ? Math.max(-(slope + l1) / bend, -coefficient)
        : Math.min(-(slope - l1) / bend, -coefficient);
  }

  @Override
  public void close() {
    start.coefficients().close();
    setup.close();
  }
}
