package coppice.fit.execution;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Partitions of which any number of fits have a view. A view has working state of its own but no
 * copy of the rows, and the tasks of all views can share a job; see {@link Lockstep}.
 *
 * <p>The back end keeps one state beside each partition, which has a slot for each view. Every job
 * names the views that are open, and the other slots are dropped.
 */
public final class Views<P> extends Forwarding<P> {
  /** Past this many bytes of results, a job of their own adds little to their cost. */
  private static final long MOST_SHARED_BYTES = 64 << 20;

  private static final AtomicLong SLOTS = new AtomicLong();

  /** The back end's partitions, which are closed with their last view. */
  private static final class Stored<P> {
    final Partitions<P> partitions;
    final Set<Long> open = new HashSet<>();

    /** By the digest of what made them, so that fits of one fold share its copy. */
    final Map<String, Stored<P>> copies = new HashMap<>();

    Stored(Partitions<P> partitions) {
      this.partitions = partitions;
    }
  }

  private final Stored<P> stored;
  private final Chain<P> mappers;
  private final long slot = SLOTS.incrementAndGet();

  /** The part of what one job may bring to the driver that this view's sample may take. */
  private double sampleShare = 1;

  private Views(Stored<P> stored, Chain<P> mappers) {
    super(stored.partitions);
    this.stored = stored;
    this.mappers = mappers;
    stored.open.add(slot);
  }

  /** In one JVM a job costs nothing, and {@link #map} copies only what its mapper does. */
  public static <P> Partitions<P> of(Partitions<P> partitions) {
    return partitions.isSingleAndLocal()
        ? partitions
        : new Views<>(new Stored<>(partitions), new Chain<>(List.of()));
  }

  @Override
  public Partitions<P> view(Mapper<P> mapper) {
    return new Views<>(stored, mappers.then(mapper));
  }

  @Override
  public Partitions<P> map(String name, Mapper<P> mapper) {
    Chain<P> all = mappers.then(mapper);
    stored.copies.values().removeIf(copy -> copy.open.isEmpty());
    return new Views<>(
        stored.copies.computeIfAbsent(
            Serial.digest(all), any -> new Stored<>(stored.partitions.map(name, all))),
        new Chain<>(List.of()));
  }

  @Override
  public <R extends Serializable> R run(Task<P, R> task) {
    Request<P, R> request = new Request<>(this, task);
    Lockstep.submit(request);
    if (request.failure != null) {
      throw Lockstep.<RuntimeException>thrown(request.failure);
    }
    return requireNonNull(request.result);
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> runBySlices(
      SlicedTask<P, R, A> task) {
    return stored.partitions.runBySlices(
        new SharedJob.Sliced<>(task, slot, mappers, Set.copyOf(stored.open)));
  }

  /** A task that waits for its job. */
  static final class Request<P, R extends Serializable> {
    private final Views<P> view;
    private final Task<P, R> task;
    private @Nullable R result;
    private @Nullable Throwable failure;

    private Request(Views<P> view, Task<P, R> task) {
      this.view = view;
      this.task = task;
    }

    boolean isAnswered() {
      return result != null || failure != null;
    }

    private boolean hasRows() {
      return task.result() == Task.Result.OWN_ROWS;
    }

    private double shareOfAJob() {
      return hasRows()
          ? view.sampleShare
          : (double) task.resultBytes()
              / (double) Math.min(MOST_SHARED_BYTES, view.memory().task() / 4);
    }

    /** Runs this with as many of the others as fit, and takes those from the list. */
    @SuppressWarnings("unchecked") // They are of the same partitions, and each gets its own result.
    private void runWith(List<Request<?, ?>> others) {
      List<Request<P, Serializable>> job =
          new ArrayList<>(List.of((Request<P, Serializable>) this));
      double share = shareOfAJob();
      for (Request<?, ?> other : others) {
        if (other.view.stored.equals(view.stored)
            && other.hasRows() == hasRows()
            && share + other.shareOfAJob() <= 1) {
          share += other.shareOfAJob();
          job.add((Request<P, Serializable>) other);
        }
      }
      others.removeAll(job);
      try {
        Serializable[] results =
            view.stored.partitions.run(
                new SharedJob<>(
                    job.stream()
                        .map(own -> new SharedJob.Item<>(own.task, own.view.slot, own.view.mappers))
                        .toList(),
                    Set.copyOf(view.stored.open)));
        for (int i = 0; i < results.length; i++) {
          job.get(i).result = results[i];
        }
      } catch (Throwable thrown) {
        job.forEach(own -> own.failure = thrown);
      }
    }
  }

  /** Answers them all, in few jobs. */
  static void answer(List<Request<?, ?>> requests) {
    List<Request<?, ?>> waiting = new ArrayList<>(requests);
    while (!waiting.isEmpty()) {
      waiting.remove(0).runWith(waiting);
    }
  }

  @Override
  public TreeRoute route(TreeLoad load) {
    TreeRoute route = stored.partitions.route(load);
    return new TreeRoute(
        limited(route.sampleLimit(), load),
        route.statisticsApart(),
        route.slices(),
        route.earlyRoots());
  }

  @Override
  public long roomForSample(TreeLoad load) {
    return limited(super.roomForSample(load), load);
  }

  /**
   * Among other fits, a sample may be only twice as large as expected, so that several fit a job.
   */
  private long limited(long room, TreeLoad load) {
    long limit = Lockstep.isOn() ? Math.min(room, 2 * load.sampleBytes() + (1 << 20)) : room;
    sampleShare = limit <= 0 ? 1 : (double) limit / (double) room;
    return limit;
  }

  @Override
  public void close() {
    if (stored.open.remove(slot) && stored.open.isEmpty()) {
      stored.partitions.close();
    }
  }

  private record Chain<P>(List<Mapper<P>> mappers) implements Mapper<P> {
    Chain<P> then(Mapper<P> next) {
      return new Chain<>(Stream.concat(mappers.stream(), Stream.of(next)).toList());
    }

    @Override
    public P apply(P partition) {
      P mapped = partition;
      for (Mapper<P> mapper : mappers) {
        mapped = mapper.apply(mapped);
      }
      return mapped;
    }
  }
}
