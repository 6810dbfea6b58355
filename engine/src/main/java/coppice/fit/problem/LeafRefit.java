package coppice.fit.problem;

import coppice.fit.leaf.LeafResiduals;
import coppice.fit.objective.Leaf;
import coppice.fit.objective.LeafRule;
import coppice.fit.objective.Residuals;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.Regularizer;
import coppice.model.Node;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sets the leaves of a tree that has just grown anew, by a {@link LeafRule}. */
public final class LeafRefit {

  private final List<Node> nodes;

  /** By node; a branch's is merged only if it is asked for. */
  private final @Nullable Residuals[] residuals;

  private final long[] rows;

  private LeafRefit(List<Node> nodes, List<Residuals> leaves) {
    this.nodes = nodes;
    residuals = new Residuals[nodes.size()];
    rows = new long[nodes.size()];
    for (int n = nodes.size() - 1, leaf = leaves.size(); n >= 0; n--) {
      Node node = nodes.get(n);
      residuals[n] = node.isLeaf() ? leaves.get(--leaf) : null;
      rows[n] = node.isLeaf() ? leaves.get(leaf).rows() : rows[node.left()] + rows[node.right()];
    }
  }

  static GrownTree of(GrownTree grown, LeafRule rule, LeafRows leaves) {
    return grown.withLeaves(
        steps(grown, rule, leaves), leaves.setup().search().settings(), leaves.eta());
  }

  /** By output and then leaf, the value before eta. Each output is a job. */
  public static List<double[]> steps(GrownTree grown, LeafRule rule, LeafRows leaves) {
    return grown
        .outputs(leaves.setup().baseMargins().length)
        .mapToObj(k -> steps(grown, k, rule, leaves))
        .toList();
  }

  private static double[] steps(GrownTree grown, int output, LeafRule rule, LeafRows leaves) {
    Regularizer penalties = leaves.setup().search().settings().regularizer();
    LeafResiduals question = LeafResiduals.of(grown, output, leaves.labels().weightScale());
    LeafRefit refit = new LeafRefit(grown.tree().nodes(), leaves.shards().leafResiduals(question));
    int[] around = refit.around();
    return IntStream.range(0, around.length)
        .filter(n -> refit.nodes.get(n).isLeaf())
        .mapToDouble(
            n ->
                refit.at(n).weight() == 0
                    ? 0
                    : rule.value(
                        output,
                        new Leaf(refit.at(n), () -> refit.at(around[n])),
                        penalties.lambda(),
                        penalties.alpha()))
        .toArray();
  }

  /** By node, the lowest on its path that has enough rows. Parents come before their children. */
  private int[] around() {
    int[] found = new int[nodes.size()];
    for (int n = 0; n < found.length; n++) {
      for (int side = 0; side < 2 && !nodes.get(n).isLeaf(); side++) {
        int child = nodes.get(n).left() + side;

        found[child] = rows[child] >= Leaf.ENOUGH_ROWS ? child : found[n];
      }
    }
    return found;
  }

  private Residuals at(int n) {
    Residuals known = residuals[n];
    if (known == null) {
      known = at(nodes.get(n).left()).plus(at(nodes.get(n).right()));
      residuals[n] = known;
    }
    return known;
  }
}
