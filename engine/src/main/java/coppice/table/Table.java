package coppice.table;

import java.util.List;

/** Rows to train on or to evaluate, in parts that threads read side by side. */
public interface Table {
  /** The columns. */
  Header header();

  /** The rows. How they are ordered and divided has no effect on a model. */
  List<RowSource> parts();

  /** A table of the given parts. */
  static Table of(Header header, List<RowSource> parts) {
    List<RowSource> copy = List.copyOf(parts);
    return new Table() {
      @Override
      public Header header() {
        return header;
      }

      @Override
      public List<RowSource> parts() {
        return copy;
      }
    };
  }

  /** A view of arrays, one for each row; they are not copied. */
  static ArrayTable of(double[][] rows, double[] labels) {
    return ArrayTable.of(
        rows.length,
        rows.length == 0 ? 0 : rows[0].length,
        (row, i) -> row.addAll(rows[i]),
        labels);
  }

  /**
   * The same with several labels for each row, NaN where it lacks one. They are named label0,
   * label1, and so on.
   */
  static ArrayTable of(double[][] rows, double[][] labels) {
    return of(rows, new double[rows.length]).withLabels(labels);
  }

  /** A view of arrays, one for each row; they are not copied. */
  static ArrayTable of(float[][] rows, double[] labels) {
    return ArrayTable.of(
        rows.length,
        rows.length == 0 ? 0 : rows[0].length,
        (row, i) -> row.addAll(rows[i]),
        labels);
  }
}
