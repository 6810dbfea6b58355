package coppice.fit.metric;

import coppice.base.math.KeyRanks;
import coppice.fit.dataset.Block;
import java.util.List;

/**
 * A measure of the ROC curve or the precision-recall curve, from the positive and negative weight
 * at each score. With several classes it is each against the rest, averaged by class weight for ROC
 * and evenly for precision-recall.
 *
 * <p>It is exact up to {@link #BUCKETS} distinct scores. Past that, scores that differ only in
 * their last bits count as tied, so the AUC is off by at most half the share of the
 * positive-negative pairs that fall into one bucket.
 */
record CurveMetric(String name, Kind kind, int outputs) implements Metric {
  enum Kind {
    AUC,
    AUCPR,
    /** Twice the AUC, less 1. */
    GINI,
    /** The largest gap between the shares of the two classes above a score. */
    KS
  }

  static final int BUCKETS = 1 << 16;

  @Override
  public boolean higherIsBetter() {
    return true;
  }

  private int capacity() {
    return Math.max(1 << 12, Math.min(BUCKETS, 8 * BUCKETS / outputs));
  }

  @Override
  public long tallyBytes() {
    return 24L * capacity() * outputs;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    int rows = blocks.stream().mapToInt(own -> own.block().rows()).sum();
    MetricBuffers buffers = blocks.get(0).buffers();
    long[] keys = buffers.keys(rows);
    for (int k = 0; k < outputs; k++) {
      int at = 0;
      for (ScoredBlock own : blocks) {
        writeKeys(own, k, keys, at);
        at += own.block().rows();
      }
      KeyRanks buckets = KeyRanks.of(keys, rows, capacity(), buffers.ranks(rows));
      int count = buckets.count();
      ScoreCurve curve =
          new ScoreCurve(
              capacity(), buckets.shift(), new long[count], new long[count], new long[count]);
      at = 0;
      for (ScoredBlock own : blocks) {
        addWeights(own, k, keys, buckets.ranks(), at, curve);
        at += own.block().rows();
      }
      tally.curves.merge(k, curve, ScoreCurve::plus);
    }
  }

  /** Margins and odds keep their precision where probabilities crowd toward 1. */
  private void writeKeys(ScoredBlock rows, int output, long[] keys, int at) {
    double[] scores = outputs == 1 ? rows.margins()[0] : rows.predictions()[output];
    for (int row = 0, count = rows.block().rows(); row < count; row++) {
      keys[at + row] = KeyRanks.key(outputs == 1 ? scores[row] : scores[row] / (1 - scores[row]));
    }
  }

  private void addWeights(
      ScoredBlock rows, int output, long[] keys, int[] ranks, int at, ScoreCurve curve) {
    Block block = rows.block();
    double[] labels = block.labels();
    long unit = Math.round(rows.weightScale());
    for (int row = 0; row < labels.length; row++) {
      double positive = outputs == 1 ? labels[row] : labels[row] == output ? 1 : 0;
      int bucket = ranks[at + row];
      curve.keys()[bucket] = keys[at + row];
      if (block.weights().length == 0 && positive * (1 - positive) == 0) {
        curve.positives()[bucket] += unit * (int) positive;
        curve.negatives()[bucket] += unit * (1 - (int) positive);
      } else {
        double weight = block.weight(row) * rows.weightScale();
        curve.positives()[bucket] += Math.round(weight * positive);
        curve.negatives()[bucket] += Math.round(weight * (1 - positive));
      }
    }
  }

  @Override
  public double value(Tally tally) {
    double sum = 0;
    double weights = 0;
    for (ScoreCurve curve : tally.curves.values()) {
      double positives = (double) sum(curve.positives());
      double negatives = (double) sum(curve.negatives());
      if (positives > 0 && negatives > 0) {
        double weight = kind != Kind.AUCPR && outputs > 1 ? positives : 1;
        sum +=
            weight
                * switch (kind) {
                  case AUC -> rocArea(curve) / positives / negatives;
                  case AUCPR -> precisionArea(curve, positives);
                  case GINI -> 2 * rocArea(curve) / positives / negatives - 1;
                  case KS -> largestGap(curve, positives, negatives);
                };
        weights += weight;
      }
    }
    return sum / weights;
  }

  private static long sum(long[] weights) {
    long sum = 0;
    for (long weight : weights) {
      sum += weight;
    }
    return sum;
  }

  private static double largestGap(ScoreCurve curve, double positives, double negatives) {
    double largest = 0;
    long hits = 0;
    long alarms = 0;
    for (int bucket = 0; bucket < curve.keys().length; bucket++) {
      hits += curve.positives()[bucket];
      alarms += curve.negatives()[bucket];
      largest =
          Math.max(largest, Math.abs((double) hits / positives - (double) alarms / negatives));
    }
    return largest;
  }

  private static double rocArea(ScoreCurve curve) {
    double area = 0;
    long above = 0;
    for (int bucket = curve.keys().length - 1; bucket >= 0; bucket--) {
      long positives = curve.positives()[bucket];
      area += (double) curve.negatives()[bucket] * ((double) above + (double) positives / 2);
      above += positives;
    }
    return area;
  }

  /** Integrates precision over recall, with false positives growing evenly within a step. */
  private static double precisionArea(ScoreCurve curve, double positives) {
    double area = 0;
    double truePositives = 0;
    double falsePositives = 0;
    for (int bucket = curve.keys().length - 1; bucket >= 0; bucket--) {
      double gained = (double) curve.positives()[bucket];
      double wrong = (double) curve.negatives()[bucket];
      if (gained > 0) {
        double slope = 1 + wrong / gained;
        double offset = falsePositives - wrong / gained * truePositives;
        double seen = truePositives + falsePositives;
        double bend = seen == 0 ? 0 : offset / slope * StrictMath.log1p((gained + wrong) / seen);
        area += (gained - bend) / slope / positives;
      }
      truePositives += gained;
      falsePositives += wrong;
    }
    return area;
  }
}
