package coppice.score;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Scores a batch by taking 64 rows through the first six levels of a tree at once, a row to each
 * bit of a long.
 *
 * <p>For those rows, every test of the model is one mask of the rows that go right, and all the
 * masks of a feature come from one sweep over its ranks. The turn that each row takes at a level is
 * then a choice among that level's masks by the turns above it. With four rows and two levels:
 *
 * <pre>
 * mask of the root         1100   first turn:  a = 1100
 * mask of its left child   0110
 * mask of its right child  1010   second turn: b = (~a &amp; 0110) | (a &amp; 1010) = 1010
 * </pre>
 *
 * <p>So a tree costs about as much as twelve rows would alone. A row's six turns name the node at
 * which it leaves the top of the tree, its exit. {@link PackedTrees} walks on from there if that is
 * no leaf: below level six, and from a split that {@link CategoryMasks} has no room for. The sweep
 * does not pay if the trees are few for their thresholds; see {@link #pays}.
 */
final class BitSlicedScorer {
  private static final int LEVELS = 6;
  private static final int EXITS = 1 << LEVELS;
  private static final int GROUP_SIZE = PackedTrees.GROUP_SIZE;
  private static final int MOST_RANKS = 1 << 16;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final PackedTrees trees;
  private final Ranks ranks;
  private final CategoryMasks categories;
  private final int outputs;

  /**
   * By slot, where its masks start; and then their end, where those of categories start. Mask 0
   * sends every row left.
   */
  private final int[] firstMasks;

  /** A power of two. The masks from here on are those that send missing values right. */
  private final int half;

  /** By tree and place: the root's mask is at 1, and those under place p at 2p and 2p + 1. */
  private final int[][] tests;

  /**
   * The node at which a row leaves a tree's top, and that node's value. The first index is the
   * tree's group, and the second is {@code 64 * member + turns}, with the row's six turns as bits.
   */
  private final int[][] exits;

  private final double[][] values;

  /** By group, the most levels below an exit. */
  private final int[] depthsBelow;

  /** Whether any tree goes on below its top. Only then does a row need its words. */
  private final boolean walksOn;

  /** One thread's arrays. */
  static final class Space {
    /** For each 64 rows. */
    private final long[][] masks;

    /**
     * For each 64 rows, the bits of a mask's index that count. If no value is missing, the second
     * half of the masks equals the first and is not filled.
     */
    private final int[] reach;

    /** By member and row. */
    private final byte[] turns = new byte[GROUP_SIZE * 64];

    private final int[] starts = new int[GROUP_SIZE];
    private final int[] column = new int[64];

    /** By slot, the rows that lack its value. */
    private final long[] missing;

    private Space(int slices, int length, int slots) {
      missing = new long[slots];
      masks = new long[slices][length];
      reach = new int[slices];
    }
  }

  /** Whether the trees repay the sweep over the ranks. */
  static boolean pays(PackedTrees trees) {
    return trees.ranks().total() < Math.min(MOST_RANKS, 4096L * trees.groups());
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
    categories = new CategoryMasks(trees, LEVELS);
    half = Integer.highestOneBit(firstMasks[ranks.slots()] + categories.count()) << 1;
    tests = new int[GROUP_SIZE * trees.groups()][EXITS];
    exits = new int[trees.groups()][GROUP_SIZE * EXITS];
    values = new double[trees.groups()][GROUP_SIZE * EXITS];
    depthsBelow = new int[trees.groups()];
    for (int tree = 0; tree < tests.length; tree++) {
      lay(tree, 1, trees.root(tree / GROUP_SIZE, tree % GROUP_SIZE), 0);
    }
    walksOn = Arrays.stream(depthsBelow).anyMatch(depth -> depth > 0);
  }

  /**
   * Fills the tables for a node of this depth and for those below it, as if the top were a full
   * tree. Where the top ends early, at a leaf or a branch with no mask, that node is the exit of
   * every path through it.
   */
  private void lay(int tree, int place, int node, int depth) {
    int group = tree / GROUP_SIZE;
    if (place >= EXITS) {
      exits[group][tree % GROUP_SIZE * EXITS + place - EXITS] = node;
      values[group][tree % GROUP_SIZE * EXITS + place - EXITS] = trees.value(node);
      if (trees.left(node) != node) {
        depthsBelow[group] = Math.max(depthsBelow[group], trees.depth(group) - depth);
      }
    } else if (maskOf(node) >= 0) {
      tests[tree][place] = maskOf(node);
      lay(tree, 2 * place, trees.left(node), depth + 1);
      lay(tree, 2 * place + 1, trees.left(node) + 1, depth + 1);
    } else {
      lay(tree, 2 * place, node, depth);
      lay(tree, 2 * place + 1, node, depth);
    }
  }

  /** -1 if the node has none. */
  private int maskOf(int node) {
    int word = ranks.word(trees.test(node));
    if (trees.isThreshold(node)) {
      return word % 2 * half + firstMasks[word / 2] + ranks.leastRight(trees.test(node));
    }
    int own = categories.maskOf(node, word / 2);
    return own < 0 ? -1 : firstMasks[ranks.slots()] + own;
  }

  Space newSpace(int rows) {
    return new Space((rows + 63) / 64, 2 * half, ranks.slots());
  }

  /**
   * Adds the trees, in their order, to the margins of {@code count} rows from {@code margins[at]}
   * on.
   */
  void add(double[] decoded, long[][] rows, int count, Space space, double[] margins, int at) {
    for (int first = 0; first < count; first += 64) {
      boolean missing = sweep(decoded, rows, first, Math.min(64, count - first), space);
      space.reach[first / 64] = missing ? -1 : half - 1;
    }
    for (int group = 0; group < exits.length; group++) {
      for (int first = 0; first < count; first += 64) {
        for (int member = 0; member < GROUP_SIZE; member++) {
          turn(
              tests[GROUP_SIZE * group + member],
              space.masks[first / 64],
              space.reach[first / 64],
              space.turns,
              64 * member);
        }
        int from = at + first * outputs + trees.output(group);
        if (depthsBelow[group] == 0) {
          addLeaves(values[group], space.turns, Math.min(64, count - first), margins, from);
        } else {
          walkOn(group, rows, first, Math.min(64, count - first), space, margins, from);
        }
      }
    }
  }

  /** Fills the masks of up to 64 rows, and returns whether any lacks a value. */
  private boolean sweep(double[] decoded, long[][] rows, int first, int count, Space space) {
    long[] masks = space.masks[first / 64];
    int slots = ranks.slots();
    Arrays.fill(masks, 0, firstMasks[slots], 0);
    long lacking = 0;
    for (int slot = 0; slot < slots; slot++) {
      ranks.column(slot, decoded, first * slots, count, space.column);
      if (walksOn) {
        ranks.write(slot, space.column, count, rows, first);
      }
      categories.fill(slot, space.column, count, masks, firstMasks[slots]);
      if (ranks.count(slot) > 1) {
        space.missing[slot] =
            sweep(space.column, count, masks, firstMasks[slot], firstMasks[slot + 1]);
        lacking |= space.missing[slot];
      }
    }
    for (int slot = 0; lacking != 0 && slot < slots; slot++) {
      long missing = space.missing[slot];
      for (int i = firstMasks[slot]; i < firstMasks[slot + 1]; i++) {
        masks[half + i] = masks[i] | missing;
      }
    }
    return lacking != 0;
  }

  /**
   * Gives each rank above 0 the mask of the rows that reach it, and returns that of the missing
   * ones. A missing value has the rank -1, so those rows gather in the mask before the feature's
   * first, which is saved and put back.
   */
  private static long sweep(int[] column, int count, long[] masks, int start, int end) {
    long lent = masks[start - 1];
    masks[start - 1] = 0;
    long row = 1;
    for (int r = 0; r < count; r++, row += row) {
      masks[start + column[r]] |= row;
    }
    long atLeast = 0;
    for (int i = end - 1; i > start; i--) {
      atLeast |= masks[i];
      masks[i] = atLeast;
    }
    long missing = masks[start - 1];
    masks[start - 1] = lent;
    return missing;
  }

  /** Writes each row's six turns as a byte, the first turn highest. */
  private static void turn(int[] tests, long[] masks, int reach, byte[] turns, int at) {
    int keep = reach & (masks.length - 1);
    long a = masks[tests[1] & keep];
    long b = ofTwo(tests, 2, masks, keep, a);
    long c = ofFour(tests, 4, masks, keep, a, b);
    long d = ofEight(tests, 8, masks, keep, a, b, c);
    long e =
        choose(
            a, ofEight(tests, 16, masks, keep, b, c, d), ofEight(tests, 24, masks, keep, b, c, d));
    long f =
        choose(
            a,
            choose(
                b,
                ofEight(tests, 32, masks, keep, c, d, e),
                ofEight(tests, 40, masks, keep, c, d, e)),
            choose(
                b,
                ofEight(tests, 48, masks, keep, c, d, e),
                ofEight(tests, 56, masks, keep, c, d, e)));
    // Three rounds of a transposition of 8 x 8 bits, in each byte: row 8k + s ends in byte k of
    // word s.
    for (int odd = 0; odd < 2; odd++) {
      long low = interleave(f >>> odd, e >>> odd, 0x5555555555555555L, 1);
      long middle = interleave(d >>> odd, c >>> odd, 0x5555555555555555L, 1);
      long high = interleave(b >>> odd, a >>> odd, 0x5555555555555555L, 1);
      for (int two = 0; two < 4; two += 2) {
        long lower = interleave(low >>> two, middle >>> two, 0x3333333333333333L, 2);
        long upper = high >>> two & 0x3333333333333333L;
        WORDS.set(turns, at + 8 * (odd + two), interleave(lower, upper, 0x0F0F0F0F0F0F0F0FL, 4));
        WORDS.set(
            turns,
            at + 8 * (odd + two + 4),
            interleave(lower >>> 4, upper >>> 4, 0x0F0F0F0F0F0F0F0FL, 4));
      }
    }
  }

  private static long interleave(long low, long high, long fields, int width) {
    return (low & fields) | (high & fields) << width;
  }

  private static long choose(long turn, long left, long right) {
    return left ^ ((left ^ right) & turn);
  }

  private static long ofTwo(int[] tests, int at, long[] masks, int keep, long a) {
    return choose(a, masks[tests[at] & keep], masks[tests[at + 1] & keep]);
  }

  private static long ofFour(int[] tests, int at, long[] masks, int keep, long a, long b) {
    return choose(a, ofTwo(tests, at, masks, keep, b), ofTwo(tests, at + 2, masks, keep, b));
  }

  private static long ofEight(int[] tests, int at, long[] masks, int keep, long a, long b, long c) {
    return choose(
        a, ofFour(tests, at, masks, keep, b, c), ofFour(tests, at + 4, masks, keep, b, c));
  }

  /** Where {@link #turn} leaves a row's byte. */
  private static int placeOf(int row) {
    return (row & 7) << 3 | (row >> 3 & 7);
  }

  /** The members are written out, since the JIT would leave so short a loop its bounds checks. */
  private void addLeaves(double[] leaves, byte[] turns, int count, double[] margins, int from) {
    for (int r = 0, at = from; r < count; r++, at += outputs) {
      int place = placeOf(r);
      margins[at] =
          margins[at]
              + leaves[exit(turns, 0, place)]
              + leaves[exit(turns, 1, place)]
              + leaves[exit(turns, 2, place)]
              + leaves[exit(turns, 3, place)]
              + leaves[exit(turns, 4, place)]
              + leaves[exit(turns, 5, place)]
              + leaves[exit(turns, 6, place)]
              + leaves[exit(turns, 7, place)];
    }
  }

  private static int exit(byte[] turns, int member, int place) {
    return EXITS * member + turns[64 * member + place];
  }

  private void walkOn(
      int group, long[][] rows, int first, int count, Space space, double[] margins, int from) {
    int[] nodes = exits[group];
    int[] starts = space.starts;
    byte[] turns = space.turns;
    for (int r = 0; r < count; r++) {
      int place = placeOf(r);
      starts[0] = nodes[exit(turns, 0, place)];
      starts[1] = nodes[exit(turns, 1, place)];
      starts[2] = nodes[exit(turns, 2, place)];
      starts[3] = nodes[exit(turns, 3, place)];
      starts[4] = nodes[exit(turns, 4, place)];
      starts[5] = nodes[exit(turns, 5, place)];
      starts[6] = nodes[exit(turns, 6, place)];
      starts[7] = nodes[exit(turns, 7, place)];

      margins[from + r * outputs] =
          trees.add(starts, depthsBelow[group], rows[first + r], margins[from + r * outputs]);
    }
  }
}
