package coppice.histogram;

/**
 * One feature's sums in one node, as a split search reads them. It is either a view of a part of a
 * whole histogram, or the sums that a {@link SmallNode} has just made. One thread reuses one
 * instance for feature after feature.
 */
public final class FeatureHistogram {
  private static final int UNLISTED = -1;

  /** Bin b has its gradient sum at {@code start + 2b}, and its hessian sum right after that. */
  private long[] sums = {};

  private int start;
  private int bins;

  /** The first {@link #count} are the bins that have rows, ascending. */
  private int[] occupied = {};

  private int count = UNLISTED;

  /** Shows the {@code newBins} bins whose sums begin at {@code histogram[newStart]}. */
  public void view(long[] histogram, int newStart, int newBins) {
    sums = histogram;
    start = newStart;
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
      count = findOccupied(sums, start, bins, occupied);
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
    return sums[start + 2 * bin];
  }

  public long hessian(int bin) {
    return sums[start + 2 * bin + 1];
  }

  /**
   * Takes these sums out of a whole histogram, in which the feature starts at {@code firstCell}.
   */
  public void subtractFrom(long[] histogram, int firstCell) {
    int[] list = occupied();
    for (int i = 0; i < count; i++) {
      int at = 2 * (firstCell + list[i]);
      histogram[at] -= gradient(list[i]);
      histogram[at + 1] -= hessian(list[i]);
    }
  }
}
