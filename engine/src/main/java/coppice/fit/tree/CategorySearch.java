package coppice.fit.tree;

import coppice.base.math.PortableMath;
import coppice.fit.histogram.FeatureHistogram;
import coppice.model.Split;
import java.util.Arrays;
import java.util.function.Function;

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

  void search(BestSplit bestSplit, int feature, FeatureHistogram sums) {
    if (sums.bins() - 1 < rule.maxCatToOnehot()) {
      oneAgainstRest(bestSplit, feature, sums);
      return;
    }
    int count = sums.occupiedCount();
    if (count < 2) {
      return;
    }
    if (sums.bins() > LEAST_FOR_FREQUENCY) {
      commonAgainstRare(bestSplit, feature, sums);
    }
    extendLogFactorials(count);
    keys.sortEnds(
        sums,
        (double) bestSplit.totalGradient / (double) bestSplit.totalHessian,
        rule.catSmooth() * bestSplit.node.tree().meanHessian() / bestSplit.hessianUnit,
        rule.maxCatThreshold());
    bestPrefix(bestSplit, feature, sums, 0, 1);
    bestPrefix(bestSplit, feature, sums, keys.size() - 1, -1);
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

  private double chargePerNat(BestSplit bestSplit) {
    return rule.catPenalty() * bestSplit.node.tree().chanceGain();
  }

  private static void oneAgainstRest(BestSplit bestSplit, int feature, FeatureHistogram sums) {
    for (int bin = 0; bin < sums.bins(); bin++) {
      if (sums.hessian(bin) > 0) {
        offer(bestSplit, feature, sums, new int[] {bin}, 0);
        if (bin > 0 && sums.hessian(0) > 0) {
          offer(bestSplit, feature, sums, new int[] {0, bin}, 0);
        }
      }
    }
  }

  /**
   * Tries the thresholds on the categories' own order. That goes by their counts and owes nothing
   * to the labels, so such a split is charged a single nat.
   */
  private void commonAgainstRare(BestSplit bestSplit, int feature, FeatureHistogram sums) {
    int[] occupied = sums.occupied();

    long gradient = 0;
    long hessian = 0;
    double best = bestSplit.merit() + chargePerNat(bestSplit);
    double slack = bestSplit.slack(best);
    int last = 0;
    Sums left = Sums.NONE;
    for (int i = occupied[0] == 0 ? 1 : 0, count = sums.occupiedCount(); i < count; i++) {
      gradient += sums.gradient(occupied[i]);
      hessian += sums.hessian(occupied[i]);
      if (bestSplit.mayExceed(gradient, hessian, slack)) {
        double gain = bestSplit.gain(gradient, hessian, 0);
        if (gain > best) {
          best = gain;
          slack = bestSplit.slack(best);
          last = occupied[i];
          left = new Sums(gradient, hessian);
        }
      }
    }
    if (last > 0) {
      int common = last;
      offer(
          bestSplit,
          sums,
          left,
          false,
          chargePerNat(bestSplit),
          defaultLeft -> Split.amongFirst(feature, common, defaultLeft));
    }
  }

  /** Tries the prefixes of the sorted keys that begin at {@code end} and grow by {@code step}. */
  private void bestPrefix(
      BestSplit bestSplit, int feature, FeatureHistogram sums, int end, int step) {
    int count = sums.occupiedCount();
    int most = Math.min(rule.maxCatThreshold(), count - 1);
    double chargePerNat = chargePerNat(bestSplit);
    long gradient = 0;
    long hessian = 0;
    double best = bestSplit.merit();
    double slack = bestSplit.slack(best);
    double slackPerGain = bestSplit.slackPerGain();
    int bestSize = 0;
    for (int size = 1, at = end; size <= most; size++, at += step) {
      gradient += sums.gradient(keys.bin(at));
      hessian += sums.hessian(keys.bin(at));
      double charge = chargePerNat * nats(size, count);
      if (bestSplit.mayExceed(gradient, hessian, slack + charge * slackPerGain)) {
        double merit = bestSplit.gain(gradient, hessian, 0) - charge;
        if (merit > best) {
          best = merit;
          slack = bestSplit.slack(best);
          bestSize = size;
        }
      }
    }
    if (bestSize > 0) {
      int[] leftBins = new int[bestSize];
      for (int i = 0; i < bestSize; i++) {
        leftBins[i] = keys.bin(end + i * step);
      }
      offer(bestSplit, feature, sums, leftBins, chargePerNat * nats(bestSize, count));
    }
  }

  /** What it takes to name {@code size} of {@code count} categories. */
  private double nats(int size, int count) {
    return logFactorials[count] - logFactorials[size] - logFactorials[count - size];
  }

  /** Offers the split that sends these bins left. */
  private static void offer(
      BestSplit bestSplit, int feature, FeatureHistogram sums, int[] leftBins, double charge) {
    long gradient = 0;
    long hessian = 0;
    boolean missingLeft = false;
    for (int bin : leftBins) {
      gradient += sums.gradient(bin);
      hessian += sums.hessian(bin);
      missingLeft |= bin == 0;
    }
    Sums left = new Sums(gradient, hessian);
    offer(
        bestSplit,
        sums,
        left,
        missingLeft,
        charge,
        defaultLeft -> Split.among(feature, categories(leftBins), defaultLeft));
  }

  private static void offer(
      BestSplit bestSplit,
      FeatureHistogram sums,
      Sums left,
      boolean missingLeft,
      double charge,
      Function<Boolean, Split> byDefaultLeft) {
    double gain = bestSplit.gain(left.gradient(), left.hessian(), 0);
    if (gain - charge > bestSplit.merit()) {
      // If this node saw no missing or rare values, they will join the heavier child.
      boolean defaultLeft =
          sums.hessian(0) > 0
              ? missingLeft
              : left.hessian() > bestSplit.totalHessian - left.hessian();
      bestSplit.replace(
          gain - charge,
          gain,
          left.gradient(),
          left.hessian(),
          () -> byDefaultLeft.apply(defaultLeft));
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
