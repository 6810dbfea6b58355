package coppice.score;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Gives {@link BitSlicedScorer} a mask for each categorical test in the tops of the trees.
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

  /** Takes the tests of these nodes, as far as there is room. Equal ones share a mask. */
  CategoryMasks(PackedTrees trees, int[] nodes) {
    int slots = trees.ranks().slots();
    Map<Integer, Map<BitSet, Integer>> tests = new HashMap<>();
    long bits = 0;
    for (int i = 0, count = 0; i < nodes.length && count < MOST_TESTS && bits < MOST_BITS; i++) {
      int slot = trees.slot(nodes[i]);
      Map<BitSet, Integer> own = tests.computeIfAbsent(slot, any -> new LinkedHashMap<>());
      int known = own.size();
      numbers.put(nodes[i], own.computeIfAbsent(trees.rights(nodes[i]), test -> known));
      count += own.size() - known;
      bits += (long) (own.size() - known) * trees.positions(slot);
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

  /**
   * Fills a slot's masks from its {@link Ranks#column}. All the masks start with number {@code
   * first}. {@code square} is scratch.
   */
  void fill(int slot, int[] column, int count, long[] square, long[] masks, int first) {
    int at = Slicer.WORDS * (first + starts[slot]);
    for (long[] byCategory : rights[slot]) {
      for (int w = 0; 64 * w < count; w++) {
        for (int r = 0; r < Math.min(64, count - 64 * w); r++) {
          square[r] = byCategory[column[64 * w + r] + 1];
        }
        transpose(square);
        for (int test = 0; test < 64; test++) {
          masks[at + Slicer.WORDS * test + w] = square[test];
        }
      }
      at += 64 * Slicer.WORDS;
    }
  }

  /**
   * Swaps the square's upper right quarter with its lower left, and then does so within each
   * quarter.
   */
  private static void transpose(long[] square) {
    long lower = 0xFFFFFFFFL;
    for (int width = 32; width > 0; width >>= 1, lower ^= lower << width) {
      for (int row = 0; row < 64; row = (row + width + 1) & ~width) {
        long swapped = ((square[row] >>> width) ^ square[row + width]) & lower;
        square[row] ^= swapped << width;
        square[row + width] ^= swapped;
      }
    }
  }
}
