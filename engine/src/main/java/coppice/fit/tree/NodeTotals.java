package coppice.fit.tree;

/**
 * The rows at a node, their weight, and the weighted sums of their targets and of those squared.
 */
public record NodeTotals(long rows, double weight, double sum, double squares) {
  NodeTotals plus(NodeTotals other) {
    return new NodeTotals(
        rows + other.rows, weight + other.weight, sum + other.sum, squares + other.squares);
  }

  double mean() {
    return weight > 0 ? sum / weight : 0;
  }

  double error(Impurity impurity) {
    return impurity.error(sum, squares, weight);
  }
}
