package coppice.model;

import coppice.annotation.Internal;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.List;

/**
 * One decision tree.
 *
 * @param round the boosting round that grew it, from 0
 * @param output the margin that it adds to
 * @param weight the factor on its leaves; 1 unless it is from dart or another library
 * @param nodes the root first, and every child after its parent
 */
public record Tree(int round, int output, double weight, List<Node> nodes) implements Serializable {
  /** Checks that the nodes form one tree. */
  @Internal
  public Tree {
    nodes = List.copyOf(nodes);
    if (!Double.isFinite(weight)) {
      throw new BadInputException("a tree's weight is " + weight);
    }
    boolean[] hasParent = new boolean[nodes.size()];
    int children = 0;
    for (int i = 0; i < nodes.size(); i++) {
      int left = nodes.get(i).left();
      if (nodes.get(i).isLeaf()) {
        continue;
      }
      if (left <= i || left >= nodes.size() - 1 || hasParent[left] || hasParent[left + 1]) {
        throw new BadInputException("node " + i + " of a tree has the impossible child " + left);
      }
      hasParent[left] = true;
      hasParent[left + 1] = true;
      children += 2;
    }
    if (children + 1 != nodes.size()) {
      throw new BadInputException("a tree has no root, or nodes that its root does not reach");
    }
  }

  /** This tree with another factor on its leaves. */
  @Internal
  public Tree withWeight(double newWeight) {
    return new Tree(round, output, newWeight, nodes);
  }

  /** The number of splits on the longest path. */
  public int depth() {
    int[] depths = new int[nodes.size()];
    int deepest = 0;
    for (int i = 0; i < depths.length; i++) {
      Node node = nodes.get(i);
      if (!node.isLeaf()) {
        depths[node.left()] = depths[i] + 1;
        depths[node.right()] = depths[i] + 1;
        deepest = Math.max(deepest, depths[i] + 1);
      }
    }
    return deepest;
  }
}
