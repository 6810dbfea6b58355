package coppice.local.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The weight of one class and of the others by the class's probability, in bins that are even in
 * its logit.
 */
final class ScoreCounts implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BINS = 4000;
  private static final double REACH = 16;

  private final double[] positive = new double[BINS];
  private final double[] all = new double[BINS];
  private final double[] predicted = new double[BINS];

  /** {@code share} is 1 for a row of the class, and 0 for any other. */
  void add(double probability, double share, double weight) {
    int bin = binOf(probability);
    positive[bin] += weight * share;
    all[bin] += weight;
    predicted[bin] += weight * probability;
  }

  private static int binOf(double probability) {
    return (int)
        Math.max(
            0,
            Math.min(
                BINS - 1,
                (Math.log(probability / (1 - probability)) + REACH) / (2 * REACH) * BINS));
  }

  /** Weights of rows, by whether they are over a threshold and whether they are of the class. */
  record Outcomes(double hits, double falseAlarms, double misses, double passes) {}

  /** The threshold is right to within 1% of its odds. */
  Outcomes at(double threshold) {
    int first = binOf(threshold);
    double hits = Arrays.stream(positive, first, BINS).sum();
    double misses = Arrays.stream(positive, 0, first).sum();
    return new Outcomes(
        hits,
        Arrays.stream(all, first, BINS).sum() - hits,
        misses,
        Arrays.stream(all, 0, first).sum() - misses);
  }

  void add(ScoreCounts other) {
    for (int bin = 0; bin < BINS; bin++) {
      positive[bin] += other.positive[bin];
      all[bin] += other.all[bin];
      predicted[bin] += other.predicted[bin];
    }
  }

  /**
   * For each threshold from the highest down, the weights of the class and of the others above it.
   */
  private List<double[]> above() {
    List<double[]> sums = new ArrayList<>(List.of(new double[2]));
    for (int bin = BINS - 1; bin >= 0; bin--) {
      double[] last = sums.get(sums.size() - 1);
      if (all[bin] > 0) {
        sums.add(new double[] {last[0] + positive[bin], last[1] + all[bin] - positive[bin]});
      }
    }
    return sums;
  }

  List<double[]> roc() {
    List<double[]> sums = above();
    double[] totals = sums.get(sums.size() - 1);
    return sums.stream().map(sum -> new double[] {sum[1] / totals[1], sum[0] / totals[0]}).toList();
  }

  List<double[]> precisionByRecall() {
    double total = Arrays.stream(positive).sum();
    return above().stream()
        .map(sum -> new double[] {sum[0] / total, sum[0] / (sum[0] + sum[1])})
        .toList();
  }

  /** The mean probability and the class's share in about ten groups of equal weight. */
  List<double[]> calibration() {
    double tenth = Arrays.stream(all).sum() / 10;
    Map<Integer, double[]> groups = new TreeMap<>();
    double before = 0;
    for (int bin = 0; bin < BINS; before += all[bin++]) {
      double[] group =
          groups.computeIfAbsent(
              (int) Math.min(9, (before + all[bin] / 2) / tenth), key -> new double[3]);
      group[0] += predicted[bin];
      group[1] += positive[bin];
      group[2] += all[bin];
    }
    return groups.values().stream()
        .map(group -> new double[] {group[0] / group[2], group[1] / group[2]})
        .toList();
  }
}
