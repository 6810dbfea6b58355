package coppice.fit.leaf;

import coppice.fit.dataset.Block;
import coppice.fit.histogram.Histograms;
import coppice.fit.histogram.NodeRows;
import coppice.fit.objective.Residual;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.TreeState;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.NodeTotals;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sums the targets of a grown tree's leaves in double precision, which the histograms lack. A leaf
 * has four integers: its rows, and its weight, sum and squares, each times a power of two.
 *
 * @param leaves their numbers in the {@link NodeRows}
 */
public record LeafSums(
    Residual residual,
    int round,
    int[] leaves,
    double weightScale,
    double sumScale,
    double squareScale)
    implements Serializable {
  /** {@code weight} and {@code squares} are about those of all the rows. */
  public static LeafSums of(Residual residual, GrownTree grown, double weight, double squares) {

    return new LeafSums(
        residual,
        grown.tree().round(),
        grown.leafIds(),
        scale(weight),
        scale(Math.sqrt(weight * squares)),
        scale(squares));
  }

  /** A bound of 0 may hide targets that are too small for a float. */
  private static double scale(double bound) {
    return Math.scalb(1.0, 60 - Math.getExponent(Math.max(bound, 0x1p-100)));
  }

  public long[] on(ActiveShard active) {
    TreeState trees = active.trees();
    List<long[]> sums =
        active.total(
            1,
            () -> new long[4 * leaves.length],
            (a, b) -> Histograms.add(a, b),
            (b, block, scratch, totals) -> {
              NodeRows rows = trees.rows[b][0];
              for (int leaf = 0; leaf < leaves.length; leaf++) {
                add(
                    block,
                    active.state.margins[b][0],
                    rows.ids(),
                    rows.start(leaves[leaf]),
                    rows.end(leaves[leaf]),
                    totals.get(0),
                    4 * leaf);
              }
            });
    return sums.get(0);
  }

  private void add(
      Block block, double[] margins, int[] ids, int from, int to, long[] sums, int at) {
    sums[at] += to - from;
    for (int i = from; i < to; i++) {
      double weight = block.weight(ids[i]);
      double target = residual.target(block.labels()[ids[i]], margins[ids[i]], round);
      sums[at + 1] += (long) Math.rint(weight * weightScale);
      sums[at + 2] += (long) Math.rint(weight * target * sumScale);
      sums[at + 3] += (long) Math.rint(weight * target * target * squareScale);
    }
  }

  public List<NodeTotals> totals(long[] sums) {
    return IntStream.range(0, leaves.length)
        .mapToObj(
            leaf ->
                new NodeTotals(
                    sums[4 * leaf],
                    (double) sums[4 * leaf + 1] / weightScale,
                    (double) sums[4 * leaf + 2] / sumScale,
                    (double) sums[4 * leaf + 3] / squareScale))
        .toList();
  }
}
