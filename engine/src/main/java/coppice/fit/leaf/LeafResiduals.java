package coppice.fit.leaf;

import coppice.base.math.ValueBuckets;
import coppice.fit.dataset.Block;
import coppice.fit.histogram.NodeRows;
import coppice.fit.shardstate.ActiveShard;
import coppice.fit.shardstate.TreeState;
import coppice.fit.tree.GrownTree;
import java.io.Serializable;
import java.util.stream.Stream;

/**
 * Sketches the {@link Residuals} of each leaf of a tree that has just grown.
 *
 * @param leaves their numbers in the {@link NodeRows}
 * @param weightScale turns the rows' weights into integers
 */
public record LeafResiduals(int output, int[] leaves, double weightScale) implements Serializable {
  /** Residuals of either sign that span 30 powers of two are then told apart to 12%. */
  private static final int BUCKETS = 512;

  /** Sampling by gradient raises the weights, whose sum then only expects to stay the same. */
  private static final double HEADROOM = 16;

  public static LeafResiduals of(GrownTree grown, int output, double weightScale) {
    return new LeafResiduals(output, grown.leafIds(), weightScale / HEADROOM);
  }

  public long resultBytes() {
    return ValueBuckets.bytes(BUCKETS) * leaves.length;
  }

  public ValueBuckets[] on(ActiveShard active) {
    ValueBuckets[] sketches =
        Stream.generate(() -> new ValueBuckets(BUCKETS))
            .limit(leaves.length)
            .toArray(ValueBuckets[]::new);
    TreeState trees = active.trees();
    active.catchUp();
    active.workers.forEach(
        leaves.length,
        (leaf, worker) -> {
          for (int b = 0; b < active.trainingBlocks(); b++) {
            Block block = active.shard.training().get(b);
            int tree = active.setup.channels().treeOf(output);
            NodeRows rows = trees.rows[b][tree];
            double[] labels = block.labelsOf(output);
            double[] margins = active.state.margins[b][output];
            float[] chances = trees.chances[b][tree];
            for (int i = rows.start(leaves[leaf]); i < rows.end(leaves[leaf]); i++) {
              int row = rows.ids()[i];
              double weight = block.weight(row) / (chances.length == 0 ? 1 : chances[row]);
              if (!Double.isNaN(labels[row])) {
                sketches[leaf].add(labels[row] - margins[row], Math.round(weight * weightScale), 1);
              }
            }
          }
        });
    return sketches;
  }
}
