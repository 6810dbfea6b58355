package coppice.base.math;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * A sum of doubles with no rounding until it is read, so the order of the terms does not matter.
 *
 * <p>Limb i counts units of 2^(32i - 1074). A term adds under 2^32 to each of three limbs, so
 * carries need to move only once in 2^30 terms.
 */
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most terms of {@link #addRun}. */
  public static final int RUN = 1 << 10;

  private static final long LOW = 0xFFFF_FFFFL;

  private final long[] limbs = new long[68];
  private int sinceCarry;

  /** The sum of the infinite and NaN terms, which is itself free of order. */
  private double notFinite;

  public void add(double term) {
    long bits = Double.doubleToRawLongBits(term);
    int exponent = (int) (bits >>> 52) & 0x7FF;
    if (exponent == 0x7FF) {
      notFinite += term;
      return;
    }
    long mantissa = (bits & (1L << 52) - 1) | (exponent == 0 ? 0 : 1L << 52);
    int position = Math.max(exponent - 1, 0);
    int limb = position >>> 5;
    int shift = position & 31;
    long sign = (bits >> 63) | 1;
    long upper = mantissa >>> (32 - shift);
    limbs[limb] += sign * ((mantissa << shift) & LOW);
    limbs[limb + 1] += sign * (upper & LOW);
    limbs[limb + 2] += sign * (upper >>> 32);
    if (++sinceCarry >= 1 << 29) {
      carry();
    }
  }

  /**
   * Adds the first {@code count} terms, which must be at most {@link #RUN}, faster than one by one.
   * Each is cut into two slices of 42 bits, at places set by the largest; plain sums of such slices
   * are exact. What a far smaller term has below them is added by itself.
   */
  public void addRun(double[] terms, int count) {
    long largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, Double.doubleToRawLongBits(terms[i]) & Long.MAX_VALUE);
    }
    int exponent = Math.max(-900, Math.getExponent(Double.longBitsToDouble(largest)));
    if (exponent > 900) {
      Arrays.stream(terms, 0, count).forEach(this::add);
      return;
    }
    // Adding one of these and taking it away again rounds to a slice's last place.
    double upperRounder = Math.scalb(1.5, exponent + 11);
    double lowerRounder = Math.scalb(1.5, exponent + 11 - 42);
    double uppers = 0;
    double lowers = 0;
    for (int i = 0; i < count; i++) {
      double upper = terms[i] + upperRounder - upperRounder;
      double rest = terms[i] - upper;
      double lower = rest + lowerRounder - lowerRounder;
      uppers += upper;
      lowers += lower;
      if (rest != lower) {
        add(rest - lower);
      }
    }
    add(uppers);
    add(lowers);
  }

  public void add(ExactSum other) {
    for (int i = 0; i < limbs.length; i++) {
      limbs[i] += other.limbs[i];
    }
    notFinite += other.notFinite;
    carry();
  }

  private void carry() {
    for (int i = 0; i + 1 < limbs.length; i++) {
      limbs[i + 1] += limbs[i] >> 32;
      limbs[i] &= LOW;
    }
    sinceCarry = 0;
  }

  /** The sum, rounded to the nearest double. */
  public double value() {
    if (notFinite != 0) {
      return notFinite;
    }
    BigInteger sum = BigInteger.ZERO;
    for (int i = limbs.length - 1; i >= 0; i--) {
      sum = sum.shiftLeft(32).add(BigInteger.valueOf(limbs[i]));
    }
    BigInteger size = sum.abs();
    int dropped = Math.max(0, size.bitLength() - 62);
    long sticky = dropped > 0 && size.getLowestSetBit() < dropped ? 1 : 0;
    long leading = size.shiftRight(dropped).longValue() | sticky;
    return sum.signum() * Math.scalb((double) leading, dropped - 1074);
  }
}
