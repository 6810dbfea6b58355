package coppice.spark.rdd;

import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.parameter.ParameterTable;
import coppice.spark.rdd.JobSource.Visit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/**
 * A fit's shards on the executors, as the driver manages them. Before each job it looks at the
 * cluster and gives the shards homes; after it, it learns where they ran.
 */
final class ExecutorShards {
  /** Another job's task holds a slot once it has run for this long, and for twice one of ours. */
  private static final long LONG_TASK_MILLIS = 2_500;

  /** Any job may have a task that waits this long for its turn. */
  private static final long SHORT_WAIT_MILLIS = 1_000;

  /**
   * One reading of the table as pieces, with a partition for each bucket.
   *
   * @param release frees what the reading has stored
   */
  record Buckets(RDD<byte[]> rdd, Runnable release) {}

  private final Cluster cluster;
  private final Sharding sharding;
  private final Supplier<Buckets> reading;
  private final boolean inPlace;
  private final ShardHomes homes;
  private final ReshardPolicy splitPolicy;

  /** The binned rows, and their open copies. They share homes, so that a copy is made locally. */
  private final List<Layer> layers = new ArrayList<>();

  private Buckets buckets;
  private int splits = 1;
  private int wantedSplits = 1;
  private boolean hasRun;

  /** The time of the latest job in which every executor took its tasks. */
  private long jobMillis;

  private ExecutorShards(
      Cluster cluster, Sharding sharding, Supplier<Buckets> reading, boolean inPlace, long bytes) {
    this.cluster = cluster;
    this.sharding = sharding;
    this.reading = reading;
    this.inPlace = inPlace;
    this.buckets = reading.get();
    this.homes = new ShardHomes(count());
    this.splitPolicy = new ReshardPolicy(count(), bytes / count());
  }

  /**
   * @param reading reads the table again each time
   * @param inPlace whether the buckets are the table's own parts
   * @param bytes the size of all the shards
   */
  static JobSource<Shard> of(
      Cluster cluster, Sharding sharding, Supplier<Buckets> reading, boolean inPlace, long bytes) {
    return new ExecutorShards(cluster, sharding, reading, inPlace, bytes)
        .addLayer("binned rows", null, shard -> shard);
  }

  private Layer addLayer(String name, @Nullable Layer parent, Partitions.Mapper<Shard> mapper) {
    Layer layer = new Layer(name, parent, mapper);
    layers.add(layer);
    return layer;
  }

  private int count() {
    return buckets.rdd().getNumPartitions() * splits;
  }

  private <T> T run(
      Layer layer, Task.Result results, Function<RDD<JobSource.Visit<Shard>>, T> job) {
    boolean onCluster = !cluster.spark().isLocal();
    if (wantedSplits != splits) {
      splits = wantedSplits;
      emptyStores();
    }
    // Shards in place are first made where Spark finds their parts nearest.
    if (hasRun || !inPlace) {
      List<Executor> executors = cluster.executors(Math.max(LONG_TASK_MILLIS, 2 * jobMillis));
      for (int orphan : homes.balance(executors, millis())) {
        layers.forEach(each -> each.store.forget(orphan));
      }
    }
    ShardRdd rdd =
        new ShardRdd(
            buckets.rdd(),
            splits,
            sharding,
            layer.loader(),
            homes.assignments(groupsShards(results)),
            new ShardRdd.Departures(
                homes.departed(), layers.stream().map(each -> each.store).toList()));
    long start = millis();
    T result = job.apply(rdd);
    if (onCluster) {
      learn(rdd.strays(), millis() - start);
    }
    hasRun = true;
    return result;
  }

  /**
   * With one task for each slot, the tasks and results of a job do not grow with the shards, and no
   * task waits so long that Spark gives it to an executor which lacks its shard. But dynamic
   * allocation asks for executors only while some wait, so the jobs without histograms let them.
   */
  private boolean groupsShards(Task.Result results) {
    String wait = cluster.conf().get("spark.locality.wait", "3s");
    return results == Task.Result.OWN_SUM
        || !cluster.allocatesDynamically()
        || cluster.conf().getTimeAsMs("spark.locality.wait.process", wait) < SHORT_WAIT_MILLIS;
  }

  private void learn(Map<Integer, String> strays, long millis) {
    if (homes.afterJob(strays, millis())) {
      cluster.access().doubtExecutors();
      return;
    }
    jobMillis = millis;
    if (cluster.parameters().get(ParameterTable.PARTITIONS) == 0) {
      wantedSplits = splitPolicy.afterJob(millis, homes.freeSlots(), homes.leavesAnExecutorIdle());
    }
  }

  private static long millis() {
    return System.nanoTime() / 1_000_000;
  }

  /** New stores have new ids, so a straggler of an earlier job cannot put an old shard in them. */
  private void emptyStores() {
    homes.reset(count());
    for (Layer layer : layers) {
      layer.store.close();
      layer.store = cluster.access().newStore(layer.name, count());
    }
  }

  /** The binned rows, or a changed copy of them. */
  private final class Layer implements JobSource<Shard> {
    private final String name;
    private final @Nullable Layer parent;
    private final Partitions.Mapper<Shard> mapper;
    private ShardStore store;

    Layer(String name, @Nullable Layer parent, Partitions.Mapper<Shard> mapper) {
      this.name = name;
      this.parent = parent;
      this.mapper = mapper;
      this.store = cluster.access().newStore(name, ExecutorShards.this.count());
    }

    private ShardRdd.Loader loader() {
      return new ShardRdd.Loader(
          store, parent == null ? null : new ShardRdd.Origin(parent.loader(), mapper));
    }

    @Override
    public int count() {
      return ExecutorShards.this.count();
    }

    @Override
    public ShardStore store() {
      return store;
    }

    @Override
    public List<Executor> slots() {
      return homes.slots();
    }

    @Override
    public <T> T run(Task.Result results, Function<RDD<Visit<Shard>>, T> job) {
      return ExecutorShards.this.run(this, results, job);
    }

    @Override
    public void rebuild() {
      buckets.release().run();
      buckets = reading.get();
      emptyStores();
    }

    @Override
    public JobSource<Shard> map(String copyName, Partitions.Mapper<Shard> copier) {
      return addLayer(copyName, this, copier);
    }

    @Override
    public void close() {
      if (layers.remove(this)) {
        store.close();
        if (parent == null) {
          buckets.release().run();
        }
      }
    }
  }
}
