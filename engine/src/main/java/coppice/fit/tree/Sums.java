package coppice.fit.tree;

import java.io.Serializable;

/** The integer sums of some rows' gradients and hessians. */
record Sums(long gradient, long hessian) implements Serializable {
  static final Sums NONE = new Sums(0, 0);

  Sums minus(Sums other) {
    return new Sums(gradient - other.gradient, hessian - other.hessian);
  }
}
