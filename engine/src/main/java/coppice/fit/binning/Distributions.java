package coppice.fit.binning;

import coppice.base.math.ArgSort;
import coppice.base.math.ValueBuckets.Bucket;
import coppice.model.Distribution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Makes the coarse summaries of a {@link coppice.model.Baseline}. Cuts are round numbers and shares
 * have four decimals, so a summary tells of no row.
 */
public final class Distributions {
  private static final int MOST_BINS = 10;
  private static final int MOST_CATEGORIES = 12;
  private static final int LEAST_BIN_ROWS = 20;

  /** A cut may be this share of the rows away from its quantile. */
  private static final double LEEWAY = 0.015;

  private Distributions() {}

  /**
   * The buckets ascend, and their first sums count rows. The rest of the {@code rows} are missing.
   */
  public static Distribution ofNumbers(int index, long rows, List<Bucket> buckets) {
    long[] ends = new long[buckets.size()];
    long present = 0;
    for (int i = 0; i < ends.length; i++) {
      present += buckets.get(i).first();
      ends[i] = present;
    }
    int bins = (int) Math.min(MOST_BINS, present / LEAST_BIN_ROWS);
    List<Double> cuts = new ArrayList<>();
    for (int bin = 1; bin < bins && ends.length > 1; bin++) {
      double low =
          buckets.get(Math.min(ends.length - 2, place(ends, (double) bin / bins - LEEWAY))).max();
      double high =
          buckets
              .get(Math.min(ends.length - 1, place(ends, (double) bin / bins + LEEWAY) + 1))
              .min();
      if (Double.isFinite(low)
          && Double.isFinite(high)
          && (cuts.isEmpty() || low >= cuts.get(cuts.size() - 1))) {
        cuts.add(roundest(low, high));
      }
    }
    double[] counts = new double[cuts.size() + 3];
    int bin = 0;
    for (Bucket bucket : buckets) {
      double rest = (double) bucket.first();
      for (double from = bucket.min(); bin < cuts.size() && cuts.get(bin) <= bucket.max(); bin++) {
        double part =
            cuts.get(bin) > from ? rest * (cuts.get(bin) - from) / (bucket.max() - from) : 0;
        counts[bin] += part;
        rest -= part;
        from = Math.max(from, cuts.get(bin));
      }
      counts[bin] += rest;
    }
    counts[cuts.size() + 1] = (double) (rows - present);
    return new Distribution(index, rows, cuts, List.of(), shares(counts, rows));
  }

  /** The bucket that has this quantile. */
  private static int place(long[] ends, double share) {
    int found = Arrays.binarySearch(ends, (long) Math.ceil(share * (double) ends[ends.length - 1]));
    return found < 0 ? -found - 1 : found;
  }

  /** A number of few digits that is above {@code low} and at most {@code high}. */
  private static double roundest(double low, double high) {
    double cut = low < 0 && high >= 0 ? 0 : low;
    for (int digits = 1; !(cut > low); digits++) {
      cut =
          digits > 17
              ? high
              : new BigDecimal(high)
                  .round(new MathContext(digits, RoundingMode.FLOOR))
                  .doubleValue();
    }
    return cut;
  }

  /**
   * The commonest categories, with a bin each.
   *
   * @param known by position, the rows of each category
   * @param unseen about as many as would have an unknown one among so many new {@code rows}; the
   *     rest are missing
   */
  public static Distribution ofCategories(int index, long rows, long[] known, long unseen) {
    List<Integer> listed =
        Arrays.stream(
                ArgSort.descending(
                    Arrays.stream(known).asDoubleStream().toArray(), 0, known.length))
            .filter(c -> known[c] >= LEAST_BIN_ROWS)
            .limit(MOST_CATEGORIES)
            .boxed()
            .toList();
    double[] counts = new double[listed.size() + 3];
    for (int bin = 0; bin < listed.size(); bin++) {
      counts[bin] = (double) known[listed.get(bin)];
    }
    long all = Arrays.stream(known).sum();
    counts[listed.size()] = (double) (all - listed.stream().mapToLong(c -> known[c]).sum());
    counts[listed.size() + 1] = (double) (rows - all - unseen);
    counts[listed.size() + 2] = (double) unseen;
    return new Distribution(index, rows, List.of(), listed, shares(counts, rows));
  }

  private static List<Double> shares(double[] counts, long rows) {
    return Arrays.stream(counts)
        .mapToObj(count -> Math.rint(1e4 * count / (double) rows) / 1e4)
        .toList();
  }
}
