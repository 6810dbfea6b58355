package coppice.score;

import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/**
 * A model's trees as parallel arrays over all their nodes. Splits read a decoded row that holds
 * only the features in use, by slot.
 */
final class FlatForest {
  /** The feature in each slot, ascending. */
  final int[] features;

  private final double[] baseMargins;
  private final int[] roots;
  private final int[] outputs;

  /** By node; -1 at a leaf. */
  private final int[] slots;

  private final int[] lefts;
  private final boolean[] defaultLeft;

  /** The threshold, or at a leaf its value times the tree's weight. */
  private final double[] values;

  /** The categories that go left, as bits; null at other nodes. */
  private final long[][] categories;

  FlatForest(Model model) {
    List<Tree> trees = model.trees();
    features =
        trees.stream()
            .flatMap(tree -> tree.nodes().stream())
            .map(Node::split)
            .filter(Objects::nonNull)
            .mapToInt(Split::feature)
            .distinct()
            .sorted()
            .toArray();
    baseMargins = model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
    outputs = trees.stream().mapToInt(Tree::output).toArray();
    roots = new int[trees.size()];
    int nodes = trees.stream().mapToInt(tree -> tree.nodes().size()).sum();
    slots = new int[nodes];
    lefts = new int[nodes];
    defaultLeft = new boolean[nodes];
    values = new double[nodes];
    categories = new long[nodes][];
    int at = 0;
    for (int t = 0; t < roots.length; t++) {
      roots[t] = at;
      for (Node node : trees.get(t).nodes()) {
        Split split = node.split();
        if (split == null) {
          slots[at] = -1;
          values[at] = trees.get(t).weight() * node.value();
        } else {
          slots[at] = Arrays.binarySearch(features, split.feature());
          lefts[at] = roots[t] + node.left();
          defaultLeft[at] = split.defaultLeft();
          values[at] = split.threshold();
          if (split.isCategorical()) {
            BitSet bits = new BitSet();
            Arrays.stream(split.leftCategories()).forEach(bits::set);
            categories[at] = bits.toLongArray();
          }
        }
        at++;
      }
    }
  }

  /** Sums in the order of the trees, as training does, so the two agree to the bit. */
  void margins(double[] decoded, double[] baseMargin, double[] margins) {
    for (int k = 0; k < baseMargins.length; k++) {
      margins[k] =
          baseMargins[k] + (baseMargin.length == 0 ? 0 : baseMargin[k % baseMargin.length]);
    }
    for (int t = 0; t < roots.length; t++) {
      margins[outputs[t]] += values[leaf(roots[t], decoded)];
    }
  }

  private int leaf(int root, double[] decoded) {
    int node = root;
    for (int slot = slots[node]; slot >= 0; slot = slots[node]) {
      double value = decoded[slot];
      long[] bits = categories[node];
      boolean left;
      if (Double.isNaN(value)) {
        left = defaultLeft[node];
      } else if (bits == null) {
        left = value < values[node];
      } else {
        int category = (int) value;
        left = category >>> 6 < bits.length && (bits[category >>> 6] >>> category & 1) != 0;
      }
      node = lefts[node] + (left ? 0 : 1);
    }
    return node;
  }
}
