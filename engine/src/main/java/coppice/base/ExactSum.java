package coppice.base;

import java.io.Serializable;
import java.math.BigInteger;

/**
 * A sum of doubles with no rounding until it is read, so the order of the terms does not matter.
 *
 * <p>Limb i counts units of 2^(32i - 1074). A term adds under 2^32 to each of three limbs, so
 * carries need to move only once in 2^30 terms.
 */
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1L;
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
