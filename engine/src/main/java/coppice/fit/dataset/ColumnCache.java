package coppice.fit.dataset;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One visit to a block, with copies of the narrow columns that splits have tested. Dividing rows
 * reads one bin of each, which brings eight into the cache from the block, but only that one from a
 * copy.
 */
public final class ColumnCache {
  private static final int LINE_BYTES = 64;

  /** A node with this many rows in each cache line reads them in an order that is prefetched. */
  private static final int DENSE_ROWS = 6;

  /** A node with a row in so few lines does not repay reading them all. */
  private static final int SPARSE_LINES = 8;

  private final Block block;
  private final byte[][] columns;
  private final BitSet warmed = new BitSet();

  /** Only keeps the JIT from dropping the reads that warm the cache. */
  int warmth;

  /** {@code columns} has a slot for each narrow column, or none where memory is short. */
  public ColumnCache(Block block, byte[][] columns) {
    this.block = block;
    this.columns = columns;
  }

  public Block block() {
    return block;
  }

  /**
   * The column's bins by row, of which so many are about to be read; null if no copies are kept.
   * Scattered reads would each wait for memory, so for those the column is first read in order.
   */
  byte @Nullable [] get(int column, int reads) {
    if (columns.length == 0) {
      return null;
    }
    int lines = block.rows() / LINE_BYTES;
    if (columns[column] == null) {
      columns[column] = copy(block.bins().lanes()[column / 8], column % 8);
    } else if (reads < DENSE_ROWS * lines && reads > lines / SPARSE_LINES && !warmed.get(column)) {
      warmed.set(column);
      warmth += readLines(columns[column]);
    }
    return columns[column];
  }

  private static byte[] copy(byte[] lane, int place) {
    byte[] copy = new byte[lane.length / 8];
    for (int row = 0; row < copy.length; row++) {
      copy[row] = lane[8 * row + place];
    }
    return copy;
  }

  /** Reads each cache line in order, which the hardware prefetches, and sums a byte of each. */
  public static int readLines(byte[] bytes) {
    int sum = 0;
    for (int i = 0; i < bytes.length; i += LINE_BYTES) {
      sum += bytes[i];
    }
    return sum;
  }
}
