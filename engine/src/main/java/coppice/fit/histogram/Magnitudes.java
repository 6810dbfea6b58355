package coppice.fit.histogram;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Counts floats by size, in buckets a quarter of a power of two wide. Counts merge in any order, so
 * everything that is derived from them is the same everywhere.
 */
public final class Magnitudes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A bucket is a float's exponent and first two mantissa bits. Bucket 0 stands for zero. */
  private static final int SHIFT = 21;

  private static final int BUCKETS = 1 << 10;
  private static final int FIRST_NOT_FINITE = 0xFF << 2;

  private final long[] counts = new long[BUCKETS];

  public void add(float value) {
    add(value, 1);
  }

  void add(float value, long count) {
    counts[(Float.floatToRawIntBits(value) >>> SHIFT) & (BUCKETS - 1)] += count;
  }

  public void add(Magnitudes other) {
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      counts[bucket] += other.counts[bucket];
    }
  }

  public long count() {
    long sum = 0;
    for (long count : counts) {
      sum += count;
    }
    return sum;
  }

  boolean areFinite() {
    return Arrays.stream(counts, FIRST_NOT_FINITE, BUCKETS).allMatch(count -> count == 0);
  }

  /** The sum of a function of the sizes, each taken as the middle of its bucket: within 13%. */
  public double sum(DoubleUnaryOperator function) {
    double sum = 0;
    for (int bucket = 1; bucket < FIRST_NOT_FINITE; bucket++) {
      if (counts[bucket] > 0) {
        sum +=
            (double) counts[bucket]
                * function.applyAsDouble((floor(bucket) + floor(bucket + 1)) / 2);
      }
    }
    return sum;
  }

  /** The least e for which this share of the sizes other than 0 is below 2^e. */
  int exponentAbove(double share) {
    return (bucketAt(share) >> 2) - Float.MAX_EXPONENT + 1;
  }

  private int bucketAt(double share) {
    long nonZero = count() - counts[0];
    long wanted = Math.min(nonZero, (long) Math.ceil(share * (double) nonZero));
    int bucket = 0;
    for (long below = 0; below < wanted; below += counts[bucket]) {
      bucket++;
    }
    return bucket;
  }

  private static double floor(int bucket) {
    return bucket == FIRST_NOT_FINITE ? 0x1p128 : Float.intBitsToFloat(bucket << SHIFT);
  }

  /**
   * The most values whose scaled and rounded sizes are sure to add up to less than {@code limit},
   * with none over half of it: so many of the largest do.
   */
  long mostWithin(double scale, double limit) {
    long taken = 0;
    double room = limit - 1;
    for (int bucket = FIRST_NOT_FINITE - 1; bucket >= 0; bucket--) {
      if (counts[bucket] > 0) {
        double size = floor(bucket + 1) * scale + 1;
        if (size >= limit / 2 || size * (double) counts[bucket] > room) {
          return size >= limit / 2 ? 0 : taken + (long) (room / size);
        }
        room -= size * (double) counts[bucket];
        taken += counts[bucket];
      }
    }
    return taken;
  }
}
