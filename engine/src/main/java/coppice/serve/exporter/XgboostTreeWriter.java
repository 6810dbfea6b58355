package coppice.serve.exporter;

import coppice.base.math.FloatThresholds;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.Node;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.serve.format.JsonWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One tree in XGBoost's arrays. XGBoost sends the categories that a split lists right and unknown
 * ones left, so children change places where the model sends unknown ones right.
 */
final class XgboostTreeWriter {
  /** XGBoost's codes are floats, and so below this. */
  static final int CODE_LIMIT = 1 << 24;

  private final Tree tree;
  private final Schema schema;

  /** In the order of the file. */
  private final Node[] nodes;

  private final int[] parents;

  /** By categorical node, the codes that go right. */
  private final Map<Integer, List<Integer>> rights = new TreeMap<>();

  XgboostTreeWriter(Tree tree, Schema schema, boolean byPosition) {
    this.tree = tree;
    this.schema = schema;
    nodes = new Node[tree.nodes().size()];
    parents = new int[nodes.length];
    nodes[0] = tree.nodes().get(0);
    parents[0] = Integer.MAX_VALUE;
    int[] places = new int[nodes.length];
    for (int n = 0; n < nodes.length; n++) {
      Node node = tree.nodes().get(n);
      Split split = node.split();
      if (split == null) {
        continue;
      }
      boolean swapped = isSwapped(split);
      for (int side = 0; side < 2; side++) {
        int place = node.left() + (swapped ? 1 - side : side);
        places[node.left() + side] = place;
        nodes[place] = tree.nodes().get(node.left() + side);
        parents[place] = places[n];
      }
      Feature feature = schema.features().get(split.feature());
      int[] listed = Sides.of(split, feature, swapped);
      if (listed.length > 0) {
        rights.put(
            places[n],
            Arrays.stream(listed)
                .map(c -> byPosition ? c : (int) Numbers.parse(feature.categories().get(c)))
                .sorted()
                .boxed()
                .toList());
      }
    }
  }

  private boolean isSwapped(Split split) {
    int other = schema.features().get(split.feature()).other();
    return split.isCategorical() && !split.goesLeft(other < 0 ? Double.NaN : other);
  }

  /** {@code offsets} are added to the leaves, by output. */
  void write(JsonWriter json, int id, double[] offsets) throws IOException {
    List<Node> all = List.of(nodes);
    List<Integer> indices = IntStream.range(0, nodes.length).boxed().toList();
    Function<Node, Stream<Float>> values =
        node ->
            IntStream.range(0, offsets.length)
                .filter(tree::serves)
                .mapToObj(k -> finite(offsets[k] + tree.weight() * node.value(k)));
    List<Integer> starts = new ArrayList<>(List.of(0));
    rights.values().forEach(codes -> starts.add(starts.get(starts.size() - 1) + codes.size()));

    json.name("base_weights").array(all.stream().flatMap(values).toList(), json::singleNumber);
    if (tree.isVector()) {
      json.name("leaf_weights")
          .array(all.stream().filter(Node::isLeaf).flatMap(values).toList(), json::singleNumber);
    }
    json.name("categories")
        .array(rights.values().stream().flatMap(List::stream).toList(), code -> json.integer(code));
    json.name("categories_nodes").array(List.copyOf(rights.keySet()), node -> json.integer(node));
    json.name("categories_segments")
        .array(starts.subList(0, rights.size()), start -> json.integer(start));
    json.name("categories_sizes")
        .array(List.copyOf(rights.values()), codes -> json.integer(codes.size()));
    json.name("default_left")
        .array(
            all,
            node ->
                json.integer(
                    node.split() != null && node.split().defaultLeft() != isSwapped(node.split())
                        ? 1
                        : 0));
    json.name("id").integer(id);
    json.name("left_children").array(all, node -> json.integer(node.isLeaf() ? -1 : node.left()));
    json.name("loss_changes").array(all, node -> json.singleNumber((float) node.gain()));
    json.name("parents")
        .array(indices, n -> json.integer(n == 0 && tree.isVector() ? -1 : parents[n]));
    // A vector leaf has its place among the leaves there.
    int[] leaves = {0};
    json.name("right_children")
        .array(
            all,
            node ->
                json.integer(!node.isLeaf() ? node.right() : tree.isVector() ? leaves[0]++ : -1));
    json.name("split_conditions")
        .array(
            all,
            node ->
                json.singleNumber(
                    node.split() == null
                        ? values.apply(node).findFirst().orElseThrow()
                        : condition(node.split())));
    json.name("split_indices")
        .array(all, node -> json.integer(node.split() == null ? 0 : node.split().feature()));
    json.name("split_type").array(indices, n -> json.integer(rights.containsKey(n) ? 1 : 0));
    json.name("sum_hessian").array(all, node -> json.singleNumber((float) node.cover()));
    json.name("tree_param")
        .object(
            () -> {
              json.name("num_deleted").text("0");
              json.name("num_feature").text(Integer.toString(schema.features().size()));
              json.name("num_nodes").text(Integer.toString(nodes.length));
              json.name("size_leaf_vector")
                  .text(Integer.toString(tree.isVector() ? offsets.length : 1));
            });
  }

  /**
   * A split may not list nothing, so one that sends every category left compares with a huge
   * number.
   */
  private static float condition(Split split) {
    return split.isCategorical() ? Float.MAX_VALUE : FloatThresholds.toFloat(split.threshold());
  }

  private static float finite(double value) {
    if (!Float.isFinite((float) value)) {
      throw new BadInputException(
          "the leaf value "
              + Numbers.text(value)
              + " is too large for XGBoost's floats; export to PMML");
    }
    return (float) value;
  }
}
