package coppice.fit.linear;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermValues;
import coppice.fit.execution.TaskEnvironment;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Each term's weighted mean and standard deviation, the latter corrected for bias as in MLlib; 0
 * for a constant.
 */
record Moments(double[] means, double[] deviations) {
  static Moments of(TermShards rows, Ranges ranges) {
    int terms = ranges.largest.length;
    double weight = rows.totals().training().weight();
    double[] firsts =
        Arrays.stream(ranges.largest)
            .map(x -> FixedSums.rounder(ranges.largestWeight * x))
            .toArray();
    FixedSums sums = rows.run(new Sum(rows.layout().denseTerms(), new double[0], firsts, 0));
    double[] means =
        IntStream.range(0, terms).mapToDouble(t -> sums.value(t, firsts[t]) / weight).toArray();
    double[] seconds =
        IntStream.range(0, terms)
            .mapToDouble(
                t -> FixedSums.rounder(ranges.largestWeight * square(ranges.farthest(t, means[t]))))
            .toArray();
    double weightRounder = FixedSums.rounder(ranges.largestWeight);
    FixedSums squares =
        rows.run(new Sum(rows.layout().denseTerms(), means, seconds, weightRounder));
    double freedom = weight - ranges.squaredWeights.value() / weight;
    double[] deviations = new double[terms];
    for (int t = 0; t < terms; t++) {
      double ofZeros =
          ranges.hasAbsent(t)
              ? Math.max(0, weight - squares.value(terms + t, weightRounder)) * square(means[t])
              : 0;
      deviations[t] =
          ranges.isConstant(t) || freedom <= 0
              ? 0
              : Math.sqrt((squares.value(t, seconds[t]) + ofZeros) / freedom);
    }
    return new Moments(means, deviations);
  }

  private static double square(double x) {
    return x * x;
  }

  /**
   * The weighted sums of the stored values or, given means, of their squared distances; then the
   * weights of the sparse ones.
   */
  private record Sum(int[] denseTerms, double[] means, double[] rounders, double weightRounder)
      implements Pass<FixedSums> {
    @Override
    public String name() {
      return means.length == 0 ? "means of the terms" : "deviations of the terms";
    }

    @Override
    public long resultBytes() {
      return 32L * rounders.length;
    }

    @Override
    public FixedSums empty() {
      return new FixedSums(2 * rounders.length);
    }

    @Override
    public FixedSums merge(FixedSums a, FixedSums b) {
      return a.add(b);
    }

    @Override
    public FixedSums run(Shard shard, TaskEnvironment environment) {
      return overBlocks(
          shard.training().size(),
          environment,
          (sums, b) -> {
            Block block = shard.training().get(b);
            for (int from = 0; from < block.rows(); from += FixedSums.MOST_TERMS) {
              add(block, from, Math.min(block.rows(), from + FixedSums.MOST_TERMS), sums);
            }
          });
    }

    private void add(Block block, int from, int to, FixedSums sums) {
      TermValues values = block.termValues();
      sums.expect(to - from);
      for (int column = 0; column < denseTerms.length; column++) {
        for (int row = from; row < to; row++) {
          add(denseTerms[column], values.dense()[column][row], block.weight(row), sums);
        }
      }
      for (int row = from; values.hasSparse() && row < to; row++) {
        for (int entry = values.starts()[row]; entry < values.starts()[row + 1]; entry++) {
          add(values.terms()[entry], values.values()[entry], block.weight(row), sums);
          if (means.length > 0) {
            sums.add(rounders.length + values.terms()[entry], block.weight(row), weightRounder);
          }
        }
      }
    }

    private void add(int term, double value, double weight, FixedSums sums) {
      sums.add(
          term, weight * (means.length == 0 ? value : square(value - means[term])), rounders[term]);
    }
  }
}
