package coppice.spark.rdd;

import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.Task;
import coppice.spark.rdd.JobSource.Visit;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What the executors do in the stages of a {@link Task}. A stage's task may give nothing. */
final class TaskRuns {
  private TaskRuns() {}

  /**
   * One result for all of a Spark task's partitions.
   *
   * @param job if not null, the name under which it joins {@link ExecutorSums}
   */
  record Run<P, R extends Serializable>(Task<P, R> task, @Nullable UUID job)
      implements ScalaBridge.PartitionFunction<Visit<P>, byte[]> {
    @Override
    public Iterator<byte[]> apply(Iterator<Visit<P>> visits) {
      return Iterators.map(handedIn(visits).stream().iterator(), Outcome::encode);
    }

    Optional<Outcome<R>> handedIn(Iterator<Visit<P>> visits) {
      return job == null
          ? Optional.of(onAll(visits))
          : ExecutorSums.run(job, () -> onAll(visits), (a, b) -> a.merge(b, task::merge));
    }

    private Outcome<R> onAll(Iterator<Visit<P>> visits) {
      Outcome<R> sum = on(visits.next());
      boolean copies = task.result() == Task.Result.SUM;
      if (copies && visits.hasNext()) {
        sum = Outcome.decode(sum.encode());
      }
      while (visits.hasNext()) {
        Outcome<R> next = on(visits.next());
        sum = sum.merge(copies ? Outcome.decode(next.encode()) : next, task::merge);
      }
      return sum.covering(TaskContext.getPartitionId());
    }

    private Outcome<R> on(Visit<P> visit) {
      try (ExecutorEnvironment environment =
          new ExecutorEnvironment(visit.store(), visit.index())) {
        return Outcome.attempt(() -> task.run(visit.partition().get(), environment));
      }
    }
  }

  /** Addresses a result to one of so many tasks that merge. */
  record Address(int tasks)
      implements ScalaBridge.PartitionFunction<byte[], Tuple2<Integer, byte[]>> {
    @Override
    public Iterator<Tuple2<Integer, byte[]>> apply(Iterator<byte[]> own) {
      return Iterators.map(own, bytes -> new Tuple2<>(TaskContext.getPartitionId() % tasks, bytes));
    }
  }

  record Merge<R extends Serializable>(Task<?, R> task)
      implements ScalaBridge.PartitionFunction<byte[], byte[]> {
    @Override
    public Iterator<byte[]> apply(Iterator<byte[]> arrived) {
      return Iterators.map(
          Outcome.mergeAll(arrived, task::merge).stream().iterator(), Outcome::encode);
    }
  }

  /** As {@link Run}, with the result cut into slices, each addressed to its number. */
  record Cut<P, R extends Serializable>(SlicedTask<P, R, ?> task, @Nullable UUID job)
      implements ScalaBridge.PartitionFunction<Visit<P>, Tuple2<Integer, byte[]>> {
    @Override
    public Iterator<Tuple2<Integer, byte[]>> apply(Iterator<Visit<P>> visits) {
      List<Outcome<R>> slices =
          new Run<>(task, job).handedIn(visits).map(this::cut).orElse(List.of());
      return Iterators.map(
          IntStream.range(0, slices.size()).iterator(),
          slice -> new Tuple2<>(slice, slices.get(slice).encode()));
    }

    private List<Outcome<R>> cut(Outcome<R> whole) {
      return whole.mistake() != null
          ? Collections.nCopies(task.slices(), whole)
          : task.cut(whole.open()).stream().map(whole::with).toList();
    }
  }

  /**
   * Gives a slice's answer, if what has arrived covers exactly so many tasks.
   *
   * @param store keeps the state of slice s as that of the partition {@code firstIndex + s}
   */
  record Finish<R extends Serializable>(
      SlicedTask<?, R, ?> task, int tasks, @Nullable ShardStore store, int firstIndex)
      implements ScalaBridge.PartitionFunction<byte[], byte[]> {
    @Override
    public Iterator<byte[]> apply(Iterator<byte[]> parts) {
      Optional<Outcome<R>> whole =
          Outcome.<R>mergeAll(parts, task::merge).filter(sum -> sum.covers(tasks));
      if (whole.isEmpty()) {
        return Collections.emptyIterator();
      }
      int slice = TaskContext.getPartitionId();
      try (ExecutorEnvironment environment = new ExecutorEnvironment(store, firstIndex + slice)) {
        return List.of(
                Outcome.attempt(() -> task.finish(slice, whole.get().open(), environment)).encode())
            .iterator();
      }
    }
  }
}
