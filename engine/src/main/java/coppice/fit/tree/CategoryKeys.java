package coppice.fit.tree;

import coppice.fit.histogram.FeatureHistogram;
import java.util.Arrays;

/**
 * Orders a node's categories by their mean gradient, as far as a search needs: so many at each end.
 *
 * <p>A key is a long with the mean, as a float in sortable form, above the bin, so equal means go
 * by bin. A sort by comparisons would guess half its branches wrong, and take most of a deep tree's
 * time. So of many categories only those beyond two bounds from a sample become keys at all, and
 * the keys are dealt into even ranges of their means, which leaves an insertion sort next to
 * nothing to do.
 *
 * <p>An instance has buffers, and serves one thread.
 */
final class CategoryKeys {
  /** Up to this many keys are sorted by counting, for each, the keys that are smaller. */
  private static final int MOST_COUNTED = 12;

  /** Insertion could take too long once an end has more keys than this, in one crowded range. */
  private static final int MOST_INSERTED = 256;

  /** A range with more keys than this is crowded. */
  private static final int MOST_IN_RANGE = 64;

  /** The least size of a sample. */
  private static final int SAMPLE = 32;

  /** By occupied bin. */
  private double[] means = {};

  private double[] weights = {};
  private long[] unsorted = {};
  private long[] sorted = {};
  private int[] ranges = {};
  private int[] rangeEnds = {};
  private int size;

  /**
   * Afterwards the first and the last {@code wanted} keys are those of a sort of all.
   *
   * @param nodeMean the node's gradient sum over its hessian sum, from which the means are measured
   * @param smoothing a hessian sum that pulls each category toward the node's mean
   */
  void sortEnds(FeatureHistogram sums, double nodeMean, double smoothing, int wanted) {
    int count = sums.occupiedCount();
    int[] bins = sums.occupied();
    makeRoom(count);
    read(sums, bins, count, means, weights);
    smooth(means, weights, count, nodeMean, smoothing);
    if (count <= 4L * wanted + 2 * SAMPLE || !keepOuter(bins, count, wanted)) {
      for (int i = 0; i < count; i++) {
        unsorted[i] = key((float) means[i], bins[i]);
      }
      size = count;
    }
    sort(wanted);
  }

  /** The number of keys, which may leave out categories in the middle. */
  int size() {
    return size;
  }

  int bin(int index) {
    return (int) sorted[index];
  }

  private void makeRoom(int count) {
    if (means.length < count) {
      means = new double[count];
      weights = new double[count];
      unsorted = new long[count];
      sorted = new long[count];
      ranges = new int[count + 1];
      rangeEnds = new int[count + 1];
    }
  }

  /** In a loop of its own, since a cast waits for whatever last used its register. */
  private static void read(
      FeatureHistogram sums, int[] bins, int count, double[] gradients, double[] hessians) {
    for (int i = 0; i < count; i++) {
      gradients[i] = (double) sums.gradient(bins[i]);
      hessians[i] = (double) sums.hessian(bins[i]);
    }
  }

  /** Turns the gradient sums into means, in a loop that the JIT vectorises. */
  private static void smooth(
      double[] gradients, double[] hessians, int count, double nodeMean, double smoothing) {
    for (int i = 0; i < count; i++) {
      gradients[i] = (gradients[i] - nodeMean * hessians[i]) / (hessians[i] + smoothing);
    }
  }

  private static long key(float mean, int bin) {
    int bits = Float.floatToRawIntBits(mean);
    return (long) (bits ^ (bits >> 31 >>> 1)) << 32 | bin;
  }

  private static float mean(long key) {
    int upperHalf = (int) (key >> 32);
    return Float.intBitsToFloat(upperHalf ^ (upperHalf >> 31 >>> 1));
  }

  /**
   * Makes keys of the categories beyond two bounds. These are estimated from a sample, so as to
   * keep about 1.5 times {@code wanted} at each end. Returns false if either end then has too few.
   */
  private boolean keepOuter(int[] bins, int count, int wanted) {
    int sampled = Math.max(SAMPLE, count / 16);
    for (int i = 0, step = count / sampled; i < sampled; i++) {
      unsorted[i] = key((float) means[i * step], i);
    }
    size = sampled;
    int rank = (int) (3L * wanted * sampled / (2L * count)) + 2;
    sort(rank + 1);
    long low = sorted[rank] | 0xFFFF_FFFFL;
    long high = sorted[sampled - 1 - rank] & ~0xFFFF_FFFFL;
    // Every mean that rounds to a bound lies within the next float, so none of those is lost.
    int kept = listOutside(means, count, Math.nextUp(mean(low)), Math.nextDown(mean(high)), ranges);
    int lows = 0;
    int highs = 0;
    for (int i = 0; i < kept; i++) {
      long key = key((float) means[ranges[i]], bins[ranges[i]]);
      unsorted[i] = key;
      lows += (int) ((key >> 32) - (low >> 32) - 1 >>> 63);
      highs += (int) ((high >> 32) - 1 - (key >> 32) >>> 63);
    }
    size = kept;
    return lows >= wanted && highs >= wanted;
  }

  /** Lists the indices of the values below {@code low} or above {@code high}, with no branch. */
  private static int listOutside(double[] values, int count, double low, double high, int[] list) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      list[found] = i;
      long signs =
          Double.doubleToRawLongBits(values[i] - low)
              | Double.doubleToRawLongBits(high - values[i]);
      found += (int) (signs >>> 63);
    }
    return found;
  }

  /** Moves the keys to {@link #sorted}, with at least {@code wanted} in order at each end. */
  private void sort(int wanted) {
    if (size <= MOST_COUNTED) {
      sortByCounting(unsorted, size, sorted);
      return;
    }
    int fullest = deal();
    int low = size;
    int high = size;
    if (size > 2L * wanted) {
      low = rangeEnds[rangeOf(sorted[wanted - 1])];
      int range = rangeOf(sorted[size - wanted]);
      high = Math.max(low, range == 0 ? 0 : rangeEnds[range - 1]);
    }
    sortByInsertion(sorted, 0, low, fullest);
    sortByInsertion(sorted, high, size, fullest);
  }

  /** The keys are first narrowed to 48 bits, so that no difference of two overflows. */
  private static void sortByCounting(long[] keys, int count, long[] target) {
    for (int i = 0; i < count; i++) {
      keys[i] = keys[i] >> 32 << 16 | (keys[i] & 0xFFFF);
    }
    for (int i = 0; i < count; i++) {
      long key = keys[i];
      int smaller = 0;
      for (int j = 0; j < count; j++) {
        smaller += (int) (keys[j] - key >>> 63);
      }
      target[smaller] = key >> 16 << 32 | (key & 0xFFFF);
    }
  }

  /** What {@link #rangeOf} goes by: the least mean, and the ranges for each unit above it. */
  private float origin;

  private float scale;

  private int rangeOf(long key) {
    return Math.min(size - 1, (int) ((mean(key) - origin) * scale));
  }

  /** Deals the keys into as many ranges as there are keys. Returns the most that one range has. */
  private int deal() {
    long[] keys = unsorted;
    int[] ends = rangeEnds;
    int least = Integer.MAX_VALUE;
    int most = Integer.MIN_VALUE;
    for (int i = 0; i < size; i++) {
      least = Math.min(least, (int) (keys[i] >> 32));
      most = Math.max(most, (int) (keys[i] >> 32));
    }
    origin = mean((long) least << 32);
    scale = (size - 1) / (mean((long) most << 32) - origin);
    Arrays.fill(ends, 0, size + 1, 0);
    for (int i = 0; i < size; i++) {
      int range = rangeOf(keys[i]);
      ranges[i] = range;
      ends[range + 1]++;
    }
    int fullest = 0;
    for (int range = 1, before = 0; range <= size; range++) {
      fullest = Math.max(fullest, ends[range]);
      before += ends[range];
      ends[range] = before;
    }
    // Each range's start moves up with the keys that it takes, and so becomes its end.
    for (int i = 0; i < size; i++) {
      sorted[ends[ranges[i]]++] = keys[i];
    }
    return fullest;
  }

  private static void sortByInsertion(long[] keys, int from, int to, int fullest) {
    if (fullest > MOST_IN_RANGE && to - from > MOST_INSERTED) {
      Arrays.sort(keys, from, to);
      return;
    }
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int at = i;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
      }
      keys[at] = key;
    }
  }
}
