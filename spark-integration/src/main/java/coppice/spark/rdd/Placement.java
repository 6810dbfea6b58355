package coppice.spark.rdd;

import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.execution.TreeLoad;
import coppice.fit.parameter.ParameterTable;
import coppice.read.value.Numbers;
import java.util.Locale;
import java.util.Optional;

/**
 * Where a fit's trees grow.
 *
 * @param shards the partitions on the executors, or 0 for the driver's JVM
 * @param inPlace whether each part of the table becomes a shard, with no shuffle
 * @param reason for the user
 */
record Placement(int shards, boolean inPlace, String reason) {
  Placement(int shards, String reason) {
    this(shards, false, reason);
  }

  /**
   * The most that a shard and its state should hold for each core of its task, so that one can
   * spill or be rebuilt in seconds.
   */
  private static final long SHARD_BYTES = 256 << 20;

  /** A shard is in the heap twice while it is gathered, beside what Spark stores and fetches. */
  private static final int HEAP_PER_SHARD = 10;

  /** The table has this many {@code parts}. */
  static Placement of(Cluster cluster, Input.Workload work, int parts) {
    int slots = cluster.slots();
    int given = cluster.parameters().get(ParameterTable.PARTITIONS);
    long bytes = work.blockBytes() + work.stateBytes();
    long limit = Math.min(SHARD_BYTES * cluster.taskCores(), cluster.taskHeap() / HEAP_PER_SHARD);
    // Rows that were not counted are at least as many shards as they are parts, within reason.
    int suited =
        work.rows() == 0
            ? Math.max(slots, Math.min(parts, 16 * slots))
            : slots * (int) (bytes / (limit * slots) + 1);
    boolean tooFew = given > 0 && bytes / given > 2 * cluster.taskHeap() / HEAP_PER_SHARD;
    int shards = given == 0 ? suited : tooFew ? Math.max(given, suited) : given;
    Placement placement = of(cluster, work, parts, shards, limit);
    return tooFew && placement.shards() > given
        ? new Placement(
            placement.shards(),
            "in "
                + Numbers.count(given, "partition")
                + " the rows would not fit an executor's heap")
        : placement;
  }

  private static Placement of(
      Cluster cluster, Input.Workload work, int parts, int shards, long limit) {
    int slots = cluster.slots();
    String execution = cluster.parameters().get(ParameterTable.EXECUTION);
    if (work.mayStay()
        && cluster.parameters().get(ParameterTable.PARTITIONS) == 0
        && !execution.equals("single")
        && work.blockBytes() > Cluster.WHOLE_BYTES
        && parts >= slots
        && work.largestPartShare() * (double) work.blockBytes() <= 2.0 * (double) limit) {
      return new Placement(parts, true, "the rows stay where they are");
    }
    if (execution.equals("distributed") || work.rows() == 0) {
      return new Placement(shards, "as asked");
    }
    Optional<String> tooLarge = tooLargeForDriver(cluster, work);
    if (execution.equals("single")) {
      if (tooLarge.isPresent()) {
        throw new BadInputException(
            "execution is single, but "
                + tooLarge.get()
                + "; raise that, or use auto or distributed");
      }
      return new Placement(0, "as asked");
    }
    if (tooLarge.isPresent()) {
      return new Placement(shards, tooLarge.get());
    }
    if (cluster.spark().isLocal()) {
      return new Placement(0, "Spark is local");
    }
    double here = cluster.costModel(shards).singleSeconds(work.round());
    double there = new MergePolicy(cluster, shards).seconds(work.round());
    return new Placement(
        here <= there ? 0 : shards,
        String.format(
            Locale.ROOT,
            "a round should take %.0f ms on the driver and %.0f ms on the executors",
            1e3 * here,
            1e3 * there));
  }

  private static Optional<String> tooLargeForDriver(Cluster cluster, Input.Workload work) {
    // The blocks arrive as bytes, and other fits may share the heap.
    long needed = 2 * work.blockBytes() + work.stateBytes();
    long heap = Runtime.getRuntime().maxMemory();
    if (work.blockBytes() + (1 << 16) > cluster.maxResultSize()) {
      return Optional.of(
          "the binned rows take "
              + megabytes(work.blockBytes())
              + ", over spark.driver.maxResultSize");
    }
    return needed > heap / 3
        ? Optional.of(
            "the fit needs "
                + megabytes(needed)
                + ", over a third of the driver's "
                + megabytes(heap))
        : Optional.empty();
  }

  private static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,d MB", (bytes >> 20) + 1);
  }

  /** What becomes of the drawn rows of a distributed fit, if there is anything to say. */
  Optional<String> describeSample(Cluster cluster, TreeLoad round) {
    if (shards == 0 || round.sampleBytes() == 0) {
      return Optional.empty();
    }
    MergePolicy policy = new MergePolicy(cluster, shards);
    String rows = "the rows drawn for a round, about " + megabytes(round.sampleBytes()) + ", ";
    if (policy.way(round) == CostModel.Way.SAMPLE) {
      return Optional.of(rows + "come to the driver, which grows the trees");
    }
    return policy.wantsSample(round)
        ? Optional.of(
            rows
                + "do not fit spark.driver.maxResultSize or the heaps, so histograms are merged, which is slower")
        : Optional.empty();
  }

  String describe(Cluster cluster) {
    return shards == 0
        ? "execution: single, on "
            + Numbers.count(cluster.workers().count(), "thread")
            + " of the driver ("
            + reason
            + ")"
        : "execution: distributed, in " + Numbers.count(shards, "partition") + " (" + reason + ")";
  }
}
