package coppice.shardstate;

import coppice.dataset.Block;
import coppice.histogram.NodeRows;
import coppice.math.ValueBuckets;
import coppice.math.ValueBuckets.Bucket;
import coppice.model.Node;
import coppice.model.Tree;
import coppice.tree.GrownTree;
import coppice.tree.Regularizer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives each leaf of a grown tree a quantile of its rows' residuals, from a sketch that merges
 * alike in any order.
 *
 * @param leaves their numbers in the {@link NodeRows}
 * @param weightScale turns the rows' weights into integers
 */
public record LeafQuantiles(int output, int[] leaves, double weightScale) implements Serializable {
  /** Residuals that span 50 powers of two are then told apart to 5%. */
  private static final int BUCKETS = 2048;

  /** Sampling by gradient raises the weights, whose sum then only expects to stay the same. */
  private static final double HEADROOM = 16;

  public static LeafQuantiles of(GrownTree grown, double weightScale) {
    List<Node> nodes = grown.tree().nodes();
    return new LeafQuantiles(
        grown.tree().output(),
        IntStream.range(0, nodes.size())
            .filter(n -> nodes.get(n).isLeaf())
            .map(n -> grown.ids()[n])
            .toArray(),
        weightScale / HEADROOM);
  }

  long resultBytes() {
    return 32L * BUCKETS * leaves.length;
  }

  ValueBuckets[] on(ActiveShard active) {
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
            NodeRows rows = trees.rows[b][output];
            double[] margins = active.state.margins[b][output];
            float[] chances = trees.chances[b][output];
            for (int i = rows.start(leaves[leaf]); i < rows.end(leaves[leaf]); i++) {
              int row = rows.ids()[i];
              double weight = block.weight(row) / (chances.length == 0 ? 1 : chances[row]);
              sketches[leaf].add(
                  block.labels()[row] - margins[row], Math.round(weight * weightScale), 0);
            }
          }
        });
    return sketches;
  }

  static ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
    for (int leaf = 0; leaf < a.length; leaf++) {
      a[leaf].add(b[leaf]);
    }
    return a;
  }

  /** The tree with each leaf at {@code eta} times its quantile, and each branch at their mean. */
  public GrownTree refit(
      GrownTree grown, ValueBuckets[] sketches, double alpha, double eta, Regularizer regularizer) {
    List<Node> nodes = new ArrayList<>(grown.tree().nodes());
    double most = regularizer.maxDeltaStep() > 0 ? regularizer.maxDeltaStep() : Double.MAX_VALUE;
    for (int n = nodes.size() - 1, leaf = leaves.length; n >= 0; n--) {
      Node node = nodes.get(n);
      if (node.isLeaf()) {
        double step =
            quantile(sketches[--leaf].sorted(), alpha, regularizer.lambda() * weightScale);
        nodes.set(n, Node.leaf(eta * Math.max(-most, Math.min(most, step)) + 0.0, node.cover()));
      } else {
        Node left = nodes.get(node.left());
        Node right = nodes.get(node.right());
        double mean = (left.value() * left.cover() + right.value() * right.cover()) / node.cover();
        nodes.set(n, new Node(node.split(), node.left(), mean, node.gain(), node.cover()));
      }
    }
    return new GrownTree(new Tree(grown.tree().round(), output, 1, nodes), grown.ids());
  }

  /**
   * The quantile, moved toward 0 by a weight of {@code lambda} as other losses' leaves are. A leaf
   * of few rows so does not take an outlier's value.
   */
  private static double quantile(List<Bucket> sorted, double alpha, double lambda) {
    double rank = alpha * (double) sorted.stream().mapToLong(Bucket::first).sum();
    double low = at(sorted, rank - lambda);
    double high = at(sorted, rank + lambda);
    return low > 0 ? low : high < 0 ? high : 0;
  }

  /** The residual with this weight below it; 0 past either end. */
  private static double at(List<Bucket> sorted, double rank) {
    double below = 0;
    for (Bucket bucket : sorted) {
      double share = (rank - below) / (double) bucket.first();
      if (share > 0 && share <= 1) {
        return bucket.min() + share * (bucket.max() - bucket.min());
      }
      below += (double) bucket.first();
    }
    return 0;
  }
}
