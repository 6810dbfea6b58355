package coppice.fit.histogram;

/**
 * Adds one node's rows in a column of two-byte bins to its histogram. Where the rows outnumber the
 * bins, their packed integers are first summed in cells of one long, as a lane's are.
 */
final class WideKernel {
  /** With more bins, a flush in every {@link Quantizer#PACKED_ROWS} rows costs too much. */
  private static final int MOST_CELLS = 1 << 12;

  /** All 0 unless there are unflushed rows. */
  private long[] cells = {};

  private int unflushedRows;
  private boolean usesCells;
  private int binCount;
  private long[] histogram = {};
  private int start;

  /**
   * Must come before a node's additions, which {@link #flush} must follow.
   *
   * @param newStart the index in the histogram of the gradient sum of the column's bin 0
   */
  void start(int newBinCount, int rows, long[] newHistogram, int newStart) {
    usesCells = newBinCount <= MOST_CELLS && rows >= 2 * newBinCount;
    // Rows are left unflushed only by a task that failed.
    if (usesCells && (cells.length == 0 || unflushedRows > 0)) {
      cells = new long[MOST_CELLS];
    }
    unflushedRows = usesCells ? 0 : unflushedRows;
    binCount = newBinCount;
    histogram = newHistogram;
    start = newStart;
  }

  /** Adds the rows {@code ids[from, to)}, whose integers are at {@code packed[shift + i]}. */
  void addPacked(char[] bins, int[] ids, int from, int to, long[] packed, int shift) {
    if (!usesCells) {
      for (int i = from; i < to; i++) {
        addRow(bins[ids[i]], packed[shift + i] >> 32, packed[shift + i] & 0xFFFF_FFFFL);
      }
      return;
    }
    for (int first = from, end; first < to; first = end) {
      end = Math.min(to, first + Quantizer.PACKED_ROWS - unflushedRows);
      unflushedRows += end - first;
      sum(bins, ids, first, end, packed, shift, cells, 0);
      if (unflushedRows == Quantizer.PACKED_ROWS) {
        flush();
      }
    }
  }

  /** As {@link #addPacked}, for rows whose integers are unpacked. */
  void addUnpacked(
      char[] bins, int[] ids, int from, int to, long[] gradients, long[] hessians, int shift) {
    for (int i = from; i < to; i++) {
      addRow(bins[ids[i]], gradients[shift + i], LaneKernel.inRegister(hessians[shift + i]));
    }
  }

  void addRow(int bin, long gradient, long hessian) {
    histogram[start + 2 * bin] += gradient;
    histogram[start + 2 * bin + 1] += hessian;
  }

  static void sum(
      char[] bins, int[] ids, int from, int to, long[] packed, int shift, long[] cells, int first) {
    for (int i = from; i < to; i++) {
      cells[first + bins[ids[i]]] += LaneKernel.inRegister(packed[shift + i]);
    }
  }

  void flush() {
    if (usesCells && unflushedRows > 0) {
      for (int bin = 0; bin < binCount; bin++) {
        addRow(bin, cells[bin] >> 32, cells[bin] & 0xFFFF_FFFFL);
        cells[bin] = 0;
      }
      unflushedRows = 0;
    }
  }
}
