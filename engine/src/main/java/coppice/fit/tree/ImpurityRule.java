package coppice.fit.tree;

import java.io.Serializable;

/**
 * The way in which MLlib and boosted_trees split: by the fall in an impurity, with no penalties. A
 * gain or an error is a sum over rows, not a mean.
 *
 * @param featureFactors on the gains, when features are compared; empty if all are 1
 * @param nodeQuantiles if not 0, a node tries only this many of its own quantiles of a feature
 */
public record ImpurityRule(
    Impurity impurity,
    LeastSizes sizes,
    LeastGain leastGain,
    double[] featureFactors,
    int nodeQuantiles)
    implements Serializable {
  /** A gain of less than this share of a node's sum of squares is rounding. */
  static final double NOISE = 1e-13;

  /** What floats may put wrong in a sum of squares or a gain. */
  private static final double FLOAT_ERROR = 1e-4;

  /**
   * How large the two sides of a split must be, and the node itself.
   *
   * @param childShare of the weight of all training rows
   */
  public record LeastSizes(int childRows, double childShare, long nodeRows, double nodeWeight)
      implements Serializable {}

  /**
   * What a split must gain.
   *
   * @param perWeight for each unit of the node's weight
   * @param rootShare it also needs this share of the root's error, or {@code nodeShare} of its
   *     node's
   * @param slack what it needs on top of that share
   */
  public record LeastGain(double perWeight, double rootShare, double nodeShare, double slack)
      implements Serializable {}

  public static ImpurityRule ofMllib(
      int minInstancesPerNode, double minWeightFractionPerNode, double minInfoGain) {
    return new ImpurityRule(
        Impurity.VARIANCE,
        new LeastSizes(minInstancesPerNode, minWeightFractionPerNode, 0, 0),
        new LeastGain(minInfoGain, 0, 0, 0),
        new double[0],
        0);
  }

  /**
   * Whether a node's best split is worth growing. This errs toward yes, since it has only the
   * histogram's sums; {@link Pruning} has the last word.
   */
  boolean mayAccept(
      double gain, double weight, double rootSum, double rootSquares, double rootWeight) {
    double rootError = impurity.error(rootSum, rootSquares, rootWeight) - FLOAT_ERROR * rootSquares;
    double generous = gain * (1 + FLOAT_ERROR);
    return generous >= leastGain.perWeight * weight
        && weight * (1 + FLOAT_ERROR) >= sizes.nodeWeight
        && (leastGain.nodeShare < 1 || generous > leastGain.rootShare * rootError);
  }

  boolean accepts(double gain, NodeTotals node, NodeTotals root) {
    return gain > NOISE * node.squares()
        && gain >= leastGain.perWeight * node.weight()
        && node.rows() >= sizes.nodeRows
        && node.weight() >= sizes.nodeWeight
        && gain
            > leastGain.slack
                + Math.min(
                    leastGain.rootShare * root.error(impurity),
                    leastGain.nodeShare * node.error(impurity));
  }
}
