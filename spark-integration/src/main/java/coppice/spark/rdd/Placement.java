package coppice.spark.rdd;

import coppice.base.Numbers;
import coppice.data.Input;
import coppice.error.BadInputException;
import coppice.parameter.ParameterTable;
import java.util.Collections;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.rdd.RDD;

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

  /** Seconds for each bin of the table in an average level, all other work on rows included. */
  private static final double CELL_SECONDS = 0.5e-9;

  /** Seconds to encode, send and merge a byte of histogram. */
  private static final double BYTE_SECONDS = 2e-9;

  /** An average level builds about this many histograms for each tree. */
  private static final int NODES = 5;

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
    double cells = (double) work.cellsPerLevel() * CELL_SECONDS;
    double here = cells / cluster.workers().count();
    double there =
        cells / Math.min(slots, shards) / cluster.taskCores()
            + jobSeconds(cluster, shards)
            + (double) work.histogramBytes() * NODES * Math.min(shards, 8) * BYTE_SECONDS;
    return new Placement(
        here <= there ? 0 : shards,
        String.format(
            Locale.ROOT,
            "a level should take %.0f ms on the driver and %.0f ms on the executors",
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

  /** The fastest of a few empty jobs. */
  private static double jobSeconds(Cluster cluster, int tasks) {
    RDD<byte[]> empty = new ListRdd<>(cluster.spark(), Collections.nCopies(tasks, new byte[0]));
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 3; run++) {
      long start = System.nanoTime();
      Jobs.named(empty.context(), "time a job", () -> Jobs.collect(empty));
      least = Math.min(least, System.nanoTime() - start);
    }
    return least / 1e9;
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
