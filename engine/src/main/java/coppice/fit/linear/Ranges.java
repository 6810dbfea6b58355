package coppice.fit.linear;

import coppice.base.math.ExactSum;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermValues;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;
import java.util.Arrays;

/** The extremes of each term in the training rows, and of the weights. */
final class Ranges implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By term, the greatest size in any row. */
  final double[] largest;

  /** By term, over its stored values in the rows that have weight. */
  private final double[] min;

  private final double[] max;
  private final long[] stored;
  private long weightedRows;
  double largestWeight;
  final ExactSum squaredWeights = new ExactSum();
  final long[] classRows;

  private Ranges(int terms, int classes) {
    largest = new double[terms];
    min = new double[terms];
    max = new double[terms];
    stored = new long[terms];
    classRows = new long[classes];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
  }

  /** Counts the rows of each class too, unless {@code classes} is 0. */
  static Ranges of(TermShards rows, int classes) {
    return rows.run(new Find(rows.layout().denseTerms(), rows.layout().count(), classes));
  }

  boolean isConstant(int term) {
    return stored[term] == 0 || (min[term] == max[term] && stored[term] == weightedRows);
  }

  /** Whether some row with weight stores nothing for a term, which is then 0. */
  boolean hasAbsent(int term) {
    return stored[term] < weightedRows;
  }

  /** The greatest distance of a stored value with weight from a centre. */
  double farthest(int term, double centre) {
    return stored[term] == 0
        ? 0
        : Math.max(Math.abs(max[term] - centre), Math.abs(min[term] - centre));
  }

  private void add(Block block, int[] denseTerms) {
    TermValues values = block.termValues();
    for (int column = 0; column < denseTerms.length; column++) {
      for (int row = 0; row < block.rows(); row++) {
        add(denseTerms[column], values.dense()[column][row], block.weight(row));
      }
    }
    for (int row = 0; row < block.rows(); row++) {
      double weight = block.weight(row);
      weightedRows += weight > 0 ? 1 : 0;
      largestWeight = Math.max(largestWeight, weight);
      squaredWeights.add(weight * weight);
      if (classRows.length > 0) {
        classRows[(int) block.labels()[row]]++;
      }
      for (int entry = values.hasSparse() ? values.starts()[row] : 0;
          values.hasSparse() && entry < values.starts()[row + 1];
          entry++) {
        add(values.terms()[entry], values.values()[entry], weight);
      }
    }
  }

  private void add(int term, double value, double weight) {
    if (Math.abs(value) > largest[term]) {
      largest[term] = Math.abs(value);
    }
    if (weight > 0) {
      stored[term]++;
      if (value < min[term]) {
        min[term] = value;
      }
      if (value > max[term]) {
        max[term] = value;
      }
    }
  }

  private record Find(int[] denseTerms, int terms, int classes) implements Pass<Ranges> {
    @Override
    public String name() {
      return "ranges of the terms";
    }

    @Override
    public long resultBytes() {
      return 32L * terms + 8L * classes + 1000;
    }

    @Override
    public Ranges empty() {
      return new Ranges(terms, classes);
    }

    @Override
    public Ranges run(Shard shard, TaskEnvironment environment) {
      return overBlocks(
          shard.training().size(),
          environment,
          (ranges, b) -> ranges.add(shard.training().get(b), denseTerms));
    }

    @Override
    public Ranges merge(Ranges a, Ranges b) {
      for (int t = 0; t < terms; t++) {
        a.largest[t] = Math.max(a.largest[t], b.largest[t]);
        a.min[t] = Math.min(a.min[t], b.min[t]);
        a.max[t] = Math.max(a.max[t], b.max[t]);
        a.stored[t] += b.stored[t];
      }
      Arrays.setAll(a.classRows, c -> a.classRows[c] + b.classRows[c]);
      a.weightedRows += b.weightedRows;
      a.largestWeight = Math.max(a.largestWeight, b.largestWeight);
      a.squaredWeights.add(b.squaredWeights);
      return a;
    }
  }
}
