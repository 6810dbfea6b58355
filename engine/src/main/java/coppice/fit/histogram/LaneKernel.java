package coppice.fit.histogram;

import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Bundles;
import java.util.Arrays;

/**
 * Adds one lane, eight columns of {@link Bundles}, to histograms. Most of a fit's time is spent
 * here.
 *
 * <p>Scattered rows are first gathered into a buffer, so that the summing loop reads straight on
 * and a bin is one load. A node is summed into {@link LaneCells}, and those are flushed into its
 * histogram.
 */
final class LaneKernel {
  /** Below this many rows, flushing the cells costs more than they save. */
  private static final int LEAST_ROWS = 320;

  /** Eight columns of eight features with two bins. */
  private static final int MOST_FEATURES = 64;

  /**
   * How many of the lane's eight places are summed, which ends with the last drawn column; and how
   * many features those hold.
   */
  private int width;

  private int features;

  /**
   * By feature: its place in the lane, its stride there, its number of bins, and where those start
   * in a histogram.
   */
  private final int[] places = new int[MOST_FEATURES];

  private final int[] strides = new int[MOST_FEATURES];
  private final int[] binCounts = new int[MOST_FEATURES];
  private final int[] starts = new int[MOST_FEATURES];

  /** By feature, the cell of its bin 0, which has no code if no value is missing. */
  private final int[] firstCells = new int[MOST_FEATURES];

  /** Whether a column has several features. */
  private boolean bundled;

  /** The slot of {@link LaneCells} that this holds, or held last. */
  private int slot;

  private final long[] folded = new long[128];

  /** Row i has its bins at 8i of {@code bins}, and its integers at {@code shift + i}. */
  private byte[] bins = new byte[0];

  private int shift;

  /** Must come before any addition, and be followed by {@link #giveCellsBack}. */
  void takeCells() {
    slot = LaneCells.take(slot);
  }

  void giveCellsBack() {
    LaneCells.giveBack(slot);
  }

  void start(DrawnColumns drawn, int lane) {
    BinScheme scheme = drawn.scheme;
    Bundles bundles = scheme.bundles();
    features = 0;
    bundled = false;
    for (int place = 0; place < 8; place++) {
      int column = drawn.column(lane, place);
      if (column < 0) {
        continue;
      }
      width = place + 1;
      for (int m = bundles.firstMember(column); m < bundles.firstMember(column + 1); m++) {
        int feature = bundles.member(m);
        places[features] = place;
        firstCells[features] = scheme.firstCell(feature);
        strides[features] = bundles.stride(feature);
        binCounts[features] = scheme.bins(feature) - bundles.leastBin(feature);
        starts[features++] = 2 * (scheme.firstCell(feature) + bundles.leastBin(feature));
        bundled |= bundles.stride(feature) > 1;
      }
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
      addFew(packed, from, to, histogram);
      return;
    }
    int runs = (to - from - 1) / Quantizer.PACKED_ROWS + 1;
    for (int start = from, length = (to - from - 1) / runs + 1; start < to; start += length) {
      sum(packed, start, Math.min(to, start + length));
      flushPacked(histogram);
    }
  }

  /** Adds the rows from {@code from} up to {@code to}, whose integers are unpacked. */
  void addUnpacked(long[] gradients, long[] hessians, int from, int to, long[] histogram) {
    if (to - from < 2 * LEAST_ROWS) {
      for (int i = from; i < to; i++) {
        addRow(i, gradients[shift + i], hessians[shift + i], histogram);
      }
      return;
    }
    sum(gradients, from, to);
    flush(histogram, 0);
    sum(hessians, from, to);
    flush(histogram, 1);
  }

  /** Adds packed rows straight to the histogram, a feature at a time. */
  private void addFew(long[] packed, int from, int to, long[] histogram) {
    for (int i = from; i < to && bundled; i++) {
      addRow(i, packed[shift + i] >> 32, packed[shift + i] & 0xFFFF_FFFFL, histogram);
    }
    for (int j = 0; j < features && !bundled; j++) {
      addColumn(bins, places[j], packed, shift, from, to, histogram, starts[j]);
    }
  }

  private static void addColumn(
      byte[] bins,
      int place,
      long[] packed,
      int shift,
      int from,
      int to,
      long[] histogram,
      int start) {
    for (int i = from; i < to; i++) {
      int cell = start + 2 * (bins[8 * i + place] & 0xFF);
      long value = packed[shift + i];
      histogram[cell] += value >> 32;
      histogram[cell + 1] += value & 0xFFFF_FFFFL;
    }
  }

  /** Adds one row straight to the histogram. */
  void addRow(int i, long gradient, long hessian, long[] histogram) {
    if (!bundled) {
      for (int j = 0; j < features; j++) {
        int cell = starts[j] + 2 * (bins[8 * i + places[j]] & 0xFF);
        histogram[cell] += gradient;
        histogram[cell + 1] += hessian;
      }
      return;
    }
    // A bundled byte holds several features' bins as a mixed-radix number. Decode it from the
    // largest stride down; taken is what the higher digits have accounted for.
    for (int j = features - 1, taken = 0; j >= 0; j--) {
      int code = (bins[8 * i + places[j]] & 0xFF) - taken;
      int bin = code * Bundles.reciprocal(strides[j]) >> 16;
      taken = strides[j] == 1 ? 0 : taken + bin * strides[j];
      histogram[starts[j] + 2 * bin] += gradient;
      histogram[starts[j] + 2 * bin + 1] += hessian;
    }
  }

  /**
   * Sums the rows into cleared cells. A place without a drawn column is summed too, but never
   * flushed.
   */
  private void sum(long[] values, int from, int to) {
    clearCells();
    addToCells(values, from, to);
  }

  void clearCells() {
    Arrays.fill(LaneCells.ALL, LaneCells.start(slot), LaneCells.start(slot) + 256 * width, 0);
  }

  void addToCells(long[] values, int from, int to) {
    sum(bins, values, shift, from, to, slot, width);
  }

  /** Moves the cells to a packed histogram, beside its sums or in place of them. */
  void flushLight(long[] histogram, boolean replaces) {
    for (int j = features - 1; j >= 0; j--) {
      int start = starts[j] / 2;
      long[] sums = strides[j] == 1 ? LaneCells.ALL : fold(j);
      int first = strides[j] == 1 ? LaneCells.start(slot) + 256 * places[j] : 0;
      if (replaces) {
        histogram[firstCells[j]] = 0;
        System.arraycopy(sums, first, histogram, start, binCounts[j]);
      }
      for (int bin = 0; !replaces && bin < binCounts[j]; bin++) {
        histogram[start + bin] += sums[first + bin];
      }
    }
  }

  /**
   * The value itself, for any below 2^62. The JIT adds to memory in one instruction, not three,
   * only if the addend is not itself a load.
   */
  static long inRegister(long value) {
    return value << 1 >> 1;
  }

  /**
   * The loops share a method so that it is too long for the JIT to inline. Inside their callers
   * they would run short of registers.
   */
  private static void sum(
      byte[] bins, long[] values, int shift, int from, int to, int slot, int width) {
    long[] cells = LaneCells.ALL;
    int first = LaneCells.start(slot);
    if (width > 4) {
      for (int i = from; i < to; i++) {
        long value = inRegister(values[shift + i]);
        cells[first + (bins[8 * i] & 0xFF)] += value;
        cells[first + 256 + (bins[8 * i + 1] & 0xFF)] += value;
        cells[first + 2 * 256 + (bins[8 * i + 2] & 0xFF)] += value;
        cells[first + 3 * 256 + (bins[8 * i + 3] & 0xFF)] += value;
        cells[first + 4 * 256 + (bins[8 * i + 4] & 0xFF)] += value;
        cells[first + 5 * 256 + (bins[8 * i + 5] & 0xFF)] += value;
        cells[first + 6 * 256 + (bins[8 * i + 6] & 0xFF)] += value;
        cells[first + 7 * 256 + (bins[8 * i + 7] & 0xFF)] += value;
      }
    } else if (width > 2) {
      for (int i = from; i < to; i++) {
        long value = inRegister(values[shift + i]);
        cells[first + (bins[8 * i] & 0xFF)] += value;
        cells[first + 256 + (bins[8 * i + 1] & 0xFF)] += value;
        cells[first + 2 * 256 + (bins[8 * i + 2] & 0xFF)] += value;
        cells[first + 3 * 256 + (bins[8 * i + 3] & 0xFF)] += value;
      }
    } else {
      for (int i = from; i < to; i++) {
        long value = inRegister(values[shift + i]);
        cells[first + (bins[8 * i] & 0xFF)] += value;
        cells[first + 256 + (bins[8 * i + 1] & 0xFF)] += value;
      }
    }
  }

  private void flushPacked(long[] histogram) {
    for (int j = features - 1; j >= 0; j--) {
      int start = starts[j];
      long[] sums = strides[j] == 1 ? LaneCells.ALL : fold(j);
      int first = strides[j] == 1 ? LaneCells.start(slot) + 256 * places[j] : 0;
      for (int bin = 0, count = binCounts[j]; bin < count; bin++) {
        long cell = sums[first + bin];
        histogram[start + 2 * bin] += cell >> 32;
        histogram[start + 2 * bin + 1] += cell & 0xFFFF_FFFFL;
      }
    }
  }

  private void flush(long[] histogram, int half) {
    for (int j = features - 1; j >= 0; j--) {
      int start = starts[j] + half;
      long[] sums = strides[j] == 1 ? LaneCells.ALL : fold(j);
      int first = strides[j] == 1 ? LaneCells.start(slot) + 256 * places[j] : 0;
      for (int bin = 0, count = binCounts[j]; bin < count; bin++) {
        histogram[start + 2 * bin] += sums[first + bin];
      }
    }
  }

  /**
   * Feature j is the highest digit of its column's codes. Returns its sums by bin, and adds the
   * cells of all its bins onto those of its bin 0, which makes the next feature the highest digit.
   */
  private long[] fold(int j) {
    long[] cells = LaneCells.ALL;
    int first = LaneCells.start(slot) + 256 * places[j];
    int stride = strides[j];
    for (int bin = 0; bin < binCounts[j]; bin++) {
      long sum = 0;
      long moves = bin == 0 ? 0 : -1;
      for (int low = 0; low < stride; low++) {
        long cell = cells[first + bin * stride + low];
        sum += cell;
        cells[first + low] += cell & moves;
      }
      folded[bin] = sum;
    }
    return folded;
  }
}
