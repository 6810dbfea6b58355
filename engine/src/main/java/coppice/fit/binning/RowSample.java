package coppice.fit.binning;

import coppice.base.math.Hash;
import coppice.table.Row;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/**
 * A few training rows, to look for suspect features in. They are those with the least hashes, so
 * any order and any partitions give the same. Labels are dealt into strata that each get as many
 * rows, so that a rare class is among them.
 */
public final class RowSample implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int STRATA = 4;
  private static final int STRATUM_ROWS = 64;

  /** A wider table is not sampled, since every partition would send so much. */
  private static final int WIDEST = 2048;

  /**
   * A row in numbers, in which text is a hash.
   *
   * @param values by feature; NaN if missing
   * @param repeated whether the table has the row more than once. A row that stays in the sample
   *     was in that of each part that has it, so no copy is missed.
   */
  public record Sampled(double label, double[] values, boolean repeated) implements Serializable {}

  private final ArrayList<TreeMap<Long, Sampled>> strata = new ArrayList<>();

  /** By stratum, the hash that a row must not exceed to get in. */
  private final long[] bars = new long[STRATA];

  RowSample() {
    for (int s = 0; s < STRATA; s++) {
      strata.add(new TreeMap<>());
    }
    Arrays.fill(bars, Long.MAX_VALUE);
  }

  static long bytes(int width) {
    return width > WIDEST ? 0 : (8L * width + 80) * STRATA * STRATUM_ROWS;
  }

  void add(Row row, long hash) {
    String text = row.labelText();
    long key = text == null ? (long) row.label() : text.hashCode();
    // Three of the four strata take text, so that two words seldom share one.
    int stratum = text == null ? (int) (key & (STRATA - 1)) : Math.floorMod(key, STRATA - 1);
    if (hash > bars[stratum] || row.width() > WIDEST) {
      return;
    }
    double[] values = new double[row.width()];
    for (int entry = 0; entry < row.size(); entry++) {
      String category = row.text(entry);
      values[row.feature(entry)] = category == null ? row.number(entry) + 0.0 : code(category);
    }
    put(stratum, hash, new Sampled(text == null ? row.label() + 0.0 : code(text), values, false));
  }

  private static double code(String text) {
    return (double) (Hash.of(text) >> 12);
  }

  private void put(int stratum, long hash, Sampled row) {
    TreeMap<Long, Sampled> rows = strata.get(stratum);
    rows.merge(hash, row, (old, copy) -> new Sampled(old.label(), old.values(), true));
    if (rows.size() > STRATUM_ROWS) {
      rows.pollLastEntry();
      bars[stratum] = rows.lastKey();
    }
  }

  void add(RowSample other) {
    for (int s = 0; s < STRATA; s++) {
      int stratum = s;
      other.strata.get(s).forEach((hash, row) -> put(stratum, hash, row));
    }
  }

  public List<Sampled> rows() {
    return strata.stream().flatMap(rows -> rows.values().stream()).toList();
  }
}
