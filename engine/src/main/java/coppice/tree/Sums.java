package coppice.tree;

import java.io.Serializable;

/** The integer sums of some rows' gradients and hessians. */
record Sums(long gradient, long hessian) implements Serializable {
  Sums minus(Sums other) {
    return new Sums(gradient - other.gradient, hessian - other.hessian);
  }
}
