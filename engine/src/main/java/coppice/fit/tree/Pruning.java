package coppice.fit.tree;

import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Tree;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finishes a tree under an {@link ImpurityRule}, from totals in doubles: its values, its gains, and
 * which splits stay.
 */
public final class Pruning {
  private Pruning() {}

  /** {@code leaves} has the totals of the tree's leaves, in the order of its nodes. */
  public static GrownTree finish(GrownTree grown, List<NodeTotals> leaves, ImpurityRule rule) {
    List<Node> old = grown.tree().nodes();
    NodeTotals[] totals = new NodeTotals[old.size()];
    for (int n = old.size() - 1, leaf = leaves.size(); n >= 0; n--) {
      totals[n] =
          old.get(n).isLeaf()
              ? leaves.get(--leaf)
              : totals[old.get(n).left()].plus(totals[old.get(n).right()]);
    }
    IntArrayList order = new IntArrayList();
    order.add(0);
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < order.size(); i++) {
      Node node = old.get(order.getInt(i));
      NodeTotals own = totals[order.getInt(i)];
      double gain =
          node.isLeaf() ? 0 : gain(rule.impurity(), own, totals[node.left()], totals[node.right()]);
      NodeStatistics statistics =
          new NodeStatistics(
              own.rows(), own.weight() > 0 ? own.error(rule.impurity()) / own.weight() : 0);
      if (!node.isLeaf() && rule.accepts(gain, own, totals[0])) {
        nodes.add(
            new Node(node.split(), order.size(), own.mean(), gain, own.weight(), null, statistics));
        order.add(node.left());
        order.add(node.right());
      } else {
        nodes.add(new Node(null, -1, own.mean(), 0, own.weight(), null, statistics));
      }
    }
    return new GrownTree(
        new Tree(grown.tree().round(), grown.tree().output(), 1, nodes),
        Arrays.stream(order.toIntArray()).map(n -> grown.ids()[n]).toArray());
  }

  private static double gain(
      Impurity impurity, NodeTotals parent, NodeTotals left, NodeTotals right) {
    return impurity.score(left.sum(), left.weight())
        + impurity.score(right.sum(), right.weight())
        - impurity.score(parent.sum(), parent.weight());
  }
}
