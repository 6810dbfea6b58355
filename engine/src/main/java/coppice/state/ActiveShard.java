package coppice.state;

import coppice.data.Block;
import coppice.data.ColumnCache;
import coppice.data.Shard;
import coppice.histogram.Histograms;
import coppice.histogram.NodeRows;
import coppice.seam.Workers;
import coppice.tree.NodeQuery;
import coppice.tree.TreePlan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A shard with its state, while a task works on it. */
public final class ActiveShard {
  /** Work on one block, with scratch for dividing its rows. */
  interface BlockWork {
    void run(int index, Block block, int[] scratch);
  }

  final Setup setup;
  final Shard shard;
  final ShardState state;
  final Workers workers;

  ActiveShard(Setup setup, Shard shard, ShardState state, Workers workers) {
    this.setup = setup;
    this.shard = shard;
    this.state = state;
    this.workers = workers;
  }

  int trainingBlocks() {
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

  void forTraining(BlockWork work) {
    forFirst(trainingBlocks(), work);
  }

  /** The validation blocks are numbered after the training blocks. */
  void forAll(BlockWork work) {
    forFirst(state.margins.length, work);
  }

  private void forFirst(int blocks, BlockWork work) {
    List<ShardState.Scratch> scratches = state.scratches(workers.count());
    workers.forEach(
        blocks,
        (b, worker) -> {
          Block block = block(b);
          work.run(b, block, scratches.get(worker).idsFor(block));
        });
  }

  /** Runs {@code work} on each training block with its thread's own totals, one for each output. */
  <T> List<T> total(Supplier<T> empty, BiConsumer<T, T> merge, TotalWork<T> work) {
    List<List<T>> byWorker =
        Stream.generate(() -> Stream.generate(empty).limit(setup.outputs()).toList())
            .limit(workers.count())
            .toList();
    workers.forEach(
        trainingBlocks(),
        (b, worker) -> work.run(b, shard.training().get(b), byWorker.get(worker)));
    for (List<T> totals : byWorker.subList(1, byWorker.size())) {
      Measures.mergeEach(byWorker.get(0), totals, merge);
    }
    return byWorker.get(0);
  }

  /** Work on one block that adds to totals. */
  interface TotalWork<T> {
    void run(int index, Block block, List<T> totals);
  }

  long[] sizes(List<NodeQuery> nodes) {
    long[] sizes = new long[nodes.size()];
    for (NodeRows[] block : state.rows) {
      for (int n = 0; n < sizes.length; n++) {
        NodeRows rows = block[nodes.get(n).tree().output()];
        sizes[n] += rows.end(nodes.get(n).id()) - rows.start(nodes.get(n).id());
      }
    }
    return sizes;
  }

  long[][] histograms(List<NodeQuery> nodes, Histograms.Sink early) {
    Histograms.Tree[] trees = new Histograms.Tree[setup.outputs()];
    List<Histograms.Request> requests = new ArrayList<>();
    for (NodeQuery node : nodes) {
      int output = node.tree().output();
      trees[output] = trees[output] == null ? rowsOf(node.tree()) : trees[output];
      requests.add(new Histograms.Request(node.id(), trees[output]));
    }
    return Histograms.build(
        shard.training(), requests, workers, state.kernels(workers.count()), setup.pool(), early);
  }

  /** Packing all rows once beats packing each level's, unless the tree has only a few of them. */
  private long[][] packed(TreePlan plan, NodeRows[] rows, float[][] pairs) {
    if (!plan.quantizer().packed()
        || state.packed.length == 0
        || rows.length == 0
        || 4L * rows[0].end(0) < pairs[0].length) {
      return new long[0][];
    }
    long[][] packed = state.packed[plan.output()];
    if (!state.isPacked[plan.output()]) {
      workers.forEach(
          packed.length,
          (b, worker) -> {
            packed[b] = packed[b].length == 0 ? new long[pairs[b].length / 2] : packed[b];
            plan.quantizer().pack(pairs[b], packed[b]);
          });
      state.isPacked[plan.output()] = true;
    }
    return packed;
  }

  private Histograms.Tree rowsOf(TreePlan plan) {
    NodeRows[] rows = new NodeRows[trainingBlocks()];
    float[][] pairs = new float[rows.length][];
    for (int b = 0; b < rows.length; b++) {
      rows[b] = state.rows[b][plan.output()];
      pairs[b] = state.pairs[b][plan.output()];
    }
    DrawnLanes lanes =
        state.drawnLanes(setup.search().settings().drawsByTree() ? plan.output() : 0);
    lanes.draw(setup.search(), plan, shard.training(), workers);
    return new Histograms.Tree(
        rows, pairs, packed(plan, rows, pairs), plan.quantizer(), lanes.columns(), lanes.byBlock());
  }
}
