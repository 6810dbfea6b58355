package coppice.fit.binning;

import coppice.base.math.KeyRanks;
import coppice.base.math.ValueBuckets.Bucket;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts some of a feature's buckets into cells, which are even runs of {@link KeyRanks#key keys}.
 * The cells are known before any row is read, so counts add up in any order. A bucket's least and
 * greatest value never share a cell, so cutting again and again comes to an end.
 *
 * <p>The counts are four longs a cell: the least key, the greatest key, the rows and their excess.
 *
 * @param leasts by cut bucket, ascending: its least key, and {@code greatests} its greatest
 * @param shifts by cut bucket, the bits that a cell spans
 * @param firstCells by cut bucket, and then the number of cells
 */
record FinerBuckets(long[] leasts, long[] greatests, int[] shifts, int[] firstCells)
    implements Serializable {
  static final FinerBuckets NONE = of(List.of(), new int[0]);

  /** Each bucket gets at most its number of {@code cells}, which is at least 2. */
  static FinerBuckets of(List<Bucket> buckets, int[] cells) {
    int count = buckets.size();
    FinerBuckets finer =
        new FinerBuckets(new long[count], new long[count], new int[count], new int[count + 1]);
    for (int b = 0; b < count; b++) {
      finer.leasts[b] = signed(buckets.get(b).min());
      finer.greatests[b] = signed(buckets.get(b).max());
      long span = finer.greatests[b] - finer.leasts[b];
      while (span >>> finer.shifts[b] >= cells[b]) {
        finer.shifts[b]++;
      }
      finer.firstCells[b + 1] = finer.firstCells[b] + (int) (span >>> finer.shifts[b]) + 1;
    }
    return finer;
  }

  /** A key for signed comparison. No bucket spans zero, so its keys differ by less than 2^63. */
  private static long signed(double value) {
    return KeyRanks.key(value) ^ Long.MIN_VALUE;
  }

  int cells() {
    return firstCells[leasts.length];
  }

  long[] newCounts() {
    long[] counts = new long[4 * cells()];
    for (int at = 0; at < counts.length; at += 4) {
      counts[at] = Long.MAX_VALUE;
      counts[at + 1] = Long.MIN_VALUE;
    }
    return counts;
  }

  /** Counts the values that lie in a cut bucket; {@code excesses} is empty if all are 0. */
  void count(double[] values, long[] excesses, int count, long[] counts) {
    for (int i = 0; i < count; i++) {
      long key = signed(values[i]);
      // A search whose steps are arithmetic, since as branches they would be coin tosses.
      int b = 0;
      for (int left = leasts.length; left > 1; left -= left >> 1) {
        long least = leasts[b + (left >> 1)];
        long below = (key - least) ^ ((key ^ least) & ((key - least) ^ key));
        b += (left >> 1) & ~(int) (below >> 63);
      }
      if (key >= leasts[b] && key <= greatests[b]) {
        int at = 4 * (firstCells[b] + (int) (key - leasts[b] >>> shifts[b]));
        counts[at] = Math.min(counts[at], key);
        counts[at + 1] = Math.max(counts[at + 1], key);
        counts[at + 2]++;
        counts[at + 3] += excesses.length == 0 ? 0 : excesses[i];
      }
    }
  }

  /** Adds {@code other} to {@code counts}, and returns those. */
  static long[] add(long[] counts, long[] other) {
    for (int at = 0; at < counts.length; at += 4) {
      counts[at] = Math.min(counts[at], other[at]);
      counts[at + 1] = Math.max(counts[at + 1], other[at + 1]);
      counts[at + 2] += other[at + 2];
      counts[at + 3] += other[at + 3];
    }
    return counts;
  }

  /** All the feature's buckets, with each that was cut replaced by its cells that have rows. */
  List<Bucket> refine(List<Bucket> buckets, long[] counts) {
    List<Bucket> refined = new ArrayList<>(buckets.size() + cells());
    for (Bucket bucket : buckets) {
      int b = Arrays.binarySearch(leasts, signed(bucket.min()));
      if (b < 0) {
        refined.add(bucket);
        continue;
      }
      for (int at = 4 * firstCells[b]; at < 4 * firstCells[b + 1]; at += 4) {
        if (counts[at + 2] > 0) {
          refined.add(
              new Bucket(
                  KeyRanks.value(counts[at] ^ Long.MIN_VALUE),
                  KeyRanks.value(counts[at + 1] ^ Long.MIN_VALUE),
                  counts[at + 2],
                  counts[at + 3]));
        }
      }
    }
    return refined;
  }
}
