package coppice.fit.tree;

import java.io.Serializable;
import java.util.BitSet;

/**
 * A node whose best split is wanted.
 *
 * @param id its number in the tree's {@link coppice.fit.histogram.NodeRows}
 * @param path a hash of the turns from the root, which names it in random draws
 * @param lower the least value that monotone constraints leave to its subtree
 * @param features those that it may split on
 */
public record NodeQuery(
    TreePlan tree, int id, long path, double lower, double upper, BitSet features)
    implements Serializable {
  /** The same node, for another projection of a vector tree, and with no bounds. */
  NodeQuery of(TreePlan projection) {
    return new NodeQuery(
        projection, id, path, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, features);
  }
}
