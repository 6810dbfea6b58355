package coppice.tree;

import coppice.base.Hash;
import coppice.data.BinScheme;
import coppice.model.Split;

/**
 * The search of extra_trees: one threshold of a number feature, drawn among the bins from the
 * node's least to its greatest, and the better side for the missing values.
 */
final class RandomThreshold {
  private RandomThreshold() {}

  /** {@code start} is the index in the histogram of the gradient sum of the feature's bin 0. */
  static void offer(
      Contest contest, BinScheme scheme, int feature, int direction, long[] histogram, int start) {
    int least = 1;
    int greatest = scheme.bins(feature) - 1;
    while (least < greatest && histogram[start + 2 * least + 1] == 0) {
      least++;
    }
    while (greatest > least && histogram[start + 2 * greatest + 1] == 0) {
      greatest--;
    }
    boolean hasMissing = histogram[start + 1] > 0;
    if (least < greatest) {
      long draw = Hash.of(Hash.of(contest.node.tree().seed(), 3), contest.node.path(), feature);
      int last = least + Hash.below(draw, greatest - least);
      long gradient = 0;
      long hessian = 0;
      for (int at = start + 2 * least; at <= start + 2 * last; at += 2) {
        gradient += histogram[at];
        hessian += histogram[at + 1];
      }
      double threshold = scheme.threshold(feature, last);
      // If this node saw no missing values, they will join the majority.
      offer(
          contest,
          feature,
          direction,
          gradient,
          hessian,
          threshold,
          !hasMissing && hessian > contest.totalHessian - hessian);
      if (hasMissing) {
        offer(
            contest,
            feature,
            direction,
            gradient + histogram[start],
            hessian + histogram[start + 1],
            threshold,
            true);
      }
    }
    if (hasMissing) {
      NumberSearch.offerPresence(contest, scheme, feature, histogram, start);
    }
  }

  private static void offer(
      Contest contest,
      int feature,
      int direction,
      long gradient,
      long hessian,
      double threshold,
      boolean missingLeft) {
    double gain = contest.gain(gradient, hessian, direction);
    if (gain > contest.merit()) {
      contest.lead(
          gain, gain, gradient, hessian, () -> Split.below(feature, threshold, missingLeft));
    }
  }
}
