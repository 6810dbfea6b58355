package coppice.fit.histogram;

import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Bundles;
import coppice.fit.dataset.Block;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Sums a node that has far fewer rows than a histogram has cells, one feature at a time.
 *
 * <p>A whole histogram must be cleared, subtracted and scanned cell by cell, however few of its
 * cells are filled: 20 rows of 28 features would touch 7,168 cells to fill 560. Here a feature's
 * rows go into one buffer that stays in the cache, and a bitmap notes the bins that they fill. Only
 * those bins are searched, and only those are cleared for the next feature. The sums are the same
 * integers that {@link HistogramKernel} gives.
 *
 * <p>All the node's rows must be in this JVM, and no feature may be stored as sparse. One thread
 * reuses one instance for node after node.
 */
public final class SmallNode {
  /** A bin of a row costs about as much here as this many cells of a whole histogram cost. */
  private static final int CELLS_PER_BIN = 6;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Receives small nodes, each on the thread that has loaded it. */
  public interface Visitor {
    /** {@code index} is the node's among those asked for. {@code node} is valid until this ends. */
    void visit(int index, SmallNode node, int worker);
  }

  private Block[] blocks = {};
  private int rows;

  /** By the node's row: its block, its row in that block, and its two integers. */
  private int[] blockOf = {};

  private int[] rowOf = {};
  private long[] gradients = {};
  private long[] hessians = {};
  private long totalGradient;
  private long totalHessian;

  /** By the node's row, the eight codes of the lane that was gathered last. */
  private long[] codes = {};

  private int gatheredLane;

  /** By the node's row, its bin of the feature at hand. */
  private int[] binOf = {};

  /** The sums of that feature. All are 0 but those of the bins that {@link #summed} lists. */
  private long[] sums = {};

  private long[] bitmap = {};
  private final FeatureHistogram summed = new FeatureHistogram();

  /** The most rows for which a node is searched faster in this way than in a whole histogram. */
  public static long mostRows(BinScheme scheme) {
    return scheme.hasSparse() ? 0 : scheme.cells() / (CELLS_PER_BIN * Math.max(1L, scheme.width()));
  }

  /**
   * Takes up the rows of a node. The arrays go by block.
   *
   * @param pairs each row's gradient and then its hessian
   */
  public void load(
      Block[] newBlocks, NodeRows[] nodeRows, float[][] pairs, Quantizer quantizer, int node) {
    blocks = newBlocks;
    gatheredLane = -1;
    rows = 0;
    for (NodeRows block : nodeRows) {
      rows += block.end(node) - block.start(node);
    }
    makeRoomForRows();
    totalGradient = 0;
    totalHessian = 0;
    for (int b = 0, at = 0; b < blocks.length; b++) {
      int[] ids = nodeRows[b].ids();
      for (int i = nodeRows[b].start(node), end = nodeRows[b].end(node); i < end; i++, at++) {
        blockOf[at] = b;
        rowOf[at] = ids[i];
        gradients[at] = quantizer.gradient(pairs[b][2 * ids[i]]);
        hessians[at] = quantizer.hessian(pairs[b][2 * ids[i] + 1]);
        totalGradient += gradients[at];
        totalHessian += hessians[at];
      }
    }
  }

  private void makeRoomForRows() {
    if (rowOf.length < rows) {
      blockOf = new int[2 * rows];
      rowOf = new int[2 * rows];
      binOf = new int[2 * rows];
      gradients = new long[2 * rows];
      hessians = new long[2 * rows];
      codes = new long[2 * rows];
    }
  }

  public long totalGradient() {
    return totalGradient;
  }

  public long totalHessian() {
    return totalHessian;
  }

  /** The node's sums for one feature, which are valid until the next call. */
  public FeatureHistogram sum(BinScheme scheme, int feature) {
    int bins = scheme.bins(feature);
    clear(bins);
    if (scheme.storage(feature) == BinScheme.Storage.WIDE) {
      readWide(scheme.column(feature));
    } else {
      readNarrow(scheme.bundles(), feature, bins);
    }
    summed.view(sums, 0, bins);
    if (rows >= bins) {
      add(binOf, gradients, hessians, rows, sums);
    } else {
      addAndMark(binOf, gradients, hessians, rows, sums, bitmap);
      summed.list(bitmap);
    }
    return summed;
  }

  /** Leaves at least so many bins, all with sums of 0. */
  private void clear(int bins) {
    long[] cells = sums;
    int[] occupied = summed.occupied();
    for (int i = 0, count = summed.occupiedCount(); i < count; i++) {
      cells[2 * occupied[i]] = 0;
      cells[2 * occupied[i] + 1] = 0;
    }
    if (sums.length < 2 * bins) {
      sums = new long[2 * bins];
      bitmap = new long[(bins + 63) / 64];
    }
  }

  private void readWide(int column) {
    for (int i = 0; i < rows; i++) {
      binOf[i] = blocks[blockOf[i]].bins().wide()[column][rowOf[i]];
    }
  }

  private void readNarrow(Bundles bundles, int feature, int bins) {
    int column = bundles.column(feature);
    if (gatheredLane != column / 8) {
      gatheredLane = column / 8;
      for (int i = 0; i < rows; i++) {
        codes[i] = (long) WORDS.get(blocks[blockOf[i]].bins().lanes()[gatheredLane], 8 * rowOf[i]);
      }
    }
    int shift = 8 * (column % 8);
    int least = bundles.leastBin(feature);
    if (bundles.isAlone(feature)) {
      for (int i = 0; i < rows; i++) {
        binOf[i] = least + ((int) (codes[i] >>> shift) & 0xFF);
      }
      return;
    }
    // The feature is one digit of the code: (code / stride) % base, with no division.
    int base = Math.max(2, bins - least);
    int byStride = Bundles.reciprocal(bundles.stride(feature));
    int byBase = Bundles.reciprocal(base);
    for (int i = 0; i < rows; i++) {
      int upper = ((int) (codes[i] >>> shift) & 0xFF) * byStride >> 16;
      binOf[i] = least + upper - (upper * byBase >> 16) * base;
    }
  }

  private static void add(int[] bins, long[] gradients, long[] hessians, int rows, long[] sums) {
    for (int i = 0; i < rows; i++) {
      sums[2 * bins[i]] += gradients[i];
      sums[2 * bins[i] + 1] += hessians[i];
    }
  }

  private static void addAndMark(
      int[] bins, long[] gradients, long[] hessians, int rows, long[] sums, long[] bitmap) {
    for (int i = 0; i < rows; i++) {
      int bin = bins[i];
      sums[2 * bin] += gradients[i];
      sums[2 * bin + 1] += hessians[i];
      bitmap[bin >> 6] |= 1L << bin;
    }
  }
}
