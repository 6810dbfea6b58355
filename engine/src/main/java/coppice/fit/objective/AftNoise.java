package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.Intervals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.io.Serializable;
import java.util.Locale;

/**
 * How the logarithm of a time scatters around its margin. The loss is minus the log of the density
 * at a known time, or of the chance of a span.
 */
public final class AftNoise implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double LEAST_HESSIAN = 1e-16;
  private static final double LEAST_LIKELIHOOD = 1e-12;

  /** The extreme distribution's slope grows as e^z, and would leave the floats. */
  private static final double LARGEST_SLOPE = 1e12;

  /** A span with less chance is so far off that its nearer end stands for it. */
  private static final double LEAST_CHANCE = 1e-150;

  private final AftDistribution shape;
  private final double scale;

  private AftNoise(AftDistribution shape, double scale) {
    this.shape = shape;
    this.scale = scale;
  }

  public static AftNoise of(Parameters parameters) {
    return new AftNoise(
        AftDistribution.valueOf(
            parameters.get(ParameterTable.AFT_LOSS_DISTRIBUTION).toUpperCase(Locale.ROOT)),
        parameters.get(ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE));
  }

  double scale() {
    return scale;
  }

  /** Whether the curvature vanishes in a tail. */
  boolean flattens() {
    return shape != AftDistribution.NORMAL;
  }

  /** A constant near the best. Under the extreme distribution the latest times decide it. */
  double guess(Residuals logTimes) {
    return logTimes.quantile(shape == AftDistribution.EXTREME ? 1 : 0.5);
  }

  public double loss(double label, double margin) {
    double low = standard(Intervals.lower(label), margin);
    double high = label > 0 ? low : standard(Intervals.upper(label), margin);
    double likelihood = label > 0 ? shape.density(low) : shape.between(low, high);
    // Past the floor the loss grows with the distance, or a search could not see a far fit come
    // nearer.
    double beyond = likelihood < LEAST_LIKELIHOOD ? Math.max(0, Math.max(low, -high)) : 0;
    return beyond
        - PortableMath.log(
            Math.max(likelihood, LEAST_LIKELIHOOD) / (label > 0 ? scale * label : 1));
  }

  private double standard(double time, double margin) {
    return (PortableMath.log(time) - margin) / scale;
  }

  /** With curvatures so floored that no row's step is over {@code longestStep} scales. */
  Derivatives derivatives(double longestStep) {
    return (block, margins, round, pairs) -> {
      for (int row = 0; row < block.rows(); row++) {
        derive(block.labels()[row], margins[0][row], longestStep, pairs[0], 2 * row);
      }
    };
  }

  private void derive(double label, double margin, double longestStep, float[] pairs, int at) {
    double low = standard(Intervals.lower(label), margin);
    double high = label > 0 ? low : standard(Intervals.upper(label), margin);
    double chance = label > 0 ? 0 : shape.between(low, high);
    double slope;
    double curvature;
    if (chance < LEAST_CHANCE) {
      double nearer = low > 0 ? low : high;
      slope = Math.max(-LARGEST_SLOPE, shape.slope(nearer));
      curvature = Math.min(LARGEST_SLOPE, shape.curvature(nearer));
    } else {
      slope = (shape.density(high) - shape.density(low)) / chance;
      curvature = slope * slope - (shape.densitySlope(high) - shape.densitySlope(low)) / chance;
    }
    curvature = Math.max(curvature, Math.abs(slope) / longestStep);
    pairs[at] = (float) (slope / scale);
    pairs[at + 1] = (float) Math.max(LEAST_HESSIAN, curvature / (scale * scale));
  }
}
