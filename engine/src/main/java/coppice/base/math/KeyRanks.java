package coppice.base.math;

import java.util.Arrays;

/**
 * Puts keys into ordered buckets without sorting or hashing them. A bucket holds the keys that
 * agree except in their last {@code shift} bits, and the shift is the least that leaves at most a
 * given number of buckets.
 *
 * <p>The keys are read from the top, some bits at a time. A bitmap marks which values of those bits
 * occur in each bucket so far, and a key's next bucket is the number of marks before its own. If
 * the leading bits of four keys are 6, 2, 6 and 3, the marks are at 2, 3 and 6, and the keys get
 * the buckets 2, 0, 2 and 1. Two such steps settle most sets of doubles, and no step has a branch
 * that depends on a key.
 *
 * @param ranks by key, its bucket; buckets ascend as the keys do when read as unsigned
 * @param count the number of buckets
 */
public record KeyRanks(int[] ranks, int count, int shift) {
  /** A double's sign and exponent, of which few values occur. */
  private static final int FIRST_BITS = 12;

  /** A step's bitmap has about this many bits for each bucket that there may be in the end. */
  private static final int BITS_PER_BUCKET = 64;

  /** A key with the order of {@code value}, which is not NaN. Both zeros have one key. */
  public static long key(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ ((bits >> 63) | Long.MIN_VALUE);
  }

  /** The inverse of {@link #key}. */
  public static double value(long key) {
    return Double.longBitsToDouble(key < 0 ? key ^ Long.MIN_VALUE : ~key);
  }

  /** {@code capacity} is from 2 to 2^20. */
  public static KeyRanks of(long[] keys, int capacity) {
    return of(keys, keys.length, capacity, new int[keys.length]);
  }

  /** The same for the first {@code size} keys, with an array to write the ranks to. */
  public static KeyRanks of(long[] keys, int size, int capacity, int[] ranks) {
    Arrays.fill(ranks, 0, size, 0);
    int budget = BITS_PER_BUCKET * Math.min(capacity, size);
    int count = Math.min(1, size);
    int shift = Long.SIZE;
    while (shift > 0 && count < size) {
      int bits =
          shift == Long.SIZE
              ? FIRST_BITS
              : Math.min(shift, 31 - Integer.numberOfLeadingZeros(budget / count));
      shift -= bits;
      long[] marks = new long[((count << bits) + 63) >> 6];
      mark(keys, size, shift, bits, ranks, marks);
      int words = marks.length;
      int dropped = 0;
      for (count = count(marks, words); count > capacity; count = count(marks, words)) {
        words = joinPairs(marks, words);
        dropped++;
      }
      rank(marks, words, dropped, ranks, size);
      if (dropped > 0) {
        return new KeyRanks(ranks, count, shift + dropped);
      }
    }
    return new KeyRanks(ranks, count, 0);
  }

  private static void mark(long[] keys, int size, int shift, int bits, int[] ranks, long[] marks) {
    int mask = (1 << bits) - 1;
    for (int i = 0; i < size; i++) {
      int place = ranks[i] << bits | (int) (keys[i] >>> shift) & mask;
      ranks[i] = place;
      marks[place >> 6] |= 1L << place;
    }
  }

  private static int count(long[] marks, int words) {
    int count = 0;
    for (int w = 0; w < words; w++) {
      count += Long.bitCount(marks[w]);
    }
    return count;
  }

  /** Makes bit i stand for the bits 2i and 2i + 1, and returns the words that then count. */
  private static int joinPairs(long[] marks, int words) {
    for (int w = 0; w < words; w++) {
      long bits = (marks[w] | marks[w] >>> 1) & 0x5555_5555_5555_5555L;
      bits = (bits | bits >>> 1) & 0x3333_3333_3333_3333L;
      bits = (bits | bits >>> 2) & 0x0F0F_0F0F_0F0F_0F0FL;
      bits = (bits | bits >>> 4) & 0x00FF_00FF_00FF_00FFL;
      bits = (bits | bits >>> 8) & 0x0000_FFFF_0000_FFFFL;
      marks[w] = 0;
      marks[w >> 1] |= ((bits | bits >>> 16) & 0xFFFF_FFFFL) << 32 * (w & 1);
    }
    return (words + 1) / 2;
  }

  /** Turns each place in a bitmap, less its dropped bits, into the number of marks before it. */
  private static void rank(long[] marks, int words, int dropped, int[] places, int size) {
    int[] before = new int[words];
    for (int w = 1; w < words; w++) {
      before[w] = before[w - 1] + Long.bitCount(marks[w - 1]);
    }
    for (int i = 0; i < size; i++) {
      int place = places[i] >> dropped;
      places[i] = before[place >> 6] + Long.bitCount(marks[place >> 6] & (1L << place) - 1);
    }
  }
}
