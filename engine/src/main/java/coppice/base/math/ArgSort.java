package coppice.base.math;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;

/** Gives the positions of some values in sorted order, and leaves the values where they are. */
public final class ArgSort {
  /** Up to this many values are ordered by comparing all pairs. */
  private static final int MOST_COUNTED = 40;

  private ArgSort() {}

  /** The numbers in [from, to), sorted by a comparator. Equal ones stay ascending. */
  public static int[] of(int from, int to, IntComparator comparator) {
    int[] order = new int[to - from];
    for (int i = 0; i < order.length; i++) {
      order[i] = from + i;
    }
    IntArrays.mergeSort(order, comparator);
    return order;
  }

  /**
   * The numbers in [from, to), from that of the highest value down. Equal ones stay ascending.
   *
   * <p>A ranking objective orders every query's few rows in every round, and a sort would guess
   * half its branches wrong. So for a short range, a value's place is the count of the values that
   * come before it, which takes no branch. {@code ArgSortBenchmark} sets the two side by side.
   */
  public static int[] descending(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    if (to - from > MOST_COUNTED || !Double.isFinite(sum)) {
      return of(from, to, (a, b) -> Double.compare(values[b] + 0.0, values[a] + 0.0));
    }
    int[] places = new int[to - from];
    for (int i = 0; i < places.length; i++) {
      double value = values[from + i] + 0.0;
      int place = 0;
      for (int j = 0; j < i; j++) {
        // The sign of the difference is 1 if value i goes ahead of the earlier value j.
        int ahead = (int) (Double.doubleToRawLongBits(values[from + j] + 0.0 - value) >>> 63);
        places[j] += ahead;
        place += 1 - ahead;
      }
      places[i] = place;
    }
    int[] order = new int[places.length];
    for (int i = 0; i < order.length; i++) {
      order[places[i]] = from + i;
    }
    return order;
  }
}
