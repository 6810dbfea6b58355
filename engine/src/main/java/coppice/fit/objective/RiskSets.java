package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;

/**
 * By time, the risk of the rows that leave then and the weight of those that have their event, for
 * survival:cox. A row's risk is its weight times e^margin. The sums do not depend on the order of
 * additions and merges.
 *
 * <p>Times whose bits agree except in the last {@code shift} count as tied, and {@code shift} is
 * the least that leaves at most {@link #MOST_TIMES}. Each time has two fixed-point sums of {@link
 * #LIMBS} longs, the most significant first. An addend puts under 2^30 in a limb, so 2^33 rows fit.
 */
public final class RiskSets implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_TIMES = 1 << 14;
  private static final int LIMBS = 6;
  private static final double LIMB = 0x1p30;

  /** Scaled weights are under 2^61, so with this limit on the margins a risk is under 2^120. */
  private static final double LARGEST_MARGIN = 40;

  private static final double TOP_UNIT = 0x1p90;

  /** Roughly the most bytes of one. */
  public static final long BYTES = 16L * LIMBS * MOST_TIMES;

  private int shift;
  private Long2IntOpenHashMap positions = new Long2IntOpenHashMap();
  private long[] sums = {};

  /** The weights of all rows, times {@code weightScale}, must add up to under 2^61. */
  public void add(Block block, double[] margins, double weightScale) {
    for (int row = 0; row < block.rows(); row++) {
      double label = block.labels()[row];
      double weight = block.weight(row) * weightScale;
      int at = place(bits(label) >>> shift);
      addFixed(at, weight * hazardRatio(margins[row]));
      if (label > 0) {
        addFixed(at + LIMBS, weight);
      }
      coarsenIfFull();
    }
  }

  private static long bits(double label) {
    return Double.doubleToRawLongBits(Math.abs(label));
  }

  /** The margin as it counts in a risk. */
  public static double limited(double margin) {
    return Math.max(-LARGEST_MARGIN, Math.min(LARGEST_MARGIN, margin));
  }

  private static double hazardRatio(double margin) {
    return PortableMath.exp(limited(margin));
  }

  /** Where the sums of a key start. */
  private int place(long key) {
    int position = positions.getOrDefault(key, -1);
    if (position < 0) {
      position = positions.size();
      positions.put(key, position);
      if (2 * LIMBS * positions.size() > sums.length) {
        sums = Arrays.copyOf(sums, 4 * LIMBS * positions.size());
      }
    }
    return 2 * LIMBS * position;
  }

  private void addFixed(int at, double value) {
    double rest = value / TOP_UNIT;
    for (int limb = 0; limb < LIMBS; limb++) {
      long whole = (long) rest;
      sums[at + limb] += whole;
      rest = (rest - (double) whole) * LIMB;
    }
  }

  private double fixed(int at) {
    double value = 0;
    for (int limb = LIMBS - 1; limb >= 0; limb--) {
      value = value / LIMB + (double) sums[at + limb];
    }
    return value * TOP_UNIT;
  }

  public void add(RiskSets other) {
    if (other.shift > shift) {
      coarsen(other.shift - shift);
    }
    take(other.positions, other.sums, shift - other.shift);
    coarsenIfFull();
  }

  private void coarsenIfFull() {
    while (positions.size() > MOST_TIMES) {
      coarsen(1);
    }
  }

  private void coarsen(int bits) {
    Long2IntOpenHashMap oldPositions = positions;
    long[] oldSums = sums;
    positions = new Long2IntOpenHashMap(oldPositions.size());
    sums = new long[oldSums.length];
    shift += bits;
    take(oldPositions, oldSums, bits);
  }

  private void take(Long2IntOpenHashMap theirPositions, long[] theirSums, int bits) {
    for (long key : theirPositions.keySet().toLongArray()) {
      int at = place(key >>> bits);
      int from = 2 * LIMBS * theirPositions.get(key);
      for (int limb = 0; limb < 2 * LIMBS; limb++) {
        sums[at + limb] += theirSums[from + limb];
      }
    }
  }

  /** Breslow's estimate, for the {@code weightScale} that the rows were added with. */
  public Hazards hazards(double weightScale) {
    long[] keys = positions.keySet().longStream().sorted().toArray();
    double[] first = new double[keys.length];
    double[] second = new double[keys.length];
    double atRisk = 0;
    double logRisks = 0;
    double allEvents = 0;
    for (int t = keys.length - 1; t >= 0; t--) {
      int at = 2 * LIMBS * positions.get(keys[t]);
      atRisk += fixed(at) / weightScale;
      double events = fixed(at + LIMBS) / weightScale;
      if (events > 0 && atRisk > 0) {
        first[t] = events / atRisk;
        second[t] = first[t] / atRisk;
        logRisks += events * PortableMath.log(atRisk);
        allEvents += events;
      }
    }
    for (int t = 1; t < keys.length; t++) {
      first[t] += first[t - 1];
      second[t] += second[t - 1];
    }
    return new Hazards(shift, keys, first, second, logRisks / allEvents);
  }

  /**
   * What the derivatives of every row need of the others. R is the risk of all rows that leave at
   * an event's time or later.
   *
   * @param keys of the times, ascending
   * @param first by time, the sum of weight / R over the events up to it
   * @param second the same of weight / R^2
   * @param meanLogRisk the mean of ln R over the events
   */
  public record Hazards(int shift, long[] keys, double[] first, double[] second, double meanLogRisk)
      implements Serializable {
    /**
     * Only a shard that was made again of other rows has a time that is not here. Its answer is
     * thrown away once the shard is checked, so any position will do.
     */
    private int position(double label) {
      return Math.max(0, Arrays.binarySearch(keys, bits(label) >>> shift));
    }

    /** Those of the partial likelihood, before the row's own weight multiplies them. */
    void derive(Block block, double[] margins, float[] pairs) {
      for (int row = 0; row < block.rows(); row++) {
        double label = block.labels()[row];
        int t = position(label);
        double ratio = hazardRatio(margins[row]);
        double expected = ratio * first[t];
        pairs[2 * row] = (float) (expected - (label > 0 ? 1 : 0));
        pairs[2 * row + 1] =
            (float) Math.max(1e-16, expected - block.weight(row) * ratio * ratio * second[t]);
      }
    }
  }
}
