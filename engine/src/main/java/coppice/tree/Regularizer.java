package coppice.tree;

import java.io.Serializable;

/**
 * Leaf values and scores from sums of gradients G and hessians H, by XGBoost's formulas.
 *
 * @param minChildRows if over 1, the sums of the hessians must also count their rows
 * @param leastGain a split must gain more than this, or it may be fitting rounding errors
 */
public record Regularizer(
    double lambda,
    double alpha,
    double maxDeltaStep,
    double minChildWeight,
    int minChildRows,
    double gamma,
    double leastGain)
    implements Serializable {
  /** For labels and weights of an ordinary size. */
  static final double LEAST_GAIN = 1e-6;

  /** The best value within the bounds, before eta. */
  double value(double g, double h, double lower, double upper) {
    double value = h <= 0 ? 0 : -shrink(g) / (h + lambda);
    if (maxDeltaStep > 0) {
      value = Math.max(-maxDeltaStep, Math.min(maxDeltaStep, value));
    }
    return Math.max(lower, Math.min(upper, value)) + 0.0;
  }

  /** Twice the fall in the objective that a leaf with this value brings. */
  double score(double g, double h, double value) {
    return -(2 * g * value + (h + lambda) * value * value + 2 * alpha * Math.abs(value));
  }

  private double shrink(double g) {
    return g > alpha ? g - alpha : g < -alpha ? g + alpha : 0;
  }
}
