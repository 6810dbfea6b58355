package coppice.fit.dataset;

import org.jspecify.annotations.Nullable;

/**
 * A block with copies of the narrow columns that splits have tested. Dividing rows reads one bin of
 * each, which brings eight into the cache from the block, but only that one from a copy.
 *
 * @param columns a slot for each narrow column; none where memory is short
 */
public record ColumnCache(Block block, byte[][] columns) {
  /** The column's bins by row, or null if no copies are kept. */
  byte @Nullable [] get(int column) {
    if (columns.length == 0) {
      return null;
    }
    if (columns[column] == null) {
      byte[] lane = block.bins().lanes()[column / 8];
      byte[] copy = new byte[block.rows()];
      int place = column % 8;
      for (int row = 0; row < copy.length; row++) {
        copy[row] = lane[8 * row + place];
      }
      columns[column] = copy;
    }
    return columns[column];
  }
}
