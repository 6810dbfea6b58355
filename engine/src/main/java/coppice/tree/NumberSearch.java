package coppice.tree;

import coppice.data.BinScheme;
import coppice.model.Split;

/** Finds the best threshold of a number feature, and the better side for its missing values. */
final class NumberSearch {
  /** Fewer bins do not repay a table of losing sums. */
  private static final int LEAST_BINS = 32;

  private NumberSearch() {}

  /** {@code start} is the index in the histogram of the gradient sum of the feature's bin 0. */
  static void search(
      Contest contest, BinScheme scheme, int feature, int direction, long[] histogram, int start) {
    scan(contest, scheme, feature, direction, histogram, start, false);
    if (histogram[start + 1] > 0) {
      scan(contest, scheme, feature, direction, histogram, start, true);
      offerPresence(contest, scheme, feature, histogram, start);
    }
  }

  /** Missing against present: neither side is the larger number, so no direction applies. */
  static void offerPresence(
      Contest contest, BinScheme scheme, int feature, long[] histogram, int start) {
    double gain = contest.gain(histogram[start], histogram[start + 1], 0);
    if (gain > contest.merit()) {
      contest.lead(
          gain,
          gain,
          histogram[start],
          histogram[start + 1],
          () -> Split.below(feature, scheme.threshold(feature, 0), true));
    }
  }

  /**
   * Tries each threshold between two bins that have rows. Nearly all are among the {@link
   * LosingSums}, most others fail {@link Contest#mayExceed}, and the rest get their exact gain.
   */
  private static void scan(
      Contest contest,
      BinScheme scheme,
      int feature,
      int direction,
      long[] histogram,
      int start,
      boolean missingLeft) {
    long allPresent = contest.totalHessian - (missingLeft ? 0 : histogram[start + 1]);
    long most = Math.min(allPresent - 1, contest.totalHessian - contest.leastHessian);
    int end = start + 2 * scheme.bins(feature);
    LosingSums losing =
        scheme.bins(feature) >= LEAST_BINS && contest.hasLeader() ? contest.losing() : null;
    long[] left = {missingLeft ? histogram[start] : 0, missingLeft ? histogram[start + 1] : 0};
    double best = contest.merit();
    int bestBin = 0;
    long bestGradient = 0;
    long bestHessian = 0;
    double slack = contest.slack(best);
    for (int at = start + 2; at < end && left[1] <= most; ) {
      at = losing == null ? at : losing.skip(histogram, at, end, left);
      int stop = losing == null ? end : Math.min(end, at + 2 * LosingSums.STEP);
      long gradient = left[0];
      long hessian = left[1];
      for (; at < stop; at += 2) {
        gradient += histogram[at];
        hessian += histogram[at + 1];
        if (contest.mayExceed(gradient, hessian, slack)
            && histogram[at + 1] > 0
            && hessian <= most) {
          double gain = contest.gain(gradient, hessian, direction);
          if (gain > best) {
            best = gain;
            slack = contest.slack(best);
            bestBin = (at - start) / 2;
            bestGradient = gradient;
            bestHessian = hessian;
          }
        }
      }
      left[0] = gradient;
      left[1] = hessian;
    }
    if (bestBin > 0) {
      int nextBin = bestBin + 1;
      while (histogram[start + 2 * nextBin + 1] == 0) {
        nextBin++;
      }
      // Values that this node never saw: the threshold halves their gap, and missing joins the
      // majority.
      double threshold = scheme.threshold(feature, (bestBin + nextBin - 1) / 2);
      boolean defaultLeft =
          histogram[start + 1] > 0 ? missingLeft : bestHessian > contest.totalHessian - bestHessian;
      contest.lead(
          best,
          best,
          bestGradient,
          bestHessian,
          () -> Split.below(feature, threshold, defaultLeft));
    }
  }
}
