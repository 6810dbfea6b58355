package coppice.tree;

import java.util.Arrays;

/** Longs that order categories: a mean in the upper half, and the bin in the lower. */
final class CategoryKeys {
  /** More keys than this may be too many to sort by insertion. */
  private static final int MOST_INSERTED = 256;

  /** They are, if a range has more than this. */
  private static final int MOST_IN_RANGE = 64;

  /** The least size of a sample. */
  private static final int SAMPLE = 32;

  private CategoryKeys() {}

  static long of(float mean, int bin) {
    int bits = Float.floatToRawIntBits(mean);
    return (long) (bits ^ (bits >> 31 >>> 1)) << 32 | bin;
  }

  private static float mean(int upperHalf) {
    return Float.intBitsToFloat(upperHalf ^ (upperHalf >> 31 >>> 1));
  }

  /** Some of the keys, with at least {@code wanted} at each end as sorting all would put them. */
  static long[] sortEnds(long[] keys, int wanted) {
    return deal(keys.length > 6L * wanted + 4 * SAMPLE ? outer(keys, wanted) : keys, wanted);
  }

  /**
   * The keys beyond two bounds that a sample suggests, or all if either end then has too few. The
   * bounds are those that leave half as many again as are wanted.
   */
  private static long[] outer(long[] keys, int wanted) {
    long[] sample = new long[Math.max(SAMPLE, keys.length / 8)];
    for (int i = 0; i < sample.length; i++) {
      sample[i] = keys[(int) ((long) i * keys.length / sample.length)];
    }
    int rank = (int) (3L * wanted * sample.length / (2L * keys.length)) + 2;
    long[] ends = deal(sample, rank + 1);
    long low = ends[rank] >> 32;
    long high = ends[ends.length - 1 - rank] >> 32;
    long[] outer = new long[keys.length + 1];
    int count = 0;
    int lows = 0;
    for (long key : keys) {
      int isLow = (int) ((key >> 32) - low - 1 >>> 63);
      outer[count] = key;
      count += isLow | (int) (high - 1 - (key >> 32) >>> 63);
      lows += isLow;
    }
    return lows >= wanted && count - lows >= wanted ? Arrays.copyOf(outer, count) : keys;
  }

  /**
   * All the keys, with at least {@code wanted} at each end as sorting would put them. They are
   * dealt into as many even ranges of their means, which leaves an insertion sort next to nothing
   * to do. A sort by comparisons would guess half its branches wrong, and take most of a deep
   * tree's time.
   */
  private static long[] deal(long[] keys, int wanted) {
    int least = Integer.MAX_VALUE;
    int most = Integer.MIN_VALUE;
    for (long key : keys) {
      least = Math.min(least, (int) (key >> 32));
      most = Math.max(most, (int) (key >> 32));
    }
    float origin = mean(least);
    float scale = (keys.length - 1) / (mean(most) - origin);
    int[] ranges = new int[keys.length];
    int[] ends = new int[keys.length + 1];
    for (int i = 0; i < keys.length; i++) {
      ranges[i] = Math.min(keys.length - 1, (int) ((mean((int) (keys[i] >> 32)) - origin) * scale));
      ends[ranges[i] + 1]++;
    }
    int fullest = 0;
    for (int range = 1; range < ends.length; range++) {
      fullest = Math.max(fullest, ends[range]);
      ends[range] += ends[range - 1];
    }
    long[] sorted = new long[keys.length];
    for (int i = 0; i < keys.length; i++) {
      sorted[ends[ranges[i]]++] = keys[i];
    }
    int low = 0;
    int high = keys.length - 1;
    while (low < high && ends[low] < wanted) {
      low++;
    }
    while (low < high && keys.length - ends[high] < wanted) {
      high--;
    }
    sort(sorted, 0, ends[low], fullest);
    sort(sorted, ends[Math.max(low, high)], sorted.length, fullest);
    return sorted;
  }

  private static void sort(long[] keys, int from, int to, int fullest) {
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
