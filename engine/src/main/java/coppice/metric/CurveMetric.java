package coppice.metric;

import coppice.base.ValueBuckets;
import coppice.base.ValueBuckets.Bucket;
import coppice.data.Block;
import java.util.Collections;
import java.util.List;

/**
 * The area under the ROC curve or the precision-recall curve, from the positive and negative weight
 * at each score. With several classes it is each against the rest, averaged by class weight for ROC
 * and evenly for precision-recall.
 *
 * <p>It is exact up to {@link #BUCKETS} distinct scores. Past that, scores that differ only in
 * their last bits count as tied, so the AUC is off by at most half the share of the
 * positive-negative pairs that fall into one bucket.
 */
record CurveMetric(String name, boolean roc, int outputs) implements Metric {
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
    return 32L * capacity() * outputs;
  }

  @Override
  public void add(ScoredBlock rows, Tally tally) {
    Block block = rows.block();
    for (int k = 0; k < outputs; k++) {
      ValueBuckets curve = tally.curves.computeIfAbsent(k, output -> new ValueBuckets(capacity()));
      for (int row = 0; row < block.rows(); row++) {
        // Margins and odds keep their precision where probabilities crowd toward 1.
        double p = rows.predictions()[k][row];
        double score = outputs == 1 ? rows.margins()[0][row] : p / (1 - p);
        double positive = outputs == 1 ? block.labels()[row] : block.labels()[row] == k ? 1 : 0;
        double weight = block.weight(row) * rows.weightScale();
        curve.add(score, Math.round(weight * positive), Math.round(weight * (1 - positive)));
      }
    }
  }

  @Override
  public double value(Tally tally) {
    double sum = 0;
    double weights = 0;
    for (ValueBuckets curve : tally.curves.values()) {
      List<Bucket> buckets = curve.sorted();
      Collections.reverse(buckets);
      double positives = (double) buckets.stream().mapToLong(Bucket::first).sum();
      double negatives = (double) buckets.stream().mapToLong(Bucket::second).sum();
      if (positives > 0 && negatives > 0) {
        double weight = roc && outputs > 1 ? positives : 1;
        sum +=
            weight
                * (roc
                    ? rocArea(buckets) / positives / negatives
                    : precisionArea(buckets, positives));
        weights += weight;
      }
    }
    return sum / weights;
  }

  private static double rocArea(List<Bucket> descending) {
    double area = 0;
    long above = 0;
    for (Bucket bucket : descending) {
      area += (double) bucket.second() * ((double) above + (double) bucket.first() / 2);
      above += bucket.first();
    }
    return area;
  }

  /** Integrates precision over recall, with false positives growing evenly within a step. */
  private static double precisionArea(List<Bucket> descending, double positives) {
    double area = 0;
    double truePositives = 0;
    double falsePositives = 0;
    for (Bucket bucket : descending) {
      double gained = (double) bucket.first();
      double wrong = (double) bucket.second();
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
