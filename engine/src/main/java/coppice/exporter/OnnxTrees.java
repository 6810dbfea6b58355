package coppice.exporter;

import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.value.Numbers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of ONNX's TreeEnsembleRegressor. It has no sets, so a categorical split is a chain
 * of tests for the positions on its smaller side.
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
    List<Tree> trees = EveryOutput.trees(model);
    for (int t = 0; t < trees.size(); t++) {
      add(t, trees.get(t));
    }
  }

  private void add(int t, Tree tree) {
    List<Node> nodes = tree.nodes();
    int[][] chains = nodes.stream().map(node -> chain(node.split())).toArray(int[][]::new);
    int[] ids = new int[nodes.size() + 1];
    for (int n = 0; n < nodes.size(); n++) {
      ids[n + 1] = ids[n] + chains[n].length;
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
        leaves.add(new Leaf(t, ids[n], tree.output(), tree.weight() * node.value()));
        continue;
      }
      int column = columns[split.feature()];
      if (!split.isCategorical()) {
        entries.add(
            new Entry(
                t,
                ids[n],
                "BRANCH_LT",
                column,
                split.threshold(),
                ids[node.left()],
                ids[node.right()],
                split.defaultLeft()));
        continue;
      }
      boolean left = Sides.leftIsSmaller(split, feature(split));
      int listed = ids[left ? node.left() : node.right()];
      int rest = ids[left ? node.right() : node.left()];
      for (int i = 0; i < chains[n].length; i++) {
        int next = i + 1 < chains[n].length ? ids[n] + i + 1 : rest;
        entries.add(
            new Entry(
                t,
                ids[n] + i,
                "BRANCH_EQ",
                column,
                chains[n][i],
                listed,
                next,
                split.defaultLeft() == left));
      }
    }
  }

  /** The positions to test; a single one that no category has, if there are none. */
  private int[] chain(@Nullable Split split) {
    int[] positions =
        split == null || !split.isCategorical()
            ? new int[0]
            : Sides.of(split, feature(split), Sides.leftIsSmaller(split, feature(split)));
    return positions.length == 0 ? new int[] {Integer.MAX_VALUE} : positions;
  }

  private Feature feature(Split split) {
    return model.schema().features().get(split.feature());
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
