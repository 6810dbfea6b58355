package coppice.serve.importer;

import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a tree.json or a forest.json of the boosted_trees programs into a model. */
final class BoostedTreesModel {
  /** What those programs read an empty number as. */
  private static final double EMPTY = -1;

  private final Map<Integer, String> names = new TreeMap<>();

  /** By categorical feature, the position of each value that some split sends left. */
  private final Map<Integer, Map<String, Integer>> categories = new HashMap<>();

  private BoostedTreesModel() {}

  static Model of(Document file) {
    BoostedTreesModel reader = new BoostedTreesModel();
    List<Tree> trees = new ArrayList<>();
    for (Document tree : file.find("trees").map(Document::items).orElse(List.of(file))) {
      trees.add(new Tree(trees.size(), 0, 1, reader.nodes(tree.get("nodes").items())));
    }
    if (file.find("numTrees").map(Document::count).orElse(trees.size()) != trees.size()) {
      throw new BadInputException("numTrees is not the number of its trees");
    }
    return new Goal("reg:squarederror", Link.IDENTITY, false, Map.of())
        .model(
            reader.features(),
            true,
            Double.NaN,
            Dialect.BOOSTED_TREES,
            List.of(0.0),
            trees,
            List.of());
  }

  /** The file names only the features that its splits test. */
  private List<Feature> features() {
    long width = names.keySet().stream().mapToLong(f -> f + 1L).max().orElse(0);
    Limits.checkFeatures((int) Math.min(Integer.MAX_VALUE, width));
    return IntStream.range(0, (int) width)
        .mapToObj(
            f -> {
              String name = names.getOrDefault(f, "unused_" + f);
              Map<String, Integer> values = categories.get(f);
              // No value has a tab, so this one can stand for all the others.
              return values == null
                  ? Feature.number(name)
                  : new Feature(
                      name,
                      FeatureType.TEXT,
                      Stream.concat(values.keySet().stream(), Stream.of("\tother")).toList(),
                      values.size());
            })
        .toList();
  }

  /** The nodes are in preorder. */
  private List<Node> nodes(List<Document> stored) {
    int[] lefts = new int[stored.size()];
    int[] rights = new int[stored.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int n = 0; n < lefts.length; n++) {
      if (n > 0 && lefts[n - 1] == -1) {
        if (open.isEmpty()) {
          throw new BadInputException("a tree has nodes after its last leaf");
        }
        rights[open.pop()] = n;
      }
      lefts[n] = stored.get(n).get("isLeaf").count() == 1 ? -1 : n + 1;
      if (lefts[n] != -1) {
        open.push(n);
      }
    }
    if (!open.isEmpty()) {
      throw new BadInputException("a tree ends before its last leaf");
    }
    return new LinkedTree(lefts, rights)
        .arrange(
            new LinkedTree.Nodes() {
              @Override
              public Node leaf(int id) {
                return Node.leaf(number(stored.get(id), "response"), cover(id));
              }

              @Override
              public Split split(int id) {
                return BoostedTreesModel.this.split(stored.get(id));
              }

              @Override
              public double gain(int id) {
                return stored.get(id).find("gain").isPresent() ? number(stored.get(id), "gain") : 0;
              }

              @Override
              public double cover(int id) {
                return stored.get(id).find("weight").isPresent()
                    ? number(stored.get(id), "weight")
                    : 1;
              }

              @Override
              public double value(int id, double mean) {
                return number(stored.get(id), "response");
              }
            });
  }

  private Split split(Document node) {
    int feature = node.get("featureId").count();
    names.putIfAbsent(feature, node.get("feature").text());
    if (node.get("featureType").count() == 0) {
      double threshold = number(node, "threshold");
      return Split.below(feature, threshold, EMPTY < threshold);
    }
    Map<String, Integer> known = categories.computeIfAbsent(feature, f -> new LinkedHashMap<>());
    List<String> left = node.get("leftBranchValues").texts();
    return Split.among(
        feature,
        left.stream()
            .mapToInt(value -> known.computeIfAbsent(value, added -> known.size()))
            .toArray(),
        left.contains(""));
  }

  private static double number(Document node, String name) {
    double number = Numbers.parse(node.get(name).text());
    if (!Double.isFinite(number)) {
      throw node.get(name).expected("a finite number");
    }
    return number;
  }
}
