package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;

/**
 * What the trees of MLlib and of boosted_trees are fitted to, by least squares. The first tree fits
 * the label. For {@link #LOGISTIC}, Coppice's margin is twice MLlib's.
 */
public enum Residual implements Derivatives {
  /** boosted_trees: the label less the margin. */
  PLAIN,
  /** MLlib's squared loss: twice that. */
  DOUBLED,
  /** MLlib's absolute loss: its sign. */
  SIGN,
  /** MLlib's logistic loss, for the labels 0 and 1. */
  LOGISTIC;

  public double target(double label, double margin, int round) {
    if (round == 0) {
      return this == LOGISTIC ? 2 * label - 1 : label;
    }
    return switch (this) {
      case PLAIN -> label - margin;
      case DOUBLED -> 2 * (label - margin);
      case SIGN -> label < margin ? -1 : 1;
      case LOGISTIC -> 4 * (2 * label - 1) / (1 + PortableMath.exp((2 * label - 1) * margin));
    };
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    double[] labels = block.labels();
    for (int row = 0; row < block.rows(); row++) {
      pairs[0][2 * row] = (float) -target(labels[row], margins[0][row], round.number());
      pairs[0][2 * row + 1] = 1;
    }
  }
}
