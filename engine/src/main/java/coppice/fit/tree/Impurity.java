package coppice.fit.tree;

import coppice.base.math.PortableMath;

/** How unlike the targets of some rows are. */
public enum Impurity {
  VARIANCE,
  /** That of the mean target as a probability, in bits; 0 if the mean is not a probability. */
  ENTROPY;

  private static final double EDGE = 1e-10;

  /** A split gains the scores of its children less that of its parent. {@code sum} is weighted. */
  double score(double sum, double weight) {
    if (weight <= 0) {
      return 0;
    }
    double mean = sum / weight;
    if (this == VARIANCE) {
      return sum * mean;
    }
    return mean > EDGE && mean < 1 - EDGE
        ? weight * (mean * PortableMath.log2(mean) + (1 - mean) * PortableMath.log2(1 - mean))
        : 0;
  }

  /** The impurity times the weight. */
  double error(double sum, double squares, double weight) {
    return Math.max(0, (this == VARIANCE ? squares : 0) - score(sum, weight));
  }
}
