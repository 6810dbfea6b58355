package coppice.fit.binning;

import coppice.base.math.ValueBuckets.Bucket;
import java.io.Serializable;

/**
 * Row weights as integers, which add up alike in any order, so that bins can hold equal weight.
 *
 * <p>A sketch counts rows in its first sum, and in its second how far their masses exceed {@link
 * #UNIT}. Rows of weight 1 add nothing there, so a table without weights pays nothing for them.
 *
 * @param scale the mass of the weight 1; 0 if weights are to be ignored
 */
record RowMass(double scale) implements Serializable {
  private static final long UNIT = 1 << 20;

  static final RowMass EQUAL = new RowMass(0);

  /** Suits weights of about 1, and so serves until a pass has shown the real ones. */
  static final RowMass USUAL = new RowMass(UNIT);

  /** The heaviest row needs this mass for the others to be told apart. */
  private static final double LEAST_HEAVIEST = 1 << 16;

  /** What a row adds to a sketch's second sum. Every row has some mass. */
  long excess(double weight) {
    return scale == 0 ? 0 : Math.max(1, Math.round(weight * scale)) - UNIT;
  }

  long of(Bucket bucket) {
    return scale == 0 ? bucket.first() : bucket.first() * UNIT + bucket.second();
  }

  /** This if it suits the weights, else a scale at which they neither vanish nor overflow. */
  RowMass suiting(double lightest, double heaviest, long rows) {
    if (scale == 0 || lightest >= heaviest) {
      return EQUAL;
    } else if (heaviest * scale >= LEAST_HEAVIEST && heaviest * scale * (double) rows < 0x1p61) {
      return this;
    }
    int exponent = 59 - Math.getExponent((double) rows) - Math.getExponent(heaviest);
    return new RowMass(Math.scalb(1.0, Math.min(Double.MAX_EXPONENT, exponent)));
  }
}
