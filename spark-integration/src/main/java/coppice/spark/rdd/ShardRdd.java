package coppice.spark.rdd;

import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.spark.rdd.JobSource.Visit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.Dependency;
import org.apache.spark.NarrowDependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Enumeration;
import scala.collection.immutable.Seq;

/**
 * The shards as one job sees them. A task prefers its shards' home but can run anywhere: what it
 * does not find in its executor's store, it gathers from the buckets and stores there.
 *
 * <p>Shard i is split {@code i % splits} of bucket {@code i / splits}.
 */
final class ShardRdd extends RDD<Visit<Shard>> {
  private static final long serialVersionUID = 1L;

  /**
   * Where some shards are stored, and how a missing one is made.
   *
   * @param origin null for the shards that are gathered from the buckets
   */
  record Loader(ShardStore store, @Nullable Origin origin) implements Serializable {
    Shard load(int shard, Supplier<Shard> gather) {
      Optional<Shard> stored = store.get(shard);
      if (stored.isPresent()) {
        return stored.get();
      }
      Shard made =
          origin == null ? gather.get() : origin.mapper.apply(origin.loader.load(shard, gather));
      store.put(shard, made);
      return made;
    }
  }

  /** The shards that others are changed copies of. */
  record Origin(Loader loader, Partitions.Mapper<Shard> mapper) implements Serializable {}

  /** What has moved away from each executor, to be removed from all these stores. */
  record Departures(Map<String, BitSet> byExecutor, List<ShardStore> stores)
      implements Serializable {}

  /** A shard that ran away from its home. */
  private record Stray(int shard, String executor) implements Serializable {}

  /** A task's shards, each with the partition of its bucket. */
  private record Group(
      int index, @Nullable String home, List<Integer> shards, List<Partition> buckets)
      implements Partition {}

  private final RDD<byte[]> buckets;
  private final int splits;
  private final Sharding sharding;
  private final Loader loader;
  private final Departures departures;
  private final CollectionAccumulator<Stray> strays;
  private final transient List<ShardHomes.Assignment> tasks;

  ShardRdd(
      RDD<byte[]> buckets,
      int splits,
      Sharding sharding,
      Loader loader,
      List<ShardHomes.Assignment> tasks,
      Departures departures) {
    super(buckets, ScalaBridge.tag(Visit.class));
    this.buckets = buckets;
    this.splits = splits;
    this.sharding = sharding;
    this.loader = loader;
    this.tasks = tasks;
    this.departures = departures;
    this.strays = buckets.context().collectionAccumulator();
  }

  /** After the job: by shard, the executor that ran it, if that was not its home. */
  Map<Integer, String> strays() {
    Map<Integer, String> found = new HashMap<>();
    strays.value().forEach(stray -> found.put(stray.shard(), stray.executor()));
    return found;
  }

  @Override
  public Partition[] getPartitions() {
    Partition[] parents = buckets.partitions();
    Partition[] groups = new Partition[tasks.size()];
    for (int t = 0; t < groups.length; t++) {
      ShardHomes.Assignment task = tasks.get(t);
      groups[t] =
          new Group(
              t,
              task.home() == null ? null : task.home().id(),
              task.shards(),
              task.shards().stream().map(shard -> parents[shard / splits]).toList());
    }
    return groups;
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    List<Dependency<?>> dependencies = new ArrayList<>();
    dependencies.add(
        new OnPartitions<>(
            buckets,
            tasks.stream()
                .map(task -> task.shards().stream().map(shard -> shard / splits).toList())
                .toList()));
    loader.store().shownAs().forEach(rdd -> dependencies.add(new OnPartitions<>(rdd, List.of())));
    return ScalaBridge.list(dependencies);
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    Executor home = tasks.get(partition.index()).home();
    return ScalaBridge.list(home == null ? List.of() : List.of(home.location()));
  }

  /**
   * Results are exact sums, the same for any order of a shard's rows, and fingerprints catch other
   * rows. Left to itself, Spark would give up a job that it has to repeat in part.
   */
  @Override
  public Enumeration.Value getOutputDeterministicLevel() {
    return DeterministicLevel.DETERMINATE();
  }

  @Override
  public scala.collection.Iterator<Visit<Shard>> compute(Partition partition, TaskContext task) {
    Group group = (Group) partition;
    String here = SparkEnv.get().executorId();
    departures.byExecutor().getOrDefault(here, new BitSet()).stream()
        .filter(shard -> !group.shards().contains(shard))
        .forEach(shard -> departures.stores().forEach(store -> store.remove(shard)));
    List<Visit<Shard>> visits = new ArrayList<>();
    for (int i = 0; i < group.shards().size(); i++) {
      int shard = group.shards().get(i);
      Partition bucket = group.buckets().get(i);
      if (!here.equals(group.home())) {
        strays.add(new Stray(shard, here));
      }
      visits.add(
          new Visit<>(
              () -> loader.load(shard, () -> gather(bucket, shard % splits, task)),
              loader.store(),
              shard));
    }
    return ScalaBridge.toScala(visits.iterator());
  }

  private Shard gather(Partition bucket, int split, TaskContext task) {
    return sharding.gather(
        Pieces.decode(ScalaBridge.toJava(buckets.iterator(bucket, task))), split, splits);
  }

  /** Only the driver asks for a task's parents. */
  private static final class OnPartitions<T> extends NarrowDependency<T> {
    private static final long serialVersionUID = 1L;

    private final transient List<List<Integer>> byTask;

    OnPartitions(RDD<T> rdd, List<List<Integer>> byTask) {
      super(rdd);
      this.byTask = byTask;
    }

    @Override
    public Seq<Object> getParents(int task) {
      return ScalaBridge.list(task < byTask.size() ? byTask.get(task) : List.of());
    }
  }
}
