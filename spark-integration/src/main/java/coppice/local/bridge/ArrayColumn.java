package coppice.local.bridge;

import coppice.read.column.ColumnKind;
import coppice.read.value.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link ColumnTable}. Row r is the element {@code offset + r * stride} of its
 * array.
 *
 * @param levels for a kind that {@link #hasLevels}, the texts that the elements index; -1 is a
 *     missing value
 * @param categorical what it has as a categorical, if it is one
 */
record ArrayColumn(
    ColumnKind kind,
    NumpyArray array,
    long offset,
    long stride,
    String[] levels,
    @Nullable Categorical categorical) {
  /**
   * A column whose type lists its categories.
   *
   * @param codes by row, the position of its category, or -1
   * @param count the number of categories, or 0 if their order is only that of their arrival
   * @param ordered whether each category is greater than those before it
   */
  record Categorical(NumpyArray codes, int count, boolean ordered) {}

  boolean hasLevels() {
    return kind == ColumnKind.TEXT || kind == ColumnKind.BOOLEANS || kind == ColumnKind.DIGITS;
  }

  double element(int row) {
    return array.get(offset + row * stride);
  }

  /** The value as a number, for any kind but TEXT. */
  double number(int row) {
    double element = element(row);
    if (!hasLevels()) {
      return element;
    }
    return element < 0
        ? Double.NaN
        : kind == ColumnKind.BOOLEANS ? element : Numbers.parse(levels[(int) element]);
  }

  /** The value as text, or null if it is missing. */
  @Nullable String text(int row) {
    double element = element(row);
    if (hasLevels()) {
      return element < 0 ? null : levels[(int) element];
    }
    return Double.isNaN(element) ? null : Numbers.text(element);
  }

  /** Whether every value is missing. pandas gives such a column any type. */
  boolean isEmpty(int rows) {
    for (int row = 0; row < rows; row++) {
      if (hasLevels() ? element(row) >= 0 : !Double.isNaN(element(row))) {
        return false;
      }
    }
    return true;
  }
}
