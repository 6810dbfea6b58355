package coppice.fit.tree;

import coppice.base.math.Hash;
import coppice.fit.binning.BinScheme;
import coppice.fit.histogram.FeatureHistogram;
import coppice.model.Split;

/**
 * The search of extra_trees: one threshold of a number feature, drawn among the bins from the
 * node's least to its greatest, and the better side for the missing values.
 */
final class RandomThreshold {
  private RandomThreshold() {}

  static void offer(
      BestSplit bestSplit, BinScheme scheme, int direction, int feature, FeatureHistogram sums) {
    int least = 1;
    int greatest = sums.bins() - 1;
    if (sums.isListed()) {
      least = sums.occupied()[Math.min(sums.hessian(0) > 0 ? 1 : 0, sums.occupiedCount() - 1)];
      greatest = sums.occupied()[sums.occupiedCount() - 1];
    }
    while (least < greatest && sums.hessian(least) == 0) {
      least++;
    }
    while (greatest > least && sums.hessian(greatest) == 0) {
      greatest--;
    }
    boolean hasMissing = sums.hessian(0) > 0;
    if (least < greatest) {

      long draw = Hash.of(Hash.of(bestSplit.node.tree().seed(), 3), bestSplit.node.path(), feature);
      int last = least + Hash.below(draw, greatest - least);
      long gradient = 0;
      long hessian = 0;
      for (int bin = least; bin <= last; bin++) {
        gradient += sums.gradient(bin);
        hessian += sums.hessian(bin);
      }
      double threshold = scheme.threshold(feature, last);
      // If this node saw no missing values, they will join the majority.
      offer(
          bestSplit,
          feature,
          direction,
          gradient,
          hessian,
          threshold,
          !hasMissing && hessian > bestSplit.totalHessian - hessian);
      if (hasMissing) {
        offer(
            bestSplit,
            feature,
            direction,
            gradient + sums.gradient(0),
            hessian + sums.hessian(0),
            threshold,
            true);
      }
    }
    if (hasMissing) {
      NumberSearch.offerPresence(bestSplit, scheme, feature, sums);
    }
  }

  private static void offer(
      BestSplit bestSplit,
      int feature,
      int direction,
      long gradient,
      long hessian,
      double threshold,
      boolean missingLeft) {
    double gain = bestSplit.gain(gradient, hessian, direction);
    if (gain > bestSplit.merit()) {
      bestSplit.replace(
          gain, gain, gradient, hessian, () -> Split.below(feature, threshold, missingLeft));
    }
  }
}
