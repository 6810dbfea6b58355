package coppice.fit.tree;

import coppice.base.math.ArgSort;
import coppice.fit.binning.BinScheme;
import coppice.fit.histogram.FeatureHistogram;
import coppice.fit.histogram.Quantizer;
import coppice.model.Split;
import java.util.Arrays;
import java.util.function.BiFunction;

/**
 * Finds a node's best split under an {@link ImpurityRule}. Numbers go in their order and categories
 * by their mean target, and the first of the best prefixes goes left.
 */
final class ImpuritySearch {
  private final ImpurityRule rule;
  private final BinScheme scheme;
  private final Quantizer quantizer;
  private final BestSplit best;
  private final int feature;
  private final FeatureHistogram sums;
  private final Sums total;
  private final double parentScore;

  ImpuritySearch(
      ImpurityRule rule, BinScheme scheme, BestSplit best, int feature, FeatureHistogram sums) {
    this.rule = rule;
    this.scheme = scheme;
    this.best = best;
    this.feature = feature;
    this.sums = sums;
    quantizer = best.node.tree().quantizer();
    total = new Sums(best.totalGradient, best.totalHessian);
    parentScore = score(total.gradient(), total.hessian());
  }

  void search() {
    int[] occupied = Arrays.copyOf(sums.occupied(), sums.occupiedCount());
    boolean hasMissing = sums.hessian(0) > 0;
    if (scheme.isCategorical(feature)) {
      double[] means =
          Arrays.stream(occupied)
              .mapToDouble(bin -> -(double) sums.gradient(bin) / (double) sums.hessian(bin))
              .toArray();
      int[] order =
          Arrays.stream(ArgSort.of(0, means.length, (a, b) -> Double.compare(means[a], means[b])))
              .map(i -> occupied[i])
              .toArray();
      scan(order, 0, (size, left) -> among(Arrays.copyOf(order, size)));
      return;
    }
    // First with the missing values last, where they are never in a prefix, and then with them
    // first.
    int[] present = Arrays.copyOfRange(occupied, hasMissing ? 1 : 0, occupied.length);
    scan(
        present,
        rule.nodeQuantiles(),
        (size, left) ->
            below(present, size, !hasMissing && left.hessian() > total.hessian() - left.hessian()));
    if (hasMissing) {
      scan(occupied, rule.nodeQuantiles(), (size, left) -> below(occupied, size, true));
    }
  }

  private Split among(int[] bins) {
    return Split.among(
        feature,
        Arrays.stream(bins).filter(bin -> bin > 0).map(bin -> bin - 1).toArray(),
        Arrays.stream(bins).anyMatch(bin -> bin == 0));
  }

  /**
   * The threshold is the upper cut of the last bin on the left. With node quantiles it lies in the
   * middle of the empty bins between the two sides.
   */
  private Split below(int[] order, int size, boolean defaultLeft) {
    int last = order[size - 1];
    return Split.below(
        feature,
        scheme.threshold(
            feature, rule.nodeQuantiles() > 0 && last > 0 ? (last + order[size] - 1) / 2 : last),
        defaultLeft);
  }

  private void scan(int[] order, int quantiles, BiFunction<Integer, Sums, Split> split) {
    double factor = rule.featureFactors().length == 0 ? 1 : rule.featureFactors()[feature];
    double step =
        quantiles == 0 || order.length <= quantiles + 1
            ? 0
            : (double) total.hessian() / (quantiles + 1);
    double bestGain = ImpurityRule.NOISE * Math.abs(parentScore);
    int bestSize = 0;
    Sums bestLeft = total;
    long gradient = 0;
    long hessian = 0;
    for (int size = 1; size < order.length; size++) {
      long before = hessian;
      gradient += sums.gradient(order[size - 1]);
      hessian += sums.hessian(order[size - 1]);
      boolean atQuantile =
          step == 0 || Math.floor((double) hessian / step) > Math.floor((double) before / step);
      if (atQuantile && isChild(hessian) && isChild(total.hessian() - hessian)) {
        double gain =
            score(gradient, hessian)
                + score(total.gradient() - gradient, total.hessian() - hessian)
                - parentScore;
        if (gain > bestGain) {
          bestGain = gain;
          bestSize = size;
          bestLeft = new Sums(gradient, hessian);
        }
      }
    }
    // The rule has no least gain of its own, so the first split need only gain something.
    if (bestSize > 0 && bestGain * factor > (best.exists() ? best.merit() : 0)) {
      Split found = split.apply(bestSize, bestLeft);
      best.replace(
          bestGain * factor, bestGain, bestLeft.gradient(), bestLeft.hessian(), () -> found);
    }
  }

  private boolean isChild(long hessian) {
    return hessian >= best.leastHessian
        && (quantizer.countBits() == 0 || quantizer.rowsOf(hessian) >= rule.sizes().childRows());
  }

  private double score(long gradient, long hessian) {
    return rule.impurity().score(-quantizer.gradientOf(gradient), quantizer.hessianOf(hessian));
  }
}
