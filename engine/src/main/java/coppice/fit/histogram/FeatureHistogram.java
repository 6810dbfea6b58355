package coppice.fit.histogram;

/**
 * One feature's sums in one node, as a split search reads them. It is either a view of a part of a
 * whole histogram, or the sums that a {@link SmallNode} has just made. One thread reuses one
 * instance for feature after feature.
 */
public final class FeatureHistogram {
  private static final int UNLISTED = -1;

  /**
   * Bin b has its gradient sum at {@code start + 2b} and its hessian sum right after that, or both
   * at {@code start + b}.
   */
  private long[] sums = {};

  private int start;
  private int bins;

  /**
   * 1, 0 and -1 if the sums are unpacked; else 0, 32 and the lower half. These read either without
   * a branch.
   */
  private int wide;

  private int shift;
  private long mask;

  /** The first {@link #count} are the bins that have rows, ascending. */
  private int[] occupied = {};

  private int count = UNLISTED;

  /** Shows the {@code newBins} bins whose sums begin at {@code histogram[newStart]}. */
  public void view(long[] histogram, int newStart, int newBins) {
    view(histogram, false, newStart / 2, newBins);
  }

  /** Shows the bins from a cell on. */
  public void view(long[] histogram, boolean packed, int firstCell, int newBins) {
    wide = packed ? 0 : 1;
    shift = packed ? 32 : 0;
    mask = packed ? 0xFFFF_FFFFL : -1;
    sums = histogram;
    start = firstCell << wide;
    bins = newBins;
    count = UNLISTED;
    if (occupied.length < bins) {
      occupied = new int[bins];
    }
  }

  /** Lists the occupied bins from a bitmap of them, which is left all zero. */
  void list(long[] bitmap) {
    int[] list = occupied;
    int found = 0;
    for (int word = 0; 64 * word < bins; word++) {
      for (long rest = bitmap[word]; rest != 0; rest &= rest - 1) {
        list[found++] = 64 * word + Long.numberOfTrailingZeros(rest);
      }
      bitmap[word] = 0;
    }
    count = found;
  }

  /** Whether the occupied bins are known without a look into every bin. */
  public boolean isListed() {
    return count != UNLISTED;
  }

  /** The number of bins that have rows. */
  public int occupiedCount() {
    if (count == UNLISTED) {
      count =
          wide == 0
              ? findPacked(sums, start, bins, occupied)
              : findOccupied(sums, start, bins, occupied);
    }
    return count;
  }

  /** An array whose first {@link #occupiedCount} elements are the bins with rows, ascending. */
  public int[] occupied() {
    count = occupiedCount();
    return occupied;
  }

  /** A bin has rows exactly if its hessian sum is above 0, which is counted without a branch. */
  private static int findOccupied(long[] sums, int start, int bins, int[] list) {
    int found = 0;
    for (int bin = 0; bin < bins; bin++) {
      list[found] = bin;
      found += (int) (-sums[start + 2 * bin + 1] >>> 63);
    }
    return found;
  }

  private static int findPacked(long[] sums, int start, int bins, int[] list) {
    int found = 0;
    for (int bin = 0; bin < bins; bin++) {
      list[found] = bin;
      found += (int) (-(sums[start + bin] & 0xFFFF_FFFFL) >>> 63);
    }
    return found;
  }

  public boolean isPacked() {
    return wide == 0;
  }

  /** The array that holds the sums, for loops that go through it themselves. */
  public long[] sums() {
    return sums;
  }

  /** The index in {@link #sums} of the gradient sum of bin 0. */
  public int start() {
    return start;
  }

  public int bins() {
    return bins;
  }

  public long gradient(int bin) {
    return sums[start + (bin << wide)] >> shift;
  }

  public long hessian(int bin) {
    return sums[start + (bin << wide) + wide] & mask;
  }

  /**
   * Takes these sums out of a whole histogram, in which the feature starts at {@code firstCell}.
   */
  public void subtractFrom(long[] histogram, boolean packed, int firstCell) {
    int[] list = occupied();
    for (int i = 0; packed && i < count; i++) {
      histogram[firstCell + list[i]] -= (gradient(list[i]) << 32) + hessian(list[i]);
    }
    for (int i = 0; !packed && i < count; i++) {
      int at = 2 * (firstCell + list[i]);
      histogram[at] -= gradient(list[i]);
      histogram[at + 1] -= hessian(list[i]);
    }
  }
}
