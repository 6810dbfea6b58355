package coppice.fit.objective;

import java.io.Serializable;

/** A leaf's value from its rows' residuals, for a loss whose sums do not say how far to go. */
public interface LeafRule extends Serializable {
  /** The value before eta, under the penalties lambda and alpha. */
  double value(int output, Leaf leaf, double lambda, double alpha);
}
