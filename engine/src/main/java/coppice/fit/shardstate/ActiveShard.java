package coppice.fit.shardstate;

import coppice.fit.dataset.BitPlanes;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Workers;
import coppice.fit.metric.MetricBuffers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A shard with its state, while a task works on it. Changes to the margins are put off until a
 * block is next worked on, so that both happen in one visit to the cache.
 */
public final class ActiveShard {
  /** Work on one block. */
  public interface BlockWork {
    void run(int index, Block block, Scratch scratch);
  }

  /** Work on one block that adds to totals. */
  public interface TotalWork<T> {
    void run(int index, Block block, Scratch scratch, List<T> totals);
  }

  public final TaskSetup setup;
  public final Shard shard;
  public final ShardState state;
  public final Workers workers;
  private final List<Scratch> scratches;
  private final List<BlockWork> deferred = new ArrayList<>();

  /** By block, how much of the deferred work is done. */
  private int[] done;

  public ActiveShard(TaskSetup setup, Shard shard, ShardState state, Workers workers) {
    this.setup = setup;
    this.shard = shard;
    this.state = state;
    this.workers = workers;
    scratches = state.scratches(workers.count());
    done = new int[state.margins.length];
  }

  public int trainingBlocks() {
    return shard.training().size();
  }

  private Block block(int index) {
    return index < trainingBlocks()
        ? shard.training().get(index)
        : shard.validation().get(index - trainingBlocks());
  }

  /**
   * A block with the copies of its columns, which only the thread at work on that block may use.
   */
  ColumnCache columns(int index) {
    return new ColumnCache(block(index), state.columns[index]);
  }

  /** The same with planes, if the block keeps any. */
  Optional<BitPlanes> planes(int index) {
    return state.keepsPlanes(index)
        ? Optional.of(new BitPlanes(block(index), state.planes[index]))
        : Optional.empty();
  }

  public TreeState trees() {
    return state.trees(shard.training(), setup.channels());
  }

  public GrowingRows growing() {
    catchUp();
    return new GrowingRows(setup, shard.training(), trees(), state.columns, workers, scratches);
  }

  /** Has the work done on every block, before any other and before the task ends. */
  void defer(BlockWork work) {
    deferred.add(work);
  }

  /** Does all that is deferred. */
  public void catchUp() {
    int first = 0;
    while (first < done.length && done[first] == deferred.size()) {
      first++;
    }
    int from = first;
    workers.forEach(done.length - from, (b, worker) -> catchUp(from + b, worker));
    deferred.clear();
    done = new int[done.length];
  }

  private void catchUp(int index, int worker) {
    while (done[index] < deferred.size()) {
      deferred.get(done[index]++).run(index, block(index), scratches.get(worker));
    }
  }

  /** A block's margins, for the worker that is at work on it. */
  public double[][] margins(int index, int worker) {
    catchUp(index, worker);
    return state.margins[index];
  }

  /** By block, the margins of the validation or the training rows. */
  public Stream<double[][]> margins(boolean validation) {
    catchUp();
    return validation
        ? Arrays.stream(state.margins).skip(trainingBlocks())
        : Arrays.stream(state.margins).limit(trainingBlocks());
  }

  MetricBuffers metricBuffers(int worker) {
    return scratches.get(worker).metrics;
  }

  public void forTraining(BlockWork work) {
    workers.forEach(
        trainingBlocks(),
        (b, worker) -> {
          catchUp(b, worker);
          work.run(b, block(b), scratches.get(worker));
        });
  }

  /** Runs {@code work} on each training block with its thread's own {@code count} totals. */
  public <T> List<T> total(
      int count, Supplier<T> empty, BiConsumer<T, T> merge, TotalWork<T> work) {
    return ThreadTotals.over(
        trainingBlocks(),
        workers,
        () -> Stream.generate(empty).limit(count).toList(),
        merge,
        (b, worker, totals) -> {
          catchUp(b, worker);
          work.run(b, block(b), scratches.get(worker), totals);
        });
  }
}
