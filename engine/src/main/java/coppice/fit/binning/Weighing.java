package coppice.fit.binning;

import java.io.Serializable;

/**
 * What reading does to the rows' weights.
 *
 * @param dropsZeros whether rows of weight 0 are left out, so that they reach no bin, class or draw
 * @param unit what the weights are divided by; 0 if they stay as they are
 */
public record Weighing(boolean dropsZeros, double unit) implements Serializable {
  public static final Weighing AS_GIVEN = new Weighing(false, 0);
  public static final Weighing WITHOUT_ZEROS = new Weighing(true, 0);

  /** The low bits of a double that a float lacks. */
  private static final int LOW_BITS = 29;

  /** The least that a table with this profile needs, which is {@link #AS_GIVEN} for most. */
  public static Weighing of(Profile profile, boolean normalizes) {
    boolean divides = normalizes && profile.hasWeights();
    return new Weighing(profile.hasZeroWeights, divides ? profile.meanWeight() : 0);
  }

  /** A quotient keeps a float's digits, so that it is the same whatever unit the weights had. */
  double apply(double weight) {
    long bits = Double.doubleToRawLongBits(weight / unit) + (1L << LOW_BITS - 1);
    return unit == 0 ? weight : Double.longBitsToDouble(bits >>> LOW_BITS << LOW_BITS);
  }
}
