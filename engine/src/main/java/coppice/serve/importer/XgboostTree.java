package coppice.serve.importer;

import coppice.base.math.FloatThresholds;
import coppice.model.Node;
import coppice.model.Split;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One tree of an XGBoost model. */
final class XgboostTree {
  /** XGBoost's codes are floats, and so below this. */
  private static final int CODE_LIMIT = 1 << 24;

  private final LinkedTree links;
  private final int[] features;
  private final double[] conditions;
  private final double[] defaultLeft;
  private final double[] gains;
  private final double[] covers;

  /** By leaf of a vector tree, its values; else empty. */
  private final double[][] vectors;

  /** By categorical node, the codes that go right. */
  private final Map<Integer, int[]> codes = new HashMap<>();

  XgboostTree(Document tree) {
    int width = tree.get("tree_param").find("size_leaf_vector").map(Document::count).orElse(1);
    Limits.checkOutputs(width);
    int[] lefts =
        tree.get("left_children").integers(tree.get("tree_param").get("num_nodes").count());
    links = new LinkedTree(lefts, tree.get("right_children").integers(lefts.length));
    features = tree.get("split_indices").integers(lefts.length);
    conditions = tree.get("split_conditions").numbers(lefts.length);
    defaultLeft = tree.get("default_left").numbers(lefts.length);
    vectors = width > 1 ? vectors(tree, width) : new double[0][];
    // Before 3.2, a vector tree has neither.
    boolean bare = width > 1 && tree.find("sum_hessian").isEmpty();
    gains = bare ? new double[lefts.length] : tree.get("loss_changes").numbers(lefts.length);
    covers = bare ? new double[lefts.length] : tree.get("sum_hessian").numbers(lefts.length);
    int[] nodes = tree.find("categories_nodes").map(Document::integers).orElse(new int[0]);
    if (nodes.length > 0) {
      readCodes(tree, nodes);
    }
    double[] types = tree.find("split_type").map(Document::numbers).orElse(new double[0]);
    for (int id = 0; id < Math.min(types.length, lefts.length); id++) {
      if (types[id] == 1 && lefts[id] != -1 && !codes.containsKey(id)) {
        throw tree.expected("categories for node " + id);
      }
    }
  }

  /**
   * Since 3.2 a leaf's right child is its place in leaf_weights. Before, it had its own in
   * base_weights.
   */
  private double[][] vectors(Document tree, int width) {
    Optional<Document> ofLeaves = tree.find("leaf_weights");
    double[] all = ofLeaves.orElseGet(() -> tree.get("base_weights")).numbers();
    double[][] found = new double[features.length][];
    for (int id = 0; id < found.length; id++) {
      int place = ofLeaves.isPresent() ? links.rights()[id] : id;
      if (links.lefts()[id] != -1) {
        found[id] = new double[0];
      } else if (place < 0 || place >= all.length / width) {
        throw tree.expected("weights for leaf " + id);
      } else {
        found[id] = Arrays.copyOfRange(all, place * width, (place + 1) * width);
      }
    }
    return found;
  }

  boolean isVector() {
    return vectors.length > 0;
  }

  private void readCodes(Document tree, int[] nodes) {
    int[] starts = tree.get("categories_segments").integers(nodes.length);
    int[] sizes = tree.get("categories_sizes").integers(nodes.length);
    int[] all = tree.get("categories").integers();
    if (Arrays.stream(all).anyMatch(code -> code < 0 || code >= CODE_LIMIT)) {
      throw tree.get("categories").expected("codes from 0 to 2^24");
    }
    for (int i = 0, end = 0; i < nodes.length; i++) {
      if (nodes[i] < 0
          || nodes[i] >= features.length
          || starts[i] < end
          || sizes[i] < 0
          || sizes[i] > all.length - starts[i]) {
        throw tree.expected("sets of categories that lie one after another");
      }
      end = starts[i] + sizes[i];
      if (links.lefts()[nodes[i]] != -1) {
        codes.put(nodes[i], Arrays.copyOfRange(all, starts[i], end));
      }
    }
  }

  /**
   * Adds the codes that this tree lists, by feature, and marks the features that it takes as
   * numbers.
   */
  void survey(Map<Integer, Set<Integer>> listed, Set<Integer> numeric) {
    for (int id = 0; id < features.length; id++) {
      int[] own = codes.get(id);
      if (own != null) {
        Arrays.stream(own).forEach(listed.computeIfAbsent(features[id], f -> new HashSet<>())::add);
      } else if (links.lefts()[id] != -1 && !(conditions[id] >= CODE_LIMIT)) {
        numeric.add(features[id]);
      }
    }
  }

  List<Node> nodes(XgboostFeatures schema) {
    return links.arrange(
        new LinkedTree.Nodes() {
          @Override
          public Node leaf(int id) {
            return isVector()
                ? Node.leaf(vectors[id], covers[id])
                : Node.leaf(conditions[id], covers[id]);
          }

          @Override
          public Split split(int id) {
            int feature = features[id];
            boolean missingLeft = defaultLeft[id] != 0;
            int[] own = codes.get(id);
            if (own == null && !(schema.isCategorical(feature) && conditions[id] >= CODE_LIMIT)) {
              return Split.below(
                  feature, FloatThresholds.toDouble((float) conditions[id]), missingLeft);
            }
            return Split.outside(
                feature, schema.positions(feature, own == null ? new int[0] : own), missingLeft);
          }

          @Override
          public double gain(int id) {
            return gains[id];
          }

          @Override
          public double cover(int id) {
            return covers[id];
          }
        });
  }
}
