package coppice.objective;

import coppice.dataset.Block;
import coppice.dataset.Intervals;
import coppice.math.PortableMath;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.Locale;

/**
 * The accelerated failure time model: the logarithm of a time is the margin plus noise. The loss is
 * minus the log of the density at a known time, or of the chance of a span. Labels are {@link
 * Intervals}. The limits on the loss and its derivatives are XGBoost's.
 */
public final class AcceleratedFailure implements Derivatives {
  private static final long serialVersionUID = 1L;
  private static final double LARGEST = 15;
  private static final double LEAST_HESSIAN = 1e-16;
  private static final double LEAST_LIKELIHOOD = 1e-12;

  /** A span with less chance is so far off that its nearer end stands for it. */
  private static final double LEAST_CHANCE = 1e-150;

  private final AftDistribution noise;
  private final double scale;

  public AcceleratedFailure(Parameters parameters) {
    noise =
        AftDistribution.valueOf(
            parameters.get(ParameterTable.AFT_LOSS_DISTRIBUTION).toUpperCase(Locale.ROOT));
    scale = parameters.get(ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE);
  }

  public double loss(double label, double margin) {
    double low = standard(Intervals.lower(label), margin);
    double likelihood =
        label > 0
            ? noise.density(low) / (scale * label)
            : noise.between(low, standard(Intervals.upper(label), margin));
    return -PortableMath.log(Math.max(likelihood, LEAST_LIKELIHOOD));
  }

  private double standard(double time, double margin) {
    return (PortableMath.log(time) - margin) / scale;
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    for (int row = 0; row < block.rows(); row++) {
      double label = block.labels()[row];
      double low = standard(Intervals.lower(label), margins[0][row]);
      double high = label > 0 ? low : standard(Intervals.upper(label), margins[0][row]);
      double chance = label > 0 ? 0 : noise.between(low, high);
      double slope;
      double curvature;
      if (chance < LEAST_CHANCE) {
        double nearer = low > 0 ? low : high;
        slope = noise.slope(nearer);
        curvature = noise.curvature(nearer);
      } else {
        slope = (noise.density(high) - noise.density(low)) / chance;
        curvature = slope * slope - (noise.densitySlope(high) - noise.densitySlope(low)) / chance;
      }
      pairs[0][2 * row] = (float) Math.max(-LARGEST, Math.min(LARGEST, slope / scale));
      pairs[0][2 * row + 1] =
          (float) Math.max(LEAST_HESSIAN, Math.min(LARGEST, curvature / (scale * scale)));
    }
  }
}
