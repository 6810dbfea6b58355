package coppice.tree;

import coppice.base.PortableMath;
import coppice.model.Split;
import coppice.parameter.ParameterTable;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds the best set of a feature's categories. The missing values are one more category.
 *
 * <p>Among thousands of categories some set always fits the noise. Each free choice gains about the
 * tree's chance gain, so a set is charged that much for each nat that it takes to name it, and only
 * the rest of its gain competes with other splits.
 */
final class CategorySearch {
  /** Fewer categories than this have no meaningful order by frequency. */
  private static final int LEAST_FOR_FREQUENCY = 32;

  /** ln n!, for n up to the most bins. */
  private static final double[] LOG_FACTORIALS = new double[ParameterTable.MOST_BINS + 1];

  static {
    for (int n = 2; n < LOG_FACTORIALS.length; n++) {
      LOG_FACTORIALS[n] = LOG_FACTORIALS[n - 1] + PortableMath.log(n);
    }
  }

  private final Contest contest;
  private final CategoryRule rule;
  private final int feature;
  private final int bins;
  private final long[] histogram;
  private final int start;
  private final double chargePerNat;

  /** {@code start} is the index in the histogram of the gradient sum of the feature's bin 0. */
  CategorySearch(
      Contest contest, CategoryRule rule, int feature, int bins, long[] histogram, int start) {
    this.contest = contest;
    this.rule = rule;
    this.feature = feature;
    this.bins = bins;
    this.histogram = histogram;
    this.start = start;
    chargePerNat = rule.catPenalty() * contest.node.tree().chanceGain();
  }

  void search(OccupiedBins known) {
    if (bins - 1 < rule.maxCatToOnehot()) {
      oneAgainstRest();
      return;
    }
    int[] occupied = known.find(feature, bins, histogram, start);
    if (bins > LEAST_FOR_FREQUENCY) {
      commonAgainstRare(occupied);
    }
    long[] keys = byMeanGradient(occupied);
    long[] sorted = CategoryKeys.sortEnds(keys, rule.maxCatThreshold());
    bestPrefix(sorted, keys.length, 0, 1);
    bestPrefix(sorted, keys.length, sorted.length - 1, -1);
  }

  private long gradient(int bin) {
    return histogram[start + 2 * bin];
  }

  private long hessian(int bin) {
    return histogram[start + 2 * bin + 1];
  }

  private void oneAgainstRest() {
    for (int bin = 0; bin < bins; bin++) {
      if (hessian(bin) > 0) {
        offer(new int[] {bin}, 0);
        if (bin > 0 && hessian(0) > 0) {
          offer(new int[] {0, bin}, 0);
        }
      }
    }
  }

  /**
   * Dictionaries are ordered by count, which owes nothing to the labels, so a threshold on it is
   * cheap.
   */
  private void commonAgainstRare(int[] occupied) {
    long gradient = 0;
    long hessian = 0;
    double best = contest.merit() + chargePerNat;
    double slack = contest.slack(best);
    int last = 0;
    long leftGradient = 0;
    long leftHessian = 0;
    for (int bin : occupied) {
      if (bin > 0) {
        gradient += gradient(bin);
        hessian += hessian(bin);
        double gain =
            contest.mayExceed(gradient, hessian, slack) ? contest.gain(gradient, hessian, 0) : 0;
        if (gain > best) {
          best = gain;
          slack = contest.slack(best);
          last = bin;
          leftGradient = gradient;
          leftHessian = hessian;
        }
      }
    }
    if (last > 0) {
      int count = last;
      offer(
          leftGradient,
          leftHessian,
          false,
          chargePerNat,
          () -> IntStream.range(0, count).toArray());
    }
  }

  /**
   * Keys that end in the bin, and are ordered by how far its smoothed mean gradient lies from the
   * node's.
   */
  private long[] byMeanGradient(int[] occupied) {
    double smoothing = rule.catSmooth() * contest.node.tree().meanHessian() / contest.hessianUnit;
    double mean = (double) contest.totalGradient / (double) contest.totalHessian;
    long[] keys = new long[occupied.length];
    for (int i = 0; i < keys.length; i++) {
      double hessian = (double) hessian(occupied[i]);
      double excess = (double) gradient(occupied[i]) - mean * hessian;
      keys[i] = CategoryKeys.of((float) (excess / (hessian + smoothing)), occupied[i]);
    }
    return keys;
  }

  /** Tries the first of {@code count} keys from one end, which is left by {@code step}. */
  private void bestPrefix(long[] sorted, int count, int end, int step) {
    int most = Math.min(rule.maxCatThreshold(), count - 1);
    long gradient = 0;
    long hessian = 0;
    double best = contest.merit();
    double slack = contest.slack(best);
    double slackPerGain = contest.slackPerGain();
    int bestSize = 0;
    for (int size = 1, at = end; size <= most; size++, at += step) {
      gradient += gradient((int) sorted[at]);
      hessian += hessian((int) sorted[at]);
      double charge = charge(size, count);
      double merit =
          contest.mayExceed(gradient, hessian, slack + charge * slackPerGain)
              ? contest.gain(gradient, hessian, 0) - charge
              : 0;
      if (merit > best) {
        best = merit;
        slack = contest.slack(best);
        bestSize = size;
      }
    }
    if (bestSize > 0) {
      int[] leftBins = new int[bestSize];
      Arrays.setAll(leftBins, i -> (int) sorted[end + i * step]);
      offer(leftBins, charge(bestSize, count));
    }
  }

  /** For naming {@code size} of {@code count} categories. */
  private double charge(int size, int count) {
    return chargePerNat
        * (LOG_FACTORIALS[count] - LOG_FACTORIALS[size] - LOG_FACTORIALS[count - size]);
  }

  /** Offers the split that sends these bins left. */
  private void offer(int[] leftBins, double charge) {
    long gradient = 0;
    long hessian = 0;
    boolean missingLeft = false;
    for (int bin : leftBins) {
      gradient += gradient(bin);
      hessian += hessian(bin);
      missingLeft |= bin == 0;
    }
    offer(gradient, hessian, missingLeft, charge, () -> categories(leftBins));
  }

  private void offer(
      long gradient, long hessian, boolean missingLeft, double charge, Supplier<int[]> categories) {
    double gain = contest.gain(gradient, hessian, 0);
    if (gain - charge > contest.merit()) {
      // If this node saw no missing or rare values, they will join the majority.
      boolean defaultLeft = hessian(0) > 0 ? missingLeft : hessian > contest.totalHessian - hessian;
      contest.lead(
          gain - charge,
          gain,
          gradient,
          hessian,
          () -> Split.among(feature, categories.get(), defaultLeft));
    }
  }

  /** The positions of these bins' categories, ascending. */
  private static int[] categories(int[] bins) {
    int[] positions = new int[bins.length];
    Arrays.setAll(positions, i -> bins[i] - 1);
    Arrays.sort(positions);
    return positions[0] < 0 ? Arrays.copyOfRange(positions, 1, positions.length) : positions;
  }
}
