package coppice.spark.rdd;

import coppice.fit.dataset.Input;
import coppice.fit.dataset.Routing;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.spark.NarrowDependency;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.datasources.FileScanRDD;
import org.jspecify.annotations.Nullable;

/**
 * A table's parts as the partitions of an RDD. They are read, sketched and binned where they lie.
 */
public final class RddInput implements Input {
  /**
   * Spark generates code for each column of a scan. At 5,000 columns a cell costs it most of a
   * microsecond, and a pinned one a small part of that.
   */
  private static final int WIDE_SCAN = 1000;

  private final Cluster cluster;
  private final RDD<RowSource> original;
  private final Partitions<RowSource> sources;

  /**
   * Null if the caller has one. The input may then outlive its fit, and be closed by any thread.
   */
  private final @Nullable CancelWatch watch;

  /** The stored copy of the rows, once they are pinned. */
  private @Nullable RDD<byte[]> pinned;

  /**
   * Each partition of {@code parts} has one element, which is opened once for each time it is
   * computed.
   */
  public RddInput(JavaRDD<RowSource> parts, Parameters parameters) {
    SparkContext spark = parts.context();
    this.original =
        parts.getNumPartitions() > 0
            ? ScalaBridge.mapPartitions(
                parts.rdd(),
                part -> Iterators.map(part, RddInput::killable),
                ScalaBridge.tag(RowSource.class))
            : PinnedRows.read(
                ScalaBridge.mapPartitions(
                    new ListRdd<>(spark, List.of(0)),
                    none -> List.<byte[]>of().iterator(),
                    ScalaBridge.BYTES));
    this.cluster = new Cluster(spark, parameters, new Workers(driverThreads(spark, parameters)));
    this.sources = new RddPartitions<>(cluster, new UnstoredSource<>(this::parts));
    this.watch = CancelWatch.isOpen() ? null : CancelWatch.open(spark);
  }

  private static int driverThreads(SparkContext spark, Parameters parameters) {
    int allotted =
        spark.isLocal()
            ? Cluster.localCores(spark)
            : spark.getConf().getInt("spark.driver.cores", Integer.MAX_VALUE);
    int given = parameters.get(ParameterTable.THREADS);
    return given > 0 ? given : Math.min(allotted, Runtime.getRuntime().availableProcessors());
  }

  /** A part is a single element to Spark, which so never gets to check for a kill. */
  private static RowSource killable(RowSource part) {
    TaskContext task = TaskContext.get();
    return () -> {
      RowReader reader = part.open();
      return new RowReader() {
        @Override
        public boolean next(Row row) {
          Jobs.stopIfKilled(task);
          return reader.next(row);
        }

        @Override
        public String place() {
          return reader.place();
        }

        @Override
        public void close() {
          reader.close();
        }
      };
    };
  }

  /** Runs a task with each item as a partition. */
  public static <P extends Serializable, R extends Serializable> R run(
      JavaSparkContext spark, List<P> items, Task<P, R> task) {
    Cluster cluster = new Cluster(spark.sc(), Parameters.of(Map.of()), Workers.SERIAL);
    RDD<P> rdd = new ListRdd<>(spark.sc(), items);
    try (Partitions<P> partitions = new RddPartitions<>(cluster, new UnstoredSource<>(() -> rdd))) {
      return partitions.run(task);
    }
  }

  /** An RDD with each of the parts, which must be serialisable, as a partition. */
  public static <T> JavaRDD<T> distribute(JavaSparkContext spark, List<? extends T> parts) {
    return new ListRdd<T>(spark.sc(), parts).toJavaRDD();
  }

  private RDD<RowSource> parts() {
    return pinned == null ? original : PinnedRows.read(pinned);
  }

  @Override
  public Partitions<RowSource> sources() {
    return sources;
  }

  @Override
  public void checkCancelled() {
    CancelWatch.check();
  }

  @Override
  public boolean canPin() {
    return true;
  }

  @Override
  public long resultLimit() {
    return cluster.maxResultSize();
  }

  @Override
  public boolean isSlowToRead() {
    return lineage(original, rdd -> rdd.getStorageLevel().isValid()).stream()
        .anyMatch(rdd -> rdd instanceof FileScanRDD scan && scan.readSchema().size() > WIDE_SCAN);
  }

  @Override
  public void pin(int width) {
    unpin();
    pinned = cluster.persistDurably(PinnedRows.write(original, width), "pinned rows");
  }

  private void unpin() {
    if (pinned != null) {
      Jobs.unpersist(pinned);
      pinned = null;
    }
  }

  @Override
  public Partitions<Shard> toShards(Sharding sharding, Workload workload, Consumer<String> notes) {
    Placement placement = Placement.of(cluster, workload, original.getNumPartitions());
    if (workload.rows() > 0) {
      notes.accept(placement.describe(cluster));
      placement.describeSample(cluster, workload.round()).ifPresent(notes);
    }
    if (placement.shards() == 0) {
      return onDriver(sharding, workload);
    }
    if (workload.rows() > 0 && !cluster.access().isPrivate()) {
      notes.accept("the fit keeps to Spark's public API, which is slower");
    }
    return new RddPartitions<>(
        cluster,
        ExecutorShards.of(
            cluster,
            sharding,
            () -> buckets(sharding, workload, placement),
            placement.inPlace(),
            workload.blockBytes()));
  }

  /**
   * What comes out of a shuffle may differ in its last bits when it is computed again, even if two
   * passes happened to agree. So the pieces of such a table are stored, to outlive an executor.
   */
  private ExecutorShards.Buckets buckets(
      Sharding sharding, Workload workload, Placement placement) {
    Routing routing =
        placement.inPlace()
            ? Routing.ONE_SHARD
            : new Routing(placement.shards(), workload.commonRows());
    RDD<byte[]> fresh = Pieces.of(parts(), sharding, routing);
    boolean stored =
        !cluster.spark().isLocal() && pinned == null && workload.rows() > 0 && hasShuffle(original);
    RDD<byte[]> pieces = stored ? cluster.persistDurably(fresh, "pinned pieces") : fresh;
    return new ExecutorShards.Buckets(
        placement.inPlace() ? pieces : Pieces.route(pieces, placement.shards()),
        stored ? () -> Jobs.unpersist(pieces) : () -> {});
  }

  private static boolean hasShuffle(RDD<?> rdd) {
    return lineage(rdd, own -> false).stream()
        .flatMap(own -> ScalaBridge.dependencies(own).stream())
        .anyMatch(dependency -> !(dependency instanceof NarrowDependency));
  }

  /** An RDD and those that it is made from, without any that {@code ends} and its sources. */
  private static Set<RDD<?>> lineage(RDD<?> rdd, Predicate<RDD<?>> ends) {
    Set<RDD<?>> seen = new HashSet<>();
    Deque<RDD<?>> waiting = new ArrayDeque<>(List.of(rdd));
    while (!waiting.isEmpty()) {
      RDD<?> next = waiting.pop();
      if (!ends.test(next) && seen.add(next)) {
        ScalaBridge.dependencies(next).forEach(dependency -> waiting.push(dependency.rdd()));
      }
    }
    return seen;
  }

  private Partitions<Shard> onDriver(Sharding sharding, Workload workload) {
    RDD<byte[]> pieces = Pieces.of(parts(), sharding, Routing.ONE_SHARD);
    // A task holds its whole result several times over, and Kryo limits its size.
    boolean tooLarge =
        workload.largestPartShare() * (double) workload.blockBytes() > Cluster.WHOLE_BYTES
            && (!cluster.spark().isLocal()
                || cluster.conf().get("spark.serializer", "").contains("Kryo"));
    RDD<byte[]> collected =
        tooLarge
            ? Pieces.deal(pieces, (int) (4 * workload.blockBytes() / Cluster.WHOLE_BYTES))
            : pieces;
    Iterator<byte[]> arrived = Jobs.named(cluster.spark(), "bin", () -> Jobs.collect(collected));
    return new ThreadPartitions<>(
        List.of(sharding.gather(Pieces.decode(arrived))), cluster.workers(), CancelWatch::check);
  }

  @Override
  public void close() {
    try (watch) {
      sources.close();
      Jobs.uninterrupted(this::unpin);
    } finally {
      cluster.workers().close();
    }
  }
}
