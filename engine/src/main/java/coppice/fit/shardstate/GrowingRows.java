package coppice.fit.shardstate;

import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.ColumnCache;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.HistogramBatch;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.NodeRows;
import coppice.fit.histogram.SmallNode;
import coppice.fit.tree.NewtonLeaves;
import coppice.fit.tree.NodeQuery;
import coppice.fit.tree.NodeSplit;
import coppice.fit.tree.TreePlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The blocks on which trees grow, in one JVM: those of a shard, or of a sample.
 *
 * @param columns by block, the slots of a {@link ColumnCache}
 * @param scratches by worker
 */
public record GrowingRows(
    TaskSetup setup,
    List<Block> blocks,
    TreeState state,
    byte[][][] columns,
    Workers workers,
    List<Scratch> scratches) {

  /** Divides the rows of nodes between their children. */
  public void divide(List<NodeSplit> splits) {
    BinSplit[] tests =
        splits.stream()
            .map(split -> new BinSplit(split.split(), setup.scheme()))
            .toArray(BinSplit[]::new);
    workers.forEach(
        blocks.size(),
        (b, worker) -> {
          ColumnCache block = new ColumnCache(blocks.get(b), columns[b]);
          int[] scratch = scratches.get(worker).ids(blocks.get(b));
          for (int s = 0; s < tests.length; s++) {
            NodeSplit split = splits.get(s);
            state.rows[b][split.output()].split(
                block, split.node(), tests[s], split.left(), scratch);
          }
        });
  }

  public long[] sizes(List<NodeQuery> nodes) {
    long[] sizes = new long[nodes.size()];
    for (NodeRows[] block : state.rows) {
      for (int n = 0; n < sizes.length; n++) {
        NodeRows rows = block[setup.channels().treeOf(nodes.get(n).tree().output())];
        sizes[n] += rows.end(nodes.get(n).id()) - rows.start(nodes.get(n).id());
      }
    }
    return sizes;
  }

  public HistogramBatch histograms(List<NodeQuery> nodes, Histograms.Sink early) {
    Histograms.Tree[] trees = new Histograms.Tree[setup.channels().measured()];
    List<Histograms.Request> requests = new ArrayList<>();
    for (NodeQuery node : nodes) {
      int output = node.tree().output();
      if (trees[output] == null) {
        trees[output] = state.toSum(node.tree(), setup.search(), blocks, workers);
      }
      requests.add(
          new Histograms.Request(
              node.id(),
              trees[output],
              early.equals(Histograms.Sink.NONE) ? -1 : node.tree().lightRows()));
    }
    long[][] sums =
        Histograms.build(
            blocks,
            requests,
            workers,
            scratches.stream().map(scratch -> scratch.kernel).toList(),
            setup.pool(),
            early);
    return HistogramBatch.of(sums, requests, setup.pool());
  }

  /**
   * Each output's pairs are read in their own order, since they are too many for the cache. Rows
   * that were not drawn go to a spare leaf.
   */
  public long[] sums(NewtonLeaves asked) {
    int[] leaves = asked.leaves();
    int[][] places = new int[blocks.size()][];
    workers.forEach(
        places.length,
        (b, worker) -> {
          NodeRows rows = state.rows[b][setup.channels().treeOf(asked.outputs()[0])];
          places[b] = new int[blocks.get(b).rows()];
          Arrays.fill(places[b], 2 * leaves.length);
          for (int leaf = 0; leaf < leaves.length; leaf++) {
            for (int i = rows.start(leaves[leaf]); i < rows.end(leaves[leaf]); i++) {
              places[b][rows.ids()[i]] = 2 * leaf;
            }
          }
        });
    long[] sums = new long[asked.size()];
    workers.forEach(
        asked.outputs().length,
        (i, worker) -> {
          long[] own = new long[2 * leaves.length + 2];
          for (int b = 0; b < places.length; b++) {
            add(
                state.pairs[b][setup.channels().firstOutput() + asked.outputs()[i]],
                places[b],
                asked.scales()[i][0],
                asked.scales()[i][1],
                own);
          }
          System.arraycopy(own, 0, sums, 2 * i * leaves.length, 2 * leaves.length);
        });
    return sums;
  }

  private static void add(
      float[] pairs, int[] places, double ofGradient, double ofHessian, long[] sums) {
    for (int row = 0; row < places.length; row++) {
      sums[places[row]] += (long) (pairs[2 * row] * ofGradient);
      sums[places[row] + 1] += (long) (pairs[2 * row + 1] * ofHessian);
    }
  }

  /** Loads each of the nodes on some worker, and hands it to the visitor there. */
  public void visitSmall(List<NodeQuery> nodes, SmallNode.Visitor visitor) {
    Block[] all = blocks.toArray(Block[]::new);
    workers.forEach(
        nodes.size(),
        (n, worker) -> {
          TreePlan tree = nodes.get(n).tree();
          SmallNode small = scratches.get(worker).smallNode;
          small.load(
              all,
              state.rowsOf(tree.output()),
              state.pairsOf(tree.output()),
              tree.quantizer(),
              nodes.get(n).id());
          visitor.visit(n, small, worker);
        });
  }
}
