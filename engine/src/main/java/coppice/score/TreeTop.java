package coppice.score;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntUnaryOperator;

/**
 * The part of a tree that a {@link Slicer} takes rows through. A row leaves it at an exit, whose
 * number fits a byte.
 *
 * <p>The branches divide the rows among stems. All rows start in stem 0, and branch i moves those
 * of one stem that go right to stem i + 1. Where there are few enough stems, each ends in a tuft:
 * three full levels, which cost half as much a node. A row's exit is its stem, followed by its
 * three turns in the tuft. Where a tuft's node is no branch, it has mask 0, which sends every row
 * left.
 *
 * @param branches for each, where its stem and its mask start among their longs
 * @param tufts eight for each stem, or none: the first mask's start at 1, and those under place p
 *     at 2p and 2p + 1
 * @param nodes by exit, its node
 * @param leastOpenDepth the least depth of an exit that is no leaf; past any tree's if there is
 *     none
 */
record TreeTop(int[] branches, int[] tufts, int[] nodes, int leastOpenDepth) {
  static final int MOST_EXITS = 256;

  /**
   * The top of a tree that has too many leaves. A further level would cost more than walking it.
   */
  static final int LEVELS = 6;

  private static final int TUFT_LEVELS = 3;

  /** {@code maskOf} gives the number of a node's mask, or -1 if it has none and must be an exit. */
  static TreeTop of(PackedTrees trees, int group, int member, IntUnaryOperator maskOf) {
    int root = trees.root(group, member);
    int levels = trees.leafCount(group, member) <= MOST_EXITS ? trees.depth(group) : LEVELS;
    Builder tufted = new Builder(trees, root, levels, TUFT_LEVELS, maskOf);
    return (tufted.stems.size() << TUFT_LEVELS <= MOST_EXITS
            ? tufted
            : new Builder(trees, root, levels, 0, maskOf))
        .build();
  }

  private static final class Builder {
    private final PackedTrees trees;
    private final int tuftLevels;
    private final IntUnaryOperator maskOf;
    private final IntArrayList branches = new IntArrayList();

    /** By stem, its node and that node's depth. */
    private final IntArrayList stems = new IntArrayList();

    private final IntArrayList depths = new IntArrayList();
    private int leastOpenDepth = Integer.MAX_VALUE;

    /** The branches go level by level, so that none has to wait for the one before it. */
    Builder(PackedTrees trees, int root, int levels, int tuftLevels, IntUnaryOperator maskOf) {
      this.trees = trees;

      this.tuftLevels = tuftLevels;
      this.maskOf = maskOf;
      stems.add(root);
      depths.add(0);
      for (int depth = 0; depth + tuftLevels < levels; depth++) {
        for (int stem = 0, count = stems.size(); stem < count; stem++) {
          int node = stems.getInt(stem);
          if (depths.getInt(stem) == depth && isTallerThan(node, tuftLevels)) {
            branches.add(Slicer.WORDS * stem);
            branches.add(Slicer.WORDS * maskOf.applyAsInt(node));
            stems.set(stem, trees.left(node));
            stems.add(trees.left(node) + 1);
            depths.set(stem, depth + 1);
            depths.add(depth + 1);
          }
        }
      }
    }

    private boolean isTallerThan(int node, int height) {
      return maskOf.applyAsInt(node) >= 0
          && (height == 0
              || isTallerThan(trees.left(node), height - 1)
              || isTallerThan(trees.left(node) + 1, height - 1));
    }

    TreeTop build() {
      int[] nodes = new int[stems.size() << tuftLevels];
      int[] tufts = new int[tuftLevels == 0 ? 0 : nodes.length];
      for (int stem = 0; stem < stems.size(); stem++) {
        lay(stem << tuftLevels, 1, stems.getInt(stem), depths.getInt(stem), tufts, nodes);
      }
      return new TreeTop(branches.toIntArray(), tufts, nodes, leastOpenDepth);
    }

    private void lay(int first, int place, int node, int depth, int[] tufts, int[] nodes) {
      if (place >= 1 << tuftLevels) {
        nodes[first + place - (1 << tuftLevels)] = node;
        leastOpenDepth = trees.isBranch(node) ? Math.min(leastOpenDepth, depth) : leastOpenDepth;
      } else if (maskOf.applyAsInt(node) >= 0) {
        tufts[first + place] = Slicer.WORDS * maskOf.applyAsInt(node);
        lay(first, 2 * place, trees.left(node), depth + 1, tufts, nodes);
        lay(first, 2 * place + 1, trees.left(node) + 1, depth + 1, tufts, nodes);
      } else {
        lay(first, 2 * place, node, depth, tufts, nodes);
        lay(first, 2 * place + 1, node, depth, tufts, nodes);
      }
    }
  }
}
