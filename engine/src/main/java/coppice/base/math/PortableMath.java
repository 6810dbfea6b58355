package coppice.base.math;

/**
 * exp and log from basic operations alone, within a few units in the last place. {@link Math}'s
 * differ between platforms, and {@link StrictMath}'s are several times slower.
 */
public final class PortableMath {
  static final double LN2 = 0x1.62e42fefa39efp-1;

  /** ln 2 in two parts; the first has so few bits that its product with an exponent is exact. */
  private static final double LN2_HIGH = 0x1.62e42feep-1;

  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to a whole number, which then stands in the low bits of the sum. */
  private static final double ROUNDER = 0x1.8p52;

  private static final int STEPS = 256;

  /** The bits of 2^(i / STEPS). */
  private static final long[] POWERS = new long[STEPS];

  static {
    for (int i = 0; i < STEPS; i++) {
      POWERS[i] = Double.doubleToLongBits(StrictMath.pow(2, (double) i / STEPS));
    }
  }

  private PortableMath() {}

  public static double exp(double x) {
    if (!(Math.abs(x) < 700)) {
      return StrictMath.exp(x);
    }
    double rounded = x * (STEPS / LN2) + ROUNDER;
    int step = (int) Double.doubleToRawLongBits(rounded);
    double steps = rounded - ROUNDER;
    double r = x - steps * (LN2_HIGH / STEPS) - steps * (LN2_LOW / STEPS);
    double power = Double.longBitsToDouble(POWERS[step & (STEPS - 1)] + ((long) (step >> 8) << 52));
    double r2 = r * r;
    return power + power * (r + r2 * (0.5 + r * (1.0 / 6) + r2 * (1.0 / 24)));
  }

  /**
   * Replaces values by their exponentials, as precisely as a float holds them between -16 and 16,
   * which is enough for gradients. Values beyond 64 count as 64. It takes the 256th power of a
   * series for e^(x / 256), which needs no table, so the JIT vectorises it if the loops are short.
   */
  public static void expRoughly(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = Math.min(0.25, Math.max(-0.25, values[i] * 0x1p-8));
    }
    for (int i = 0; i < count; i++) {
      double x = values[i];
      values[i] = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120)))));
    }
    for (int i = 0; i < count; i++) {
      double x = values[i] * values[i];
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      values[i] = x * x;
    }
  }

  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    // x = m * 2^exponent with m in [sqrt(1/2), sqrt(2)), and ln m = 2 atanh(s).
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits - 0x3FE6A09E667F3BCDL) >> 52;
    double m = Double.longBitsToDouble(bits - (exponent << 52));
    double s = (m - 1) / (m + 1);
    double z = s * s;
    double y = z * z;
    double even = 1.0 / 3 + y * (1.0 / 7 + y * (1.0 / 11 + y * (1.0 / 15 + y * (1.0 / 19))));
    double odd = 1.0 / 5 + y * (1.0 / 9 + y * (1.0 / 13 + y * (1.0 / 17 + y * (1.0 / 21))));
    return exponent * LN2_HIGH + (2 * s + (2 * s * (z * even + y * odd) + exponent * LN2_LOW));
  }

  public static double log2(double x) {
    return log(x) / LN2;
  }

  public static double sigmoid(double x) {
    return 1 / (1 + exp(-x));
  }
}
