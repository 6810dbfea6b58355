package coppice.tree;

import coppice.base.PortableMath;
import coppice.histogram.FeatureHistogram;
import coppice.model.Split;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds the best set of a feature's categories to send left. The missing values are one more
 * category.
 *
 * <p>Of all sets, the best is a prefix of the categories in the order of their mean gradients, so
 * only the prefixes from either end are tried. But among thousands of categories some set always
 * fits the noise. Each free choice gains about the tree's chance gain, so a set is charged that
 * much for each nat that it takes to name it, and only the rest of its gain competes with other
 * splits. Naming 3 of 1,000 categories takes ln C(1000, 3) = 19 nats.
 *
 * <p>An instance has buffers, and serves one thread.
 */
final class CategorySearch {
  /** Fewer categories than this have no meaningful order by frequency. */
  private static final int LEAST_FOR_FREQUENCY = 32;

  private final CategoryRule rule;
  private final CategoryKeys keys = new CategoryKeys();

  /** ln n!, for n up to the most categories that a node has had. */
  private double[] logFactorials = {0, 0};

  CategorySearch(CategoryRule rule) {
    this.rule = rule;
  }

  void search(Contest contest, int feature, FeatureHistogram sums) {
    if (sums.bins() - 1 < rule.maxCatToOnehot()) {
      oneAgainstRest(contest, feature, sums);
      return;
    }
    int count = sums.occupiedCount();
    if (count < 2) {
      return;
    }
    if (sums.bins() > LEAST_FOR_FREQUENCY) {
      commonAgainstRare(contest, feature, sums);
    }
    extendLogFactorials(count);
    keys.sortEnds(
        sums,
        (double) contest.totalGradient / (double) contest.totalHessian,
        rule.catSmooth() * contest.node.tree().meanHessian() / contest.hessianUnit,
        rule.maxCatThreshold());
    bestPrefix(contest, feature, sums, 0, 1);
    bestPrefix(contest, feature, sums, keys.size() - 1, -1);
  }

  private void extendLogFactorials(int count) {
    int known = logFactorials.length;
    if (count >= known) {
      logFactorials = Arrays.copyOf(logFactorials, count + 1);
      for (int n = known; n <= count; n++) {
        logFactorials[n] = logFactorials[n - 1] + PortableMath.log(n);
      }
    }
  }

  private double chargePerNat(Contest contest) {
    return rule.catPenalty() * contest.node.tree().chanceGain();
  }

  private static void oneAgainstRest(Contest contest, int feature, FeatureHistogram sums) {
    for (int bin = 0; bin < sums.bins(); bin++) {
      if (sums.hessian(bin) > 0) {
        offer(contest, feature, sums, new int[] {bin}, 0);
        if (bin > 0 && sums.hessian(0) > 0) {
          offer(contest, feature, sums, new int[] {0, bin}, 0);
        }
      }
    }
  }

  /**
   * Tries the thresholds on the categories' own order. That goes by their counts and owes nothing
   * to the labels, so such a split is charged a single nat.
   */
  private void commonAgainstRare(Contest contest, int feature, FeatureHistogram sums) {
    int[] occupied = sums.occupied();
    long[] histogram = sums.sums();
    int start = sums.start();
    long gradient = 0;
    long hessian = 0;
    double best = contest.merit() + chargePerNat(contest);
    double slack = contest.slack(best);
    int last = 0;
    Sums left = Sums.NONE;
    for (int i = occupied[0] == 0 ? 1 : 0, count = sums.occupiedCount(); i < count; i++) {
      gradient += histogram[start + 2 * occupied[i]];
      hessian += histogram[start + 2 * occupied[i] + 1];
      if (contest.mayExceed(gradient, hessian, slack)) {
        double gain = contest.gain(gradient, hessian, 0);
        if (gain > best) {
          best = gain;
          slack = contest.slack(best);
          last = occupied[i];
          left = new Sums(gradient, hessian);
        }
      }
    }
    if (last > 0) {
      int common = last;
      Supplier<int[]> categories = () -> IntStream.range(0, common).toArray();
      offer(contest, feature, sums, left, false, chargePerNat(contest), categories);
    }
  }

  /** Tries the prefixes of the sorted keys that begin at {@code end} and grow by {@code step}. */
  private void bestPrefix(Contest contest, int feature, FeatureHistogram sums, int end, int step) {
    int count = sums.occupiedCount();
    int most = Math.min(rule.maxCatThreshold(), count - 1);
    double chargePerNat = chargePerNat(contest);
    long gradient = 0;
    long hessian = 0;
    double best = contest.merit();
    double slack = contest.slack(best);
    double slackPerGain = contest.slackPerGain();
    int bestSize = 0;
    for (int size = 1, at = end; size <= most; size++, at += step) {
      gradient += sums.gradient(keys.bin(at));
      hessian += sums.hessian(keys.bin(at));
      double charge = chargePerNat * nats(size, count);
      if (contest.mayExceed(gradient, hessian, slack + charge * slackPerGain)) {
        double merit = contest.gain(gradient, hessian, 0) - charge;
        if (merit > best) {
          best = merit;
          slack = contest.slack(best);
          bestSize = size;
        }
      }
    }
    if (bestSize > 0) {
      int[] leftBins = new int[bestSize];
      for (int i = 0; i < bestSize; i++) {
        leftBins[i] = keys.bin(end + i * step);
      }
      offer(contest, feature, sums, leftBins, chargePerNat * nats(bestSize, count));
    }
  }

  /** What it takes to name {@code size} of {@code count} categories. */
  private double nats(int size, int count) {
    return logFactorials[count] - logFactorials[size] - logFactorials[count - size];
  }

  /** Offers the split that sends these bins left. */
  private static void offer(
      Contest contest, int feature, FeatureHistogram sums, int[] leftBins, double charge) {
    long gradient = 0;
    long hessian = 0;
    boolean missingLeft = false;
    for (int bin : leftBins) {
      gradient += sums.gradient(bin);
      hessian += sums.hessian(bin);
      missingLeft |= bin == 0;
    }
    Sums left = new Sums(gradient, hessian);
    offer(contest, feature, sums, left, missingLeft, charge, () -> categories(leftBins));
  }

  private static void offer(
      Contest contest,
      int feature,
      FeatureHistogram sums,
      Sums left,
      boolean missingLeft,
      double charge,
      Supplier<int[]> categories) {
    double gain = contest.gain(left.gradient(), left.hessian(), 0);
    if (gain - charge > contest.merit()) {
      // If this node saw no missing or rare values, they will join the heavier child.
      boolean defaultLeft =
          sums.hessian(0) > 0
              ? missingLeft
              : left.hessian() > contest.totalHessian - left.hessian();
      contest.lead(
          gain - charge,
          gain,
          left.gradient(),
          left.hessian(),
          () -> Split.among(feature, categories.get(), defaultLeft));
    }
  }

  /** The positions of these bins' categories, ascending. Bin 0, of missing values, has none. */
  private static int[] categories(int[] bins) {
    int[] positions = new int[bins.length];
    for (int i = 0; i < bins.length; i++) {
      positions[i] = bins[i] - 1;
    }
    Arrays.sort(positions);
    return positions[0] < 0 ? Arrays.copyOfRange(positions, 1, positions.length) : positions;
  }
}
