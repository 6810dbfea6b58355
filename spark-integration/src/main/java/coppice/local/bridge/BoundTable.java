package coppice.local.bridge;

import coppice.error.BadInputException;
import coppice.model.Offset;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowRanges;
import coppice.table.RowReader;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ColumnTable} as the engine's rows: its bound features, its label and its other roles.
 */
final class BoundTable implements Table {

  private final ColumnBinding binding;
  private final ColumnTable table;
  private final @Nullable Offset offset;

  // Each role is a list of columns, which is empty if it was not given.
  private final List<ArrayColumn> label;
  private final List<ArrayColumn> weight;
  private final List<ArrayColumn> group;
  private final List<ArrayColumn> offsets;
  private final List<ArrayColumn> upperBound;
  private final List<ArrayColumn> slice;

  private final boolean numbersRows;

  BoundTable(ColumnBinding binding) {
    this(binding, false);
  }

  /** With {@code numbersRows}, each row has its position. */
  BoundTable(ColumnBinding binding, boolean numbersRows) {
    this.numbersRows = numbersRows;
    this.binding = binding;
    table = binding.table();
    label = table.role("y");
    weight = table.role("sample_weight");
    group = table.role("qid");
    offset = table.offset().orElse(null);
    offsets = table.role(offset != null && offset.isExposure() ? "exposure" : "base_margin");
    upperBound = table.role("upper_bound");
    slice = table.role("by");
  }

  @Override
  public Header header() {
    return new Header(
            binding.inputs().features().stream()
                .map(own -> new Column(own.name(), own.type()))
                .toList(),
            table.nameOf("y", "label").orElse("label"),
            table.nameOf("qid", "qid").orElse(null),
            table.nameOf("base_margin", "base_margin").orElse(null),
            table.nameOf("upper_bound", "upper_bound").orElse(null),
            table.nameOf("exposure", "exposure").orElse(null))
        .withLabels(table.labelNames());
  }

  @Override
  public List<RowSource> parts() {
    return RowRanges.of(table.rows(), Range::new);
  }

  /** Adds what scoring reads of a row: its features and its base margins. */
  void fillInputs(int index, Row row) {
    binding.fill(index, row);
    fillBaseMargins(index, row);
  }

  private void fillBaseMargins(int index, Row row) {
    if (offset != null) {
      double[] margins = new double[offsets.size()];
      for (int k = 0; k < margins.length; k++) {
        margins[k] = offset.margin(offsets.get(k).number(index));
      }
      row.baseMargin(margins);
    }
  }

  private void fillTargets(int index, Row row) {
    if (!slice.isEmpty()) {
      row.slice(slice.get(0).text(index));
    }
    if (label.size() != 1) {
      double[] values = new double[label.size()];
      Arrays.setAll(values, k -> label.get(k).number(index));
      row.labels(values);
    } else if (label.get(0).hasLevels()) {
      row.label(label.get(0).text(index));
    } else {
      row.label(label.get(0).number(index));
    }
    if (!weight.isEmpty()) {
      row.weight(weight.get(0).number(index));
    }
    if (!group.isEmpty()) {
      String id = group.get(0).text(index);
      if (id == null) {
        throw new BadInputException("qid is missing");
      }
      row.group(id);
    }
    if (!upperBound.isEmpty()) {
      double time = upperBound.get(0).number(index);
      row.upperBound(Double.isNaN(time) ? Double.POSITIVE_INFINITY : time);
    }
  }

  /** Python counts rows from 0. */
  static String place(int index) {
    return "the row at position " + index;
  }

  private final class Range implements RowReader {
    private final int start;
    private final int end;
    private int next;

    private final List<BoundColumn> numbers = binding.numberColumns();

    /** The features of the rows being read, if they are all numbers; else it has no rows. */
    private final double[][] chunk;

    Range(int start, int end) {
      this.next = start;
      this.start = start;
      this.end = end;
      int rows = numbers.isEmpty() ? 0 : Math.min(end - start, binding.chunkRows());
      chunk = new double[rows][binding.inputs().features().size()];
    }

    @Override
    public boolean next(Row row) {
      if (next == end) {
        return false;
      }
      int index = next++;
      if (chunk.length == 0) {
        binding.fill(index, row);
      } else {
        row.addAll(numbers(index));
      }
      fillBaseMargins(index, row);
      fillTargets(index, row);
      row.position(numbersRows ? index : -1);
      return true;
    }

    private double[] numbers(int index) {
      int inChunk = (index - start) % chunk.length;
      for (int f = 0; inChunk == 0 && f < chunk[0].length; f++) {
        numbers.get(f).copy(index, Math.min(chunk.length, end - index), chunk, f);
      }
      return chunk[inChunk];
    }

    @Override
    public String place() {
      return BoundTable.place(next - 1);
    }
  }
}
