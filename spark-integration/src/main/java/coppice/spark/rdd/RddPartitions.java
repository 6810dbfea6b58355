package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.seam.Partitions;
import coppice.seam.Shared;
import coppice.seam.SlicedTask;
import coppice.seam.Task;
import coppice.seam.Workers;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.PairFlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Partitions as an RDD that has one parcel in each. */
final class RddPartitions<P> implements Partitions<P> {
  private final Cluster cluster;
  private final JavaRDD<Parcel> rdd;

  /** Never computed: it lends its id to the blocks of working state. */
  private final JavaRDD<Parcel> state;

  private final Set<Shared<?>> shared = ConcurrentHashMap.newKeySet();

  RddPartitions(Cluster cluster, JavaRDD<Parcel> rdd) {
    this.cluster = cluster;
    this.rdd = rdd;
    this.state = cluster.spark().emptyRDD();
  }

  /**
   * Partitions that are computed once and then stay in memory, or on disk where memory is short.
   */
  static <P> RddPartitions<P> cached(Cluster cluster, String name, JavaRDD<Parcel> rdd) {
    return new RddPartitions<>(
        cluster, rdd.setName("Coppice " + name).persist(StorageLevel.MEMORY_AND_DISK()));
  }

  @Override
  public <R extends Serializable> R run(Task<P, R> task) {
    return Jobs.named(
        rdd.context(),
        task.name(),
        () -> {
          JavaRDD<Parcel> results =
              rdd.wrapRDD(Jobs.map(rdd.rdd(), new Run<>(task, state.id(), task.resultBytes())));
          int count = rdd.getNumPartitions();
          long bytes = task.resultBytes();
          Merge<R> merge = new Merge<>(task::merge);
          Parcel merged =
              cluster.mergesDirectly(count, bytes)
                  ? Jobs.collect(results.rdd()).stream().reduce(new Parcel(), merge::call)
                  : results.treeAggregate(
                      new Parcel(),
                      merge,
                      merge,
                      cluster.treeDepth(count, bytes),
                      cluster.finishesOnExecutor(count, bytes));
          return merged.<R>open();
        });
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> run(SlicedTask<P, R, A> task) {
    return Jobs.named(
        rdd.context(),
        task.name(),
        () -> {
          // Grouping, unlike reduceByKey, neither holds nor measures all of a partition's slices at
          // once.
          JavaRDD<Parcel> answers =
              rdd.mapPartitionsToPair(new Slice<>(task, state.id()))
                  .partitionBy(new HashPartitioner(task.slices()))
                  .mapPartitions(new Finish<>(task));
          return Jobs.collect(answers.rdd()).stream().map(Parcel::<A>open).toList();
        });
  }

  @Override
  public boolean prefersSlices(long resultBytes) {
    return cluster.mergesBySlice(rdd.getNumPartitions(), resultBytes);
  }

  @Override
  public long taskMemory() {
    return cluster.taskMemory();
  }

  @Override
  public Partitions<P> map(String name, Mapper<P> mapper) {
    Jobs.Work work =
        partition ->
            Parcel.attempt(
                () ->
                    Parcel.of(
                        requireNonNull(mapper.apply(partition.<P>open())),
                        partition.estimatedSize()));
    return cached(cluster, name, rdd.wrapRDD(Jobs.map(rdd.rdd(), work)));
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    Shared<T> handle =
        new Sent<>(
            cluster.spark().broadcast(Parcel.of(value, Codec.encode(value, false).length)), shared);
    shared.add(handle);
    return handle;
  }

  @Override
  public Workers workers() {
    return cluster.workers();
  }

  /** Unpersisting waits for running tasks, so none can leave state after the state is removed. */
  @Override
  public void close() {
    if (rdd.context().isStopped()) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    if (rdd.getStorageLevel().isValid()) {
      release(rdd);
      release(state);
    }
    List.copyOf(shared).forEach(Shared::close);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** An executor that does not answer has lost its blocks anyway, and must not cost the model. */
  private static void release(JavaRDD<Parcel> blocks) {
    try {
      blocks.unpersist(true);
    } catch (Exception lost) {
      blocks.unpersist(false);
    }
  }

  private static final class Sent<T> implements Shared<T> {
    private static final long serialVersionUID = 1L;

    private final Broadcast<Parcel> broadcast;
    private final transient Set<Shared<?>> open;

    Sent(Broadcast<Parcel> broadcast, Set<Shared<?>> open) {
      this.broadcast = broadcast;
      this.open = open;
    }

    @Override
    public T get() {
      return broadcast.value().open();
    }

    @Override
    public void close() {
      if (open.remove(this) && SparkEnv.get() != null) {
        broadcast.destroy();
      }
    }
  }

  private record Run<P, R extends Serializable>(Task<P, R> task, int stateId, long resultBytes)
      implements Jobs.Work {
    @Override
    public Parcel on(Parcel partition) {
      try (ExecutorSite site = new ExecutorSite(stateId)) {
        return Parcel.attempt(() -> Parcel.ofResult(task.run(partition.open(), site), resultBytes));
      }
    }
  }

  private interface Merger<R> extends BinaryOperator<R>, Serializable {}

  private record Merge<R>(Merger<R> values) implements Function2<Parcel, Parcel, Parcel> {
    @Override
    public Parcel call(Parcel a, Parcel b) {
      return a.merge(b, values);
    }
  }

  private record Slice<P, R extends Serializable>(SlicedTask<P, R, ?> task, int stateId)
      implements PairFlatMapFunction<Iterator<Parcel>, Integer, Parcel> {
    @Override
    public Iterator<Tuple2<Integer, Parcel>> call(Iterator<Parcel> partition) {
      IntFunction<Parcel> slices = slices(partition.next());
      return IntStream.range(0, task.slices())
          .mapToObj(slice -> new Tuple2<>(slice, slices.apply(slice)))
          .iterator();
    }

    private IntFunction<Parcel> slices(Parcel partition) {
      try (ExecutorSite site = new ExecutorSite(stateId)) {
        IntFunction<R> results = task.run(partition.open(), site);
        return slice -> Parcel.ofResult(results.apply(slice), 0);
      } catch (BadInputException mistake) {
        return slice -> Parcel.ofMistake(mistake);
      }
    }
  }

  private record Finish<R extends Serializable>(SlicedTask<?, R, ?> task)
      implements FlatMapFunction<Iterator<Tuple2<Integer, Parcel>>, Parcel> {
    @Override
    public Iterator<Parcel> call(Iterator<Tuple2<Integer, Parcel>> parts) {
      Parcel merged = new Parcel();
      while (parts.hasNext()) {
        merged = merged.merge(parts.next()._2(), task::merge);
      }
      Parcel whole = merged;
      return List.of(
              Parcel.attempt(
                  () ->
                      Parcel.ofResult(task.finish(TaskContext.getPartitionId(), whole.open()), 0)))
          .iterator();
    }
  }
}
