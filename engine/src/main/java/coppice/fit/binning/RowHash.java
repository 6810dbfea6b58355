package coppice.fit.binning;

import coppice.base.math.Hash;
import coppice.model.Dialect;
import coppice.model.FeatureType;
import coppice.read.value.MissingMarker;
import coppice.table.Column;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A hash of a row's content, from which its key and a table's fingerprint come. It is the same for
 * a dense and a sparse row, and for every spelling of a missing value.
 */
final class RowHash implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long MISSING = Double.doubleToLongBits(Double.NaN);

  private final MissingMarker missing;

  /** Odd, and not linear in the feature, or the 0/1 rows {0, 3} and {1, 2} would collide. */
  private final long[] salts;

  /** What a missing value of each feature hashes as. Whatever equals an absent entry must be 0. */
  private final long[] missingBits;

  /** What 0 hashes as. */
  private final long zeroBits;

  /**
   * The last {@code made} columns are from the parameter derive. They do not count, so that a row's
   * draws are the same whichever of them are made.
   */
  RowHash(List<Column> columns, int made, double marker, Dialect dialect) {
    // Rows that decode differently must hash differently, and LightGBM's marker spares the codes.
    missing = new MissingMarker(dialect == Dialect.LIGHTGBM ? Double.NaN : marker);
    boolean absentIsMissing = missing.matches(0) || dialect == Dialect.XGBOOST;
    zeroBits = absentIsMissing ? MISSING : 0;
    salts =
        LongStream.rangeClosed(1, columns.size())
            .map(f -> f > columns.size() - made ? 0 : Hash.mix(f) | 1)
            .toArray();
    missingBits =
        columns.stream()
            .mapToLong(column -> column.type() == FeatureType.TEXT || absentIsMissing ? 0 : MISSING)
            .toArray();
  }

  long of(Row row) {
    return withEmptyText(ignoringEmptyText(row), row);
  }

  /**
   * Finishes {@link #ignoringEmptyText}. Empty text hashes to 0, as an absent entry does, but it is
   * a category of its own, and rows that are binned differently must not pass for duplicates.
   */
  long withEmptyText(long hash, Row row) {
    long empty = "".equals(row.labelText()) ? 1 : 0;
    for (int entry = 0; entry < row.size() && row.mayHaveTexts(); entry++) {
      String text = row.text(entry);
      if (text != null && text.isEmpty()) {
        empty += salts[row.feature(entry)];
      }
    }
    return empty == 0 ? hash : Hash.of(hash, empty);
  }

  /** A hash of the first so many features alone. */
  long sumOfEntries(Row row, int features) {
    long sum = 0;
    for (int entry = 0; entry < row.size() && row.feature(entry) < features; entry++) {
      sum += ofEntry(row, entry);
    }
    return sum;
  }

  /** What an entry adds to that; 0 for the entry -1. */
  long ofEntry(Row row, int entry) {
    if (entry < 0) {
      return 0;
    }
    String text = row.text(entry);
    int feature = row.feature(entry);
    return Hash.mix(text != null ? Hash.of(text) : bits(feature, row.number(entry)))
        * salts[feature];
  }

  /** The same, for a row with a number for every feature. */
  private long sumOfNumbers(Row row) {
    long sum = 0;
    for (int feature = 0; feature < salts.length; feature++) {
      sum += Hash.mix(bits(feature, row.number(feature))) * salts[feature];
    }
    return sum;
  }

  private long bits(int feature, double number) {
    if (missing.matches(number)) {
      return missingBits[feature];
    }
    return number == 0 ? zeroBits : Double.doubleToRawLongBits(number);
  }

  long ignoringEmptyText(Row row) {
    long sum =
        row.size() == salts.length && !row.mayHaveTexts()
            ? sumOfNumbers(row)
            : sumOfEntries(row, salts.length);
    String label = row.labelText();
    long hash =
        Hash.absorb(
            sum, label != null ? Hash.of(label) : Double.doubleToRawLongBits(row.label() + 0.0));
    hash = Hash.absorb(hash, Double.doubleToRawLongBits(row.weight()));
    hash = Hash.absorb(hash, row.hasGroup() ? row.group() : 0);
    for (double margin : row.baseMargin()) {
      hash = Hash.absorb(hash, Double.doubleToRawLongBits(margin));
    }
    for (double own : row.labels()) {
      hash = Hash.absorb(hash, Double.doubleToLongBits(own + 0.0));
    }
    if (!Double.isNaN(row.upperBound())) {
      hash = Hash.absorb(hash, Double.doubleToRawLongBits(row.upperBound()));
    }
    if (!Double.isNaN(row.place())) {
      hash = Hash.absorb(hash, Double.doubleToRawLongBits(row.place()));
    }
    return Hash.mix(hash + (row.isValidation() ? 1 : 0));
  }
}
