package coppice.serve.exporter;

import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of ONNX's TreeEnsembleRegressor. It has no sets, so a categorical split is a chain
 * of thresholds, one at each end of each run of listed positions.
 *
 * <p>Tests for equality would not do: ONNX Runtime 1.21 and 1.22 score chains of them wrongly, and
 * up to 1.23 take minutes to load them. It also lets only true branches share a node.
 */
final class OnnxTrees {
  /** A node in a file takes about 40 bytes, and a file at most 2 GB. */
  private static final int MOST_NODES = 40_000_000;

  private record Entry(
      int tree,
      int id,
      String mode,
      int column,
      double value,
      int ifTrue,
      int ifFalse,
      boolean missingIsTrue) {}

  private record Leaf(int tree, int id, int output, double value) {}

  private final Model model;
  private final int[] columns;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Leaf> leaves = new ArrayList<>();

  /** {@code columns} has, by feature, the column of its decoded values. */
  OnnxTrees(Model model, int[] columns) {
    this.model = model;
    this.columns = columns;
    List<Tree> trees = EveryOutput.trees(model, model.trees());
    for (int t = 0; t < trees.size(); t++) {
      add(t, trees.get(t));
    }
  }

  private void add(int t, Tree tree) {
    List<Node> nodes = tree.nodes();
    double[][] chains =
        nodes.stream().map(node -> thresholds(node.split())).toArray(double[][]::new);
    int[] ids = new int[nodes.size() + 1];
    for (int n = 0; n < nodes.size(); n++) {
      ids[n + 1] = ids[n] + Math.max(1, chains[n].length);
    }
    if ((long) entries.size() + ids[nodes.size()] > MOST_NODES) {
      throw new BadInputException(
          "the model needs more than "
              + Numbers.count(MOST_NODES, "node")
              + " in ONNX, whose files end at 2 GB; export to PMML");
    }
    for (int n = 0; n < nodes.size(); n++) {
      Node node = nodes.get(n);
      Split split = node.split();
      if (split == null) {
        entries.add(new Entry(t, ids[n], "LEAF", 0, 0, 0, 0, false));
        for (int k = 0; k < model.outputs(); k++) {
          if (tree.serves(k)) {
            leaves.add(new Leaf(t, ids[n], k, tree.weight() * node.value(k)));
          }
        }
        continue;
      }
      // The values below each threshold go to the other side than those below the one before.
      boolean left = !split.isCategorical() || !split.listedLeft();
      for (int i = 0; i < chains[n].length; i++, left = !left) {
        int others = ids[left ? node.right() : node.left()];
        entries.add(
            new Entry(
                t,
                ids[n] + i,
                "BRANCH_LT",
                columns[split.feature()],
                chains[n][i],
                ids[left ? node.left() : node.right()],
                i + 1 < chains[n].length ? ids[n] + i + 1 : others,
                split.defaultLeft() == left));
      }
    }
  }

  /** The values at which a split changes sides, ascending. */
  private static double[] thresholds(@Nullable Split split) {
    if (split == null) {
      return new double[0];
    } else if (!split.isCategorical()) {
      return new double[] {split.threshold()};
    }
    int[] listed = split.categories();
    DoubleStream.Builder ends = DoubleStream.builder();
    for (int i = 0; i < listed.length; i++) {
      if (i == 0 || listed[i - 1] + 1 < listed[i]) {
        ends.add(listed[i]);
      }
      if (i + 1 == listed.length || listed[i] + 1 < listed[i + 1]) {
        ends.add(listed[i] + 1.0);
      }
    }
    // With no run, an empty one still lets the missing values go to the listed side.
    return listed.length == 0 ? new double[] {0, 0} : ends.build().toArray();
  }

  Protobuf[] attributes() {
    return new Protobuf[] {
      OnnxGraph.attribute("n_targets", model.outputs()),
      OnnxGraph.attribute(
          "base_values_as_tensor",
          OnnxGraph.doubles(
              model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray())),
      OnnxGraph.integersAttribute("nodes_treeids", entries.stream().mapToInt(Entry::tree)),
      OnnxGraph.integersAttribute("nodes_nodeids", entries.stream().mapToInt(Entry::id)),
      OnnxGraph.textsAttribute("nodes_modes", entries.stream().map(Entry::mode)),
      OnnxGraph.integersAttribute("nodes_featureids", entries.stream().mapToInt(Entry::column)),
      OnnxGraph.attribute(
          "nodes_values_as_tensor",
          OnnxGraph.doubles(entries.stream().mapToDouble(Entry::value).toArray())),
      OnnxGraph.integersAttribute("nodes_truenodeids", entries.stream().mapToInt(Entry::ifTrue)),
      OnnxGraph.integersAttribute("nodes_falsenodeids", entries.stream().mapToInt(Entry::ifFalse)),
      OnnxGraph.integersAttribute(
          "nodes_missing_value_tracks_true",
          entries.stream().mapToInt(entry -> entry.missingIsTrue() ? 1 : 0)),
      OnnxGraph.integersAttribute("target_treeids", leaves.stream().mapToInt(Leaf::tree)),
      OnnxGraph.integersAttribute("target_nodeids", leaves.stream().mapToInt(Leaf::id)),
      OnnxGraph.integersAttribute("target_ids", leaves.stream().mapToInt(Leaf::output)),
      OnnxGraph.attribute(
          "target_weights_as_tensor",
          OnnxGraph.doubles(leaves.stream().mapToDouble(Leaf::value).toArray()))
    };
  }
}
