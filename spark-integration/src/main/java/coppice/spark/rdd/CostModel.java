package coppice.spark.rdd;

import coppice.fit.execution.TreeLoad;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * What a round's trees cost on a cluster, by each way of growing them. {@code execution=auto} and
 * {@code merge=auto} take the cheapest, and the benchmarks print it beside what they count. The
 * constants are fitted to those counts, but two are assumed: a network of 10 Gbit/s, and the time
 * to launch a task.
 *
 * @param slots the tasks that can run at once, on all executors
 * @param taskCores the threads of a task
 */
public record CostModel(
    int executors,
    int slots,
    int taskCores,
    int shards,
    int driverThreads,
    double linkBytesPerSecond) {
  public CostModel(int executors, int slots, int taskCores, int shards, int driverThreads) {
    this(executors, slots, taskCores, shards, driverThreads, USUAL_LINK);
  }

  /** From the end of one stage to the end of the next, if its tasks do nothing. */
  private static final double STAGE_SECONDS = 26e-3;

  /** The driver's time to launch a task and take its result. */
  private static final double LAUNCH_SECONDS = 0.3e-3;

  /** An executor's time to start and end a task. */
  private static final double TASK_SECONDS = 7e-3;

  /** To find a shard and its state, and store the state again. */
  private static final double SHARD_SECONDS = 0.5e-3;

  /** What a task takes more if it writes or reads a shuffle. */
  private static final double SHUFFLE_SECONDS = 6e-3;

  /** To write, fetch and read one block of a shuffle. */
  private static final double BLOCK_SECONDS = 0.2e-3;

  /** To clear a cell of a shard's histogram, flush it, and add it to the task's. */
  private static final double SHARD_CELL_SECONDS = 2.5e-9;

  /** To encode a cell and hand it to Spark; to take it from Spark and add it. */
  private static final double SEND_SECONDS = 5e-9;

  private static final double ADD_SECONDS = 5e-9;

  /** To serialise a byte of a sample and send it, or to receive it. */
  private static final double SAMPLE_BYTE_SECONDS = 2e-9;

  public static final double USUAL_LINK = 1.25e9;

  /** A merge tree's task adds at least this many results. */
  private static final int LEAST_FAN_IN = 4;

  /** The ways, by the names that the parameter merge has for them. */
  public enum Way {
    DIRECT,
    TREE,
    SLICE,
    SAMPLE
  }

  /**
   * The counts of one round.
   *
   * @param bytes those of task results and shuffles
   * @param processorSeconds of the executors and the driver together
   */
  public record Cost(
      double jobs,
      double stages,
      double tasks,
      double bytes,
      double processorSeconds,
      double seconds) {
    static Cost ofWork(double processorSeconds, double threads) {
      return new Cost(0, 0, 0, 0, processorSeconds, processorSeconds / threads);
    }

    Cost over(int rounds) {
      return new Cost(
          jobs / rounds,
          stages / rounds,
          tasks / rounds,
          bytes / rounds,
          processorSeconds / rounds,
          seconds / rounds);
    }

    Cost plus(Cost other) {
      return new Cost(
          jobs + other.jobs,
          stages + other.stages,
          tasks + other.tasks,
          bytes + other.bytes,
          processorSeconds + other.processorSeconds,
          seconds + other.seconds);
    }
  }

  /** What one sender has for a level. */
  private record Result(double cells, double bytes) {}

  /** The tasks of a stage on the shards. */
  int tasks() {
    return Math.min(shards, slots);
  }

  /** Each executor sends one sum. */
  private int senders() {
    return Math.min(tasks(), executors);
  }

  /** The threads at work on the shards, less what a last wave of them leaves idle. */
  private double cores() {
    return shards / Math.ceil((double) shards / slots) * taskCores;
  }

  /** Seconds for the round in the driver alone. */
  public double singleSeconds(TreeLoad load) {
    return load.seconds() / driverThreads;
  }

  public Cost of(TreeLoad load, Way way) {
    if (way == Way.SAMPLE) {
      return bySample(load);
    }
    // But for slices, the gradients' job is also the root's.
    Cost cost = Cost.ofWork(load.inPlaceSeconds(), cores());
    cost = way == Way.SLICE ? cost.plus(job()) : cost;
    int slices = slices(load);
    for (int level = 0; level < load.levels(); level++) {
      double cells = (double) load.cells() * load.trees() * nodes(load, level);
      Result sent = new Result(cells, cells * cellBytes(load, level));
      cost =
          cost.plus(job())
              .plus(Cost.ofWork(shards * cells * SHARD_CELL_SECONDS, cores()))
              .plus(
                  switch (way) {
                    case DIRECT -> merge(sent, 1);
                    case TREE -> merge(sent, Math.max(2, treeDepth(cells)));
                    default -> bySlices(sent, slices);
                  });
    }
    int searchers = way == Way.SLICE ? Math.min(slices, slots) * taskCores : driverThreads;
    return cost.plus(Cost.ofWork(load.searchSeconds(), searchers));
  }

  /** A level's share of the histograms: each has twice the last's, but for the first two. */
  private static double nodes(TreeLoad load, int level) {
    return Math.max(1, Math.scalb((double) load.nodes(), Math.max(1, level) - load.levels()));
  }

  /**
   * The mean size of a cell that is sent. One with rows takes more bytes the more it has, and the
   * lighter children of a level have about a fifth of the rows.
   */
  private double cellBytes(TreeLoad load, int level) {
    double rows = (double) load.rows() * load.share() * (level == 0 ? 1 : 0.2);
    double perCell =
        rows * load.binsPerRow() / senders() / nodes(load, level) / (double) load.cells();
    return 0.16 - Math.expm1(-perCell) * (4.4 + 0.27 * Math.log1p(perCell));
  }

  private Cost job() {
    return new Cost(1, 0, 0, 0, 0, 0)
        .plus(stage(tasks()))
        .plus(Cost.ofWork(shards * SHARD_SECONDS, tasks()));
  }

  private Cost stage(int tasks) {
    return new Cost(
        0,
        1,
        tasks,
        0,
        STAGE_SECONDS / 2 + tasks * (LAUNCH_SECONDS + TASK_SECONDS),
        STAGE_SECONDS + tasks * LAUNCH_SECONDS);
  }

  /** A stage of so many tasks, which read what the writers have shuffled. */
  private Cost shuffle(int writers, int tasks) {
    return stage(tasks)
        .plus(new Cost(0, 0, 0, 0, (writers + tasks) * SHUFFLE_SECONDS, 2 * SHUFFLE_SECONDS));
  }

  /** So many results go to the receivers, which share them out evenly. */
  private Cost transfer(int results, Result each, int receivers) {
    double bytes = results * each.bytes();
    int links = Math.min(results, Math.min(receivers, executors));
    return new Cost(0, 0, 0, bytes, 0, bytes / links / linkBytesPerSecond)
        .plus(Cost.ofWork(results * each.cells() * SEND_SECONDS, Math.min(results, slots)))
        .plus(Cost.ofWork(results * each.cells() * ADD_SECONDS, Math.min(receivers, slots)));
  }

  /** Depth 1 is straight to the driver. */
  private Cost merge(Result sent, int depth) {
    Cost cost = Cost.ofWork(0, 1);
    int results = senders();
    for (int width : treeWidths(depth)) {
      cost =
          cost.plus(shuffle(results, width))
              .plus(transfer(results, sent, width))
              .plus(Cost.ofWork(results * BLOCK_SECONDS, Math.min(width, slots)));
      results = Math.min(results, width);
    }
    return cost.plus(transfer(results, sent, 1));
  }

  /** The tasks of each stage of a merge tree; a stage must spare the driver more than it has. */
  int[] treeWidths(int depth) {
    int fanIn = Math.max(2, (int) Math.ceil(Math.pow(senders(), 1.0 / depth)));
    return Stream.iterate(
            senders(),
            left -> left > fanIn + Math.ceil((double) left / fanIn),
            left -> left / fanIn)
        .mapToInt(left -> left / fanIn)
        .toArray();
  }

  /** The depth at which results of so many cells merge soonest; 1 is a direct merge. */
  int treeDepth(double cells) {
    int most = (int) Math.ceil(Math.log(senders()) / Math.log(LEAST_FAN_IN));
    return Stream.iterate(1, depth -> depth <= Math.max(1, most), depth -> depth + 1)
        .min(
            Comparator.comparingDouble(
                depth -> merge(new Result(cells, 6 * cells), depth).seconds()))
        .orElseThrow();
  }

  private Cost bySlices(Result sent, int slices) {
    return shuffle(senders(), slices)
        .plus(transfer(senders(), sent, slices))
        .plus(Cost.ofWork((double) senders() * slices * BLOCK_SECONDS, Math.min(slices, slots)));
  }

  /** More slices share out the adding and searching, and each costs a task and a block a sender. */
  int slices(TreeLoad load) {
    double cells = (double) load.cells() * load.trees() * (double) load.nodes();
    double shared = (senders() * cells * ADD_SECONDS + load.searchSeconds()) / load.levels();
    double best = Math.sqrt(shared / (LAUNCH_SECONDS + BLOCK_SECONDS));
    return (int) Math.max(2, Math.min(Math.min(slots, load.binsPerRow()), Math.ceil(best)));
  }

  private Cost bySample(TreeLoad load) {
    double bytes = (double) load.sampleBytes() / load.perPass();
    return job()
        .over(load.perPass())
        .plus(Cost.ofWork(load.passSeconds() + bytes * SAMPLE_BYTE_SECONDS, cores()))
        .plus(new Cost(0, 0, 0, bytes, 0, bytes / linkBytesPerSecond))
        .plus(Cost.ofWork(bytes * SAMPLE_BYTE_SECONDS, 1))
        .plus(Cost.ofWork(load.growingSeconds() + load.searchSeconds(), driverThreads));
  }

  /** The cheapest way with histograms; a tree's levels still go direct where that is sooner. */
  public Way bestMerge(TreeLoad load) {
    return Stream.of(Way.DIRECT, Way.TREE, Way.SLICE)
        .min(Comparator.comparingDouble(way -> of(load, way).seconds()))
        .orElseThrow();
  }
}
