package coppice.score;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Scores a batch by taking 256 rows through the top of each tree at once, a row to each bit.
 *
 * <p>For those rows, every test of the model is one mask of the rows that go right, and all the
 * masks of a feature come from one sweep over its ranks. From the masks a {@link Slicer} finds the
 * node at which each row leaves a tree's top, its exit. The top is the whole of a tree of up to 256
 * leaves, and else its first six levels. {@link PackedTrees} walks on from an exit that is no leaf,
 * which a split that {@link CategoryMasks} has no room for also makes.
 */
final class BitSlicedScorer {
  private static final int ROWS = Slicer.ROWS;
  private static final int WORDS = Slicer.WORDS;
  private static final int GROUP_SIZE = PackedTrees.GROUP_SIZE;

  private static final int MOST_RANKS = 1 << 16;

  /** What a slice costs, in the steps that one row takes down a tree. */
  private static final int STEPS_PER_RANK = 2;

  private static final int STEPS_PER_TREE = 64;
  private static final int STEPS_PER_LEAF = 4;

  /** To read so many nodes in order takes about as long as one cache miss of a walk. */
  private static final int FETCHED_NODES_PER_ROW = 32;

  private final PackedTrees trees;
  private final Ranks ranks;
  private final CategoryMasks categories;
  private final int outputs;

  /**
   * By slot, its first mask; and then their end, where those of categories start. Mask 0 sends
   * every row left.
   */
  private final int[] firstMasks;

  /** A power of two. The masks from here on are those that send missing values right. */
  private final int half;

  private final TreeTop[] tops;

  /**
   * Each exit's node, and that node's value. The first index is the tree's group, and the second is
   * {@code 8 * exit + member}.
   */
  private final int[][] exits;

  private final double[][] values;

  /** By group, the most levels below an exit. */
  private final int[] depthsBelow;

  /** Whether any tree goes on below its top. Only then does a row need its words. */
  private final boolean walksOn;

  /** One thread's arrays. */
  static final class Space {
    private final long[] masks;

    /**
     * Those, followed by the same with the missing values on the right; empty until some are
     * missing.
     */
    private long[] bothWays = {};

    private final long[] reach = new long[Slicer.REACH];

    /** By member and {@link Slicer#placeOf place}, the row's exit. */
    private final byte[] found = new byte[GROUP_SIZE * ROWS];

    private final int[] starts = new int[GROUP_SIZE];
    private final int[] column = new int[ROWS];

    /** By slot, the mask of the rows that lack its value. */
    private final long[] missing;

    /** Kept only so that the JIT does not drop the loads. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    private Space(int masks, int slots) {
      this.masks = new long[WORDS * masks];
      missing = new long[WORDS * slots];
    }
  }

  /** Fewer rows than this are quicker one by one. It may be more than a slice has. */
  static int leastRows(PackedTrees trees) {
    long cost = (long) STEPS_PER_RANK * trees.ranks().total();
    long saved = 1;
    for (int group = 0; group < trees.groups(); group++) {
      for (int member = 0; member < GROUP_SIZE; member++) {
        int leaves = trees.leafCount(group, member);
        boolean isWhole = leaves <= TreeTop.MOST_EXITS;
        cost += STEPS_PER_TREE + STEPS_PER_LEAF * (isWhole ? leaves : 1 << TreeTop.LEVELS);
        saved += isWhole ? Math.min(leaves - 1, trees.depth(group)) : TreeTop.LEVELS;
      }
    }
    return trees.ranks().total() < MOST_RANKS
        ? (int) Math.min(ROWS + 1, 1 + cost / saved)
        : ROWS + 1;
  }

  BitSlicedScorer(PackedTrees trees, int outputs) {
    this.trees = trees;
    this.outputs = outputs;
    ranks = trees.ranks();
    firstMasks = new int[ranks.slots() + 1];
    firstMasks[0] = 1;
    for (int slot = 0; slot < ranks.slots(); slot++) {
      firstMasks[slot + 1] = firstMasks[slot] + ranks.count(slot);
    }
    tops = new TreeTop[GROUP_SIZE * trees.groups()];
    categories = new CategoryMasks(trees, categoricalTops(trees));
    half = Integer.highestOneBit(firstMasks[ranks.slots()] + categories.count()) << 1;
    exits = new int[trees.groups()][];
    values = new double[trees.groups()][];
    depthsBelow = new int[trees.groups()];
    for (int group = 0; group < exits.length; group++) {
      lay(group);
    }
    walksOn = Arrays.stream(depthsBelow).anyMatch(depth -> depth > 0);
  }

  /** The categorical branches that the tops would have, if each got a mask. */
  private static int[] categoricalTops(PackedTrees trees) {
    BitSet found = new BitSet();
    // A top asks for the mask of just those nodes that it may divide.
    IntUnaryOperator noteBranch =
        node -> {
          found.set(node);
          return trees.isBranch(node) ? 0 : -1;
        };
    for (int tree = 0; tree < GROUP_SIZE * trees.groups() && trees.hasCategories(); tree++) {
      TreeTop unused = TreeTop.of(trees, tree / GROUP_SIZE, tree % GROUP_SIZE, noteBranch);
    }
    return found.stream().filter(trees::isCategorical).toArray();
  }

  private void lay(int group) {
    exits[group] = new int[0];
    for (int member = 0; member < GROUP_SIZE; member++) {
      TreeTop top = TreeTop.of(trees, group, member, this::maskOf);
      tops[GROUP_SIZE * group + member] = top;
      exits[group] =
          Arrays.copyOf(
              exits[group], Math.max(exits[group].length, GROUP_SIZE * top.nodes().length));
      for (int exit = 0; exit < top.nodes().length; exit++) {
        exits[group][GROUP_SIZE * exit + member] = top.nodes()[exit];
      }
      depthsBelow[group] = Math.max(depthsBelow[group], trees.depth(group) - top.leastOpenDepth());
    }
    values[group] = Arrays.stream(exits[group]).mapToDouble(trees::value).toArray();
  }

  /** -1 if the node has none. */
  private int maskOf(int node) {
    int word = ranks.word(trees.test(node));
    if (trees.isBranch(node) && !trees.isCategorical(node)) {
      return word % 2 * half + firstMasks[word / 2] + ranks.leastRight(trees.test(node));
    }
    int own = categories.maskOf(node, word / 2);
    return own < 0 ? -1 : firstMasks[ranks.slots()] + own;
  }

  Space newSpace() {
    return new Space(half, ranks.slots());
  }

  /**
   * Adds the trees, in their order, to the margins of up to a slice of rows from {@code
   * margins[at]} on.
   */
  void add(double[] decoded, long[][] rows, int count, Space space, double[] margins, int at) {
    long[] masks = sweep(decoded, rows, count, space);
    for (int group = 0; group < exits.length; group++) {
      for (int member = 0; member < GROUP_SIZE; member++) {
        Slicer.BEST.findExits(
            tops[GROUP_SIZE * group + member], masks, space.reach, space.found, ROWS * member);
      }
      if (depthsBelow[group] == 0) {
        addLeaves(values[group], space.found, count, margins, at + trees.output(group));
      } else {
        walkOn(group, rows, count, space, margins, at + trees.output(group));
      }
    }
  }

  /**
   * Gives the masks. If no value is missing, the second half would equal the first, and is left
   * off.
   */
  private long[] sweep(double[] decoded, long[][] rows, int count, Space space) {
    long[] masks = space.masks;
    int slots = ranks.slots();
    long lacking = 0;
    for (int slot = 0; slot < slots; slot++) {
      ranks.column(slot, decoded, count, space.column);
      if (walksOn) {
        ranks.write(slot, space.column, count, rows);
      }
      categories.fill(slot, space.column, count, space.reach, masks, firstMasks[slots]);
      Arrays.fill(masks, WORDS * firstMasks[slot], WORDS * firstMasks[slot + 1], 0);
      for (int w = 0; 64 * w < count && ranks.count(slot) > 1; w++) {
        space.missing[WORDS * slot + w] =
            sweep(
                space.column,
                w,
                Math.min(count, 64 * w + 64),
                masks,
                firstMasks[slot],
                firstMasks[slot + 1]);
        lacking |= space.missing[WORDS * slot + w];
      }
    }
    if (lacking == 0) {
      return masks;
    }
    space.bothWays = space.bothWays.length == 0 ? new long[2 * masks.length] : space.bothWays;
    System.arraycopy(masks, 0, space.bothWays, 0, WORDS * (firstMasks[slots] + categories.count()));
    for (int slot = 0; slot < slots; slot++) {
      for (int i = WORDS * firstMasks[slot]; i < WORDS * firstMasks[slot + 1]; i++) {
        space.bothWays[masks.length + i] =
            masks[i] | space.missing[WORDS * slot + (i & (WORDS - 1))];
      }
    }
    return space.bothWays;
  }

  /**
   * In one word, gives each rank above 0 the mask of the rows that reach it, and returns that of
   * the missing ones. A missing value has the rank -1, so those rows gather in the mask before the
   * feature's first, which is saved and put back.
   */
  private static long sweep(int[] column, int word, int endRow, long[] masks, int start, int end) {
    int first = WORDS * start + word;
    long lent = masks[first - WORDS];
    masks[first - WORDS] = 0;
    long row = 1;
    for (int r = 64 * word; r < endRow; r++, row += row) {
      masks[first + WORDS * column[r]] |= row;
    }
    long atLeast = 0;
    for (int rank = end - start - 1; rank > 0; rank--) {
      atLeast |= masks[first + WORDS * rank];
      masks[first + WORDS * rank] = atLeast;
    }
    long missing = masks[first - WORDS];
    masks[first - WORDS] = lent;
    return missing;
  }

  /** The members are written out, since the JIT would leave so short a loop its bounds checks. */
  private void addLeaves(double[] leaves, byte[] found, int count, double[] margins, int from) {
    for (int r = 0, at = from; r < count; r++, at += outputs) {
      int place = Slicer.placeOf(r);
      margins[at] =
          margins[at]
              + leaves[exit(found, 0, place)]
              + leaves[exit(found, 1, place)]
              + leaves[exit(found, 2, place)]
              + leaves[exit(found, 3, place)]
              + leaves[exit(found, 4, place)]
              + leaves[exit(found, 5, place)]
              + leaves[exit(found, 6, place)]
              + leaves[exit(found, 7, place)];
    }
  }

  private static int exit(byte[] found, int member, int place) {
    return GROUP_SIZE * (found[ROWS * member + place] & 0xFF) + member;
  }

  private void walkOn(
      int group, long[][] rows, int count, Space space, double[] margins, int from) {
    int[] nodes = exits[group];
    int[] starts = space.starts;
    byte[] found = space.found;
    space.fetched = trees.fetch(group, FETCHED_NODES_PER_ROW * count);
    for (int r = 0; r < count; r++) {
      int place = Slicer.placeOf(r);
      starts[0] = nodes[exit(found, 0, place)];
      starts[1] = nodes[exit(found, 1, place)];
      starts[2] = nodes[exit(found, 2, place)];
      starts[3] = nodes[exit(found, 3, place)];
      starts[4] = nodes[exit(found, 4, place)];
      starts[5] = nodes[exit(found, 5, place)];
      starts[6] = nodes[exit(found, 6, place)];
      starts[7] = nodes[exit(found, 7, place)];

      margins[from + r * outputs] =
          trees.add(starts, depthsBelow[group], rows[r], margins[from + r * outputs]);
    }
  }
}
