package coppice.fit.tree;

import static java.util.Objects.requireNonNull;

import coppice.base.math.Hash;
import coppice.fit.histogram.Quantizer;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Decides the order in which one tree's leaves are split.
 *
 * <p>Splits are accepted strictly one at a time, by depth or by merit, but a job for each would be
 * far too slow. So whenever the next leaf's children have not been searched, the leaves likely to
 * follow it are opened in the same job. An opened leaf that is never accepted costs time only.
 */
final class GrowingTree {
  private static final Comparator<GrowingNode> BY_DEPTH =
      Comparator.<GrowingNode>comparingInt(node -> node.depth).thenComparingInt(node -> node.turn);
  private static final Comparator<GrowingNode> BY_MERIT =
      Comparator.<GrowingNode>comparingDouble(node -> -node.candidate().merit())
          .thenComparing(BY_DEPTH);

  /** So many leaves cost little more to open than one. */
  private static final int FEW_LEAVES = 16;

  final GrowingNode root;
  private final TreeSettings settings;
  private final TreePlan plan;

  /** Its place among the trees that grow together. */
  private final int number;

  private final Regularizer regularizer;
  private final BitSet treeFeatures;
  private final Map<Integer, BitSet> levelFeatures = new HashMap<>();

  /** The leaves that have a split to offer. */
  private final PriorityQueue<GrowingNode> frontier;

  private int leaves = 1;
  private int nextId = 1;

  GrowingTree(TreeSettings settings, TreePlan plan, int number, Regularizer regularizer) {
    this.regularizer = regularizer;
    this.number = number;
    this.settings = settings;
    this.plan = plan;
    treeFeatures = settings.featuresOf(plan);
    frontier = new PriorityQueue<>(settings.bestFirst() ? BY_MERIT : BY_DEPTH);
    root = node(0, 0, 0, new BitSet(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Call once the root is searched. */
  void start() {
    root.total = root.candidate().total();
    offer(frontier, List.of(root));
  }

  /**
   * Accepts the splits that can be decided now, and opens the leaves needed for more.
   *
   * @param splits receives the rows' divisions
   * @param opened receives the nodes whose children must be searched; none once the tree is
   *     finished
   */
  void advance(List<NodeSplit> splits, List<GrowingNode> opened) {
    while (!frontier.isEmpty() && leaves < settings.maxLeaves()) {
      GrowingNode node = frontier.element();
      if (node.children.isEmpty()) {
        if (childrenMaySplit(node) && leaves + 1 < settings.maxLeaves()) {
          openLikely(splits, opened);
          return;
        }
        open(node, splits);
      }
      frontier.remove().accepted = true;
      leaves++;
      offer(frontier, node.children);
    }
  }

  private void openLikely(List<NodeSplit> splits, List<GrowingNode> opened) {
    int remaining = settings.maxLeaves() - leaves;
    // When leaves go by merit, new children overtake most of those that wait now. So a quarter are
    // opened, or half while that is few.
    int budget =
        settings.bestFirst()
            ? Math.max(remaining / 4, Math.min(FEW_LEAVES, (remaining + 1) / 2))
            : remaining;
    PriorityQueue<GrowingNode> ahead = new PriorityQueue<>(frontier);
    for (; budget > 0 && !ahead.isEmpty(); budget--) {
      GrowingNode node = ahead.remove();
      if (!node.children.isEmpty()) {
        offer(ahead, node.children);
      } else if (childrenMaySplit(node)) {
        open(node, splits);
        opened.add(node);
      }
    }
  }

  private boolean childrenMaySplit(GrowingNode node) {
    return node.depth + 1 < settings.maxDepth();
  }

  private void offer(PriorityQueue<GrowingNode> queue, List<GrowingNode> nodes) {
    for (GrowingNode node : nodes) {
      if (node.canSplit() && passesRule(node)) {
        queue.add(node);
      }
    }
  }

  private boolean passesRule(GrowingNode node) {
    Quantizer quantizer = plan.quantizer();
    return settings.impurityRule() == null
        || settings
            .impurityRule()
            .mayAccept(
                node.candidate().gain(),
                quantizer.hessianOf(node.total.hessian()),
                -quantizer.gradientOf(root.total.gradient()),
                plan.squares(),
                quantizer.hessianOf(root.total.hessian()));
  }

  private void open(GrowingNode parent, List<NodeSplit> splits) {
    Split split = requireNonNull(parent.candidate().split());
    Sums leftSums = parent.candidate().left();
    Sums rightSums = parent.total.minus(leftSums);
    boolean byPresence = split.threshold() == Double.NEGATIVE_INFINITY;
    BitSet ancestors = parent.ancestors;
    if (!settings.interactions().isEmpty()) {
      ancestors = (BitSet) ancestors.clone();
      ancestors.set(split.feature());
    }
    // Under a monotone constraint, the midpoint of the children's values parts their subtrees.
    int direction = settings.direction(split);
    double middle = (value(leftSums, parent.query) + value(rightSums, parent.query)) / 2;
    double lower = parent.query.lower();
    double upper = parent.query.upper();
    int depth = parent.depth + 1;
    GrowingNode left =
        node(
            nextId,
            depth,
            Hash.of(parent.query.path(), 1),
            ancestors,
            direction < 0 ? middle : lower,
            direction > 0 ? middle : upper);
    GrowingNode right =
        node(
            nextId + 1,
            depth,
            Hash.of(parent.query.path(), 2),
            ancestors,
            direction > 0 ? middle : lower,
            direction < 0 ? middle : upper);
    // The side of the missing values comes last when they are set apart, as in XGBoost.
    left.turn = nextId + (byPresence ? 1 : 0);
    right.turn = nextId + (byPresence ? 0 : 1);
    left.total = leftSums;
    right.total = rightSums;
    parent.children = List.of(left, right);
    splits.add(new NodeSplit(number, parent.query.id(), split, nextId));
    nextId += 2;
  }

  private GrowingNode node(
      int id, int depth, long path, BitSet ancestors, double lower, double upper) {
    BitSet features = treeFeatures;
    if (depth < settings.maxDepth()) {
      FeatureSampler sampler = settings.sampler();
      features =
          sampler.forNode(
              levelFeatures.computeIfAbsent(
                  depth, d -> sampler.forLevel(treeFeatures, plan.seed(), d)),
              plan.seed(),
              path);
    }
    if (!ancestors.isEmpty()) {
      BitSet allowed = settings.partners(ancestors);
      allowed.and(features);
      features = allowed;
    }
    return new GrowingNode(
        new NodeQuery(plan, id, path, lower, upper, features), treeFeatures, depth, ancestors);
  }

  private double value(Sums sums, NodeQuery bounds) {
    Quantizer quantizer = plan.quantizer();
    return regularizer.value(
        quantizer.gradientOf(sums.gradient()),
        quantizer.hessianOf(sums.hessian()),
        bounds.lower(),
        bounds.upper());
  }

  /** The accepted splits, level by level, with the leaves' values times {@code eta}. */
  GrownTree finish(int round, int output, double eta) {
    List<GrowingNode> order = new ArrayList<>(List.of(root));
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < order.size(); i++) {
      GrowingNode node = order.get(i);
      double value = eta * value(node.total, node.query);
      double cover = plan.quantizer().hessianOf(node.total.hessian());
      if (node.accepted) {
        nodes.add(
            new Node(
                node.candidate().split(), order.size(), value, node.candidate().gain(), cover));
        order.addAll(node.children);
      } else {
        nodes.add(Node.leaf(value, cover));
      }
    }
    return new GrownTree(
        new Tree(round, output, 1, nodes),
        order.stream().mapToInt(node -> node.query.id()).toArray());
  }
}
