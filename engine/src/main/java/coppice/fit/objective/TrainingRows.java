package coppice.fit.objective;

import coppice.base.math.ExactSum;
import coppice.base.math.ValueBuckets;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.parameter.Parameters;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The training rows of a fit, as its loss may question them before the first round. Each question
 * is one job, and its answer does not depend on the rows' order.
 *
 * @param label which of several labels the rows are seen with; -1 for the rows as they are
 */
public record TrainingRows(
    Partitions<Shard> shards, LabelTotals totals, Target target, Parameters parameters, int label) {
  private static final int BUCKETS = 1 << 16;
  private static final int NO_OUTPUT = -1;

  public TrainingRows(
      Partitions<Shard> shards, LabelTotals totals, Target target, Parameters parameters) {
    this(shards, totals, target, parameters, -1);
  }

  /** The rows that have one of several labels, as those of a fit to it alone. */
  TrainingRows ofLabel(int which) {
    return new TrainingRows(
        shards, totals.byLabel().get(which), target.ofOneLabel(), parameters, which);
  }

  private static List<Block> blocks(Shard shard, int label) {
    return label < 0 ? shard.training() : LabelTotals.ofLabel(shard.training(), label);
  }

  /** A number for each row. */
  interface OfLabel extends Serializable {
    double at(double label);
  }

  /** Adds a block to some sums. */
  interface Summand extends Serializable {
    void add(Block block, ExactSum[] sums);
  }

  /** The weighted mean of a function of the labels. */
  double mean(OfLabel function) {
    Summand summand =
        (block, sums) -> {
          for (int row = 0; row < block.rows(); row++) {
            sums[0].add(block.weight(row) * function.at(block.labels()[row]));
          }
        };
    return sums(1, summand)[0] / totals.weight();
  }

  double[] sums(int count, Summand summand) {
    try (Shared<Summand> shared = shards.share(summand)) {
      return Arrays.stream(shards.run(new Sums(label, count, shared)))
          .mapToDouble(ExactSum::value)
          .toArray();
    }
  }

  /** The labels themselves. */
  Residuals labels() {
    return residuals(NO_OUTPUT);
  }

  /** The labels less their rows' offsets for one output. */
  Residuals residuals(int output) {
    return residuals(output, own -> own);
  }

  /** The same, for a function of the labels. */
  Residuals residuals(int output, OfLabel function) {
    double scale = totals.weightScale();
    return new Residuals(shards.run(new Sketch(label, output, function, scale)), scale);
  }

  private record Sums(int label, int count, Shared<Summand> summand)
      implements Task<Shard, ExactSum[]> {
    @Override
    public String name() {
      return "base score";
    }

    @Override
    public ExactSum[] run(Shard shard, TaskEnvironment environment) {
      ExactSum[] sums = Stream.generate(ExactSum::new).limit(count).toArray(ExactSum[]::new);
      blocks(shard, label).forEach(block -> summand.get().add(block, sums));
      return sums;
    }

    @Override
    public ExactSum[] merge(ExactSum[] a, ExactSum[] b) {
      for (int i = 0; i < count; i++) {
        a[i].add(b[i]);
      }
      return a;
    }

    @Override
    public long resultBytes() {
      return 600L * count;
    }
  }

  private record Sketch(int label, int output, OfLabel function, double weightScale)
      implements Task<Shard, ValueBuckets> {
    @Override
    public String name() {
      return "base score";
    }

    @Override
    public ValueBuckets run(Shard shard, TaskEnvironment environment) {
      ValueBuckets buckets = new ValueBuckets(BUCKETS);
      for (Block block : blocks(shard, label)) {
        for (int row = 0; row < block.rows(); row++) {
          buckets.add(
              function.at(block.labels()[row])
                  - (output == NO_OUTPUT ? 0 : block.offset(row, output)),
              Math.round(block.weight(row) * weightScale),
              1);
        }
      }
      return buckets;
    }

    @Override
    public ValueBuckets merge(ValueBuckets a, ValueBuckets b) {
      a.add(b);
      return a;
    }

    @Override
    public long resultBytes() {
      return ValueBuckets.bytes(BUCKETS);
    }
  }
}
