package coppice.score;

import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.UsedFeatures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A model's trees in a layout for walking without branches, which the processor would guess wrong
 * at every other node.
 *
 * <p>A row is first turned into {@link Ranks words}, each the rank of a value among its feature's
 * thresholds. A node is a long, laid out so that adding the word carries into the upper half
 * exactly if the row goes right:
 *
 * <pre>
 * node:  | index of the left child | minus the least rank that goes right | index of the word |
 * word:  | 0                       | the row's rank                       | 0                 |
 * </pre>
 *
 * <p>The right child follows the left one, so the upper half of the sum is the next node: a step is
 * two loads, an addition and a shift. A leaf is its own left child and never carries. Each step
 * waits for its loads, so trees are walked side by side: all of them through the levels that most
 * have, and then in groups of eight, whose trees are the group's members.
 *
 * <p>A categorical branch also has a run of bits, one for missing values and one for each category,
 * which are set for those that go right. Other nodes point at bit 0, which is clear.
 */
final class PackedTrees {
  static final int GROUP_SIZE = 8;

  /** Past this level, a walk checks whether all its trees have reached their leaves. */
  private static final int SHALLOW = 10;

  private static final int LONGS_PER_LINE = 8;
  private static final int MOST_NODES = 1 << 28;
  private static final long MOST_BITS = 1L << 30;

  private final Ranks ranks;

  /** Node 0 is a leaf that changes no sum, and fills the places of a group that have no tree. */
  private final long[] nodes;

  /** At a leaf, its value times its tree's weight. */
  private final double[] values;

  /** Both are empty if no split is categorical. */
  private final int[] firstBits;

  private final long[] bits;

  /** By slot, the length of a run of bits. */
  private final int[] positions;

  /** By tree. */
  private final int[] roots;

  /** Eight roots for each group of trees. A group serves one output, in the model's order. */
  private final int[] groupRoots;

  /** Those roots' nodes. */
  private final long[] rootNodes;

  private final int[] groupOutputs;
  private final int[] groupDepths;

  /**
   * The levels that one row goes down in all trees together, before it takes them by groups; 1 or
   * more.
   */
  private final int levelsAbreast;

  /** Empty if the model is too large for the layout. */
  static Optional<PackedTrees> of(Model model, UsedFeatures used) {
    long nodes = 1;
    long bits = 1;
    for (Tree tree : model.trees()) {
      nodes += tree.nodes().size();
      for (Node node : tree.nodes()) {
        bits += bitCount(node, model.schema());
      }
    }
    if (nodes > MOST_NODES || bits > MOST_BITS) {
      return Optional.empty();
    }
    int nodeCount = (int) nodes;
    int bitCount = (int) bits;
    return Ranks.of(model, used)
        .map(ranks -> new PackedTrees(model, used, ranks, nodeCount, bitCount));
  }

  private static int bitCount(Node node, Schema schema) {
    Split split = node.split();
    return split == null || !split.isCategorical()
        ? 0
        : 1 + schema.features().get(split.feature()).categories().size();
  }

  private PackedTrees(Model model, UsedFeatures used, Ranks ranks, int nodeCount, int bitCount) {
    this.ranks = ranks;
    List<Tree> trees = model.trees();

    nodes = new long[nodeCount];
    values = new double[nodeCount];
    firstBits = new int[bitCount > 1 ? nodeCount : 0];
    roots = new int[trees.size()];
    values[0] = -0.0;
    positions = new int[used.count()];
    Arrays.setAll(
        positions,
        slot -> 1 + model.schema().features().get(used.feature(slot)).categories().size());
    BitSet rights = new BitSet(bitCount);
    int at = 1;
    int nextBit = 1;
    for (int t = 0; t < roots.length; t++) {
      roots[t] = at;
      for (Node node : trees.get(t).nodes()) {
        Split split = node.split();
        if (split == null) {
          nodes[at] = (long) at << 32;
          values[at] = trees.get(t).weight() * node.value();
        } else {
          nodes[at] =
              (long) (roots[t] + node.left()) << 32 | ranks.test(split, used.slot(split.feature()));
          if (split.isCategorical()) {
            firstBits[at] = nextBit;
            nextBit += bitCount(node, model.schema());
            markRights(split, rights, firstBits[at], nextBit);
          }
        }
        at++;
      }
    }
    bits = Arrays.copyOf(rights.toLongArray(), bitCount > 1 ? (bitCount + 63) / 64 : 0);

    List<List<Integer>> groups = groups(trees);
    groupRoots = new int[GROUP_SIZE * groups.size()];
    groupOutputs = new int[groups.size()];
    groupDepths = new int[groups.size()];
    for (int g = 0; g < groups.size(); g++) {
      for (int member = 0; member < groups.get(g).size(); member++) {
        int t = groups.get(g).get(member);
        groupRoots[GROUP_SIZE * g + member] = roots[t];
        groupOutputs[g] = trees.get(t).output();
        groupDepths[g] = Math.max(groupDepths[g], trees.get(t).depth());
      }
    }
    long meanDepth = Math.round(Arrays.stream(groupDepths).average().orElse(0));
    levelsAbreast = (int) Math.max(1, Math.min(SHALLOW, meanDepth));
    rootNodes = Arrays.stream(groupRoots).mapToLong(root -> nodes[root]).toArray();
  }

  private static void markRights(Split split, BitSet rights, int from, int to) {
    rights.set(from, !split.defaultLeft());
    rights.set(from + 1, to, split.listedLeft());
    for (int category : split.categories()) {
      rights.flip(from + 1 + category);
    }
  }

  private static List<List<Integer>> groups(List<Tree> trees) {
    List<List<Integer>> groups = new ArrayList<>();
    Map<Integer, List<Integer>> open = new HashMap<>();
    for (int t = 0; t < trees.size(); t++) {
      List<Integer> group = open.get(trees.get(t).output());
      if (group == null || group.size() == GROUP_SIZE) {
        group = new ArrayList<>();
        groups.add(group);
        open.put(trees.get(t).output(), group);
      }
      group.add(t);
    }
    return groups;
  }

  Ranks ranks() {
    return ranks;
  }

  /** The index of the node that a tree of a group starts at. */
  int root(int group, int member) {
    return groupRoots[GROUP_SIZE * group + member];
  }

  int groups() {
    return groupOutputs.length;
  }

  int output(int group) {
    return groupOutputs[group];
  }

  int depth(int group) {
    return groupDepths[group];
  }

  int leafCount(int group, int member) {
    int root = root(group, member);
    int next = Arrays.binarySearch(roots, root) + 1;
    return root == 0 ? 1 : ((next < roots.length ? roots[next] : nodes.length) - root + 1) / 2;
  }

  boolean isBranch(int index) {
    return left(index) != index;
  }

  boolean isCategorical(int index) {
    return bits.length > 0 && firstBits[index] != 0;
  }

  /** The slot that a branch tests. */
  int slot(int index) {
    return ranks.word(test(index)) / 2;
  }

  int positions(int slot) {
    return positions[slot];
  }

  /** A categorical branch's run of bits. */
  BitSet rights(int index) {
    int from = firstBits[index];
    int to = from + positions[slot(index)];
    return BitSet.valueOf(Arrays.copyOfRange(bits, from / 64, (to + 63) / 64))
        .get(from % 64, from % 64 + to - from);
  }

  int left(int index) {
    return (int) (nodes[index] >>> 32);
  }

  /** A branch's {@link Ranks#test}. */
  int test(int index) {
    return (int) nodes[index];
  }

  double value(int index) {
    return values[index];
  }

  /** Where one thread's row has got to in each tree: the node, or its index. */
  static final class Places {
    private final long[] nodes;
    private final int[] indices;

    Places(int members) {
      nodes = new long[members];
      indices = new int[members];
    }
  }

  Places newPlaces() {
    return new Places(groupRoots.length);
  }

  /**
   * Adds the trees to a row's margins, which start at {@code margins[at]}. Each sum is in the order
   * of the trees, as in training, so the two agree to the bit.
   */
  void add(long[] words, Places places, double[] margins, int at) {
    if (bits.length > 0) {
      addWithCategories(words, places.indices, margins, at);
      return;
    }
    long[] reached = rootNodes;
    for (int level = 1; level < levelsAbreast; level++) {
      stepAll(nodes, reached, places.nodes, words);
      reached = places.nodes;
    }
    for (int g = 0; g < groupOutputs.length; g++) {
      int output = at + groupOutputs[g];
      if (groupDepths[g] <= levelsAbreast) {
        margins[output] = addLastStep(reached, GROUP_SIZE * g, words, margins[output]);
        continue;
      }
      for (int member = 0; member < GROUP_SIZE; member++) {
        places.indices[member] = step(reached[GROUP_SIZE * g + member], words);
      }
      margins[output] =
          addNumeric(places.indices, levelsAbreast, groupDepths[g], words, margins[output]);
    }
  }

  /** No step here waits for another, so far more than eight of their cache misses overlap. */
  private static void stepAll(long[] nodes, long[] from, long[] to, long[] words) {
    for (int member = 0; member < to.length; member++) {
      to[member] = nodes[step(from[member], words)];
    }
  }

  private double addLastStep(long[] reached, int first, long[] words, double margin) {
    double sum = margin;
    for (int member = 0; member < GROUP_SIZE; member++) {
      sum += values[step(reached[first + member], words)];
    }
    return sum;
  }

  private void addWithCategories(long[] words, int[] indices, double[] margins, int at) {
    for (int level = 0; level < levelsAbreast; level++) {
      int[] from = level == 0 ? groupRoots : indices;
      for (int member = 0; member < indices.length; member++) {
        indices[member] = mixedStep(from[member], words);
      }
    }
    for (int g = 0; g < groupOutputs.length; g++) {
      int output = at + groupOutputs[g];
      margins[output] =
          addMixed(indices, GROUP_SIZE * g, levelsAbreast, groupDepths[g], words, margins[output]);
    }
  }

  /**
   * Reads a group's trees of up to {@code mostNodes} into the cache. The processor streams these
   * loads, while a walk would wait for each line in turn. The sum has no meaning.
   */
  long fetch(int group, int mostNodes) {
    long sum = 0;
    for (int member = 0; member < GROUP_SIZE; member++) {
      int root = root(group, member);
      int size = 2 * leafCount(group, member) - 1;
      int end = size <= mostNodes ? root + size : root;
      for (int i = root; i < end; i += LONGS_PER_LINE) {
        sum += nodes[i] + Double.doubleToRawLongBits(values[i]);
      }
    }
    return sum;
  }

  /**
   * Walks down {@code depth} levels from the eight nodes in {@code starts}, and adds their leaves.
   */
  double add(int[] starts, int depth, long[] words, double margin) {
    return bits.length == 0
        ? addNumeric(starts, 0, depth, words, margin)
        : addMixed(starts, 0, 0, depth, words, margin);
  }

  /** The eight nodes are at the level {@code top}. */
  private double addNumeric(int[] starts, int top, int depth, long[] words, double margin) {
    long[] all = nodes;
    int a = starts[0];
    int b = starts[1];
    int c = starts[2];
    int d = starts[3];
    int e = starts[4];
    int f = starts[5];
    int g = starts[6];
    int h = starts[7];

    for (int level = top; level < depth; level++) {
      a = step(all[a], words);
      b = step(all[b], words);
      c = step(all[c], words);
      d = step(all[d], words);
      e = step(all[e], words);
      f = step(all[f], words);
      g = step(all[g], words);
      h = step(all[h], words);

      if (level >= SHALLOW && areLeaves(a, b, c, d) && areLeaves(e, f, g, h)) {
        break;
      }
    }
    double[] v = values;
    return margin + v[a] + v[b] + v[c] + v[d] + v[e] + v[f] + v[g] + v[h];
  }

  private boolean areLeaves(int a, int b, int c, int d) {
    return left(a) == a && left(b) == b && left(c) == c && left(d) == d;
  }

  private static int step(long node, long[] words) {
    return (int) (node + words[(int) node & (words.length - 1)] >>> 32);
  }

  /** Four at a time, since these steps need more registers. */
  private double addMixed(
      int[] starts, int first, int top, int depth, long[] words, double margin) {
    double sum = margin;
    for (int member = first; member < first + GROUP_SIZE; member += 4) {
      int a = starts[member];
      int b = starts[member + 1];
      int c = starts[member + 2];
      int d = starts[member + 3];
      for (int level = top; level < depth; level++) {
        a = mixedStep(a, words);
        b = mixedStep(b, words);
        c = mixedStep(c, words);
        d = mixedStep(d, words);
        if (level >= SHALLOW && areLeaves(a, b, c, d)) {
          break;
        }
      }
      sum = sum + values[a] + values[b] + values[c] + values[d];
    }
    return sum;
  }

  private int mixedStep(int index, long[] words) {
    long node = nodes[index];
    long word = words[(int) node & (words.length - 1)];
    // Only a categorical branch may see the upper half: a leaf tests word 0, whatever that is.
    int first = firstBits[index];
    int bit = first + ((int) (word >>> 32) & -first >> 31);
    return (int) (node + (word & 0xFFFFFFFFL) >>> 32) + ((int) (bits[bit >>> 6] >>> bit) & 1);
  }

  /** Writes the nodes that a row reaches in the trees of a group. */
  void leaves(int group, long[] words, int[] reached) {
    System.arraycopy(groupRoots, GROUP_SIZE * group, reached, 0, GROUP_SIZE);
    for (int level = 0; level < groupDepths[group]; level++) {
      for (int member = 0; member < GROUP_SIZE; member++) {
        reached[member] =
            bits.length == 0
                ? step(nodes[reached[member]], words)
                : mixedStep(reached[member], words);
      }
    }
  }

  /** The index in its tree of the leaf that a row reaches. */
  int leaf(int tree, long[] words) {
    int index = roots[tree];
    while (nodes[index] >>> 32 != index) {
      index = bits.length == 0 ? step(nodes[index], words) : mixedStep(index, words);
    }
    return index - roots[tree];
  }

  boolean hasCategories() {
    return bits.length > 0;
  }
}
