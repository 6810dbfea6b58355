package coppice.boostedtrees;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.local.edit.Dictionaries;
import coppice.local.file.Records;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table: the label first, and then features whose names end in $ if they are
 * categorical, or in # if they are ignored.
 */
record HeaderFile(List<String> names) implements Serializable {
  static HeaderFile of(List<String> lines, String path) {
    if (lines.size() < 2 || lines.stream().anyMatch(String::isBlank)) {
      throw new BadInputException(
          path + " must have the label's name and then each feature's, one on a line");
    }
    return new HeaderFile(lines.stream().map(String::strip).toList());
  }

  boolean isCategorical(int column) {
    return column > 0 && names.get(column).endsWith("$");
  }

  boolean isIgnored(int column) {
    return column > 0 && names.get(column).endsWith("#");
  }

  /** The columns of the features, without the last if that holds weights. */
  int[] features(boolean weighted) {
    return IntStream.range(1, names.size() - (weighted ? 1 : 0))
        .filter(column -> !isIgnored(column))
        .toArray();
  }

  Header header(int[] columns) {
    return new Header(
        Arrays.stream(columns)
            .mapToObj(
                column ->
                    isCategorical(column)
                        ? Column.text(names.get(column))
                        : Column.number(names.get(column)))
            .toList(),
        names.get(0));
  }

  /** Adds some columns as the features. With dictionaries, a category is given by its id. */
  Row fill(Records record, int[] columns, @Nullable Dictionaries dictionaries, Row row) {
    for (int f = 0; f < columns.length; f++) {
      int column = columns[f];
      if (column < 0) {
        row.add(f, Double.NaN);
      } else if (!isCategorical(column)) {
        row.add(f, continuous(record, column));
      } else {
        row.add(
            f,
            dictionaries == null
                ? record.text(column)
                : dictionaries.value(names.get(column), number(record, column, names.get(column))));
      }
    }
    return row;
  }

  /** An empty one is -1. */
  double continuous(Records record, int column) {
    double number = record.number(column);
    return !Double.isNaN(number)
        ? number
        : record.text(column).isEmpty() ? -1 : number(record, column, names.get(column));
  }

  static double label(Records record) {
    double label = number(record, 0, "label");
    if (!Double.isFinite(label)) {
      throw new BadInputException(
          "the label is " + Names.quote(record.text(0)) + ", not a finite number");
    }
    return label;
  }

  /** As Java reads a double. */
  static double number(Records record, int column, String name) {
    try {
      return Double.isNaN(record.number(column))
          ? Double.parseDouble(record.text(column))
          : record.number(column);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "the field "
              + Names.quote(name)
              + " is "
              + Names.quote(record.text(column))
              + ", not a number",
          e);
    }
  }
}
