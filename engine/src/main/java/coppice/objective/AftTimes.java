package coppice.objective;

import coppice.dataset.Block;
import coppice.dataset.Intervals;
import coppice.dataset.Shard;
import coppice.execution.Partitions;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.math.ExactSum;
import coppice.math.PortableMath;
import java.io.Serializable;

/**
 * What the training labels of survival:aft come to.
 *
 * @param typical the geometric mean of the times, censored or not
 * @param hasEvent whether some row with weight has a time by which its event had come
 */
public record AftTimes(double typical, boolean hasEvent) {
  /** The time at which XGBoost starts, whatever the labels. */
  public static final double DEFAULT_START = 0.5;

  public static AftTimes of(Partitions<Shard> shards, LabelTotals totals) {
    Sums sums = shards.run(new Count());
    return new AftTimes(
        PortableMath.exp(sums.logTimes().value() / totals.weight()), sums.hasEvent());
  }

  private record Sums(ExactSum logTimes, boolean hasEvent) implements Serializable {}

  private record Count() implements Task<Shard, Sums> {
    @Override
    public String name() {
      return "survival times";
    }

    @Override
    public Sums run(Shard shard, TaskEnvironment environment) {
      ExactSum sum = new ExactSum();
      boolean hasEvent = false;
      for (Block block : shard.training()) {
        for (int row = 0; row < block.rows(); row++) {
          double lower = Intervals.lower(block.labels()[row]);
          double upper = Intervals.upper(block.labels()[row]);
          double time = lower > 0 ? lower : upper;
          sum.add(Double.isInfinite(time) ? 0 : block.weight(row) * PortableMath.log(time));
          hasEvent |= Double.isFinite(upper) && block.weight(row) > 0;
        }
      }
      return new Sums(sum, hasEvent);
    }

    @Override
    public Sums merge(Sums a, Sums b) {
      a.logTimes().add(b.logTimes());
      return new Sums(a.logTimes(), a.hasEvent() || b.hasEvent());
    }

    @Override
    public long resultBytes() {
      return 600;
    }
  }
}
