package coppice.histogram;

import coppice.data.BinScheme;

/**
 * Adds one lane, the bins of eight features, to histograms. Most of a fit's time is spent here.
 *
 * <p>Scattered rows are first gathered into a buffer, so that the summing loop reads straight on
 * and a bin is one load. A node is summed into 16 KB of cells, which stay in the L1 cache, and
 * those are flushed into its histogram. The cells are allocated in the summing method, because only
 * then does the JIT know their length and drop the bounds checks, which cost more than the
 * allocation.
 */
final class LaneKernel {
  /** Below this many rows, flushing the cells costs more than they save. */
  private static final int LEAST_ROWS = 320;

  /**
   * For the lane's features: how many, their numbers of bins, and where those start in a histogram.
   */
  private int width;

  private final int[] binCounts = new int[8];
  private final int[] starts = new int[8];

  /** Row i has its bins at 8i of {@code bins}, and its integers at {@code shift + i}. */
  private byte[] bins = new byte[0];

  private int shift;

  void start(BinScheme scheme, int lane) {
    width = Math.min(8, scheme.narrowWidth() - 8 * lane);
    for (int j = 0; j < width; j++) {
      int feature = scheme.narrowFeature(8 * lane + j);
      binCounts[j] = scheme.bins(feature);
      starts[j] = 2 * scheme.firstCell(feature);
    }
  }

  /** Sets where the next additions find their rows. */
  void read(byte[] newBins, int newShift) {
    bins = newBins;
    shift = newShift;
  }

  /** Adds the rows from {@code from} up to {@code to}, whose integers are packed. */
  void addPacked(long[] packed, int from, int to, long[] histogram) {
    if (to - from < LEAST_ROWS) {
      for (int i = from; i < to; i++) {
        addRow(i, packed[shift + i] >> 32, packed[shift + i] & 0xFFFF_FFFFL, histogram);
      }
      return;
    }
    int runs = (to - from - 1) / Quantizer.PACKED_ROWS + 1;
    for (int start = from, length = (to - from - 1) / runs + 1; start < to; start += length) {
      flushPacked(sum(packed, start, Math.min(to, start + length)), histogram);
    }
  }

  /** Adds the rows from {@code from} up to {@code to}, whose integers are wide. */
  void addWide(long[] gradients, long[] hessians, int from, int to, long[] histogram) {
    if (to - from < 2 * LEAST_ROWS) {
      for (int i = from; i < to; i++) {
        addRow(i, gradients[shift + i], hessians[shift + i], histogram);
      }
      return;
    }
    flush(sum(gradients, from, to), histogram, 0);
    flush(sum(hessians, from, to), histogram, 1);
  }

  private void addRow(int i, long gradient, long hessian, long[] histogram) {
    for (int j = 0; j < width; j++) {
      int cell = starts[j] + 2 * (bins[8 * i + j] & 0xFF);
      histogram[cell] += gradient;
      histogram[cell + 1] += hessian;
    }
  }

  /** The unused bytes of a last lane are 0, and the cells that they fill are never flushed. */
  private long[] sum(long[] values, int from, int to) {
    return width > 4
        ? sumEight(bins, values, shift, from, to)
        : sumFour(bins, values, shift, from, to);
  }

  private static long[] sumEight(byte[] bins, long[] values, int shift, int from, int to) {
    long[] cells = new long[8 * 256];
    for (int i = from; i < to; i++) {
      long value = values[shift + i];
      cells[bins[8 * i] & 0xFF] += value;
      cells[256 + (bins[8 * i + 1] & 0xFF)] += value;
      cells[2 * 256 + (bins[8 * i + 2] & 0xFF)] += value;
      cells[3 * 256 + (bins[8 * i + 3] & 0xFF)] += value;
      cells[4 * 256 + (bins[8 * i + 4] & 0xFF)] += value;
      cells[5 * 256 + (bins[8 * i + 5] & 0xFF)] += value;
      cells[6 * 256 + (bins[8 * i + 6] & 0xFF)] += value;
      cells[7 * 256 + (bins[8 * i + 7] & 0xFF)] += value;
    }
    return cells;
  }

  private static long[] sumFour(byte[] bins, long[] values, int shift, int from, int to) {
    long[] cells = new long[4 * 256];
    for (int i = from; i < to; i++) {
      long value = values[shift + i];
      cells[bins[8 * i] & 0xFF] += value;
      cells[256 + (bins[8 * i + 1] & 0xFF)] += value;
      cells[2 * 256 + (bins[8 * i + 2] & 0xFF)] += value;
      cells[3 * 256 + (bins[8 * i + 3] & 0xFF)] += value;
    }
    return cells;
  }

  private void flushPacked(long[] cells, long[] histogram) {
    for (int j = 0; j < width; j++) {
      int start = starts[j];
      for (int bin = 0, count = binCounts[j]; bin < count; bin++) {
        long cell = cells[256 * j + bin];
        histogram[start + 2 * bin] += cell >> 32;
        histogram[start + 2 * bin + 1] += cell & 0xFFFF_FFFFL;
      }
    }
  }

  private void flush(long[] cells, long[] histogram, int half) {
    for (int j = 0; j < width; j++) {
      int start = starts[j] + half;
      for (int bin = 0, count = binCounts[j]; bin < count; bin++) {
        histogram[start + 2 * bin] += cells[256 * j + bin];
      }
    }
  }
}
