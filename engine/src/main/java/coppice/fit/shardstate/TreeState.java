package coppice.fit.shardstate;

import coppice.fit.dataset.Block;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.GradientStats;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.NodeRows;
import coppice.fit.histogram.Quantizer;
import coppice.fit.objective.Channels;
import coppice.fit.tree.SplitContext;
import coppice.fit.tree.TreePlan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What trees need to grow on some blocks. Arrays go by block, then {@link Channels channel} or
 * tree, then row.
 */
public final class TreeState implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each row's gradient and then its hessian. */
  public final float[][][] pairs;

  /** Each drawn row's chance to be drawn; empty unless the leaves need it. */
  public final float[][][] chances;

  public final NodeRows[][] rows;

  /** By output and then block, the growing tree's packed integers; empty where memory is short. */
  private final long[][][] packed;

  /** By output, what has packed the present pairs, if anything has. */
  private final @Nullable Quantizer[] packedBy;

  private final Channels channels;
  private final boolean copiesLanes;

  /** By output. */
  private transient @Nullable List<DrawnLanes> drawnLanes;

  public TreeState(float[][][] pairs, Channels channels, CacheBudget budget) {
    this.pairs = pairs;
    this.channels = channels;
    copiesLanes = budget.forLanes();
    packed = new long[budget.forPacked() ? channels.measured() : 0][pairs.length][0];
    packedBy = new Quantizer[channels.measured()];
    chances = new float[pairs.length][channels.trees()][0];
    rows = new NodeRows[pairs.length][channels.trees()];
    for (int b = 0; b < rows.length; b++) {
      int size = pairs[b][0].length / 2;
      Arrays.setAll(rows[b], tree -> new NodeRows(size));
    }
  }

  /** Must be called when the pairs change. */
  public void forgetPacked() {
    Arrays.fill(packedBy, null);
  }

  /** Adds the pairs of a block's drawn rows to the sizes of each measured channel. */
  public void measure(int b, List<GradientStats> sizes) {
    for (int c = 0; c < sizes.size(); c++) {
      NodeRows drawn = rows[b][channels.treeOf(c)];
      sizes.get(c).add(pairs[b][c], drawn.ids(), drawn.end(0));
    }
  }

  /** The channels of a block that a tree grows from. */
  public float[][] pairsOfTree(int b, int tree) {
    return channels.isVector() ? pairs[b] : new float[][] {pairs[b][tree]};
  }

  /** By block, the nodes' rows in a channel's tree. */
  NodeRows[] rowsOf(int output) {
    NodeRows[] own = new NodeRows[rows.length];
    for (int b = 0; b < own.length; b++) {
      own[b] = rows[b][channels.treeOf(output)];
    }
    return own;
  }

  /** By block, the gradients and hessians of an output. */
  float[][] pairsOf(int output) {
    float[][] own = new float[pairs.length][];
    for (int b = 0; b < own.length; b++) {
      own[b] = pairs[b][output];
    }
    return own;
  }

  /** All that the histograms of a planned tree are summed from. */
  Histograms.Tree toSum(TreePlan plan, SplitContext search, List<Block> blocks, Workers workers) {
    NodeRows[] ownRows = rowsOf(plan.output());
    float[][] ownPairs = pairsOf(plan.output());
    if (drawnLanes == null) {
      drawnLanes =
          Stream.generate(() -> new DrawnLanes(copiesLanes)).limit(channels.trees()).toList();
    }
    DrawnLanes lanes =
        drawnLanes.get(search.settings().drawsByTree() ? channels.treeOf(plan.output()) : 0);
    lanes.draw(search, plan, blocks, workers);
    return new Histograms.Tree(
        ownRows,
        ownPairs,
        packed(plan, ownRows, ownPairs, workers),
        plan.quantizer(),
        lanes.columns(),
        lanes.byBlock());
  }

  /**
   * By block, the packed integers of all rows. Empty if each level is to pack its own rows, which
   * is cheaper when the tree has drawn only a few.
   */
  private long[][] packed(TreePlan plan, NodeRows[] ownRows, float[][] ownPairs, Workers workers) {
    if (!plan.quantizer().packed()
        || packed.length == 0
        || ownRows.length == 0
        || 4L * ownRows[0].end(0) < ownPairs[0].length) {
      return new long[0][];
    }
    long[][] own = packed[plan.output()];
    if (!plan.quantizer().equals(packedBy[plan.output()])) {
      workers.forEach(
          own.length,
          (b, worker) -> {
            own[b] = own[b].length == 0 ? new long[ownPairs[b].length / 2] : own[b];
            plan.quantizer().pack(ownPairs[b], own[b]);
          });
      packedBy[plan.output()] = plan.quantizer();
    }
    return own;
  }

  long bytes() {
    long bytes = drawnLanes == null ? 0 : drawnLanes.stream().mapToLong(DrawnLanes::bytes).sum();
    bytes += Arrays.stream(packed).flatMap(Arrays::stream).mapToLong(own -> 8L * own.length).sum();
    for (int b = 0; b < pairs.length; b++) {
      bytes +=
          4L * pairs[b][0].length * channels.count()
              + (2L * pairs[b][0].length + 4L * chances[b][0].length) * channels.trees();
    }
    return bytes;
  }
}
