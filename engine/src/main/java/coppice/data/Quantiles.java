package coppice.data;

import coppice.base.ValueBuckets.Bucket;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/** Chooses a number feature's cuts from its buckets. */
final class Quantiles {
  private Quantiles() {}

  /**
   * At most {@code bins - 1} ascending cuts that make the fullest bin as small as can be, not
   * counting bins that are a single bucket. Any two neighbouring bins then exceed that size, so it
   * is under 2 / (bins - 1) of the rows' mass.
   */
  static double[] cuts(List<Bucket> buckets, RowMass mass, int bins, boolean inclusive) {
    long[] counts = buckets.stream().mapToLong(mass::of).toArray();
    long least = 0;
    // Any two neighbouring bins exceed the size, so one above twice an even share always fits.
    long total = Arrays.stream(counts).sum();
    for (long most = Math.min(total, 2 * (total / Math.max(1, bins - 1) + 1)); least < most; ) {
      long size = (least + most) >>> 1;
      if (starts(counts, size, bins).size() < bins) {
        most = size;
      } else {
        least = size + 1;
      }
    }
    return Arrays.stream(starts(counts, least, bins).toIntArray())
        .mapToDouble(b -> between(buckets.get(b - 1).max(), buckets.get(b).min(), inclusive))
        .toArray();
  }

  /** The buckets that start a bin, after the first, when bins are filled up to {@code size}. */
  private static IntArrayList starts(long[] counts, long size, int limit) {
    IntArrayList starts = new IntArrayList();
    long filled = 0;
    for (int b = 0; b < counts.length && starts.size() < limit; b++) {
      if (filled > 0 && filled + counts[b] > size) {
        starts.add(b);
        filled = 0;
      }
      filled += counts[b];
    }
    return starts;
  }

  /** A cut above {@code below} and at most {@code above}: halfway where there is room. */
  private static double between(double below, double above, boolean inclusive) {
    double middle = below / 2 + above / 2;
    return middle > below && middle < above
        ? (inclusive ? Math.nextUp(middle) : middle) + 0.0
        : above;
  }
}
