package coppice.fit.dataset;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The values of a linear model's terms in a block's rows; a missing one is 0.
 *
 * @param dense by dense column of the {@link TermLayout}, and then row
 * @param starts where each row's other entries start, and then their end; empty if there are none
 * @param terms by entry
 * @param values by entry
 */
public record TermValues(double[][] dense, int[] starts, int[] terms, double[] values)
    implements Serializable {
  /** Those of a block for trees. */
  public static final TermValues NONE =
      new TermValues(new double[0][], new int[0], new int[0], new double[0]);

  public boolean hasSparse() {
    return starts.length > 0;
  }

  long bytes() {
    return (dense.length == 0 ? 0 : 8L * dense.length * dense[0].length)
        + 4L * starts.length
        + 12L * terms.length;
  }

  /** Collects the values of up to a fixed number of rows. */
  static final class Builder {
    private final boolean hasSparse;
    private double[][] dense;
    private final int[] starts;
    private final IntArrayList terms = new IntArrayList();
    private double[] values = new double[16];
    private int rows;

    Builder(int denseColumns, boolean hasSparse, int capacity) {
      this.hasSparse = hasSparse;
      dense = new double[denseColumns][capacity];
      starts = new int[capacity + 1];
    }

    void setDense(int column, double value) {
      dense[column][rows] = value;
    }

    void addSparse(int term, double value) {
      if (terms.size() == values.length) {
        values = Arrays.copyOf(values, 2 * values.length);
      }
      values[terms.size()] = value;
      terms.add(term);
    }

    void endRow() {
      starts[++rows] = terms.size();
    }

    void copyRow(TermValues source, int row) {
      for (int column = 0; column < dense.length; column++) {
        setDense(column, source.dense[column][row]);
      }
      for (int entry = hasSparse ? source.starts[row] : 0;
          hasSparse && entry < source.starts[row + 1];
          entry++) {
        addSparse(source.terms[entry], source.values[entry]);
      }
      endRow();
    }

    int entries() {
      return terms.size();
    }

    /** The rows since the last call. */
    TermValues take() {
      int capacity = starts.length - 1;
      double[][] columns = dense;
      dense = new double[columns.length][capacity];
      for (int column = 0; rows < capacity && column < columns.length; column++) {
        columns[column] = Arrays.copyOf(columns[column], rows);
      }
      TermValues taken =
          new TermValues(
              columns,
              Arrays.copyOf(starts, hasSparse ? rows + 1 : 0),
              terms.toIntArray(),
              Arrays.copyOf(values, terms.size()));
      terms.clear();
      rows = 0;
      return taken;
    }
  }
}
