package coppice.fit.automatic;

import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Node;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.List;

/**
 * What some settings made of some folds.
 *
 * @param rounds those after which the held-out rows did best
 * @param loss the mean over the folds at that round; a metric that is better if higher is negated
 * @param size what a difference to that loss is to be compared with
 * @param forests by fold, the trees up to that round
 * @param curve for each round that was measured, the metric's mean over the folds
 */
public record Trial(
    Parameters parameters,
    int rounds,
    double loss,
    double size,
    List<List<Tree>> forests,
    List<RoundMetrics> curve) {
  /** The rounds that were run. */
  public int spent() {
    return curve.get(curve.size() - 1).round();
  }

  /** The share by which another's loss is lower. */
  public double gainOf(Trial other) {
    double difference = loss - other.loss;
    return difference == 0 ? 0 : difference / Math.abs(loss);
  }

  /** The mean number of nodes in a round. */
  public double nodes() {
    return (double)
            forests.stream().flatMap(List::stream).mapToLong(tree -> tree.nodes().size()).sum()
        / forests.size()
        / rounds;
  }

  /** About what this gamma would have given: the same trees, up to each split that gains less. */
  public Trial withGamma(double gamma) {
    return new Trial(
        parameters.with(ParameterTable.GAMMA, gamma),
        rounds,
        loss,
        size,
        forests.stream()
            .map(forest -> forest.stream().map(tree -> cut(tree, gamma)).toList())
            .toList(),
        curve);
  }

  private static Tree cut(Tree tree, double gamma) {
    List<Node> nodes = new ArrayList<>(tree.nodes().subList(0, 1));
    for (int n = 0; n < nodes.size(); n++) {
      Node node = nodes.get(n);
      if (node.isLeaf() || node.gain() < gamma) {
        nodes.set(n, Node.leaf(node.value(), node.cover()));
      } else {
        nodes.set(n, new Node(node.split(), nodes.size(), node.value(), node.gain(), node.cover()));
        nodes.addAll(tree.nodes().subList(node.left(), node.left() + 2));
      }
    }
    return new Tree(tree.round(), tree.output(), tree.weight(), nodes);
  }
}
