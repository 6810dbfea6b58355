package coppice.data;

import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Counts a categorical feature's levels in bounded space (Misra and Gries' frequent items).
 *
 * <p>Counts are exact until there are more than {@link #CAPACITY} levels. Past that they are too
 * low and depend on order, but every level with more than 1 in {@link #SURE} of the rows is still
 * here, so a second pass over these candidates finds the same frequent levels in any order.
 */
final class LevelCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int CAPACITY = 1 << 17;
  static final int SURE = CAPACITY / 2;

  private final Object2LongOpenHashMap<String> counts = new Object2LongOpenHashMap<>();
  private boolean exact = true;

  void add(String level, long count) {
    counts.addTo(level, count);
    if (counts.size() > CAPACITY) {
      long[] sorted = counts.values().toLongArray();
      Arrays.sort(sorted);
      long cut = sorted[sorted.length - 1 - SURE];
      counts.values().removeIf((long value) -> value <= cut);
      counts.object2LongEntrySet().forEach(entry -> entry.setValue(entry.getLongValue() - cut));
      exact = false;
    }
  }

  void add(LevelCounts other) {
    // The other table's order is hash order, which would pile up in a smaller one.
    counts.ensureCapacity(other.counts.size());
    other.counts.object2LongEntrySet().forEach(entry -> add(entry.getKey(), entry.getLongValue()));
    exact &= other.exact;
  }

  boolean isExact() {
    return exact;
  }

  /** The levels with at least {@code least} rows: the most frequent first, then by name. */
  List<String> frequent(long least) {
    return counts.keySet().stream()
        .filter(level -> counts.getLong(level) >= least)
        .sorted(
            Comparator.<String>comparingLong(level -> -counts.getLong(level))
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }
}
