package coppice.fit.tree;

import coppice.fit.objective.Step;
import java.io.Serializable;

/**
 * Leaf values and scores from sums of gradients G and hessians H: by XGBoost's formulas, but with
 * the loss's own {@link Step}.
 *
 * @param minChildRows if over 1, the sums of the hessians must also count their rows
 * @param leastGain a split must gain more than this, or it may be fitting rounding errors
 * @param eta what the values will be multiplied by
 * @param dampingRows each tree adds the hessians of this many average rows to lambda
 */
public record Regularizer(
    double lambda,
    double alpha,
    double maxDeltaStep,
    double minChildWeight,
    int minChildRows,
    double gamma,
    double leastGain,
    Step step,
    double eta,
    double dampingRows)
    implements Serializable {
  /** For labels and weights of an ordinary size. */
  static final double LEAST_GAIN = 1e-6;

  Regularizer of(TreePlan tree) {
    return with(tree.meanHessian(), Step.ofOutput(step, tree.output()));
  }

  /** For rows of this mean hessian, and with this step. */
  Regularizer with(double meanHessian, Step own) {
    return dampingRows == 0 && own.equals(step)
        ? this
        : new Regularizer(
            lambda + dampingRows * meanHessian,
            alpha,
            maxDeltaStep,
            minChildWeight,
            minChildRows,
            gamma,
            leastGain,
            own,
            eta,
            0);
  }

  /** The best value within the bounds, before eta. */
  double value(double g, double h, double lower, double upper) {
    return within(step.of(newton(g, h), eta), lower, upper);
  }

  /**
   * Twice the fall in the objective that a leaf brings, by the parabola of its sums. A step beyond
   * the parabola's lowest point counts as one to that point, so no score is over G^2 / (H +
   * lambda).
   */
  double score(double g, double h, double lower, double upper) {
    double newton = newton(g, h);
    double own = step.of(newton, eta);
    double value = within(Math.abs(own) < Math.abs(newton) ? own : newton, lower, upper);
    return -(2 * g * value + (h + lambda) * value * value + 2 * alpha * Math.abs(value));
  }

  private double newton(double g, double h) {
    return h <= 0 ? 0 : -(g > alpha ? g - alpha : g < -alpha ? g + alpha : 0) / (h + lambda);
  }

  /** The value within max_delta_step, and then within the bounds. */
  double within(double value, double lower, double upper) {
    double limited =
        maxDeltaStep > 0 ? Math.max(-maxDeltaStep, Math.min(maxDeltaStep, value)) : value;
    return Math.max(lower, Math.min(upper, limited)) + 0.0;
  }
}
