package coppice.fit.metric;

import coppice.fit.dataset.Block;
import coppice.fit.objective.RankedGroup;
import java.util.Arrays;
import java.util.List;

/**
 * The weighted mean over query groups of NDCG, average precision or the share of pairs in order.
 * Rows with equal scores count as the mean over all their orders, so row order has no effect.
 *
 * @param top the ranks that count
 * @param ifNothingRelevant the value of a group with no relevant row
 */
record GroupMetric(
    String name, Kind kind, int top, double ifNothingRelevant, boolean exponentialGain)
    implements Metric {
  enum Kind {
    NDCG,
    MAP,
    AUC
  }

  @Override
  public boolean higherIsBetter() {
    return true;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    blocks.forEach(rows -> add(rows, tally));
  }

  private void add(ScoredBlock rows, Tally tally) {
    Block block = rows.block();
    for (int start = 0; start < block.rows(); start = block.groupEnd(start)) {
      int end = block.groupEnd(start);
      RankedGroup group = new RankedGroup(block, rows.margins()[0], start, end);
      double value =
          switch (kind) {
            case NDCG -> ndcg(group);
            case MAP -> averagePrecision(group);
            case AUC -> orderedPairs(group);
          };
      if (!Double.isNaN(value)) {
        tally.add(value, block.groupWeight(start, end));
      }
    }
  }

  @Override
  public double value(Tally tally) {
    return tally.mean();
  }

  private double ndcg(RankedGroup group) {
    double[] gains = group.gains(exponentialGain);
    double sum = 0;
    for (int from = 0; from < Math.min(top, group.size()); from = group.tieEnd(from)) {
      int to = group.tieEnd(from);
      double meanGain = sum(gains, from, to) / (to - from);
      for (int rank = from; rank < Math.min(to, top); rank++) {
        sum += meanGain * RankedGroup.discount(rank);
      }
    }
    double ideal = RankedGroup.idealGain(gains, top);
    return ideal == 0 ? ifNothingRelevant : sum / ideal;
  }

  private double averagePrecision(RankedGroup group) {
    double[] relevant = Arrays.stream(group.labels).map(label -> label > 0 ? 1 : 0).toArray();
    double sum = 0;
    double above = 0;
    for (int from = 0; from < Math.min(top, group.size()); from = group.tieEnd(from)) {
      int tied = group.tieEnd(from) - from;
      double hits = sum(relevant, from, from + tied);
      for (int i = 0; i < tied && from + i < top; i++) {
        double tiedAbove = i == 0 ? 0 : i * (hits - 1) / (tied - 1);
        sum += hits / tied * (above + tiedAbove + 1) / (from + i + 1);
      }
      above += hits;
    }
    double all = sum(relevant, 0, relevant.length);
    return all == 0 ? ifNothingRelevant : sum / Math.min(top, all);
  }

  /** Among the pairs with different labels; NaN if there are none. */
  private static double orderedPairs(RankedGroup group) {
    double[] grades =
        Arrays.stream(group.labels).map(label -> label + 0.0).distinct().sorted().toArray();
    double[] above = new double[grades.length];
    double pairs = 0;
    double ordered = 0;
    for (int from = 0; from < group.size(); from = group.tieEnd(from)) {
      double[] tied = new double[grades.length];
      for (int rank = from, to = group.tieEnd(from); rank < to; rank++) {
        int grade = Arrays.binarySearch(grades, group.labels[rank] + 0.0);
        double tiedOthers = rank - from - tied[grade]++;
        pairs += from - above[grade] + tiedOthers;
        ordered += sum(above, grade + 1, grades.length) + tiedOthers / 2;
      }
      Arrays.setAll(above, grade -> above[grade] + tied[grade]);
    }
    return ordered / pairs;
  }

  private static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
