package coppice.spark.rdd;

import coppice.error.BadInputException;
import coppice.seam.Partitions;
import coppice.seam.Shared;
import coppice.seam.SlicedTask;
import coppice.seam.Task;
import coppice.seam.Workers;
import coppice.spark.rdd.JobSource.Visit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;

/** Runs each task as a Spark job, and merges its results: on the driver, in a tree, or by slice. */
final class RddPartitions<P> implements Partitions<P> {
  private final Cluster cluster;
  private final JobSource<P> source;
  private final Set<Shared<?>> shared = ConcurrentHashMap.newKeySet();

  RddPartitions(Cluster cluster, JobSource<P> source) {
    this.cluster = cluster;
    this.source = source;
  }

  @Override
  public <R extends Serializable> R run(Task<P, R> task) {
    return Jobs.named(
        cluster.spark(),
        task.name(),
        () -> {
          Iterator<byte[]> results =
              source.run(
                  visits ->
                      Jobs.collect(
                          mergedEnough(
                              ScalaBridge.mapPartitions(visits, new Run<>(task), ScalaBridge.BYTES),
                              task)));
          return Outcome.mergeAll(results, task::merge).open();
        });
  }

  /** Merges on executors, level by level, until the driver can take what is left. */
  private <R extends Serializable> RDD<byte[]> mergedEnough(RDD<byte[]> results, Task<P, R> task) {
    int count = results.getNumPartitions();
    long bytes = task.resultBytes();
    if (cluster.mergesDirectly(count, bytes)) {
      return results;
    }
    int fanIn =
        Math.max(2, (int) Math.ceil(Math.pow(count, 1.0 / cluster.treeDepth(count, bytes))));
    RDD<byte[]> level = results;
    // A further level must spare the driver more results than it has tasks.
    for (int left = count; left > fanIn + Math.ceil((double) left / fanIn); left /= fanIn) {
      level = mergeInto(level, left / fanIn, task);
    }
    return cluster.finishesOnExecutor(count, bytes) && level.getNumPartitions() > 1
        ? mergeInto(level, 1, task)
        : level;
  }

  private static <R extends Serializable> RDD<byte[]> mergeInto(
      RDD<byte[]> results, int partitions, Task<?, R> task) {
    RDD<Tuple2<Integer, byte[]>> addressed =
        ScalaBridge.mapPartitions(
            results,
            own ->
                Iterators.map(
                    own, bytes -> new Tuple2<>(TaskContext.getPartitionId() % partitions, bytes)),
            Jobs.ADDRESSED);
    return ScalaBridge.mapPartitions(
        Jobs.shuffle(addressed, partitions),
        arrived -> List.of(Outcome.mergeAll(arrived, task::merge).encode()).iterator(),
        ScalaBridge.BYTES);
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> run(SlicedTask<P, R, A> task) {
    Iterator<byte[]> encoded =
        Jobs.named(
            cluster.spark(),
            task.name(),
            () ->
                source.run(
                    visits ->
                        Jobs.collect(
                            ScalaBridge.mapPartitions(
                                Jobs.shuffle(
                                    ScalaBridge.mapPartitions(
                                        visits, new Slice<>(task), Jobs.ADDRESSED),
                                    task.slices()),
                                new Finish<>(task),
                                ScalaBridge.BYTES))));
    List<A> answers = new ArrayList<>();
    encoded.forEachRemaining(bytes -> answers.add(Outcome.<A>decode(bytes).open()));
    return answers;
  }

  @Override
  public boolean prefersSlices(long resultBytes) {
    return cluster.mergesBySlice(source.count(), resultBytes);
  }

  @Override
  public Memory memory() {
    return cluster.memory();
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

  /** One result for all of a Spark task's partitions. */
  private record Run<P, R extends Serializable>(Task<P, R> task)
      implements ScalaBridge.PartitionFunction<Visit<P>, byte[]> {
    @Override
    public Iterator<byte[]> apply(Iterator<Visit<P>> visits) {
      byte[] first = on(visits.next()).encode();
      if (!visits.hasNext()) {
        return List.of(first).iterator();
      }
      // Merging changes its arguments, so it gets copies; see Task#run.
      Outcome<R> rest =
          Outcome.mergeAll(Iterators.map(visits, visit -> on(visit).encode()), task::merge);
      return List.of(rest.merge(Outcome.decode(first), task::merge).encode()).iterator();
    }

    private Outcome<R> on(Visit<P> visit) {
      try (ExecutorSite site = new ExecutorSite(visit)) {
        return Outcome.attempt(() -> task.run(visit.partition().get(), site));
      }
    }
  }

  /** Makes and encodes one slice at a time. */
  private record Slice<P, R extends Serializable>(SlicedTask<P, R, ?> task)
      implements ScalaBridge.PartitionFunction<Visit<P>, Tuple2<Integer, byte[]>> {
    @Override
    public Iterator<Tuple2<Integer, byte[]>> apply(Iterator<Visit<P>> visits) {
      return Iterators.flatMap(
          visits,
          visit -> {
            IntFunction<Outcome<R>> slices = slices(visit);
            return Iterators.map(
                IntStream.range(0, task.slices()).iterator(),
                slice -> new Tuple2<>(slice, slices.apply(slice).encode()));
          });
    }

    private IntFunction<Outcome<R>> slices(Visit<P> visit) {
      try (ExecutorSite site = new ExecutorSite(visit)) {
        IntFunction<R> results = task.run(visit.partition().get(), site);
        return slice -> Outcome.of(results.apply(slice));
      } catch (BadInputException mistake) {
        return slice -> Outcome.ofMistake(mistake);
      }
    }
  }

  private record Finish<R extends Serializable>(SlicedTask<?, R, ?> task)
      implements ScalaBridge.PartitionFunction<byte[], byte[]> {
    @Override
    public Iterator<byte[]> apply(Iterator<byte[]> parts) {
      Outcome<R> whole = Outcome.mergeAll(parts, task::merge);
      int slice = TaskContext.getPartitionId();
      return List.of(Outcome.attempt(() -> task.finish(slice, whole.open())).encode()).iterator();
    }
  }
}
