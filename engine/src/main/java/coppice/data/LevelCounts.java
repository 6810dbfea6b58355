package coppice.data;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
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

  /** Each array holds one count. */
  private final HashMap<String, long[]> counts = new HashMap<>();

  private boolean exact = true;

  void add(String level, long count) {
    counts.computeIfAbsent(level, key -> new long[1])[0] += count;
    if (counts.size() > CAPACITY) {
      long[] sorted = counts.values().stream().mapToLong(own -> own[0]).sorted().toArray();
      long cut = sorted[sorted.length - 1 - SURE];
      counts.values().removeIf(own -> own[0] <= cut);
      counts.values().forEach(own -> own[0] -= cut);
      exact = false;
    }
  }

  void add(LevelCounts other) {
    other.counts.forEach((level, own) -> add(level, own[0]));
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

  boolean isExact() {
    return exact;
  }

  /** The levels with at least {@code least} rows: the most frequent first, then by name. */
  List<String> frequent(long least) {
    return counts.entrySet().stream()
        .filter(level -> level.getValue()[0] >= least)
        .sorted(
            Comparator.<Map.Entry<String, long[]>>comparingLong(level -> -level.getValue()[0])
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .toList();
  }
}
