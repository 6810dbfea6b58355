package coppice.fit.binning;

import coppice.base.math.ValueBuckets.Bucket;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/** Chooses cuts from the buckets of a sketch: a number feature's, or those between folds. */
public final class Quantiles {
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

  /**
   * The least value of each part but the first. The parts have about equal first sums, and each has
   * a bucket if there are enough.
   */
  public static double[] evenCuts(List<Bucket> buckets, int parts) {
    double[] cuts = new double[parts - 1];
    double total = (double) buckets.stream().mapToLong(Bucket::first).sum();
    double below = 0;
    int b = 0;
    for (int part = 1; part < parts; part++) {
      int least = b + 1;
      while (b < buckets.size()
          && (b < least
              || (b < buckets.size() - (parts - part)
                  && below + (double) buckets.get(b).first() / 2 <= total * part / parts))) {
        below += (double) buckets.get(b++).first();
      }
      cuts[part - 1] = b < buckets.size() ? buckets.get(b).min() : Double.POSITIVE_INFINITY;
    }
    return cuts;
  }

  /** The least value of the second of two parts, where the first has about this share. */
  public static double cutAt(List<Bucket> buckets, double share) {
    double left = share * (double) buckets.stream().mapToLong(Bucket::first).sum();
    int b = 0;
    while (b < buckets.size() - 1 && (b == 0 || left >= (double) buckets.get(b).first() / 2)) {
      left -= (double) buckets.get(b++).first();
    }
    return buckets.get(b).min();
  }

  /** The number of cuts that a value has reached. */
  public static int partOf(double value, double[] cuts) {
    int part = 0;
    while (part < cuts.length && value >= cuts[part]) {
      part++;
    }
    return part;
  }
}
