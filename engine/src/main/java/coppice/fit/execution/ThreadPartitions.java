package coppice.fit.execution;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Partitions in this JVM. Several partitions get a thread each; a single one gets all the threads,
 * which spares the copies of a result that a merge needs.
 */
public final class ThreadPartitions<P> implements Partitions<P> {
  /** A larger share of the rows costs more to copy than the copy saves. */
  private static final double MOST_COPIED = 0.25;

  private final List<P> partitions;
  private final List<LocalEnvironment> environments;
  private final Workers workers;
  private final Runnable beforeTask;

  /** The thread that waits for the latest task. */
  private volatile Thread caller = Thread.currentThread();

  /** The workers stay the caller's to close. */
  public ThreadPartitions(List<P> partitions, Workers workers) {
    this(partitions, workers, () -> {});
  }

  /** {@code beforeTask} may throw to stop the work. */
  public ThreadPartitions(List<P> partitions, Workers workers, Runnable beforeTask) {
    this.beforeTask = beforeTask;
    this.partitions = List.copyOf(partitions);
    this.workers = workers;
    this.environments =
        partitions.stream()
            .map(p -> new LocalEnvironment(partitions.size() == 1 ? workers : Workers.SERIAL))
            .toList();
  }

  @Override
  public <R extends Serializable> R run(Task<P, R> task) {
    return fold(p -> task.run(partitions.get(p), environments.get(p)), task::merge);
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> runBySlices(
      SlicedTask<P, R, A> task) {
    List<R> slices = task.cut(run(task));
    AtomicReferenceArray<A> answers = new AtomicReferenceArray<>(slices.size());
    workers.forEach(
        slices.size(),
        (s, worker) ->
            answers.set(s, task.finish(s, slices.get(s), new LocalEnvironment(Workers.SERIAL))));
    return IntStream.range(0, slices.size()).mapToObj(answers::get).toList();
  }

  /** Merges results as they come, so that at most one for each thread is alive. */
  private <R> R fold(IntFunction<R> result, BinaryOperator<R> merge) {
    beforeTask.run();
    caller = Thread.currentThread();
    AtomicReference<@Nullable R> waiting = new AtomicReference<>();
    workers.forEach(
        partitions.size(),
        (p, worker) -> {
          R mine = result.apply(p);
          while (!waiting.compareAndSet(null, mine)) {
            R other = waiting.getAndSet(null);
            mine = other == null ? mine : merge.apply(other, mine);
          }
        });
    return requireNonNull(waiting.get());
  }

  @Override
  public TreeRoute route(TreeLoad load) {
    long limit = memory().driver();
    boolean copies =
        load.sampleBytes() > 0
            && load.sampleBytes() <= limit / 2
            && load.sampleShare() <= MOST_COPIED;
    return new TreeRoute(copies ? limit : 0, false, 0, false);
  }

  @Override
  public boolean isSingleAndLocal() {
    return partitions.size() == 1;
  }

  @Override
  public Memory memory() {
    long eighth = Runtime.getRuntime().maxMemory() / 8;
    return new Memory(eighth, eighth);
  }

  /** Nothing here is ever lost, so there is nothing to make again. */
  @Override
  public void rebuild() {}

  @Override
  public Partitions<P> map(String name, Mapper<P> mapper) {
    return new ThreadPartitions<>(
        partitions.stream().map(mapper::apply).toList(), workers, beforeTask);
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    return Shared.inline(value);
  }

  @Override
  public Workers workers() {
    return workers;
  }

  @Override
  public void close() {
    environments.forEach(environment -> environment.state = null);
  }

  private final class LocalEnvironment implements TaskEnvironment {
    private final Workers workers;
    private @Nullable WorkingState state;

    LocalEnvironment(Workers workers) {
      this.workers = workers;
    }

    @Override
    public Workers workers() {
      return workers;
    }

    @Override
    public Optional<WorkingState> takeState() {
      Optional<WorkingState> taken = Optional.ofNullable(state);
      state = null;
      return taken;
    }

    @Override
    public boolean hasRoomFor(long bytes) {
      return bytes < Runtime.getRuntime().maxMemory() / 5;
    }

    @Override
    public void keepState(WorkingState kept) {
      state = kept;
    }

    @Override
    public void checkCancelled() {
      if (caller.isInterrupted()) {
        throw new CancellationException("the fit was interrupted");
      }
    }
  }
}
