package coppice.fit.tree;

import coppice.fit.binning.BinScheme;
import coppice.fit.histogram.FeatureHistogram;
import coppice.model.Split;

/**
 * Finds the best threshold of a number feature, and the better side for its missing values.
 *
 * <p>An instance serves one thread. A scan goes over the bins from left to right, with the missing
 * values on one side. It tries each threshold between two bins that have rows, through three tests
 * of rising cost: nearly all thresholds are among the {@link LosingSums}, most others fail {@link
 * BestSplit#mayExceed}, and only the rest get their exact gain.
 */
final class NumberSearch {
  /** Fewer bins do not repay a table of losing sums. */
  private static final int LEAST_BINS = 32;

  @SuppressWarnings("NullAway.Init") // Each search sets it.
  private BestSplit bestSplit;

  @SuppressWarnings("NullAway.Init") // Each search sets it.
  private FeatureHistogram sums;

  private int direction;
  private boolean missingLeft;

  /** The two sums that an unpacked scan has reached. */
  private final long[] reached = new long[2];

  /** The largest hessian sum that may go left. */
  private long most;

  /** The best threshold so far lies after this bin; 0 while there is none. */
  private int bestBin;

  private double bestGain;
  private long bestGradient;
  private long bestHessian;

  /** {@code direction} is the feature's monotone constraint: 1, -1 or 0. */
  void search(BestSplit best, BinScheme scheme, int feature, int direction, FeatureHistogram sums) {
    this.bestSplit = best;
    this.sums = sums;
    this.direction = direction;
    scan(scheme, feature, false);
    if (sums.hessian(0) > 0) {
      scan(scheme, feature, true);
      offerPresence(best, scheme, feature, sums);
    }
  }

  /** Missing against present: neither side is the larger number, so no direction applies. */
  static void offerPresence(
      BestSplit bestSplit, BinScheme scheme, int feature, FeatureHistogram sums) {
    double gain = bestSplit.gain(sums.gradient(0), sums.hessian(0), 0);
    if (gain > bestSplit.merit()) {
      bestSplit.replace(
          gain,
          gain,
          sums.gradient(0),
          sums.hessian(0),
          () -> Split.below(feature, scheme.threshold(feature, 0), true));
    }
  }

  private void scan(BinScheme scheme, int feature, boolean withMissingLeft) {
    missingLeft = withMissingLeft;
    long allPresent = bestSplit.totalHessian - (missingLeft ? 0 : sums.hessian(0));
    most = Math.min(allPresent - 1, bestSplit.totalHessian - bestSplit.leastHessian);
    bestGain = bestSplit.merit();
    bestBin = 0;
    if (sums.isListed()) {
      scanOccupied();
    } else if (sums.isPacked()) {
      scanPacked();
    } else {
      scanAll();
    }
    if (bestBin == 0) {
      return;
    }
    int nextBin = bestBin + 1;
    while (sums.hessian(nextBin) == 0) {
      nextBin++;
    }
    // Values that this node never saw: the threshold halves their gap, and missing values join the
    // heavier child.
    double threshold = scheme.threshold(feature, (bestBin + nextBin - 1) / 2);
    boolean defaultLeft =
        sums.hessian(0) > 0 ? missingLeft : bestHessian > bestSplit.totalHessian - bestHessian;
    bestSplit.replace(
        bestGain,
        bestGain,
        bestGradient,
        bestHessian,
        () -> Split.below(feature, threshold, defaultLeft));
  }

  private void scanAll() {
    long[] histogram = sums.sums();
    int start = sums.start();
    int end = start + 2 * sums.bins();
    LosingSums losing = sums.bins() >= LEAST_BINS ? bestSplit.losing(false) : null;
    long[] left = reached;
    left[0] = missingLeft ? sums.gradient(0) : 0;
    left[1] = missingLeft ? sums.hessian(0) : 0;
    double slack = bestSplit.slack(bestGain);
    for (int at = start + 2; at < end && left[1] <= most; ) {
      at = losing == null ? at : losing.skip(histogram, at, end, left);
      int stop = losing == null ? end : Math.min(end, at + 2 * LosingSums.STEP);
      long gradient = left[0];
      long hessian = left[1];
      for (; at < stop; at += 2) {
        gradient += histogram[at];
        hessian += histogram[at + 1];
        if (bestSplit.mayExceed(gradient, hessian, slack) && histogram[at + 1] > 0) {
          slack = tryThreshold((at - start) / 2, gradient, hessian, slack);
        }
      }
      left[0] = gradient;
      left[1] = hessian;
    }
  }

  /** As {@link #scanAll}, with both sums in one long. */
  private void scanPacked() {
    long[] histogram = sums.sums();
    int start = sums.start();
    int end = start + sums.bins();
    LosingSums losing = sums.bins() >= LEAST_BINS ? bestSplit.losing(true) : null;
    long left = missingLeft ? histogram[start] : 0;
    double slack = bestSplit.slack(bestGain);
    for (int at = start + 1; at < end && (left & 0xFFFF_FFFFL) <= most; ) {
      if (losing != null) {
        at = losing.skipPacked(histogram, at, end, left);
        left = losing.reached;
      }
      for (int stop = losing == null ? end : Math.min(end, at + LosingSums.STEP); at < stop; at++) {
        left += histogram[at];
        if (bestSplit.mayExceed(left >> 32, left & 0xFFFF_FFFFL, slack) && histogram[at] != 0) {
          slack = tryThreshold(at - start, left >> 32, left & 0xFFFF_FFFFL, slack);
        }
      }
    }
  }

  /** The scan of a small node, which fills too few bins to repay a table of losing sums. */
  private void scanOccupied() {
    long[] histogram = sums.sums();
    int start = sums.start();
    int[] occupied = sums.occupied();
    long gradient = missingLeft ? sums.gradient(0) : 0;
    long hessian = missingLeft ? sums.hessian(0) : 0;
    double slack = bestSplit.slack(bestGain);
    for (int i = sums.hessian(0) > 0 ? 1 : 0, last = sums.occupiedCount() - 1; i < last; i++) {
      gradient += histogram[start + 2 * occupied[i]];
      hessian += histogram[start + 2 * occupied[i] + 1];
      if (bestSplit.mayExceed(gradient, hessian, slack)) {
        slack = tryThreshold(occupied[i], gradient, hessian, slack);
      }
    }
  }

  /** Works out the gain of the threshold after a bin, and returns the slack from then on. */
  private double tryThreshold(int bin, long gradient, long hessian, double slack) {
    double gain = hessian <= most ? bestSplit.gain(gradient, hessian, direction) : 0;
    if (gain > bestGain) {
      bestGain = gain;
      bestBin = bin;
      bestGradient = gradient;
      bestHessian = hessian;
      return bestSplit.slack(gain);
    }
    return slack;
  }
}
