package coppice.local.bridge;

import coppice.read.column.Inputs;
import coppice.read.column.Reading;
import coppice.read.column.TableColumns;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says which column of a table fills each of some inputs, and fills rows accordingly. */
final class ColumnBinding {
  /** A chunk's values fit the L1 cache, unless the table is wide. */
  private static final int CHUNK_CELLS = 1 << 12;

  private final ColumnTable table;
  private final Inputs inputs;

  /** By input; null if the table need not have it. Empty if the table is sparse. */
  private final @Nullable BoundColumn[] columns;

  private ColumnBinding(ColumnTable table, Inputs inputs, int[] places, Consumer<String> warnings) {
    this.table = table;
    this.inputs = inputs;
    columns = new BoundColumn[table.sparse() == null ? places.length : 0];
    for (int f = 0; f < places.length; f++) {
      if (table.sparse() != null) {
        Reading.checkSparse(inputs, f, warnings);
      } else if (places[f] != TableColumns.ABSENT) {
        columns[f] =
            BoundColumn.of(table.columns().get(places[f]), table.rows(), inputs, f, warnings);
      }
    }
  }

  /** {@code others} are the columns that are known to be no features. */
  static ColumnBinding of(
      ColumnTable table, Inputs inputs, List<String> others, Consumer<String> warnings) {
    return table.isArray()
        ? inOrder(table, inputs, warnings)
        : new ColumnBinding(table, inputs, places(table.names(), inputs, others), warnings);
  }

  static ColumnBinding inOrder(ColumnTable table, Inputs inputs, Consumer<String> warnings) {
    TableColumns.checkWidth("X", table.width(), inputs);
    return new ColumnBinding(table, inputs, IntStream.range(0, table.width()).toArray(), warnings);
  }

  static int[] places(List<String> names, Inputs inputs, List<String> others) {
    return new TableColumns("X", names, false).match(inputs, others, false);
  }

  /** The columns of a frame that the inputs take, so that Python need not convert the rest. */
  static int[] needed(String[] names, Inputs inputs, List<String> others) {
    return Arrays.stream(places(List.of(names), inputs, others))
        .filter(place -> place != TableColumns.ABSENT)
        .sorted()
        .toArray();
  }

  ColumnTable table() {
    return table;
  }

  Inputs inputs() {
    return inputs;
  }

  /** Null if the table is sparse, or lacks an input that it need not have. */
  @Nullable BoundColumn column(int input) {
    return input < columns.length ? columns[input] : null;
  }

  /** The columns, if each input has a dense one of numbers, so that rows can be read in chunks. */
  List<BoundColumn> numberColumns() {
    List<BoundColumn> numbers =
        Arrays.stream(columns).filter(column -> column != null && !column.isText()).toList();
    return numbers.size() == inputs.features().size() ? numbers : List.of();
  }

  /** The rows to turn from columns into arrays at a time: a multiple of the scorer's 64. */
  int chunkRows() {
    return Math.max(1, CHUNK_CELLS / (inputs.features().size() + 1) / 64) * 64;
  }

  /** Adds the features of the table's row {@code index} to an empty row. */
  void fill(int index, Row row) {
    ColumnTable.Sparse sparse = table.sparse();
    if (sparse != null) {
      long end = (long) sparse.starts().get(index + 1L);
      for (long entry = (long) sparse.starts().get(index); entry < end; entry++) {
        row.add((int) sparse.features().get(entry), sparse.values().get(entry));
      }
    }
    for (int f = 0; f < columns.length; f++) {
      BoundColumn column = columns[f];
      if (column != null) {
        column.addTo(row, f, index);
      }
    }
  }
}
