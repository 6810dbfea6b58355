package coppice.base.math;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The cuts of a number feature, with a fast search. A rising map sends a value to one of about
 * eight slots for each cut, and most slots hold no cut, so the binary search that follows is mostly
 * empty. The map is linear, or for a skewed feature about logarithmic, whichever crowds the cuts
 * less.
 */
public final class Cuts implements Serializable {
  /** The most cuts that one of these can hold. */
  public static final int MOST = Character.MAX_VALUE;

  private static final long serialVersionUID = 1L;

  /** And then +Infinity. */
  private final double[] cuts;

  private final boolean logarithmic;
  private final double origin;
  private final double scale;
  private final int lastSlot;

  /** The number of cuts in the slots before each slot. */
  private final char[] before;

  private Cuts(double[] cuts, boolean logarithmic) {
    this.logarithmic = logarithmic;
    this.cuts = Arrays.copyOf(cuts, cuts.length + 1);
    this.cuts[cuts.length] = Double.POSITIVE_INFINITY;
    lastSlot = cuts.length < 2 ? 0 : 8 * cuts.length;
    // The outermost cuts may lie far from the others.
    int outer = cuts.length < 8 ? 0 : 1;
    origin = lastSlot == 0 ? 0 : position(cuts[outer]);
    scale = lastSlot == 0 ? 0 : (lastSlot - 2) / (position(cuts[cuts.length - 1 - outer]) - origin);
    before = new char[lastSlot + 2];
    for (double cut : cuts) {
      before[slot(cut) + 1]++;
    }
    for (int slot = 1; slot < before.length; slot++) {
      before[slot] += before[slot - 1];
    }
  }

  /** The cuts must ascend. */
  public static Cuts of(double[] cuts) {
    Cuts linear = new Cuts(cuts, false);
    if (16 * linear.crowded() <= cuts.length) {
      return linear;
    }
    Cuts other = new Cuts(cuts, true);
    return other.crowded() < linear.crowded() ? other : linear;
  }

  /** The cuts that have another before them in their slot. */
  private int crowded() {
    int crowded = 0;
    for (int slot = 0; slot <= lastSlot; slot++) {
      crowded += Math.max(0, before[slot + 1] - before[slot] - 1);
    }
    return crowded;
  }

  /** A double's leading bits grow with the logarithm of its size. */
  private double position(double value) {
    if (!logarithmic) {
      return value;
    }
    int bits = (int) (Double.doubleToRawLongBits(value + 0.0) >> 32);
    return bits ^ (bits >> 31 >>> 1);
  }

  /** Never falls as the value grows, even where the arithmetic overflows. */
  private int slot(double value) {
    return scale > 0
        ? Math.max(0, Math.min(lastSlot, (int) ((position(value) - origin) * scale + 1)))
        : 0;
  }

  /** The number of cuts that are at most {@code value}. */
  public int rank(double value) {
    int slot = slot(value);
    int low = before[slot];
    int high = before[slot + 1];
    if (high - low <= 1 && Math.abs(value) <= Double.MAX_VALUE) {
      // The next cut decides, even if it lies in a later slot. Its side is a sign, not a branch.
      return low + (int) (~Double.doubleToRawLongBits(value + 0.0 - cuts[low]) >>> 63);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cuts[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Writes 1 + the {@link #rank} of each of some values, or 0 for a NaN. */
  public void bins(double[] values, int from, int count, int[] bins) {
    for (int i = 0; i < count; i++) {
      double value = values[from + i];
      bins[i] = Double.isNaN(value) ? 0 : 1 + rank(value);
    }
  }

  public int count() {
    return cuts.length - 1;
  }

  public double get(int index) {
    return cuts[index];
  }
}
