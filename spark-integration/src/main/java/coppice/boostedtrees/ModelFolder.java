package coppice.boostedtrees;

import static java.util.Objects.requireNonNull;

import coppice.local.file.PartFolder;
import coppice.model.Model;
import coppice.model.Tree;
import coppice.serve.format.JsonWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the files of a tree or a forest. */
final class ModelFolder {
  private final HeaderFile header;
  private final List<List<ListedNode>> trees = new ArrayList<>();

  /** {@code columns} has each feature's column. */
  ModelFolder(Model model, HeaderFile header, int[] columns, Map<List<Integer>, BitSet> arrivals) {
    this.header = header;
    for (Tree tree : model.trees()) {
      trees.add(
          ListedNode.of(
              tree,
              model.schema().features(),
              columns,
              node -> arrivals.getOrDefault(List.of(tree.round(), node), new BitSet())));
    }
  }

  void write(String folder, boolean forest, Run run) {
    String name = folder + (forest ? "/forest" : "/tree");
    run.write(
        name + ".txt",
        IntStream.range(0, trees.size())
            .boxed()
            .flatMap(
                m ->
                    Stream.concat(
                        Stream.of("m = " + m).filter(title -> forest),
                        trees.get(m).stream()
                            .map(
                                node ->
                                    "  ".repeat(node.depth() + (forest ? 1 : 0)) + node.line())))
            .toList());
    for (int m = 0; m < trees.size(); m++) {
      run.write(
          forest ? name + "_nodes/nodes_" + m + ".txt" : folder + "/nodes.txt",
          trees.get(m).stream().flatMap(ListedNode::pairs).toList());
      run.write(
          forest ? name + "_dot/tree_" + m + ".dot" : name + ".dot",
          Stream.of(
                  Stream.of("digraph regression_tree {", "  node [shape=record];"),
                  trees.get(m).stream().flatMap(ListedNode::dot),
                  Stream.of("}"))
              .flatMap(lines -> lines)
              .toList());
    }
    for (String part : forest ? List.of("_nodes", "_dot") : List.<String>of()) {
      run.write(name + part + "/num_trees.txt", List.of(Integer.toString(trees.size())));
    }
    run.write(folder + "/feature_importances.txt", ranked(importances()));
    run.write(folder + "/feature_subset_importances.txt", ranked(subsetImportances()));
    PartFolder.write(run.backend().storage(), name + "_ext.json", out -> json(out, forest, true));
    // This is the one that is read, so it comes last.
    PartFolder.write(run.backend().storage(), name + ".json", out -> json(out, forest, false));
  }

  private void json(OutputStream out, boolean forest, boolean extended) throws IOException {
    try (JsonWriter json = new JsonWriter(out)) {
      JsonWriter.Element<List<ListedNode>> tree =
          nodes ->
              json.object(
                  () ->
                      json.name("nodes")
                          .array(nodes, node -> json.object(() -> node.write(json, extended))));
      if (!forest) {
        tree.write(trees.get(0));
        return;
      }
      json.object(
          () -> {
            json.name("numTrees").integer(trees.size());
            json.name("trees").array(trees, tree);
          });
    }
  }

  private Map<String, Double> importances() {
    Map<String, Double> gains = new LinkedHashMap<>();
    header.names().stream().skip(1).forEach(name -> gains.put(name, 0.0));
    trees.stream()
        .flatMap(List::stream)
        .filter(node -> node.test() != null)
        .forEach(
            node -> gains.merge(requireNonNull(node.test()).feature(), node.gain(), Double::sum));
    return gains;
  }

  /**
   * A set of features gets the gain of every split on some upward chain of splits that tests
   * exactly those features.
   */
  private Map<String, Double> subsetImportances() {
    Map<String, Double> gains = new TreeMap<>();
    for (List<ListedNode> tree : trees) {
      Map<Long, ListedNode> splits =
          tree.stream()
              .filter(node -> node.test() != null)
              .collect(Collectors.toMap(ListedNode::id, node -> node, (a, b) -> a, TreeMap::new));
      Map<String, Set<ListedNode>> members = new HashMap<>();
      for (long start : splits.keySet()) {
        Set<Integer> features = new TreeSet<>();
        List<ListedNode> chain = new ArrayList<>();
        for (long id = start; id > 0; id /= 2) {
          chain.add(requireNonNull(splits.get(id)));
          features.add(requireNonNull(chain.get(chain.size() - 1).test()).featureId());
          members
              .computeIfAbsent(
                  features.stream()
                      .map(f -> header.names().get(f + 1))
                      .collect(Collectors.joining(",")),
                  key -> new LinkedHashSet<>())
              .addAll(chain);
        }
      }
      members.forEach(
          (set, nodes) ->
              gains.merge(set, nodes.stream().mapToDouble(ListedNode::gain).sum(), Double::sum));
    }
    return gains;
  }

  /** From the largest down, which is 100. */
  private static List<String> ranked(Map<String, Double> gains) {
    double largest = gains.values().stream().reduce(Double.MIN_NORMAL, Math::max);
    return gains.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .map(
            entry ->
                String.format(
                    Locale.ROOT, "%s\t%.2f", entry.getKey(), 100 * entry.getValue() / largest))
        .toList();
  }
}
