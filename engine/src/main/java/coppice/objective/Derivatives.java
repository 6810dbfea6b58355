package coppice.objective;

import coppice.dataset.Block;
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
}
