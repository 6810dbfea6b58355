package coppice.boostedtrees;

import coppice.base.math.ExactSum;
import coppice.base.math.PortableMath;
import coppice.base.math.ValueBuckets;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** What the binary metrics and the ROC need of rows whose base margin is their score. */
final class ScoreTally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Scores have five decimals, so those from 0 to 10 all stay apart. */
  private static final int MOST_SCORES = 1 << 20;

  /** By score, the positives and the negatives. */
  private final ValueBuckets scores = new ValueBuckets(MOST_SCORES);

  private final ExactSum surprise = new ExactSum();
  private long positives;
  private long negatives;
  private long truePositives;
  private long falsePositives;

  record Count(double threshold) implements Task<RowSource, ScoreTally> {
    @Override
    public String name() {
      return "count scores";
    }

    @Override
    public ScoreTally run(RowSource source, TaskEnvironment environment) {
      ScoreTally tally = new ScoreTally();
      Row row = new Row(0);
      try (RowReader reader = source.open()) {
        for (; reader.next(row); row.clear()) {
          tally.add(row.baseMargin()[0], row.label() == 1, threshold);
        }
      }
      return tally;
    }

    @Override
    public ScoreTally merge(ScoreTally a, ScoreTally b) {
      a.scores.add(b.scores);
      a.surprise.add(b.surprise);
      a.positives += b.positives;
      a.negatives += b.negatives;
      a.truePositives += b.truePositives;
      a.falsePositives += b.falsePositives;
      return a;
    }

    @Override
    public long resultBytes() {
      return 32L * 100_000;
    }
  }

  private void add(double score, boolean positive, double threshold) {
    scores.add(score, positive ? 1 : 0, positive ? 0 : 1);
    positives += positive ? 1 : 0;
    negatives += positive ? 0 : 1;
    truePositives += positive && score >= threshold ? 1 : 0;
    falsePositives += !positive && score >= threshold ? 1 : 0;
    double ofTruth = positive ? score : 1 - score;
    surprise.add(ofTruth <= 1e-10 ? 10 : -PortableMath.log(ofTruth));
  }

  long rows() {
    return positives + negatives;
  }

  /** The lines of error.txt from TPR to RIG. */
  List<String> lines() {
    long rows = rows();
    double rate = (double) positives / (double) rows;
    double bits = surprise.value() / (double) rows / PortableMath.log(2);
    double entropy =
        rate > 0 && rate < 1
            ? -rate * PortableMath.log2(rate) - (1 - rate) * PortableMath.log2(1 - rate)
            : 0;
    return List.of(
        "TPR = Recall = " + fraction(truePositives, positives),
        "FPR = " + fraction(falsePositives, negatives),
        "Precision = " + fraction(truePositives, truePositives + falsePositives),
        "F1 = "
            + Analyzer.fixed(
                2.0
                    * (double) truePositives
                    / (double) (positives + truePositives + falsePositives)),
        "A = " + fraction(truePositives + negatives - falsePositives, rows),
        "NLL = " + Analyzer.fixed(bits),
        "Entropy = H(" + Analyzer.fixed(rate) + ") = " + Analyzer.fixed(entropy),
        "RIG = " + Analyzer.fixed(1 - bits / entropy));
  }

  private static String fraction(long part, long whole) {
    return part + "/" + whole + " = " + Analyzer.fixed((double) part / (double) whole);
  }

  /**
   * From the highest score down, a line for each row, or for each negative between the curve's two
   * ends. Tied rows have the same point.
   */
  Iterable<String> roc(boolean everyRow) {
    List<ValueBuckets.Bucket> buckets = scores.sorted();
    List<Map.Entry<String, Long>> points = new ArrayList<>();
    long[] above = new long[2];
    for (int b = buckets.size() - 1; b >= 0; b--) {
      ValueBuckets.Bucket bucket = buckets.get(b);
      above[0] += bucket.second();
      above[1] += bucket.first();
      points.add(
          Map.entry(
              point(
                  (double) above[0] / (double) Math.max(1, negatives),
                  (double) above[1] / (double) Math.max(1, positives),
                  bucket.min()),
              bucket.second() + (everyRow ? bucket.first() : 0)));
    }
    if (!everyRow && !buckets.isEmpty()) {
      points.add(0, Map.entry(point(0, 0, buckets.get(buckets.size() - 1).max() + 0.1), 1L));
      points.add(Map.entry(point(1, 1, buckets.get(0).min() - 0.1), 1L));
    }
    return () ->
        new Iterator<>() {
          private final Iterator<Map.Entry<String, Long>> ahead =
              points.stream().filter(point -> point.getValue() > 0).iterator();
          private String line = "";
          private long left;

          @Override
          public boolean hasNext() {
            return left > 0 || ahead.hasNext();
          }

          @Override
          public String next() {
            if (left == 0) {
              Map.Entry<String, Long> point = ahead.next();
              line = point.getKey();
              left = point.getValue();
            }
            left--;
            return line;
          }
        };
  }

  private static String point(double falseRate, double trueRate, double score) {
    return Analyzer.fixed(falseRate)
        + "\t"
        + Analyzer.fixed(trueRate)
        + "\t"
        + Analyzer.fixed(score);
  }
}
