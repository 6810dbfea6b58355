package coppice.fit.binning;

import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.io.Serializable;

/**
 * How many bins and sketch buckets the features of a table may have.
 *
 * @param features the width of the table
 * @param valueBins the bins of a number feature, beside the one for missing values; 0 if numbers
 *     are not binned
 * @param exact whether every distinct value must get a bin
 * @param leastCategoryRows the rows that a category needs to get a bin
 * @param inclusive whether a number halfway between two bins belongs to the lower
 * @param weighted whether bins hold equal weights, and not equal numbers of rows
 */
public record BinLimits(
    int features,
    int valueBins,
    boolean exact,
    int leastCategoryRows,
    boolean inclusive,
    boolean weighted)
    implements Serializable {
  /** Past this width the features share a budget of bins, or one histogram would fill a heap. */
  static final int WIDE = 8192;

  private static final int WIDE_BINS = 1 << 18;
  private static final int BUCKETS = 1 << 21;

  public static BinLimits of(int features, Parameters parameters) {
    String method = parameters.get(ParameterTable.TREE_METHOD);
    int bins = parameters.get(ParameterTable.MAX_BIN);
    if (method.equals("exact")) {
      bins = ParameterTable.MOST_BINS;
    } else if (method.equals("approx")) {
      bins =
          parameters
              .find(ParameterTable.SKETCH_EPS)
              .map(eps -> (int) Math.ceil(1 / eps) + 1)
              .orElse(bins);
    }
    return new BinLimits(
        features,
        Math.max(2, bins - 1),
        method.equals("exact"),
        parameters.get(ParameterTable.MIN_CAT_COUNT),
        false,
        !method.equals("exact"));
  }

  /** For a linear fit, which needs only the categories. */
  public static BinLimits ofCategories(int features, int leastCategoryRows) {
    return new BinLimits(features, 0, false, leastCategoryRows, false, false);
  }

  public BinLimits withInclusiveCuts(boolean wanted) {
    return new BinLimits(features, valueBins, exact, leastCategoryRows, wanted, weighted);
  }

  private boolean sharesBins() {
    return features > WIDE && !exact;
  }

  int sketchCapacity() {
    if (exact || valueBins == 0) {
      return valueBins;
    }
    return sharesBins()
        ? Math.max(4, BUCKETS / 4 / features)
        : Math.max(valueBins, Math.min(16 * (valueBins + 1), BUCKETS / Math.max(1, features)));
  }

  /** The value bins of a feature that has {@code entries} of the table's {@code allEntries}. */
  int valueBins(long entries, long allEntries) {
    return sharesBins()
        ? (int)
            Math.min(valueBins, Math.max(3, (double) WIDE_BINS * entries / Math.max(1, allEntries)))
        : valueBins;
  }
}
