package coppice.spark.rdd;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.Task;
import coppice.fit.execution.TreeLoad;
import coppice.fit.execution.TreeRoute;
import coppice.fit.execution.Workers;
import coppice.spark.rdd.JobSource.Visit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Runs each task as a Spark job, and merges its results: on the driver, in a tree, or by slice. */
final class RddPartitions<P> implements Partitions<P> {
  /** Summing on executors pauses while it has cost more repeated jobs than this allows. */
  private static final int FREE_MISSES = 2;

  private static final int JOBS_PER_MISS = 20;
  private static final int RESULTS_PER_THREAD = 8;

  private final Cluster cluster;
  private final JobSource<P> source;
  private final Set<Shared<?>> shared = ConcurrentHashMap.newKeySet();
  private long summedJobs;
  private int misses;

  RddPartitions(Cluster cluster, JobSource<P> source) {
    this.cluster = cluster;
    this.source = source;
  }

  @Override
  public <R extends Serializable> R run(Task<P, R> task) {
    return covered(task, job -> source.run(task.result(), visits -> merged(task, job, visits)));
  }

  private <R extends Serializable> Optional<R> merged(
      Task<P, R> task, @Nullable UUID job, RDD<Visit<P>> visits) {
    RDD<byte[]> results =
        ScalaBridge.mapPartitions(visits, new TaskRuns.Run<>(task, job), ScalaBridge.BYTES);
    for (int width : policy().stages(task, visits.getNumPartitions())) {
      RDD<Tuple2<Integer, byte[]>> addressed =
          ScalaBridge.mapPartitions(results, new TaskRuns.Address(width), Jobs.ADDRESSED);
      results =
          ScalaBridge.mapPartitions(
              Jobs.shuffle(addressed, width), new TaskRuns.Merge<>(task), ScalaBridge.BYTES);
    }
    return mergeHere(Jobs.collect(results), task)
        .filter(sum -> sum.covers(visits.getNumPartitions()))
        .map(Outcome::open);
  }

  /** Each of the driver's threads takes large results from the queue, and adds them to its own. */
  private <R extends Serializable> Optional<Outcome<R>> mergeHere(
      Iterator<byte[]> results, Task<P, R> task) {
    if (task.result() == Task.Result.SUM) {
      return Outcome.mergeAll(results, task::merge);
    }
    Queue<byte[]> waiting = new ConcurrentLinkedQueue<>();
    results.forEachRemaining(waiting::add);
    Queue<Outcome<R>> sums = new ConcurrentLinkedQueue<>();
    // A further sum of histograms costs an array and an addition, so it must get several results.
    int share = task.result() == Task.Result.OWN_SUM ? RESULTS_PER_THREAD : 1;
    workers()
        .forEach(
            Math.max(1, Math.min(workers().count(), waiting.size() / share)),
            (item, worker) ->
                Outcome.<R>mergeAll(Iterators.untilNull(waiting::poll), task::merge)
                    .ifPresent(sums::add));
    return sums.stream().reduce((a, b) -> a.merge(b, task::merge));
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> runBySlices(
      SlicedTask<P, R, A> task) {
    return covered(task, job -> source.run(task.result(), visits -> answers(task, job, visits)));
  }

  private <R extends Serializable, A extends Serializable> Optional<List<A>> answers(
      SlicedTask<P, R, A> task, @Nullable UUID job, RDD<Visit<P>> visits) {
    RDD<byte[]> slices =
        Jobs.shuffle(
            ScalaBridge.mapPartitions(visits, new TaskRuns.Cut<>(task, job), Jobs.ADDRESSED),
            task.slices());
    TaskRuns.Finish<R> finish =
        new TaskRuns.Finish<>(task, visits.getNumPartitions(), source.store(), source.count());
    List<A> answers = new ArrayList<>();
    Jobs.collect(
            ScalaBridge.mapPartitions(
                new PlacedRdd(slices, source.slots()), finish, ScalaBridge.BYTES))
        .forEachRemaining(bytes -> answers.add(Outcome.<A>decode(bytes).open()));
    return Optional.of(answers).filter(all -> all.size() == task.slices());
  }

  /**
   * Runs a job with {@link ExecutorSums} where they can help, and again without if its results did
   * not cover its tasks. It is given their name for it, or null.
   */
  private <T> T covered(Task<P, ?> task, Function<@Nullable UUID, Optional<T>> job) {
    if (task.result() == Task.Result.OWN_SUM
        && cluster.sharesExecutors()
        && misses <= FREE_MISSES + summedJobs++ / JOBS_PER_MISS) {
      Optional<T> result =
          Jobs.named(cluster.spark(), task.name(), () -> job.apply(UUID.randomUUID()));
      if (result.isPresent()) {
        return result.get();
      }
      misses++;
    }
    return Jobs.named(cluster.spark(), task.name(), () -> job.apply(null)).orElseThrow();
  }

  private MergePolicy policy() {
    return new MergePolicy(cluster, source.count());
  }

  @Override
  public TreeRoute route(TreeLoad load) {
    return policy().route(load);
  }

  @Override
  public Memory memory() {
    return cluster.memory();
  }

  @Override
  public long roomForSample(TreeLoad load) {
    return policy().sampleLimit(load);
  }

  @Override
  public long roomForState() {
    return cluster.slots() * memory().task();
  }

  /** They are shuffled through the disks. */
  @Override
  public long roomForSlices() {
    return Long.MAX_VALUE;
  }

  @Override
  public int slots() {
    return cluster.slots();
  }

  @Override
  public void rebuild() {
    source.rebuild();
  }

  @Override
  public Partitions<P> map(String name, Mapper<P> mapper) {
    return new RddPartitions<>(cluster, source.map(name, mapper));
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    Shared<T> handle = new Tracked<>(Broadcasts.shared(cluster.spark(), value), shared);
    shared.add(handle);
    return handle;
  }

  @Override
  public Workers workers() {
    return cluster.workers();
  }

  @Override
  public void close() {
    Jobs.uninterrupted(
        () -> {
          source.close();
          List.copyOf(shared).forEach(Shared::close);
        });
  }

  /** A shared value that is freed once, by its owner or with the partitions. */
  private static final class Tracked<T> implements Shared<T> {
    private static final long serialVersionUID = 1L;

    private final Shared<T> value;
    private final transient Set<Shared<?>> open;

    Tracked(Shared<T> value, Set<Shared<?>> open) {
      this.value = value;
      this.open = open;
    }

    @Override
    public T get() {
      return value.get();
    }

    @Override
    public void close() {
      if (open.remove(this)) {
        Jobs.uninterrupted(value::close);
      }
    }
  }
}
