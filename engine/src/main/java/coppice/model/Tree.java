package coppice.model;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * One decision tree.
 *
 * @param round the boosting round that grew it, from 0
 * @param output the margin that it adds to, or {@link #ALL_OUTPUTS}
 * @param weight the factor on its leaves; 1 unless it is from dart or another library
 * @param nodes the root first, and every child after its parent
 */
public record Tree(int round, int output, double weight, List<Node> nodes) implements Serializable {
  /** The output of a vector tree, whose leaves have a value for each, and its branches none. */
  public static final int ALL_OUTPUTS = -1;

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

  /** Whether its leaves have a value for each output. */
  public boolean isVector() {
    return output == ALL_OUTPUTS;
  }

  /** Whether it adds to this output. */
  public boolean serves(int which) {
    return isVector() || output == which;
  }

  /** What it is to an output that it serves. A vector tree's branches get their leaves' mean. */
  public Tree of(int which) {
    if (!isVector()) {
      return this;
    }
    Node[] own = new Node[nodes.size()];
    for (int n = own.length - 1; n >= 0; n--) {
      Node node = nodes.get(n);
      double value = node.value(which);
      if (!node.isLeaf()) {
        double share =
            own[node.left()].cover() / (own[node.left()].cover() + own[node.right()].cover());
        share = share >= 0 && share <= 1 ? share : 0.5;
        value = share * own[node.left()].value() + (1 - share) * own[node.right()].value();
      }
      own[n] = new Node(node.split(), node.left(), value, node.gain(), node.cover());
    }
    return new Tree(round, which, weight, List.of(own));
  }

  /**
   * The vector tree of these splits that has, by output and then node, these values at its leaves.
   */
  @Internal
  public Tree withVectors(double[][] values) {
    List<Node> own = new ArrayList<>();
    double[] leaf = new double[values.length];
    for (int n = 0; n < nodes.size(); n++) {
      Node node = nodes.get(n);
      for (int k = 0; k < leaf.length; k++) {
        leaf[k] = values[k][n];
      }
      own.add(
          node.isLeaf()
              ? Node.leaf(leaf, node.cover())
              : new Node(node.split(), node.left(), 0, node.gain(), node.cover()));
    }
    return new Tree(round, ALL_OUTPUTS, weight, own);
  }

  /** The values in its nodes: one in each, or a vector. */
  @Internal
  public long numbers() {
    return nodes.stream().map(Node::vector).mapToLong(own -> own == null ? 1 : own.size()).sum();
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
