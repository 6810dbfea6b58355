package coppice.spark.rdd;

import coppice.fit.execution.Task;
import coppice.fit.execution.TreeLoad;
import coppice.fit.execution.TreeRoute;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.sample.SamplePass;
import coppice.spark.rdd.CostModel.Way;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses how the results of so many shards are merged: as the user says, or else the cheapest way
 * that the driver's limits allow.
 */
final class MergePolicy {
  /** A sample may be this much larger than expected, and still be sent. */
  private static final double SAMPLE_HEADROOM = 1.3;

  /** Beside its rows, a task's result has the names of classes, and Spark's counters. */
  private static final long RESULT_OVERHEAD = 1 << 14;

  /** A task's result is one array, also if a busy cluster gives it several times its share. */
  private static final long MOST_TASK_BYTES = 200 << 20;

  /** The bytes of a cell in {@link Task#resultBytes}. */
  private static final int CELL_BYTES = 16;

  private final Cluster cluster;
  private final CostModel model;
  private final String merge;

  MergePolicy(Cluster cluster, int shards) {
    this.cluster = cluster;
    this.model = cluster.costModel(shards);
    this.merge = cluster.parameters().get(ParameterTable.MERGE);
  }

  /** What one job may bring to the driver. */
  private long resultLimit() {
    return Math.min(cluster.maxResultSize() / 2, Runtime.getRuntime().maxMemory() / 8);
  }

  TreeRoute route(TreeLoad load) {
    // Under dynamic allocation one job of a tree stays light; see ExecutorShards.
    return new TreeRoute(
        way(load) == Way.SAMPLE ? sampleLimit(load) : 0,
        statisticsApart(load),
        histogramWay(load) == Way.SLICE ? slices(load) : 0,
        !cluster.allocatesDynamically());
  }

  Way way(TreeLoad load) {
    return wantsSample(load) && sampleFits(load) ? Way.SAMPLE : histogramWay(load);
  }

  boolean wantsSample(TreeLoad load) {
    return merge.equals("sample")
        || load.perPass() > 1
        || (merge.equals("auto")
            && !cluster.parameters().isGiven(ParameterTable.AGGREGATION_DEPTH)
            && model.of(load, Way.SAMPLE).seconds() < model.of(load, histogramWay(load)).seconds());
  }

  double seconds(TreeLoad load) {
    return model.of(load, way(load)).seconds();
  }

  private boolean sampleFits(TreeLoad load) {
    return load.sampleBytes() > 0
        && SAMPLE_HEADROOM * (double) load.sampleBytes() <= (double) sampleLimit(load);
  }

  /**
   * A sample is in the driver's heap as bytes and as arrays, and then beside its trees' state. A
   * task holds its part three times over.
   */
  private long sampleRoom() {
    return Math.min(
        Math.min(cluster.maxResultSize() / 10 * 9, Runtime.getRuntime().maxMemory() / 6),
        model.tasks() * Math.min(cluster.taskHeap() / 10, MOST_TASK_BYTES));
  }

  private long sampleTasks() {
    return cluster.allocatesDynamically() ? model.shards() : model.tasks();
  }

  private boolean statisticsApart(TreeLoad load) {
    return sampleTasks() * load.tallyBytes() > sampleRoom() / 4;
  }

  long sampleLimit(TreeLoad load) {
    long besideRows = RESULT_OVERHEAD + (statisticsApart(load) ? 0 : load.tallyBytes());
    return sampleRoom() - model.shards() * SamplePass.SPARE_BYTES - sampleTasks() * besideRows;
  }

  private Way histogramWay(TreeLoad load) {
    return switch (merge) {
      case "direct" -> Way.DIRECT;
      case "tree" -> Way.TREE;
      case "slice" -> Way.SLICE;
      default -> widestLevelBytes(load) > resultLimit() ? Way.SLICE : model.bestMerge(load);
    };
  }

  private static long widestLevelBytes(TreeLoad load) {
    return (long)
        ((double) CELL_BYTES
            * (double) load.cells()
            * load.trees()
            * Math.max(1.0, (double) load.nodes() / 2));
  }

  /** As the model says, or more if a task would not hold its slice of a level twice over. */
  private int slices(TreeLoad load) {
    long needed = 4 * widestLevelBytes(load) / cluster.memory().task();
    return (int) Math.max(model.slices(load), Math.min(needed, 4L * cluster.slots()));
  }

  /**
   * The tasks of each stage in which executors merge a job's results, before the driver merges the
   * rest.
   *
   * @param results the tasks that give them; on a cluster, fewer may have anything to send
   */
  int[] stages(Task<?, ?> task, int results) {
    if (merge.equals("direct") || task.result() == Task.Result.OWN_ROWS || results == 1) {
      return new int[0];
    }
    // Only sums that are a task's own are merged within each executor.
    CostModel senders =
        task.result() == Task.Result.OWN_SUM && !merge.equals("tree")
            ? model
            : new CostModel(results, results, 1, results, model.driverThreads());
    int cheapest = senders.treeDepth((double) task.resultBytes() / CELL_BYTES);
    int depth =
        cluster
            .parameters()
            .find(ParameterTable.AGGREGATION_DEPTH)
            .orElse(merge.equals("tree") ? Math.max(2, cheapest) : cheapest);
    int[] widths = senders.treeWidths(depth);
    int last = widths.length == 0 ? results : widths[widths.length - 1];
    long bearable = Math.max(1, resultLimit() / Math.max(1, task.resultBytes()));
    return last <= bearable
        ? widths
        : IntStream.concat(
                Arrays.stream(widths),
                IntStream.of((int) Math.min((double) bearable, Math.ceil(Math.sqrt(last)))))
            .toArray();
  }
}
