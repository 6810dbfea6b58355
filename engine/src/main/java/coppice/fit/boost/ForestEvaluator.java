package coppice.fit.boost;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.metric.MetricSet;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.protocol.ShardDriver;
import coppice.fit.shardstate.MarginChanges;
import coppice.fit.shardstate.RoundStatistics;
import coppice.fit.shardstate.TaskSetup;
import coppice.model.Distribution;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Measures a forest that grows elsewhere. Nothing else may keep working state on the same
 * partitions meanwhile.
 */
public final class ForestEvaluator implements AutoCloseable {
  private final MetricSet metrics;
  private final List<Tree> forest;
  private final ShardDriver shards;

  public ForestEvaluator(Partitions<Shard> partitions, TaskSetup setup, List<Tree> start) {
    metrics = setup.metrics();
    forest = new ArrayList<>(start);
    shards = new ShardDriver(partitions, setup, forest);
  }

  /** The metrics of the validation rows for one forest. */
  public static Map<String, Double> validate(
      Partitions<Shard> partitions, TaskSetup setup, List<Tree> forest) {
    try (ForestEvaluator evaluator = new ForestEvaluator(partitions, setup, forest)) {
      return evaluator.measure(0, false, true).validation();
    }
  }

  void add(List<Tree> trees) {
    shards.change(new MarginChanges.AddTrees(trees, 1));
    forest.addAll(trees);
  }

  /**
   * Brings the margins to those of a later forest, in which earlier trees may have other weights.
   */
  public void follow(List<Tree> later) {
    shards.moveTo(later);
    forest.clear();
    forest.addAll(later);
    shards.startRound(0);
  }

  /** See {@link ShardDriver#visit}. */
  public void visit(boolean validation, BiConsumer<Block, double[][]> visitor) {
    shards.visit(validation, visitor);
  }

  /** See {@link ShardDriver#scores}. */
  List<Distribution> scores(List<Tree> kept, ScoreSketch sketch, boolean validation) {
    shards.startRound(0);
    return shards.scores(kept, sketch, validation);
  }

  List<Tree> forest() {
    return List.copyOf(forest);
  }

  public RoundMetrics measure(int round, boolean training, boolean validation) {
    if (!training && !validation) {
      return new RoundMetrics(round, Map.of(), Map.of());
    }
    shards.startRound(round);
    shards.change(new MarginChanges.Measure(training, validation));
    RoundStatistics statistics = shards.statistics();
    return new RoundMetrics(
        round, metrics.values(statistics.training()), metrics.values(statistics.validation()));
  }

  @Override
  public void close() {
    shards.close();
  }
}
