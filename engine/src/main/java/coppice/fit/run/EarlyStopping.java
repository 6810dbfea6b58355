package coppice.fit.run;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.fit.metric.Metric;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.RoundMetrics;
import java.util.Locale;
import java.util.Optional;

/** Follows one validation metric; of equal rounds the first is the best. */
final class EarlyStopping {
  private final int patience;
  private final Optional<Boolean> maximizes;
  private String metric;
  private boolean higherIsBetter;
  private final double tolerance;
  private int bestRound;
  private double best = Double.NaN;

  /**
   * A better round must gain the share {@code tolerance} of its value, or of 0.01 if that is more,
   * as in MLlib.
   */
  EarlyStopping(Parameters parameters, Metric metric, double tolerance) {
    this.tolerance = tolerance;
    this.patience = parameters.get(ParameterTable.EARLY_STOPPING_ROUNDS);
    this.metric = metric.name();
    this.higherIsBetter = metric.higherIsBetter();
    this.maximizes = parameters.find(ParameterTable.MAXIMIZE_EVALUATION_METRICS);
  }

  /** For a metric that is known only once it has been measured. */
  void follow(String name, boolean higher) {
    metric = name;
    higherIsBetter = higher;
  }

  boolean isOn() {
    return patience > 0;
  }

  /** Returns whether this round is the best so far. */
  boolean record(RoundMetrics metrics) {
    double value = requireNonNull(metrics.validation().get(metric));
    double sign = maximizes.orElse(higherIsBetter) ? 1 : -1;
    if (bestRound == 0 && Double.isNaN(value)) {
      throw new BadInputException(
          "the validation "
              + metric
              + " is undefined, as it is when the rows have one class only, so it cannot stop training");
    }
    if (bestRound == 0
        || (sign * value > sign * best
            && (tolerance == 0 || Math.abs(value - best) >= tolerance * Math.max(value, 0.01)))) {
      best = value;
      bestRound = metrics.round();
    }
    return bestRound == metrics.round();
  }

  boolean hasRunOut(int round) {
    return isOn() && bestRound > 0 && round - bestRound >= patience;
  }

  String summary() {
    return "kept round "
        + bestRound
        + ", which has the best validation "
        + metric
        + ": "
        + String.format(Locale.ROOT, "%.6g", best);
  }
}
