package coppice.table;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** A table over arrays in memory, from {@link Table#of(double[][], double[])}. */
public final class ArrayTable implements Table {

  private final Header header;
  private final int rows;
  private final ObjIntConsumer<Row> writer;

  private ArrayTable(Header header, int rows, ObjIntConsumer<Row> writer) {
    this.header = header;
    this.rows = rows;
    this.writer = writer;
  }

  static ArrayTable of(int rows, int width, ObjIntConsumer<Row> features, double[] labels) {
    return new ArrayTable(Header.ofNumbers(width), rows, features)
        .with("label", labels.length, (row, i) -> row.label(labels[i]));
  }

  /** This table with other names and types for its columns. */
  public ArrayTable withHeader(Header newHeader) {
    return new ArrayTable(
        newHeader.offset().or(header::offset).map(newHeader::withOffset).orElse(newHeader),
        rows,
        writer);
  }

  ArrayTable withLabels(double[][] labels) {
    List<String> names =
        IntStream.range(0, labels.length == 0 ? 1 : labels[0].length)
            .mapToObj(k -> "label" + k)
            .toList();
    return with("row of labels", labels.length, (row, i) -> row.labels(labels[i]))
        .withHeader(header.withLabels(names));
  }

  /** This table with a value for each row, by which an evaluation can be sliced. */
  public ArrayTable withSlices(String[] values) {
    return with("slice", values.length, (row, i) -> row.slice(values[i]));
  }

  /** This table with a weight for each row. */
  public ArrayTable withWeights(double[] weights) {
    return with("weight", weights.length, (row, i) -> row.weight(weights[i]));
  }

  /** This table with a query id for each row, for ranking. */
  public ArrayTable withGroups(long[] groups) {
    return with("group id", groups.length, (row, i) -> row.group(groups[i]));
  }

  /**
   * This table with an exposure for each row, in a column named exposure unless the header names
   * it.
   */
  public ArrayTable withExposures(double[] exposures) {
    return with("exposure", exposures.length, (row, i) -> row.exposure(exposures[i]))
        .withHeader(header.exposureColumn() == null ? header.withOffset(Row.EXPOSURE) : header);
  }

  /**
   * This table with an offset for each row, in a column named base_margin unless the header names
   * it.
   */
  public ArrayTable withBaseMargins(double[] margins) {
    return with("base margin", margins.length, (row, i) -> row.baseMargin(margins[i]));
  }

  /** This table with a {@link Row#upperBound(double)} for each row. */
  public ArrayTable withUpperBounds(double[] times) {
    return with("upper bound", times.length, (row, i) -> row.upperBound(times[i]));
  }

  private ArrayTable with(String noun, int count, ObjIntConsumer<Row> more) {
    if (count != rows) {
      throw new BadInputException(
          "the table has " + Numbers.count(rows, "row") + " but " + Numbers.count(count, noun));
    }
    return new ArrayTable(
        header,
        rows,
        (row, i) -> {
          writer.accept(row, i);
          more.accept(row, i);
        });
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public List<RowSource> parts() {
    return RowRanges.of(rows, Range::new);
  }

  private final class Range implements RowReader {
    private final int end;
    private int next;

    Range(int start, int end) {
      this.next = start;
      this.end = end;
    }

    @Override
    public boolean next(Row row) {
      if (next == end) {
        return false;
      }
      writer.accept(row, next++);
      return true;
    }

    @Override
    public String place() {
      return "row " + next;
    }
  }
}
