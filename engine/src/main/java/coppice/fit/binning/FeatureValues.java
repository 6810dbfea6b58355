package coppice.fit.binning;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.read.decode.RawValues;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Walks the values of a training row that differ from an absent entry. */
final class FeatureValues implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Receives the values that are not missing. */
  interface Sink {
    void number(int feature, double value);

    void level(int feature, String level);

    void code(int feature, long code);
  }

  private final String[] names;
  private final FeatureType[] types;
  private final MissingMarker missing;
  private final boolean hasMarker;

  /** The features that are categorical, and the others. */
  private final int[] categorical;

  final int[] numeric;

  FeatureValues(List<Column> columns, MissingMarker missing) {
    names = columns.stream().map(Column::name).toArray(String[]::new);
    types = columns.stream().map(Column::type).toArray(FeatureType[]::new);
    this.missing = missing;
    hasMarker = missing.values().length > 0;
    categorical = IntStream.range(0, types.length).filter(f -> types[f].isCategorical()).toArray();
    numeric = IntStream.range(0, types.length).filter(f -> !types[f].isCategorical()).toArray();
  }

  /** Adds to the sum of each feature of numbers that the row does not have as 0. */
  void addToEntries(Row row, long amount, long[] sums) {
    for (int entry = 0; entry < row.size(); entry++) {
      int feature = row.feature(entry);
      if (!types[feature].isCategorical() && RawValues.number(row, entry, names[feature]) != 0) {
        sums[feature] += amount;
      }
    }
  }

  /** Whether the row has an entry for every feature, and each number as it is meant. */
  boolean isPlain(Row row) {
    boolean plain = row.size() == types.length && !hasMarker;
    for (int n = 0; plain && row.mayHaveTexts() && n < numeric.length; n++) {
      plain = row.text(numeric[n]) == null;
    }
    return plain;
  }

  /** Also counts them, missing ones included, in {@code entries}. */
  void visit(Row row, long[] entries, Sink sink) {
    for (int entry = 0; entry < row.size(); entry++) {
      visit(row, entry, entries, sink);
    }
  }

  /** As {@link #visit(Row, long[], Sink)}, for the categories of a {@link #isPlain plain} row. */
  void visitCategories(Row row, long[] entries, Sink sink) {
    for (int feature : categorical) {
      visit(row, feature, entries, sink);
    }
  }

  private void visit(Row row, int entry, long[] entries, Sink sink) {
    int feature = row.feature(entry);
    if (types[feature] == FeatureType.TEXT) {
      String text = RawValues.text(row, entry, names[feature]);
      if (text != null) {
        entries[feature]++;
        sink.level(feature, text);
      }
      return;
    }
    double value = RawValues.number(row, entry, names[feature]);
    if (missing.matches(value)) {
      entries[feature] += missing.matches(0) ? 0 : 1;
    } else if (value != 0) {
      entries[feature]++;
      if (!types[feature].isCategorical()) {
        sink.number(feature, value);
      } else if (Numbers.isWhole(value)) {
        sink.code(feature, (long) value);
      } else {
        throw new BadInputException(
            "the feature "
                + Names.quote(names[feature])
                + " takes category codes, which are whole numbers below 2^53, but is "
                + Numbers.text(value));
      }
    }
  }
}
