package coppice.score;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives {@link BitSlicedScorer} a mask of 64 rows for each categorical test in the tops of the
 * trees.
 *
 * <p>A feature's tests are taken 64 at a time. For each category, a long says which of those send
 * it right. The longs of 64 rows are a square of bits, whose transpose has a long for each test.
 */
final class CategoryMasks {
  /** Further tests get no mask, and end their tree's top. */
  private static final int MOST_TESTS = 1 << 15;

  private static final long MOST_BITS = 1L << 26;

  /** By slot, by 64 tests, and by 1 + the category's position or 0 if it is missing. */
  private final long[][][] rights;

  /** By slot, where its masks start; and then their end. */
  private final int[] starts;

  /** By node, the number of its test among those of its slot. */
  private final Map<Integer, Integer> numbers = new HashMap<>();

  /** Takes the tests of the first so many levels. Equal ones share a mask. */
  CategoryMasks(PackedTrees trees, int levels) {
    int slots = trees.ranks().slots();
    Map<Integer, Map<BitSet, Integer>> tests = new HashMap<>();
    List<Integer> level = new ArrayList<>();
    for (int tree = 0; tree < PackedTrees.GROUP_SIZE * trees.groups(); tree++) {
      level.add(trees.root(tree / PackedTrees.GROUP_SIZE, tree % PackedTrees.GROUP_SIZE));
    }
    long bits = 0;
    for (int depth = 0, count = 0; depth < levels; depth++) {
      List<Integer> below = new ArrayList<>();
      for (int node : level) {
        if (trees.isCategorical(node) && count < MOST_TESTS && bits < MOST_BITS) {
          Map<BitSet, Integer> own =
              tests.computeIfAbsent(trees.slot(node), slot -> new LinkedHashMap<>());
          int known = own.size();
          numbers.put(node, own.computeIfAbsent(trees.rights(node), test -> known));
          count += own.size() - known;
          bits += (long) (own.size() - known) * trees.positions(trees.slot(node));
        }
        if (trees.isThreshold(node) || numbers.containsKey(node)) {
          below.addAll(List.of(trees.left(node), trees.left(node) + 1));
        }
      }
      level = below;
    }
    rights = new long[slots][][];
    starts = new int[slots + 1];
    for (int slot = 0; slot < slots; slot++) {
      Map<BitSet, Integer> own = tests.getOrDefault(slot, Map.of());
      long[][] table = new long[(own.size() + 63) / 64][trees.positions(slot)];
      own.forEach(
          (test, number) ->
              test.stream().forEach(position -> table[number / 64][position] |= 1L << number));
      rights[slot] = table;
      starts[slot + 1] = starts[slot] + 64 * table.length;
    }
  }

  /** The number of masks. */
  int count() {
    return starts[rights.length];
  }

  /** The mask of a node that tests this slot, or -1. */
  int maskOf(int node, int slot) {
    Integer number = numbers.get(node);
    return number == null ? -1 : starts[slot] + number;
  }

  /** Fills a slot's masks from its {@link Ranks#column}. All the masks start at {@code first}. */
  void fill(int slot, int[] column, int count, long[] masks, int first) {
    int at = first + starts[slot];
    for (long[] byCategory : rights[slot]) {
      for (int r = 0; r < count; r++) {
        masks[at + r] = byCategory[column[r] + 1];
      }
      Arrays.fill(masks, at + count, at + 64, 0);
      transpose(masks, at);
      at += 64;
    }
  }

  /**
   * Swaps the square's upper right quarter with its lower left, and then does so within each
   * quarter.
   */
  private static void transpose(long[] square, int at) {
    long lower = 0xFFFFFFFFL;
    for (int width = 32; width > 0; width >>= 1, lower ^= lower << width) {
      for (int row = 0; row < 64; row = (row + width + 1) & ~width) {
        long swapped = ((square[at + row] >>> width) ^ square[at + row + width]) & lower;
        square[at + row] ^= swapped << width;
        square[at + row + width] ^= swapped;
      }
    }
  }
}
