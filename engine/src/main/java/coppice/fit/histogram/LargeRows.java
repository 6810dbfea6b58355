package coppice.fit.histogram;

import java.util.Arrays;

/**
 * The few rows of a stripe whose integers are too large to be packed. They are added one by one,
 * and each node's form a chain.
 */
final class LargeRows {
  /** Ends a chain. */
  static final int END = -1;

  /** By node, its first entry. */
  private int[] firsts = {};

  /** By entry. */
  int[] next = new int[64];

  int[] places = new int[64];
  long[] gradients = new long[64];
  long[] hessians = new long[64];

  private int count;

  void clear(int nodes) {
    firsts = firsts.length < nodes ? new int[nodes] : firsts;
    Arrays.fill(firsts, 0, nodes, END);
    count = 0;
  }

  void add(int node, int place, long gradient, long hessian) {
    if (count == next.length) {
      next = Arrays.copyOf(next, 2 * count);
      places = Arrays.copyOf(places, 2 * count);
      gradients = Arrays.copyOf(gradients, 2 * count);
      hessians = Arrays.copyOf(hessians, 2 * count);
    }
    next[count] = firsts[node];
    places[count] = place;
    gradients[count] = gradient;
    hessians[count] = hessian;
    firsts[node] = count++;
  }

  int first(int node) {
    return firsts[node];
  }
}
