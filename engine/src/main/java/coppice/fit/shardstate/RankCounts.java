package coppice.fit.shardstate;

import java.io.Serializable;

/**
 * Counts the ranks of a {@code RowDraw}, in buckets 2 to 3% wide. Counts merge in any order, so the
 * threshold that they give is the same everywhere.
 */
public final class RankCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A bucket is a float's exponent and its first five mantissa bits. */
  private static final int SHIFT = 18;

  private static final int BUCKETS = 1 << 31 - SHIFT;

  private static final int INFINITE = Float.floatToRawIntBits(Float.POSITIVE_INFINITY) >>> SHIFT;

  private final long[] counts = new long[BUCKETS];

  public void add(float rank) {
    counts[(Float.floatToRawIntBits(rank) >>> SHIFT) & (BUCKETS - 1)]++;
  }

  public void add(RankCounts other) {
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      counts[bucket] += other.counts[bucket];
    }
  }

  /**
   * The lowest bound of a bucket that at most {@code wanted} ranks reach. It is a number above 0.
   */
  public float threshold(long wanted) {
    int bucket = BUCKETS - 1;
    for (long above = counts[bucket]; above <= wanted && bucket > 0; above += counts[bucket]) {
      bucket--;
    }
    return Float.intBitsToFloat(Math.min(bucket + 1, INFINITE) << SHIFT);
  }

  /** The lower bound of a rank's bucket. */
  public static float floor(float rank) {
    return Float.intBitsToFloat(Float.floatToRawIntBits(rank) >>> SHIFT << SHIFT);
  }
}
