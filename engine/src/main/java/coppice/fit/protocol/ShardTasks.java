package coppice.fit.protocol;

import coppice.base.math.ValueBuckets;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.histogram.HistogramBatch;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.SmallNode;
import coppice.fit.sample.Sample;
import coppice.fit.sample.SamplePass;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.RoundStatistics;
import coppice.fit.tree.NodeQuery;
import java.io.Serializable;
import java.util.List;

/**
 * The tasks of boosting. Each brings its shard's state up to date by a {@link StateUpdate}, and
 * then reads one thing from it.
 */
final class ShardTasks {
  private ShardTasks() {}

  record StatisticsTask(String name, StateUpdate update, long resultBytes)
      implements Task<Shard, ShardReply<RoundStatistics>> {
    @Override
    public ShardReply<RoundStatistics> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(update.run(shard, environment, active -> active.state.statistics));
    }

    @Override
    public ShardReply<RoundStatistics> merge(
        ShardReply<RoundStatistics> a, ShardReply<RoundStatistics> b) {
      return a.merge(b, RoundStatistics::add);
    }
  }

  /** A sample, with the metrics of the same moment. */
  record Drawn(RoundStatistics statistics, Sample sample) implements Serializable {
    Drawn plus(Drawn other) {
      return new Drawn(statistics.add(other.statistics), sample.plus(other.sample));
    }
  }

  record SampleTask(String name, StateUpdate update, SamplePass pass, boolean withStatistics)
      implements Task<Shard, ShardReply<Drawn>> {
    @Override
    public Result result() {
      return Result.OWN_ROWS;
    }

    /** 0, since {@link SamplePass} limits the sample's size itself. */
    @Override
    public long resultBytes() {
      return 0;
    }

    @Override
    public ShardReply<Drawn> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(update.run(shard, environment, this::on));
    }

    private Drawn on(ActiveShard active) {
      RoundStatistics statistics = withStatistics ? active.state.statistics : RoundStatistics.EMPTY;
      return new Drawn(
          statistics.withRanks(List.of()).withGradients(List.of()).withRisks(List.of()).copy(),
          pass.on(active));
    }

    @Override
    public ShardReply<Drawn> merge(ShardReply<Drawn> a, ShardReply<Drawn> b) {
      return a.merge(b, Drawn::plus);
    }
  }

  /** The roots' histograms, with the measures of the same moment. */
  record Rooted(RoundStatistics statistics, HistogramBatch roots) implements Serializable {
    Rooted plus(Rooted other) {
      return new Rooted(statistics.add(other.statistics), roots.plus(other.roots));
    }
  }

  record RootsTask(String name, StateUpdate update, List<NodeQuery> roots, long resultBytes)
      implements Task<Shard, ShardReply<Rooted>> {
    @Override
    public Result result() {
      return Result.OWN_SUM;
    }

    @Override
    public ShardReply<Rooted> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(
          update.run(
              shard,
              environment,
              active ->
                  new Rooted(
                      active.state.statistics.copy(),
                      active.growing().histograms(roots, Histograms.Sink.NONE))));
    }

    @Override
    public ShardReply<Rooted> merge(ShardReply<Rooted> a, ShardReply<Rooted> b) {
      return a.merge(b, Rooted::plus);
    }
  }

  record HistogramsTask(
      String name,
      StateUpdate update,
      List<NodeQuery> nodes,
      Histograms.Sink early,
      long resultBytes)
      implements Task<Shard, ShardReply<HistogramBatch>> {
    @Override
    public Result result() {
      return Result.OWN_SUM;
    }

    @Override
    public ShardReply<HistogramBatch> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(
          update.run(shard, environment, active -> active.growing().histograms(nodes, early)));
    }

    @Override
    public ShardReply<HistogramBatch> merge(
        ShardReply<HistogramBatch> a, ShardReply<HistogramBatch> b) {
      return a.merge(b, HistogramBatch::plus);
    }
  }

  /** Some integers that add up over the shards. */
  interface Counting extends Serializable {
    long[] on(ActiveShard active);
  }

  record CountTask(String name, StateUpdate update, Counting counting, long resultBytes)
      implements Task<Shard, ShardReply<long[]>> {
    @Override
    public ShardReply<long[]> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(update.run(shard, environment, counting::on));
    }

    @Override
    public ShardReply<long[]> merge(ShardReply<long[]> a, ShardReply<long[]> b) {
      return a.merge(b, Histograms::add);
    }
  }

  /** Only for a single shard in this JVM, since the visitor cannot be sent anywhere. */
  record SmallNodesTask(
      String name, StateUpdate update, List<NodeQuery> nodes, SmallNode.Visitor visitor)
      implements Task<Shard, ShardReply<Boolean>> {
    @Override
    public ShardReply<Boolean> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(
          update.run(
              shard,
              environment,
              active -> {
                active.growing().visitSmall(nodes, visitor);
                return true;
              }));
    }

    @Override
    public ShardReply<Boolean> merge(ShardReply<Boolean> a, ShardReply<Boolean> b) {
      return a.merge(b, Boolean::logicalAnd);
    }

    @Override
    public long resultBytes() {
      return 1;
    }
  }

  /** Some sketches that merge over the shards. */
  interface Sketching extends Serializable {
    ValueBuckets[] on(ActiveShard active);
  }

  record SketchTask(String name, StateUpdate update, Sketching sketching, long resultBytes)
      implements Task<Shard, ShardReply<ValueBuckets[]>> {
    @Override
    public ShardReply<ValueBuckets[]> run(Shard shard, TaskEnvironment environment) {
      return ShardReply.of(update.run(shard, environment, sketching::on));
    }

    @Override
    public ShardReply<ValueBuckets[]> merge(
        ShardReply<ValueBuckets[]> a, ShardReply<ValueBuckets[]> b) {
      return a.merge(b, ValueBuckets::merge);
    }
  }
}
