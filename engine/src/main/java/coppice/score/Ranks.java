package coppice.score;

import coppice.base.math.Cuts;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.UsedFeatures;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a decoded row into the words that {@link PackedTrees} compares. Each slot has two words:
 * the first is for splits that send missing values left, and the second for the others.
 *
 * <p>A number's word is its rank among the feature's thresholds, shifted left by {@link #shift}; a
 * missing one has the lowest rank or the highest. A category's word holds 1 + its position, or 0 if
 * it is missing, in the upper half.
 */
final class Ranks {
  /** By slot; null for a categorical feature. */
  private final @Nullable Cuts[] cuts;

  private final int shift;
  private final int total;

  private Ranks(@Nullable Cuts[] cuts, int shift) {
    this.cuts = cuts;
    this.shift = shift;
    total = (int) Math.min(1 << 30, IntStream.range(0, cuts.length).mapToLong(this::count).sum());
  }

  /** Empty if a feature has more thresholds than a word can tell apart. */
  static Optional<Ranks> of(Model model, UsedFeatures used) {
    DoubleStream.Builder[] thresholds = new DoubleStream.Builder[used.count()];
    Arrays.setAll(thresholds, slot -> DoubleStream.builder());
    for (Tree tree : model.trees()) {
      for (Node node : tree.nodes()) {
        Split split = node.split();
        if (split != null && !split.isCategorical()) {
          thresholds[used.slot(split.feature())].add(split.threshold() + 0.0);
        }
      }
    }
    int shift = 32 - Integer.numberOfLeadingZeros(Math.max(1, 2 * used.count() - 1));
    Cuts[] cuts = new Cuts[used.count()];
    for (int slot = 0; slot < cuts.length; slot++) {
      Feature feature = model.schema().features().get(used.feature(slot));
      if (!feature.isCategorical() || feature.isHashed()) {
        double[] sorted = thresholds[slot].build().sorted().distinct().toArray();
        if (sorted.length > Cuts.MOST || sorted.length >= 1L << (32 - shift)) {
          return Optional.empty();
        }
        cuts[slot] = Cuts.of(sorted);
      }
    }
    return Optional.of(new Ranks(cuts, shift));
  }

  /** The length of a row of words, a power of two. */
  int length() {
    return 1 << shift;
  }

  /**
   * The lower half of a branch: the index of the word that it tests and, above that, what must be
   * added to the word for a carry to mean "right".
   */
  long test(Split split, int slot) {
    Cuts own = cuts[slot];
    long addend = own == null ? 0 : (1L << 32) - ((long) own.rank(split.threshold()) << shift);
    return addend | (2L * slot + (split.defaultLeft() ? 0 : 1));
  }

  /** The word that a test reads. */
  int word(int test) {
    return test & (length() - 1);
  }

  /** The least rank that a test sends right. */
  int leastRight(int test) {
    return -(test & -length()) >>> shift;
  }

  int slots() {
    return cuts.length;
  }

  /** The sum of {@link #count} over the slots. */
  int total() {
    return total;
  }

  /** The number of ranks that a slot's words can have. */
  int count(int slot) {
    Cuts own = cuts[slot];
    return own == null ? 1 : own.count() + 1;
  }

  /**
   * The ranks in one slot of {@code count} decoded rows, which follow each other: -1 if missing,
   * and for a category its position. The slot's cuts stay in registers and in the cache.
   */
  void column(int slot, double[] decoded, int count, int[] ranks) {
    Cuts own = cuts[slot];
    for (int r = 0, at = slot; r < count; r++, at += cuts.length) {
      double value = decoded[at];
      ranks[r] = Double.isNaN(value) ? -1 : own == null ? (int) value : own.rank(value);
    }
  }

  /** Writes a {@link #column} into the words of the rows. */
  void write(int slot, int[] ranks, int count, long[][] rows) {
    Cuts own = cuts[slot];
    for (int r = 0; r < count; r++) {
      long missing = ranks[r] >> 31;
      long left = own == null ? ranks[r] + 1L << 32 : (ranks[r] & ~missing) << shift;
      rows[r][2 * slot] = left;
      rows[r][2 * slot + 1] = own == null ? left : left | (own.count() & missing) << shift;
    }
  }

  /** The words of the row that starts at {@code decoded[from]}. */
  void write(double[] decoded, int from, long[] words) {
    for (int slot = 0; slot < cuts.length; slot++) {
      double value = decoded[from + slot];
      Cuts own = cuts[slot];
      long left;
      long right;
      if (own == null) {
        left = Double.isNaN(value) ? 0 : (long) (value + 1) << 32;
        right = left;
      } else if (Double.isNaN(value)) {
        left = 0;
        right = (long) own.count() << shift;
      } else {
        left = (long) own.rank(value) << shift;
        right = left;
      }
      words[2 * slot] = left;
      words[2 * slot + 1] = right;
    }
  }
}
