package coppice.fit.tree;

import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A finished tree whose rows are still divided.
 *
 * @param ids for each node of the tree, its number in the {@link coppice.fit.histogram.NodeRows}
 */
public record GrownTree(Tree tree, int[] ids) implements Serializable {
  /** The numbers of its leaves among the rows, in the order of its nodes. */
  public int[] leafIds() {
    return IntStream.range(0, ids.length)
        .filter(n -> tree.nodes().get(n).isLeaf())
        .map(n -> ids[n])
        .toArray();
  }

  /** The outputs that it serves, of so many. */
  public IntStream outputs(int all) {
    return IntStream.range(0, all).filter(tree::serves);
  }

  /**
   * This tree with other leaves, and with each branch at their mean. They keep to max_delta_step
   * and the monotone constraints as grown ones do.
   *
   * @param leaves for each of its {@link #outputs}, in the order of {@link #leafIds}, before {@code
   *     eta}
   */
  public GrownTree withLeaves(List<double[]> leaves, TreeSettings settings, double eta) {
    double[][] values =
        leaves.stream().map(own -> byNode(own, settings, eta)).toArray(double[][]::new);
    if (tree.isVector()) {
      return new GrownTree(tree.withVectors(values), ids);
    }
    List<Node> nodes = new ArrayList<>();
    for (Node node : tree.nodes()) {
      nodes.add(
          new Node(node.split(), node.left(), values[0][nodes.size()], node.gain(), node.cover()));
    }
    return new GrownTree(new Tree(tree.round(), tree.output(), tree.weight(), nodes), ids);
  }

  private double[] byNode(double[] leaves, TreeSettings settings, double eta) {
    double[] values = new double[ids.length];
    for (int n = 0, leaf = 0; n < values.length; n++) {
      values[n] = tree.nodes().get(n).isLeaf() ? leaves[leaf++] : 0;
    }
    average(values);
    bound(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, values, settings);
    average(values);
    for (int n = 0; n < values.length; n++) {
      values[n] *= eta;
    }
    return values;
  }

  private void average(double[] values) {
    for (int n = values.length - 1; n >= 0; n--) {
      Node node = tree.nodes().get(n);
      if (!node.isLeaf()) {
        double left = node.cover() > 0 ? tree.nodes().get(node.left()).cover() / node.cover() : 0.5;
        values[n] = left * values[node.left()] + (1 - left) * values[node.right()];
      }
    }
  }

  /** Under a monotone constraint, the midpoint of two children's values parts their subtrees. */
  private void bound(int n, double lower, double upper, double[] values, TreeSettings settings) {
    Node node = tree.nodes().get(n);
    Split split = node.split();
    if (split == null) {
      values[n] = settings.regularizer().within(values[n], lower, upper);
      return;
    }
    int direction = settings.direction(split);
    double middle =
        settings
            .regularizer()
            .within((values[node.left()] + values[node.right()]) / 2, lower, upper);
    bound(
        node.left(),
        direction < 0 ? middle : lower,
        direction > 0 ? middle : upper,
        values,
        settings);
    bound(
        node.right(),
        direction > 0 ? middle : lower,
        direction < 0 ? middle : upper,
        values,
        settings);
  }
}
