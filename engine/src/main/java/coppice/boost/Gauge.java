package coppice.boost;

import coppice.data.Shard;
import coppice.metric.MetricSet;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import coppice.seam.Partitions;
import coppice.state.MarginChanges;
import coppice.state.Measures;
import coppice.state.Setup;
import coppice.state.ShardDriver;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Measures a forest that grows elsewhere. No other may keep working state on the same partitions
 * meanwhile.
 */
final class Gauge implements AutoCloseable {
  private final MetricSet metrics;
  private final List<Tree> forest;
  private final ShardDriver shards;

  Gauge(Partitions<Shard> partitions, Setup setup, List<Tree> start) {
    metrics = setup.metrics();
    forest = new ArrayList<>(start);
    shards = new ShardDriver(partitions, setup, forest);
  }

  /** The metrics of the validation rows for one forest. */
  static Map<String, Double> validate(
      Partitions<Shard> partitions, Setup setup, List<Tree> forest) {
    try (Gauge gauge = new Gauge(partitions, setup, forest)) {
      return gauge.measure(0, false, true).validation();
    }
  }

  void add(List<Tree> trees) {
    shards.change(new MarginChanges.AddTrees(trees, 1));
    forest.addAll(trees);
  }

  List<Tree> forest() {
    return List.copyOf(forest);
  }

  RoundMetrics measure(int round, boolean training, boolean validation) {
    if (!training && !validation) {
      return new RoundMetrics(round, Map.of(), Map.of());
    }
    shards.startRound(round);
    shards.change(new MarginChanges.Measure(training, validation));
    Measures measures = shards.measures();
    return new RoundMetrics(
        round, metrics.values(measures.training()), metrics.values(measures.validation()));
  }

  @Override
  public void close() {
    shards.close();
  }
}
