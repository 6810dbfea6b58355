package coppice.base.math;

import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongComparator;

/**
 * Puts keys into ordered buckets. A bucket holds the keys that agree except in their last {@code
 * shift} bits, and the shift is the least that leaves at most a given number of buckets.
 *
 * <p>The keys are sorted by radix on their leading 33 bits, which tell most doubles apart, with
 * each key's index in the bits below those. Only keys that agree there are compared.
 *
 * @param ranks by key, its bucket; buckets ascend as the keys do when read as unsigned
 * @param count the number of buckets
 */
public record KeyRanks(int[] ranks, int count, int shift) {
  private static final int INDEX_BITS = 31;
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;

  /** Fewer keys are only compared. */
  private static final int LEAST_FOR_RADIX = 128;

  /** Room to rank up to {@code size} keys in, again and again. */
  public record Space(long[] first, long[] second, int[] ranks) {
    public Space(int size) {
      this(new long[size], new long[size], new int[size]);
    }
  }

  /** A key with the order of {@code value}, which is not NaN. Both zeros have one key. */
  public static long key(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ ((bits >> 63) | Long.MIN_VALUE);
  }

  /** The inverse of {@link #key}. */
  public static double value(long key) {
    return Double.longBitsToDouble(key < 0 ? key ^ Long.MIN_VALUE : ~key);
  }

  /** {@code capacity} is at least 2. */
  public static KeyRanks of(long[] keys, int capacity) {
    return of(keys, keys.length, capacity, new Space(keys.length));
  }

  /** The same for the first {@code size} keys. The ranks are those of the space. */
  public static KeyRanks of(long[] keys, int size, int capacity, Space space) {
    long[] order = space.first;
    long[] sorted = space.second;
    sort(keys, size, order, sorted);
    int[] meeting = new int[Long.SIZE + 1];
    for (int i = 1; i < size && size > capacity; i++) {
      meeting[Long.SIZE - Long.numberOfLeadingZeros(sorted[i] ^ sorted[i - 1])]++;
    }
    int shift = leastShift(meeting, size, 0, capacity);
    int bucket = 0;
    for (int i = 0; i < size; i++) {
      long apart = (sorted[i] ^ sorted[Math.max(0, i - 1)]) >>> shift;
      bucket += (int) ((apart | -apart) >>> 63);
      space.ranks[index(order[i])] = bucket;
    }
    return new KeyRanks(space.ranks, Math.min(size, bucket + 1), shift);
  }

  /**
   * The least shift from {@code from} on at which so many sorted keys fill at most {@code capacity}
   * buckets.
   *
   * @param meeting counts at s the neighbours that stay apart until the shift reaches s, which is
   *     the length of the bits in which they differ
   */
  public static int leastShift(int[] meeting, int keys, int from, int capacity) {
    int shift = 0;
    for (int buckets = keys - meeting[0]; shift < from || buckets > capacity; ) {
      buckets -= meeting[++shift];
    }
    return shift;
  }

  private static int index(long entry) {
    return (int) entry & Integer.MAX_VALUE;
  }

  /** Fills {@code sorted} with the keys in order, and {@code order} with their indices. */
  private static void sort(long[] keys, int size, long[] order, long[] sorted) {
    boolean byRadix = size >= LEAST_FOR_RADIX;
    long leading = byRadix ? -1L << INDEX_BITS : 0;
    for (int i = 0; i < size; i++) {
      (byRadix ? sorted : order)[i] = keys[i] & leading | i;
    }
    if (byRadix) {
      deal(sorted, size, INDEX_BITS, order);
      deal(order, size, INDEX_BITS + DIGIT_BITS, sorted);
      deal(sorted, size, INDEX_BITS + 2 * DIGIT_BITS, order);
    }
    LongComparator byKey = (a, b) -> Long.compareUnsigned(keys[index(a)], keys[index(b)]);
    for (int from = 0, to = 1; to <= size; to++) {
      if (to == size || (order[to] ^ order[from]) >>> INDEX_BITS != 0) {
        if (to - from > 1) {
          LongArrays.quickSort(order, from, to, byKey);
        }
        from = to;
      }
    }
    for (int i = 0; i < size; i++) {
      sorted[i] = keys[index(order[i])];
    }
  }

  /** A stable sort by the digit that starts at a bit. */
  private static void deal(long[] entries, int size, int bit, long[] target) {
    int[] starts = new int[DIGITS];
    for (int i = 0; i < size; i++) {
      starts[(int) (entries[i] >>> bit) & (DIGITS - 1)]++;
    }
    for (int digit = 0, before = 0; digit < DIGITS; digit++) {
      before += starts[digit];
      starts[digit] = before - starts[digit];
    }
    for (int i = 0; i < size; i++) {
      long entry = entries[i];
      target[starts[(int) (entry >>> bit) & (DIGITS - 1)]++] = entry;
    }
  }
}
