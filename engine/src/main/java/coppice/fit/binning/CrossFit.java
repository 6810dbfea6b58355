package coppice.fit.binning;

import coppice.base.math.Hash;
import coppice.model.Derivation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps a linear score from knowing the label of a row that it was fitted to. Those rows are dealt
 * into parts, and in training each gets the score of a fit without its part. Every other row gets
 * the model's own score, which is the mean of those fits.
 *
 * @param units those of the rows that were fitted, ascending; see {@link RowScan.Rules#unit}
 * @param scores for each linear score, its derivation by part
 */
public record CrossFit(long[] units, List<List<Derivation>> scores) implements Serializable {
  public static final int PARTS = 5;
  public static final CrossFit NONE = new CrossFit(new long[0], List.of());

  public static int partOf(long unit) {
    return Hash.below(Hash.of(PARTS, unit), PARTS);
  }

  /** The part that a unit was in, or -1. */
  int find(long unit) {
    return Arrays.binarySearch(units, unit) < 0 ? -1 : partOf(unit);
  }
}
