package coppice.fit.linear;

import java.io.Serializable;

/**
 * Many sums that do not depend on the order of their terms. Each term is rounded to 48 bits below a
 * bound that is known beforehand, by adding a {@link #rounder}, and is then an integer.
 */
final class FixedSums implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BITS = 48;

  /** The most terms that a sum may get in one {@link #expect}. */
  static final int MOST_TERMS = 1 << 13;

  /** A sum is {@code high * 2^32 + low}. */
  private final long[] low;

  private final long[] high;
  private int room = MOST_TERMS;

  FixedSums(int count) {
    low = new long[count];
    high = new long[count];
  }

  /** The number whose last bit is the unit of terms up to {@code bound} in size. */
  static double rounder(double bound) {
    return Math.scalb(1.5, Math.max(-900, Math.getExponent(bound)) + 1 + 52 - BITS);
  }

  /** Makes room for up to this many more terms in every sum. */
  void expect(int terms) {
    if (terms > room) {
      carry();
    }
    room -= terms;
  }

  void add(int sum, double term, double rounder) {
    low[sum] += Double.doubleToRawLongBits(term + rounder) - Double.doubleToRawLongBits(rounder);
  }

  /**
   * Adds {@code factors[i - from] * values[i]} for each i. The rounder is taken off once, since
   * longs wrap.
   */
  void addProducts(int sum, double[] factors, double[] values, int from, int to, double rounder) {
    long total = 0;
    for (int i = from; i < to; i++) {
      total += Double.doubleToRawLongBits(factors[i - from] * values[i] + rounder);
    }
    low[sum] += total - (to - from) * Double.doubleToRawLongBits(rounder);
  }

  FixedSums add(FixedSums other) {
    for (int sum = 0; sum < low.length; sum++) {
      low[sum] += other.low[sum];
      high[sum] += other.high[sum];
    }
    carry();
    return this;
  }

  private void carry() {
    for (int sum = 0; sum < low.length; sum++) {
      high[sum] += low[sum] >> 32;
      low[sum] &= 0xFFFF_FFFFL;
    }
    room = MOST_TERMS;
  }

  double value(int sum, double rounder) {
    return ((double) (high[sum] + (low[sum] >> 32)) * 0x1p32 + (double) (low[sum] & 0xFFFF_FFFFL))
        * Math.ulp(rounder);
  }
}
