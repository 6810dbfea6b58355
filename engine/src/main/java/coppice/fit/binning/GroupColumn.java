package coppice.fit.binning;

import static java.util.Objects.requireNonNull;

import coppice.base.math.Hash;
import coppice.model.FeatureType;
import coppice.read.decode.RawValues;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Row;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The column of model_per.
 *
 * @param feature its position in the raw rows
 */
public record GroupColumn(Column column, int feature, MissingMarker missing)
    implements Serializable {
  /** The key of a row without a value. */
  public static final long NONE = Numbers.key(Double.NaN);

  /** The bits of a raw row's number, or the hash of its text. */
  public long keyOf(Row row) {
    if (column.type() == FeatureType.TEXT) {
      String text = text(row);
      return text == null ? NONE : Hash.of(text);
    }
    double number = number(row);
    return missing.matches(number) ? NONE : Numbers.key(number);
  }

  /** The value of a row that has one, as text. */
  public String nameOf(Row row) {
    return column.type() == FeatureType.TEXT
        ? requireNonNull(text(row))
        : Numbers.text(number(row) + 0.0);
  }

  private @Nullable String text(Row row) {
    int entry = row.entryOf(feature);
    return entry < 0 ? null : RawValues.text(row, entry, column.name());
  }

  private double number(Row row) {
    int entry = row.entryOf(feature);
    return entry < 0 ? 0 : RawValues.number(row, entry, column.name());
  }

  /** The rows of one group. */
  public record Only(GroupColumn column, long key) implements Serializable {
    boolean has(Row row) {
      return column.keyOf(row) == key;
    }
  }
}
