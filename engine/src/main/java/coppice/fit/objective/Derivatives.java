package coppice.fit.objective;

import coppice.fit.dataset.Block;
import java.io.Serializable;

/** A loss's first and second derivatives by the margins, before row weights. */
interface Derivatives extends Serializable {
  /**
   * Computes them for a block.
   *
   * @param margins by output, then row
   * @param pairs to be filled: by output, each row's gradient and then its hessian
   */
  void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs);

  /** Whether some rows' derivatives may be computed without the others'. */
  default boolean goesByRow() {
    return true;
  }

  /** Whether {@link #compute} has applied the weights itself. */
  default boolean isWeighted() {
    return false;
  }

  /** Whether each round must first sum the {@link RiskSets}. */
  default boolean needsRisks() {
    return false;
  }

  /** One derivative of one row's loss. */
  interface Formula extends Serializable {
    double at(double label, double margin);
  }

  /** Those of a loss with one output, in a loop that all such losses share. */
  static Derivatives of(Formula gradient, Formula hessian) {
    return (block, margins, round, pairs) -> {
      double[] labels = block.labels();
      for (int row = 0; row < block.rows(); row++) {
        pairs[0][2 * row] = (float) gradient.at(labels[row], margins[0][row]);
        pairs[0][2 * row + 1] = (float) hessian.at(labels[row], margins[0][row]);
      }
    };
  }
}
