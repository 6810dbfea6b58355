package coppice.boostedtrees;

import static java.util.Objects.requireNonNull;

import coppice.model.Feature;
import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.serve.format.JsonWriter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node as the model files list it.
 *
 * @param id 1 at the root, and 2i and 2i + 1 below node i
 * @param response with the shrinkage in it
 * @param test null at a leaf
 */
record ListedNode(
    long id,
    int depth,
    double response,
    long count,
    double weight,
    double error,
    double gain,
    @Nullable Test test) {
  /**
   * {@code threshold} is NaN for a categorical feature, and the sides are empty for a continuous
   * one.
   */
  record Test(int featureId, String feature, double threshold, Side left, Side right) {
    boolean isCategorical() {
      return Double.isNaN(threshold);
    }
  }

  /** Some categories; each list is sorted on its own. */
  record Side(List<Integer> ids, List<String> values) {
    static Side of(Feature feature, IntStream ids) {
      List<Integer> sorted = ids.sorted().boxed().toList();
      return new Side(sorted, sorted.stream().map(feature.categories()::get).sorted().toList());
    }
  }

  /**
   * A tree's nodes in preorder. {@code columns} has each feature's column, and {@code arrived} each
   * node's categories.
   */
  static List<ListedNode> of(
      Tree tree, List<Feature> features, int[] columns, IntFunction<BitSet> arrived) {
    List<ListedNode> listed = new ArrayList<>();
    Deque<long[]> ahead = new ArrayDeque<>(List.<long[]>of(new long[] {0, 1}));
    while (!ahead.isEmpty()) {
      int index = (int) ahead.element()[0];
      long id = ahead.pop()[1];
      Node node = tree.nodes().get(index);
      Split split = node.split();
      Test test = null;
      if (split != null) {
        Feature feature = features.get(split.feature());
        test =
            new Test(
                columns[split.feature()] - 1,
                feature.name(),
                split.threshold(),
                Side.of(feature, Arrays.stream(split.categories())),
                Side.of(feature, arrived.apply(index).stream().filter(c -> !split.goesLeft(c))));
        ahead.push(new long[] {node.right(), 2 * id + 1});
        ahead.push(new long[] {node.left(), 2 * id});
      }
      NodeStatistics statistics = requireNonNull(node.statistics());
      listed.add(
          new ListedNode(
              id,
              63 - Long.numberOfLeadingZeros(id),
              tree.weight() * node.value(),
              statistics.rows(),
              node.cover(),
              statistics.impurity() * node.cover(),
              node.gain(),
              test));
    }
    return listed;
  }

  double splitError() {
    return error - gain;
  }

  /** As in tree.txt. */
  String line() {
    return String.format(Locale.ROOT, "i = %d, y = %.5g, n = %d", id, response, count)
        + (test == null
            ? ""
            : ", x = "
                + test.feature
                + ", t = "
                + (test.isCategorical()
                    ? "{"
                        + String.join(",", test.left.values)
                        + "} : {"
                        + String.join(",", test.right.values)
                        + "}"
                    : String.format(Locale.ROOT, "%.5g", test.threshold)));
  }

  /** As in nodes.txt. */
  Stream<String> pairs() {
    String own =
        String.format(
            Locale.ROOT,
            "id\t%d\ndepth\t%d\nresponse\t%.6f\nerror\t%.6f\nsplit_error\t%.6f\ngain\t%.6f\ncount\t%d\nweight\t%s\nis_leaf\t%b",
            id,
            depth,
            response,
            error,
            splitError(),
            gain,
            count,
            Numbers.javaText(weight),
            test == null);
    if (test == null) {
      return own.lines();
    }
    BiFunction<String, Side, Stream<String>> side =
        (name, set) ->
            Stream.of(
                name
                    + "_branch_value_ids\t"
                    + set.ids.stream().map(Object::toString).collect(Collectors.joining(",")),
                name + "_branch_values\t" + String.join(",", set.values));
    return Stream.of(
            own.lines(),
            Stream.of(
                "feature_id\t" + test.featureId,
                "feature_type\t" + (test.isCategorical() ? 1 : 0),
                "feature\t" + test.feature),
            test.isCategorical()
                ? Stream.concat(side.apply("left", test.left), side.apply("right", test.right))
                : Stream.of(String.format(Locale.ROOT, "threshold\t%.6f", test.threshold)))
        .flatMap(lines -> lines);
  }

  /** As in tree.json, or with {@code extended} in tree_ext.json; numbers have all their digits. */
  void write(JsonWriter json, boolean extended) throws IOException {
    json.name("id").integer(id);
    json.name("response").number(response);
    if (extended) {
      json.name("depth").integer(depth);
      json.name("count").integer(count);
      json.name("weight").number(weight);
      json.name("error").number(error);
      json.name("split_error").number(splitError());
      json.name("gain").number(gain);
    }
    json.name("isLeaf").flag(test == null);
    if (test == null) {
      return;
    }
    json.name("featureId").integer(test.featureId);
    json.name("featureType").integer(test.isCategorical() ? 1 : 0);
    json.name("feature").text(test.feature);
    if (!test.isCategorical()) {
      json.name("threshold")
          .number(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, test.threshold)));
    }
    for (String name :
        !test.isCategorical()
            ? List.<String>of()
            : extended ? List.of("left", "right") : List.of("left")) {
      Side side = name.equals("left") ? test.left : test.right;
      json.name(name + "BranchValueIds").array(side.ids, value -> json.integer(value));
      json.name(name + "BranchValues").array(side.values, json::text);
    }
  }

  /** As in tree.dot: the node, and the edge from its parent. */
  Stream<String> dot() {
    String label =
        Pattern.compile(", (?=[ynxt] = )")
            .splitAsStream(line())
            .map(field -> field.replaceAll("[\\\\\"{}|<>]", "\\\\$0").replace("&", "&amp;"))
            .collect(Collectors.joining(" | "));
    return Stream.concat(
        Stream.of("  " + id + " [label=\"{" + label + "}\"];"),
        Stream.of("  " + id / 2 + " -> " + id + ";").filter(edge -> id > 1));
  }
}
