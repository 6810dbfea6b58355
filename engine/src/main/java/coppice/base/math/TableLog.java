package coppice.base.math;

/**
 * The natural logarithm for metrics, which take one for every row in every round. It is as portable
 * and as precise as {@link PortableMath#log} and twice as fast, but may differ in the last bits, so
 * it cannot replace that where a stored model's scores depend on it.
 *
 * <p>x = 2^e m, and c is m rounded to eight bits of mantissa. Then ln x = e ln 2 + ln c + ln(1 + (m
 * - c) / c), where a table has ln c and 1 / c, and the last term needs a short series.
 */
public final class TableLog {
  /** The bits of the least c, about sqrt(1/2). One c is exactly 1, so nothing cancels near 1. */
  private static final long LEAST = 0x3FE6A000_00000000L;

  private static final int DROPPED_BITS = 44;
  private static final int STEPS = 256;
  private static final double[] INVERSES = new double[STEPS];
  private static final double[] LOGS = new double[STEPS];

  static {
    for (int step = 0; step < STEPS; step++) {
      double c = Double.longBitsToDouble(LEAST + ((long) step << DROPPED_BITS));
      INVERSES[step] = 1 / c;
      LOGS[step] = StrictMath.log(c);
    }
  }

  private TableLog() {}

  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= 0x1p1023)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long rounded = (bits + (1L << (DROPPED_BITS - 1))) & -(1L << DROPPED_BITS);
    int step = (int) ((rounded - LEAST) >> DROPPED_BITS) & (STEPS - 1);
    long exponent = (rounded - LEAST) >> 52;
    double m = Double.longBitsToDouble(bits - (exponent << 52));
    double c = Double.longBitsToDouble(rounded - (exponent << 52));
    double r = (m - c) * INVERSES[step];
    double r2 = r * r;
    // A cast would make each call wait for the last one's result, which shares its register.
    double e = Double.longBitsToDouble(0x43380000_00000000L + exponent) - 0x1.8p52;
    return e * PortableMath.LN2
        + LOGS[step]
        + (r + r2 * (-0.5 + r * (1.0 / 3) + r2 * (-0.25 + r * 0.2 - r2 * (1.0 / 6))));
  }
}
