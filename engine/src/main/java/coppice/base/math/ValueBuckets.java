package coppice.base.math;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A quantile sketch with two integer sums for each bucket of values. Unlike the usual sketches, it
 * does not depend on the order of additions and merges.
 *
 * <p>A double maps to a long key of the same order. A bucket holds the values whose keys agree
 * except in the last {@code shift} bits, and {@code shift} is always the least that leaves at most
 * {@code capacity} buckets: a property of the set of values alone. With a capacity of 3, the keys
 * 4, 5, 6 and 9 need a shift of 1, which gives the buckets {4, 5}, {6} and {9}. No bucket spans
 * zero. A bucket may hold any share of the rows, so binning looks into the heavy ones again.
 *
 * <p>The table is open-addressed, four longs a slot: least key, greatest key and the two sums. A
 * least key of 0 marks a free slot; only a NaN would have that key.
 */
public final class ValueBuckets implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The values from {@code min} to {@code max}, both of which occurred, and their sums. */
  public record Bucket(double min, double max, long first, long second) implements Serializable {}

  /** The buckets of each sign in {@link #countInWindow}; a power of two. */
  private static final int WINDOW = 2048;

  /** Room for {@link #count} to work in, which all the sketches of one thread may share. */
  public static final class Window {
    private long[] cells = {};

    private long[] cleared() {
      if (cells.length == 0) {
        cells = new long[6 * WINDOW];
      } else {
        Arrays.fill(cells, 0);
      }
      return cells;
    }
  }

  private final int capacity;
  private int shift;
  private transient int size;

  /** The tries of {@link #skipToShift}, which are wasted on values that repeat. */
  private transient int skips;

  private transient long[] slots = new long[4 * 4];

  /** About the serialized size of a full sketch: four longs a bucket. */
  public static long bytes(int capacity) {
    return 4L * Long.BYTES * capacity;
  }

  /** Keeps values apart while there are at most {@code capacity}, which is at least 2. */
  public ValueBuckets(int capacity) {
    this.capacity = capacity;
  }

  public int capacity() {
    return capacity;
  }

  /** Adds 1 to the first sum of each of the first {@code count} values. */
  public void count(double[] values, int count, Window window) {
    if (shift == 0 && size + count > capacity && count >= capacity / 2 && skips++ < 2) {
      skipToShift(values, count);
    }
    if (shift > 0 && count >= 2 * WINDOW) {
      countInWindow(values, count, window.cleared());
      return;
    }
    for (int i = 0; i < count; i++) {
      add(values[i], 1, 0);
    }
  }

  /**
   * Most values lie in a few thousand neighbouring buckets of each sign. These are first counted in
   * an array by their position, which stays in the cache and has no collisions to mispredict. It
   * has three longs a bucket: the complement of the least size, the greatest size, and the count.
   */
  private void countInWindow(double[] values, int count, long[] window) {
    int bits = shift;
    long top = 0;
    for (int i = 0; i < WINDOW / 8; i++) {
      top = Math.max(top, Double.doubleToRawLongBits(values[i]) & Long.MAX_VALUE);
    }
    // Zeros stay outside, since -0 has the key of 0.
    long first = Math.max(1, (top >>> bits) - WINDOW * 7 / 8);
    for (int i = 0; i < count; i++) {
      long value = Double.doubleToRawLongBits(values[i]);
      long size = value & Long.MAX_VALUE;
      long position = (size >>> bits) - first;
      if ((position & -WINDOW) != 0) {
        add(values[i], 1, 0);
        continue;
      }
      int at = 3 * (2 * (int) position + (int) (value >>> 63));
      window[at] = larger(window[at], Long.MAX_VALUE - size);
      window[at + 1] = larger(window[at + 1], size);
      window[at + 2]++;
    }
    for (int at = 0; at < window.length; at += 3) {
      if (window[at + 2] > 0) {
        double least = Double.longBitsToDouble(Long.MAX_VALUE - window[at]);
        double greatest = Double.longBitsToDouble(window[at + 1]);
        boolean negative = at % 2 == 1;
        long min = KeyRanks.key(negative ? -greatest : least);
        if (put(min, KeyRanks.key(negative ? -least : greatest), window[at + 2], 0)) {
          makeRoom();
        }
      }
    }
  }

  /** Of two longs that are not negative, with no branch. */
  private static long larger(long a, long b) {
    return a - ((a - b) & (a - b) >> 63);
  }

  /** Takes the shift that these values will need at once, and not by a rebuild for each bit. */
  private void skipToShift(double[] values, int count) {
    long[] keys = Arrays.copyOf(keys(), size + count);
    for (int i = 0; i < count; i++) {
      keys[size + i] = KeyRanks.key(values[i]);
    }
    KeyRanks buckets = KeyRanks.of(keys, capacity);
    rebuild(
        buckets.shift(),
        Math.max(slots.length, 8 * Integer.highestOneBit(2 * buckets.count() - 1)));
  }

  /** Adds to the sums of {@code value}, which is not NaN. */
  public void add(double value, long first, long second) {
    long key = KeyRanks.key(value);
    if (put(key, key, first, second)) {
      makeRoom();
    }
  }

  public void add(ValueBuckets other) {
    if (other.shift > shift) {
      rebuild(other.shift, slots.length);
    }
    long[] from = other.slots;
    // Slot order is hash order, which would pile up in a smaller table.
    if (from.length > slots.length) {
      rebuild(shift, from.length);
    }
    for (int at = 0; at < from.length; at += 4) {
      if (from[at] != 0 && put(from[at], from[at + 1], from[at + 2], from[at + 3])) {
        makeRoom();
      }
    }
  }

  /** Adds each of the second sketches to that of the first, and returns those. */
  public static ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i].add(b[i]);
    }
    return a;
  }

  /** Returns whether a bucket was opened. */
  private boolean put(long min, long max, long first, long second) {
    long[] table = slots;
    long prefix = min >>> shift;
    int mask = table.length - 4;
    int at = (int) ((prefix * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask)) & mask;
    while (true) {
      long least = table[at];
      if (least == 0) {
        table[at] = min;
        table[at + 1] = max;
        table[at + 2] = first;
        table[at + 3] = second;
        size++;
        return true;
      }
      if (least >>> shift == prefix) {
        // Keys of one bucket share their top bit, so signed comparison orders them.
        table[at] = Math.min(least, min);
        table[at + 1] = Math.max(table[at + 1], max);
        table[at + 2] += first;
        table[at + 3] += second;
        return false;
      }
      at = (at + 4) & mask;
    }
  }

  private void makeRoom() {
    while (size > capacity) {
      rebuild(shift + bitsUntilTwoMeet(), slots.length);
    }
    if (size * 8L > slots.length && size < capacity) {
      rebuild(shift, slots.length * 2);
    }
  }

  /** The fewest further bits whose loss joins two buckets. */
  private int bitsUntilTwoMeet() {
    if (shift > 0) {
      return 1;
    }
    long[] keys = keys();
    Arrays.sort(keys);
    int fewest = 63;
    for (int i = 1; i < keys.length; i++) {
      fewest = Math.min(fewest, 64 - Long.numberOfLeadingZeros(keys[i] ^ keys[i - 1]));
    }
    return fewest;
  }

  private long[] keys() {
    long[] keys = new long[size];
    for (int at = 0, n = 0; at < slots.length; at += 4) {
      if (slots[at] != 0) {
        keys[n++] = slots[at];
      }
    }
    return keys;
  }

  private void rebuild(int newShift, int length) {
    long[] old = slots;
    slots = new long[length];
    shift = newShift;
    size = 0;
    for (int at = 0; at < old.length; at += 4) {
      if (old[at] != 0) {
        put(old[at], old[at + 1], old[at + 2], old[at + 3]);
      }
    }
  }

  /** The buckets in ascending order. */
  public List<Bucket> sorted() {
    KeyRanks order = KeyRanks.of(keys(), capacity);
    Bucket[] buckets = new Bucket[size];
    for (int at = 0, n = 0; at < slots.length; at += 4) {
      if (slots[at] != 0) {
        buckets[order.ranks()[n++]] =
            new Bucket(
                KeyRanks.value(slots[at]),
                KeyRanks.value(slots[at + 1]),
                slots[at + 2],
                slots[at + 3]);
      }
    }
    return List.of(buckets);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    long[] used = new long[4 * size];
    for (int at = 0, n = 0; at < slots.length; at += 4) {
      if (slots[at] != 0) {
        System.arraycopy(slots, at, used, 4 * n++, 4);
      }
    }
    out.writeUnshared(used);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    slots = (long[]) in.readUnshared();
    rebuild(shift, Math.max(16, Integer.highestOneBit(slots.length * 3 / 2) * 2));
  }
}
