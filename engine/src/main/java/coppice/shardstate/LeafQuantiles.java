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
 * alike in any order. A sketch's first sum is the rows' weight, and its second their number.
 *
 * <p>The 0.9 quantile of ten rows is nearly their largest, so one gross outlier among them would
 * become the leaf's value. A step far beyond the usual residuals is therefore taken only as far as
 * the leaf's rows make it certain; see {@link #certain} and {@link ResidualTails}.
 *
 * @param leaves their numbers in the {@link NodeRows}
 * @param weightScale turns the rows' weights into integers
 */
public record LeafQuantiles(int output, int[] leaves, double weightScale) implements Serializable {
  /** Residuals that span 50 powers of two are then told apart to 5%. */
  private static final int BUCKETS = 2048;

  /** Sampling by gradient raises the weights, whose sum then only expects to stay the same. */
  private static final double HEADROOM = 16;

  /** A step of up to this many usual residuals needs no certainty. */
  private static final double FREE_STEP = 4;

  /** A certain step stays this many standard errors short of the quantile. */
  private static final double STANDARD_ERRORS = 3;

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
                  block.labels()[row] - margins[row], Math.round(weight * weightScale), 1);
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

  /**
   * The tree with each leaf at {@code eta} times its quantile, and each branch at their mean.
   * {@code usual} is the size of a usual residual.
   */
  public GrownTree refit(
      GrownTree grown,
      ValueBuckets[] sketches,
      double alpha,
      double usual,
      double eta,
      Regularizer regularizer) {
    List<Node> nodes = new ArrayList<>(grown.tree().nodes());
    double most = regularizer.maxDeltaStep() > 0 ? regularizer.maxDeltaStep() : Double.MAX_VALUE;
    double free = FREE_STEP * usual;
    ValueBuckets all = new ValueBuckets(BUCKETS);
    Stream.of(sketches).forEach(all::add);
    List<Bucket> residuals = all.sorted();
    ResidualTails upper = new ResidualTails(residuals);
    ResidualTails lower = new ResidualTails(mirrored(residuals));
    for (int n = nodes.size() - 1, leaf = leaves.length; n >= 0; n--) {
      Node node = nodes.get(n);
      if (node.isLeaf()) {
        List<Bucket> sorted = sketches[--leaf].sorted();
        double step = quantile(sorted, alpha, regularizer.lambda() * weightScale);
        double certain = 0;
        if (Math.abs(step) > free) {
          certain =
              step > 0
                  ? certain(sorted, alpha, upper)
                  : certain(mirrored(sorted), 1 - alpha, lower);
        }
        double limit = Math.min(most, Math.max(free, certain));
        nodes.set(n, Node.leaf(eta * Math.max(-limit, Math.min(limit, step)) + 0.0, node.cover()));
      } else {
        Node left = nodes.get(node.left());
        Node right = nodes.get(node.right());
        double mean = (left.value() * left.cover() + right.value() * right.cover()) / node.cover();
        nodes.set(n, new Node(node.split(), node.left(), mean, node.gain(), node.cover()));
      }
    }
    return new GrownTree(new Tree(grown.tree().round(), output, 1, nodes), grown.ids());
  }

  /** The quantile, moved toward 0 by a weight of {@code lambda} as other losses' leaves are. */
  private static double quantile(List<Bucket> sorted, double alpha, double lambda) {
    double rank = alpha * weight(sorted);
    double low = at(sorted, rank - lambda);
    double high = at(sorted, rank + lambda);
    return low > 0 ? low : high < 0 ? high : 0;
  }

  /**
   * The upward step that chance outliers cannot explain. The level moves back from alpha by its
   * standard errors, but not past the median: of 30 rows the 0.9 quantile becomes the 0.74 one,
   * which it takes 8 outliers to reach.
   */
  private static double certain(List<Bucket> sorted, double alpha, ResidualTails tails) {
    double doubt =
        STANDARD_ERRORS * Math.sqrt(alpha * (1 - alpha) / (double) ResidualTails.rows(sorted));
    double level = Math.max(alpha - doubt, Math.min(alpha, 0.5));
    return Math.min(at(sorted, level * weight(sorted)), tails.reach(sorted));
  }

  /** The negated residuals, in ascending order. */
  private static List<Bucket> mirrored(List<Bucket> sorted) {
    return IntStream.range(0, sorted.size())
        .mapToObj(b -> sorted.get(sorted.size() - 1 - b))
        .map(own -> new Bucket(-own.max(), -own.min(), own.first(), own.second()))
        .toList();
  }

  private static double weight(List<Bucket> buckets) {
    return (double) buckets.stream().mapToLong(Bucket::first).sum();
  }

  /** The residual with this much weight below it; 0 past either end. */
  private static double at(List<Bucket> sorted, double rank) {
    double below = 0;
    for (Bucket bucket : sorted) {
      double own = (double) bucket.first();
      double share = (rank - below) / own;
      if (share > 0 && share <= 1) {
        return bucket.min() + share * (bucket.max() - bucket.min());
      }
      below += own;
    }
    return 0;
  }
}
