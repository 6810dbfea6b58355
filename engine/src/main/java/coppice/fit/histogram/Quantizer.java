package coppice.fit.histogram;

import java.io.Serializable;

/**
 * Turns one output's gradients and hessians into integers, whose sums are exact in any order. The
 * scales are powers of two, chosen anew for each tree.
 *
 * <p>Usually the integers are packed: they have 18 and 19 bits, so that both sums of {@link
 * #PACKED_ROWS} rows share one long and a bin costs one addition.
 *
 * <pre>
 * | gradient sum, signed, 32 bits | hessian sum, 32 bits |
 * </pre>
 *
 * <p>The scale may leave out the largest rows, up to 1 in 64, which keep their full integers and
 * are added apart. So outliers, rare positives and long tails do not erase the other rows.
 *
 * <p>Where even that would leave many rows too few bits, as widely spread weights do, the integers
 * are unpacked: each has a long of its own, and a bin costs two additions. Those are scaled so that
 * the sizes of all rows add up to just under 2^62. No sum of any rows can then overflow, and even a
 * billion rows leave an average row 30 bits.
 *
 * <p>A hessian is at least 1, so a cell has a hessian sum exactly if it has rows.
 *
 * @param countBits if not 0, the lowest so many bits of each unpacked hessian hold the number 1, so
 *     those bits of a sum count its rows
 */
public record Quantizer(double gradientScale, double hessianScale, boolean packed, int countBits)
    implements Serializable {
  /** PACKED_ROWS * 2^18 < 2^31 and PACKED_ROWS * 2^19 < 2^32. */
  static final int PACKED_ROWS = 8000;

  private static final int GRADIENT_BITS = 18;
  private static final int HESSIAN_BITS = 19;

  /**
   * Up to this many rows, the scales are chosen for the sum of all rows, which gives each more
   * bits.
   */
  private static final int SMALL_TABLE = 1 << 12;

  /** Up to this many, packed histograms gain too little to give any precision up. */
  private static final int TINY_TABLE = 1 << 8;

  /**
   * A small table's integers shrink by this much from the unpacked ones, so that all its rows are
   * light.
   */
  private static final int SHRINK_BITS = 32;

  /** The bits that all but the faintest rows of a small table must then keep. */
  private static final int SMALL_TABLE_BITS = 8;

  /** The share of the rows that may be too large to pack. */
  private static final double LARGE_SHARE = 1.0 / 64;

  /** The share of the rows that may be left with next to no bits. */
  private static final double FAINT_SHARE = 1.0 / 128;

  /** The bits that the median gradient should keep. */
  private static final int WANTED_BITS = 10;

  /** The bits that it must keep. */
  private static final int LEAST_BITS = 8;

  /** The bits that all but the faintest rows must keep. */
  private static final int FAINT_BITS = 3;

  /** Adding this rounds to a whole number, which then stands in the low bits of the sum. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  /** Packing multiplies by the scales as floats, so their exponents must stay within this. */
  private static final int MOST_EXPONENT = 100;

  /**
   * The quantizer for gradients of these sizes.
   *
   * @param damping the least denominator of a leaf's value: lambda plus the least hessian sum
   */
  public static Quantizer of(GradientStats stats, double damping) {
    return of(stats, damping, false);
  }

  /** For sums that choose splits and set no leaf, in which faint rows may lose their bits. */
  public static Quantizer coarse(GradientStats stats) {
    return of(stats, 0, true);
  }

  private static Quantizer of(GradientStats stats, double damping, boolean coarse) {
    Magnitudes gradients = stats.gradients();
    Magnitudes hessians = stats.hessians();
    Quantizer unpacked = unpacked(stats);
    if (gradients.count() <= SMALL_TABLE) {
      Quantizer light =
          new Quantizer(
              Math.scalb(unpacked.gradientScale, -SHRINK_BITS),
              Math.scalb(unpacked.hessianScale, 1 - SHRINK_BITS),
              false,
              0);
      return gradients.count() > TINY_TABLE
              && keepsBits(gradients, light.gradientScale)
              && keepsBits(hessians, light.hessianScale)
          ? light
          : unpacked;
    }
    int gradientTop = packedExponent(gradients);
    int hessianTop = packedExponent(hessians);
    Quantizer packed =
        new Quantizer(
            Math.scalb(1.0, GRADIENT_BITS - gradientTop),
            Math.scalb(1.0, HESSIAN_BITS - hessianTop),
            true,
            0);
    // Rows that a classifier has settled have tiny gradients and hessians alike. Their rounding
    // cannot move a leaf while all their units together weigh less than its damping.
    int hessianLack = lackingBits(hessians, hessianTop);
    boolean settled = (double) hessians.count() / packed.hessianScale <= 2 * damping;
    int allowedLack = settled && hessianLack > 0 ? hessianLack + 2 : 0;
    return (coarse || Math.max(hessianLack, lackingBits(gradients, gradientTop)) <= allowedLack)
            && Math.max(Math.abs(gradientTop), Math.abs(hessianTop)) <= MOST_EXPONENT
            && packed.gradientScale <= unpacked.gradientScale
            && packed.hessianScale <= unpacked.hessianScale
        ? packed
        : unpacked;
  }

  private static boolean keepsBits(Magnitudes sizes, double scale) {
    return Math.getExponent(scale) + sizes.exponentAbove(FAINT_SHARE) > SMALL_TABLE_BITS;
  }

  /**
   * A node of up to so many of these rows is light: both sums of any of its rows fit one long, as a
   * packed row's do.
   */
  public long lightRows(GradientStats stats) {
    return countBits > 0
        ? 0
        : Math.min(
            stats.gradients().mostWithin(gradientScale, 0x1p31),
            stats.hessians().mostWithin(hessianScale, 0x1p32));
  }

  /** Both integers of a light node's row. */
  long both(float gradient, float hessian) {
    return (gradient(gradient) << 32) + hessian(hessian);
  }

  /** The one that gives each integer a long of its own. */
  public static Quantizer unpacked(GradientStats stats) {
    return new Quantizer(
        unpackedScale(stats.gradients()), unpackedScale(stats.hessians()), false, 0);
  }

  /**
   * Rows below 2 to this power are packed. It is the highest power that leaves the small rows their
   * bits, but always high enough to pack 63 rows in 64.
   */
  private static int packedExponent(Magnitudes sizes) {
    int wanted =
        Math.min(
            sizes.exponentAbove(0.5) - 1 + GRADIENT_BITS - WANTED_BITS,
            sizes.exponentAbove(FAINT_SHARE) - 1 + GRADIENT_BITS - FAINT_BITS);
    return Math.max(sizes.exponentAbove(1 - LARGE_SHARE), Math.min(sizes.exponentAbove(1), wanted));
  }

  /** How many more bits the small sizes would need under 2^{@code top}; at least 0. */
  private static int lackingBits(Magnitudes sizes, int top) {
    int atMedian = GRADIENT_BITS - top + sizes.exponentAbove(0.5) - 1;
    int atFaint = GRADIENT_BITS - top + sizes.exponentAbove(FAINT_SHARE) - 1;
    return Math.max(0, Math.max(LEAST_BITS - atMedian, FAINT_BITS - atFaint));
  }

  /**
   * A quantizer whose sums tell whether they have {@code least} rows. Past 2^24 rows the count
   * wraps, to leave the weights their bits; a split is then passed over if a child's count happens
   * to wrap to less than that.
   */
  public static Quantizer counting(GradientStats stats, int least) {
    int bits =
        Math.min(
            64 - Long.numberOfLeadingZeros(stats.hessians().count()),
            Math.max(24, 40 - Integer.numberOfLeadingZeros(least)));
    return new Quantizer(
        unpackedScale(stats.gradients()), unpackedScale(stats.hessians()), false, bits);
  }

  public long rowsOf(long hessianSum) {
    return hessianSum & ((1L << countBits) - 1);
  }

  private static double unpackedScale(Magnitudes sizes) {
    double bound = 1.125 * sizes.sum(size -> size) + 0x1p-128 * (double) (sizes.count() + 1);
    return Math.scalb(1.0, 61 - Math.getExponent(bound));
  }

  long gradient(float value) {
    return (long) Math.rint(value * gradientScale);
  }

  long hessian(float value) {
    long whole = (long) Math.rint(value * hessianScale);
    return countBits == 0
        ? Math.max(1, whole)
        : ((whole + (1L << countBits - 1)) >> countBits << countBits) + 1;
  }

  /** Writes the packed integer of every row of a block. */
  public void pack(float[] pairs, long[] packed) {
    float gradientFactor = (float) gradientScale;
    float hessianFactor = (float) hessianScale;
    for (int row = 0; row < packed.length; row++) {
      packed[row] = pack(pairs[2 * row] * gradientFactor, pairs[2 * row + 1] * hessianFactor);
    }
  }

  /**
   * Writes the packed integers of the rows {@code ids[from, to)} to {@code packed[shift + i]}.
   * Stops at a row that is too large, and returns the index that it reached.
   */
  int pack(float[] pairs, int[] ids, int from, int to, long[] packed, int shift) {
    float gradientFactor = (float) gradientScale;
    float hessianFactor = (float) hessianScale;
    for (int i = from; i < to; i++) {
      long value = pack(pairs[2 * ids[i]] * gradientFactor, pairs[2 * ids[i] + 1] * hessianFactor);
      if (value == 0) {
        return i;
      }
      packed[shift + i] = value;
    }
    return to;
  }

  /** {@code gradient * 2^32 + hessian} of two scaled values, or 0 if either is too large. */
  private static long pack(float scaledGradient, float scaledHessian) {
    int gradient = Float.floatToRawIntBits(scaledGradient + ROUNDER) - ROUNDER_BITS;
    int hessian = Float.floatToRawIntBits(scaledHessian + ROUNDER) - ROUNDER_BITS;
    return ((gradient + (1 << GRADIENT_BITS)) | hessian) >>> HESSIAN_BITS != 0
        ? 0
        : ((long) gradient << 32) + (hessian + ((hessian - 1) >>> 31));
  }

  public double gradientOf(long sum) {
    return (double) sum / gradientScale;
  }

  public double hessianOf(long sum) {
    return (double) sum / hessianScale;
  }
}
