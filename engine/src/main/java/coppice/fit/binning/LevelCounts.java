package coppice.fit.binning;

import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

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
  private long rows;

  void add(String level, long count) {
    rows += count;
    count(level, count);
  }

  private void count(String level, long count) {
    counts.addTo(level, count);
    if (counts.size() > CAPACITY) {
      long[] sorted = counts.values().longStream().sorted().toArray();
      long cut = sorted[sorted.length - 1 - SURE];
      counts.object2LongEntrySet().removeIf(entry -> entry.getLongValue() <= cut);
      counts.object2LongEntrySet().forEach(entry -> entry.setValue(entry.getLongValue() - cut));
      exact = false;
    }
  }

  void add(LevelCounts other) {
    // The other's order is that of the hashes, which would pile up in a table that is still small.
    counts.ensureCapacity(Math.min(CAPACITY, counts.size() + other.counts.size()));
    other
        .counts
        .object2LongEntrySet()
        .forEach(entry -> count(entry.getKey(), entry.getLongValue()));
    rows += other.rows;
    exact &= other.exact;
  }

  /** The number of levels; more than {@link #CAPACITY} if they are too many to count. */
  int size() {
    return exact ? counts.size() : Integer.MAX_VALUE;
  }

  /** Any levels, up to so many. */
  List<String> some(int most) {
    return counts.keySet().stream().limit(most).toList();
  }

  /** Those of all levels, which is always exact. */
  long rows() {
    return rows;
  }

  long rowsOf(String level) {
    return counts.getLong(level);
  }

  boolean isExact() {
    return exact;
  }

  /** The levels with at least {@code least} rows: the most frequent first, then by name. */
  List<String> frequent(long least) {
    return counts.object2LongEntrySet().stream()
        .filter(level -> level.getLongValue() >= least)
        .sorted(
            Comparator.<Object2LongMap.Entry<String>>comparingLong(level -> -level.getLongValue())
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .toList();
  }
}
