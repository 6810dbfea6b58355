package coppice.serve.explain;

import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.LinearLeaf;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.LinearScore;
import coppice.read.decode.LinearTerms;
import coppice.read.decode.UsedFeatures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Exact path-dependent TreeSHAP: a feature that is not known sends a row down both sides of its
 * splits, in proportion to their cover.
 *
 * <p>For a leaf and a feature on its path, let {@code known} be 1 if the row passes all those
 * splits and else 0, and {@code unknown} the product of their shares. With {@code q(t) = unknown +
 * (known - unknown) t}, the feature's Shapley value is the integral over (0, 1) of
 *
 * <pre>value * (product of q over the path's features) * (known - unknown) / q</pre>
 *
 * which is a polynomial, so quadrature is exact. Products go down the tree and their sums come up,
 * so a tree costs its nodes times half its depth. Where a feature recurs, the lower split takes
 * back what the upper one gives. {@link FlatTree} does this for most trees; the recursion here
 * serves interactions and linear leaves.
 *
 * <p>The interaction of two features is half the same integral with both their factors (known -
 * unknown) / q. A split adds what it changes of its own feature's factor, times that of each other
 * feature above it.
 *
 * <p>A linear leaf gives its plain value unless all its features are known, as it does when one is
 * missing.
 */
public final class TreeShap {
  private static final double[] NO_PAIRS = {};

  private final UsedFeatures used;
  private final int width;

  /** By slot, the places that share its value. */
  private final int[][] credited;

  /** By slot; null unless it is a linear score, which shares its value out by itself. */
  private final @Nullable LinearScore[] scores;

  /** By output. A vector tree is among those of each. */
  private final Compiled[][] trees;

  private final LinearTerms terms;

  /** By output, the margin of a row of which nothing is known. */
  private final double[] biases;

  private final int stackSize;
  private final int deepest;
  private final int mostNodes;

  /**
   * By node, {@code shares} has its part of its parent's cover, and {@code values} what it adds as
   * a leaf.
   *
   * @param flat null if a leaf is linear
   */
  private record Compiled(
      Node[] nodes,
      double[] shares,
      double weight,
      int output,
      Quadrature rule,
      @Nullable FlatTree flat,
      double[] values) {}

  public TreeShap(Model model, UsedFeatures used) {
    this.used = used;
    width = model.schema().credited().size();
    credited =
        IntStream.range(0, used.count())
            .mapToObj(
                slot ->
                    model.schema().creditFor(used.feature(slot)).stream()
                        .mapToInt(f -> f)
                        .toArray())
            .toArray(int[][]::new);
    List<Feature> features = model.schema().features();
    scores =
        IntStream.range(0, used.count())
            .mapToObj(slot -> features.get(used.feature(slot)))
            .map(
                own ->
                    own.derivation().kind() == Derivation.Kind.LINEAR
                        ? new LinearScore(own, features, used)
                        : null)
            .toArray(LinearScore[]::new);
    biases = model.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
    terms = new LinearTerms(model, used);
    List<List<Compiled>> byOutput =
        Stream.<List<Compiled>>generate(ArrayList::new).limit(biases.length).toList();
    Map<Integer, Quadrature> rules = new HashMap<>();
    int largest = 0;
    for (Tree tree : model.trees()) {
      Node[] nodes = tree.nodes().toArray(Node[]::new);
      int depth = tree.depth();
      int linear =
          Arrays.stream(nodes)
              .mapToInt(node -> node.linear() == null ? 0 : node.linear().features().size())
              .reduce(0, Math::max);
      int points = Math.max(1, (Math.min(depth + linear, used.count()) + 1) / 2);
      double[] shares = shares(nodes);
      Quadrature rule = rules.computeIfAbsent(points, Quadrature::of);
      FlatTree flat =
          linear > 0
              ? null
              : new FlatTree(
                  nodes, shares, used, count -> rules.computeIfAbsent(count, Quadrature::of));
      for (int k = 0; k < biases.length; k++) {
        if (tree.serves(k)) {
          int output = k;
          double[] values =
              Arrays.stream(nodes)
                  .mapToDouble(node -> tree.weight() * valueUnknown(node, output))
                  .toArray();
          Compiled own = new Compiled(nodes, shares, tree.weight(), k, rule, flat, values);
          byOutput.get(k).add(own);
          biases[k] += tree.weight() * mean(own);
        }
      }
      largest = Math.max(largest, (depth + 1) * points);
    }
    trees = byOutput.stream().map(own -> own.toArray(Compiled[]::new)).toArray(Compiled[][]::new);
    stackSize = largest;
    mostNodes = model.trees().stream().mapToInt(tree -> tree.nodes().size()).reduce(0, Math::max);
    deepest = model.trees().stream().mapToInt(Tree::depth).reduce(0, Math::max);
  }

  private static double[] shares(Node[] nodes) {
    double[] shares = new double[nodes.length];
    for (Node node : nodes) {
      if (!node.isLeaf()) {
        double left = nodes[node.left()].cover();
        double right = nodes[node.right()].cover();
        boolean usable =
            left >= 0 && right >= 0 && left + right > 0 && Double.isFinite(left + right);
        shares[node.left()] = usable ? left / (left + right) : 0.5;
        shares[node.right()] = usable ? right / (left + right) : 0.5;
      }
    }
    return shares;
  }

  private static double mean(Compiled tree) {
    double[] means = new double[tree.nodes.length];
    for (int n = means.length - 1; n >= 0; n--) {
      Node node = tree.nodes[n];
      if (node.isLeaf()) {
        means[n] = valueUnknown(node, tree.output);
      } else {
        means[n] =
            tree.shares[node.left()] * means[node.left()]
                + tree.shares[node.right()] * means[node.right()];
      }
    }
    return means[0];
  }

  /** What a leaf gives while none of its own features is known. */
  private static double valueUnknown(Node leaf, int output) {
    LinearLeaf linear = leaf.linear();
    return linear != null && linear.features().isEmpty() ? linear.constant() : leaf.value(output);
  }

  /** One thread's working arrays. */
  public static final class Space {
    /** By slot, along the current path. */
    private final double[] known;

    private final double[] unknown;

    /** By level and then point: the path's product, and the sum over the leaves below. */
    private final double[] products;

    private final double[] sums;
    private final double[] bySlot;

    /** The distinct slots on the current path. */
    private final int[] path;

    private int pathLength;

    /** Where interactions go, from {@link #pairsStart} on; empty unless they are wanted. */
    private double[] pairs = NO_PAIRS;

    private int pairsStart;

    private final FlatTree.Space flat;

    private Space(int slots, int stackSize, int deepest, int nodes) {
      flat = new FlatTree.Space(nodes);
      path = new int[deepest];
      known = new double[slots];
      unknown = new double[slots];
      Arrays.fill(known, 1);
      Arrays.fill(unknown, 1);
      products = new double[stackSize];
      sums = new double[stackSize];
      bySlot = new double[slots];
    }

    private boolean isOnPath(int slot) {
      int at = 0;
      while (at < pathLength && path[at] != slot) {
        at++;
      }
      return at < pathLength;
    }
  }

  public Space newSpace() {
    return new Space(used.count(), stackSize, deepest, mostNodes);
  }

  /**
   * Writes, for each of the outputs from {@code first} up to {@code end}, a value for each credited
   * feature and then the bias. The other outputs' places get no meaningful values.
   *
   * @param pairs if given, a square for each output, as wide as its contributions; the interactions
   *     are added to all of it but the diagonal
   */
  public void contributions(
      double[] decoded, int first, int end, Space space, double @Nullable [] pairs, double[] out) {
    space.pairs = pairs == null ? NO_PAIRS : pairs;
    Arrays.fill(out, 0, biases.length * (width + 1), 0);
    for (int k = first; k < end; k++) {
      Arrays.fill(space.bySlot, 0);
      space.pairsStart = k * (width + 1) * (width + 1);
      for (Compiled tree : trees[k]) {
        if (tree.flat != null && pairs == null) {
          tree.flat.add(tree.values, decoded, space.flat, space.bySlot);
        } else {
          Arrays.fill(space.products, 0, tree.rule.points().length, tree.weight);
          visit(tree, 0, 0, decoded, space);
        }
      }
      for (int slot = 0; slot < space.bySlot.length; slot++) {
        LinearScore score = scores[slot];
        if (score != null) {
          score.credit(space.bySlot[slot], decoded, out, k * (width + 1));
          continue;
        }
        for (int place : credited[slot]) {
          out[k * (width + 1) + place] += space.bySlot[slot] / credited[slot].length;
        }
      }
      out[k * (width + 1) + width] = biases[k];
    }
    terms.credit(decoded, out, width + 1);
    space.pairs = NO_PAIRS;
  }

  /** Reads the node's products from {@code at} on, and writes its sums there. */
  private void visit(Compiled tree, int index, int at, double[] decoded, Space space) {
    Node node = tree.nodes[index];
    Split split = node.split();
    if (split == null) {
      leaf(tree, node, at, decoded, space);
      return;
    }
    double[] points = tree.rule.points();
    double[] weights = tree.rule.weights();
    int below = at + points.length;
    int slot = used.slot(split.feature());
    double knownAbove = space.known[slot];
    double unknownAbove = space.unknown[slot];
    int taken = split.goesLeft(decoded[slot]) ? node.left() : node.right();
    int above = space.pathLength;
    if (space.pairs.length > 0 && !space.isOnPath(slot)) {
      space.path[space.pathLength++] = slot;
    }
    Arrays.fill(space.sums, at, below, 0);
    for (int child = node.left(); child <= node.right(); child++) {
      double known = child == taken ? knownAbove : 0;
      double unknown = unknownAbove * tree.shares[child];
      if (known == 0 && unknown < Double.MIN_NORMAL) {
        continue;
      }
      for (int p = 0; p < points.length; p++) {
        space.products[below + p] =
            space.products[at + p]
                * (q(known, unknown, points[p]) / q(knownAbove, unknownAbove, points[p]));
      }
      space.known[slot] = known;
      space.unknown[slot] = unknown;
      visit(tree, child, below, decoded, space);
      double contribution = 0;
      for (int p = 0; p < points.length; p++) {
        double sum = space.sums[below + p];
        space.sums[at + p] += sum;
        contribution +=
            weights[p]
                * sum
                * (effect(known, unknown, points[p]) - effect(knownAbove, unknownAbove, points[p]));
      }
      space.bySlot[slot] += contribution;
      for (int i = 0; i < above; i++) {
        int other = space.path[i];
        double pair = 0;
        for (int p = 0; p < points.length && other != slot; p++) {
          pair +=
              weights[p]
                  * space.sums[below + p]
                  * (effect(known, unknown, points[p])
                      - effect(knownAbove, unknownAbove, points[p]))
                  * effect(space.known[other], space.unknown[other], points[p]);
        }
        addPair(slot, other, pair / 2, space);
      }
    }
    space.pathLength = above;
    space.known[slot] = knownAbove;
    space.unknown[slot] = unknownAbove;
  }

  /** The factors of a derived feature share its interactions equally. */
  private void addPair(int slot, int other, double value, Space space) {
    double share = value / credited[slot].length / credited[other].length;
    for (int a : credited[slot]) {
      for (int b : credited[other]) {
        space.pairs[space.pairsStart + a * (width + 1) + b] += a == b ? 0 : share;
        space.pairs[space.pairsStart + b * (width + 1) + a] += a == b ? 0 : share;
      }
    }
  }

  private void leaf(Compiled tree, Node node, int at, double[] decoded, Space space) {
    Quadrature rule = tree.rule;
    double[] points = rule.points();
    double plain = valueUnknown(node, tree.output);
    for (int p = 0; p < points.length; p++) {
      space.sums[at + p] = plain * space.products[at + p];
    }
    LinearLeaf linear = node.linear();
    if (linear == null) {
      return;
    }
    // The rest is a second leaf, on whose path the linear features have an unknown share of 0.
    List<Integer> features = linear.features();
    double rest = used.value(node, decoded) - plain;
    for (int p = 0; p < points.length; p++) {
      double t = points[p];
      double sum = rest * space.products[at + p];
      for (int i = 0; i < features.size(); i++) {
        int slot = used.slot(features.get(i));
        sum *= space.known[slot] * t / q(space.known[slot], space.unknown[slot], t);
      }
      space.sums[at + p] += sum;
      for (int i = 0; i < features.size(); i++) {
        int slot = used.slot(features.get(i));
        space.bySlot[slot] +=
            rule.weights()[p] * sum * (1 / t - effect(space.known[slot], space.unknown[slot], t));
      }
    }
  }

  private static double q(double known, double unknown, double t) {
    return unknown + (known - unknown) * t;
  }

  private static double effect(double known, double unknown, double t) {
    return (known - unknown) / q(known, unknown, t);
  }
}
