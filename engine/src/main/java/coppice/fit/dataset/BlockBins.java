package coppice.fit.dataset;

import java.io.Serializable;

/**
 * The bins of a block's rows. The {@link coppice.fit.binning.BinScheme} says which of three parts
 * holds a feature.
 *
 * <p>A narrow feature has a byte for each row, in a column that it may share; see {@link
 * coppice.fit.binning.Bundles}. Eight such columns are a lane, so that one read of a long fetches
 * eight bins:
 *
 * <pre>
 * lanes[0]:  row 0, columns 0-7  | row 1, columns 0-7  | ...
 * lanes[1]:  row 0, columns 8-15 | row 1, columns 8-15 | ...
 * </pre>
 *
 * @param wide by feature of more than 256 bins, and then by row
 * @param sparseStarts where each row's entries start in {@code sparseCells}, and then their end
 * @param sparseCells for the features that most rows lack, the histogram cell of each value that is
 *     there; ascending within a row
 */
public record BlockBins(byte[][] lanes, char[][] wide, int[] sparseStarts, int[] sparseCells)
    implements Serializable {
  public static final BlockBins NONE =
      new BlockBins(new byte[0][], new char[0][], new int[0], new int[0]);

  long bytes(int rows) {
    return rows * (8L * lanes.length + 2L * wide.length)
        + 4L * (sparseStarts.length + sparseCells.length);
  }
}
