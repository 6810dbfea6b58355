package coppice.local.bridge;

import coppice.value.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link ColumnTable}. Row r is the element {@code offset + r * stride} of its
 * array.
 *
 * @param levels for a kind that has them, the texts that the elements index; -1 is a missing value
 */
record ArrayColumn(Kind kind, NumpyArray array, long offset, long stride, String[] levels) {
  /** What the column holds in Python. */
  enum Kind {
    NUMBERS,
    /** A categorical whose categories are whole numbers. */
    CODES,
    /** Seconds since 1970. */
    TIMES,
    TEXT,
    /** The levels "false" and "true". */
    BOOLEANS,
    /** Integers too large for a double, as the levels of their digits. */
    DIGITS;

    boolean hasLevels() {
      return this == TEXT || this == BOOLEANS || this == DIGITS;
    }
  }

  double element(int row) {
    return array.get(offset + row * stride);
  }

  /** The value as a number, for any kind but TEXT. */
  double number(int row) {
    double element = element(row);
    if (!kind.hasLevels()) {
      return element;
    }
    return element < 0
        ? Double.NaN
        : kind == Kind.BOOLEANS ? element : Numbers.parse(levels[(int) element]);
  }

  /**
   * Puts the {@link #number} of {@code count} rows from {@code first} on into a column of a chunk.
   */
  void copyNumbers(int first, int count, double[][] chunk, int column) {
    if (!kind.hasLevels()) {
      array.copy(offset + first * stride, stride, chunk, count, column);
      return;
    }
    for (int r = 0; r < count; r++) {
      chunk[r][column] = number(first + r);
    }
  }

  /** The value as text, or null if it is missing. */
  @Nullable String text(int row) {
    double element = element(row);
    if (kind.hasLevels()) {
      return element < 0 ? null : levels[(int) element];
    }
    return Double.isNaN(element) ? null : Numbers.text(element);
  }

  /** Whether every value is missing. pandas gives such a column any type. */
  boolean isEmpty(int rows) {
    for (int row = 0; row < rows; row++) {
      if (text(row) != null) {
        return false;
      }
    }
    return true;
  }
}
