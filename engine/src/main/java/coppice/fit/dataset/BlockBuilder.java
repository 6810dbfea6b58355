package coppice.fit.dataset;

import static java.util.Objects.requireNonNull;

import coppice.fit.binning.BinScheme;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.RowScan;
import coppice.read.decode.RowDecoder;
import coppice.table.Row;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bins raw rows into one block. Its keys are the rows' hashes, which duplicates share. */
final class BlockBuilder {
  private static final int MOST_WAITING = 1 << 19;
  private static final int MOST_WAITING_ROWS = 520;

  private final BinScheme scheme;
  private final int narrowWidth;
  private final int wideWidth;
  private final int baseMarginWidth;
  private final int capacity;
  private final boolean grouped;
  private final @Nullable FoldColumn foldColumn;
  private final RowScan.Rules rules;
  private final byte[] absentNarrow;
  private final char[] absentWide;

  /** Row after row, until the block is taken. */
  private byte[] narrow = {};

  private char[] wide = {};
  private int[] sparseStarts = {0};
  private final IntArrayList sparseCells = new IntArrayList();

  /** Both are null unless the fit is linear. */
  private final @Nullable TermLayout layout;

  private final TermValues.@Nullable Builder termValues;
  private final double[] decoded;
  private double[] labels = {};
  private double[] weights = {};
  private double[] baseMargins = {};
  private long[] groups = {};
  private long[] hashes = {};
  private double[] places = {};
  private final IntArrayList positions = new IntArrayList();
  private final double[][] labelColumns;

  /**
   * Dense rows wait here, feature after feature, and are binned a feature at a time while its cuts
   * are in the cache.
   */
  private final double[] waiting;

  /** By feature, whether its numbers need no decoding. */
  private final boolean[] verbatim;

  private final int[] waitingRows;
  private final int[] waitingBins;
  private int waitingCount;

  private boolean weighted;
  private int rows;

  BlockBuilder(Encoding encoding) {
    scheme = encoding.scheme();
    layout = encoding.layout();
    baseMarginWidth = encoding.baseMargins();
    narrowWidth = 8 * scheme.lanes();
    wideWidth = scheme.wideWidth();
    capacity =
        (int)
            Math.max(
                1,
                Math.min(
                    Block.MOST_ROWS,
                    Block.MOST_BYTES
                        / (encoding.bytesPerRow()
                            + 8 * baseMarginWidth
                            + 8 * encoding.rules().header().labels().size()
                            + 1)));
    termValues = layout == null ? null : layout.builder(capacity);
    decoded = new double[layout == null ? 0 : encoding.rules().header().features().size()];
    absentNarrow = new byte[narrowWidth];
    for (int f = 0; f < scheme.width(); f++) {
      if (scheme.storage(f) == BinScheme.Storage.NARROW) {
        absentNarrow[scheme.column(f)] +=
            (byte)
                ((scheme.absentBin(f) - scheme.bundles().leastBin(f)) * scheme.bundles().stride(f));
      }
    }
    absentWide = new char[wideWidth];
    for (int column = 0; column < wideWidth; column++) {
      absentWide[column] = (char) scheme.absentBin(scheme.wideFeature(column));
    }
    grouped = encoding.grouped();
    foldColumn = encoding.dealing().column();
    rules = encoding.rules();
    labelColumns = new double[rules.header().labels().size()][0];
    // An odd length keeps the features from filling the same cache sets in step.
    waitingRows =
        new int
            [scheme.hasSparse()
                ? 0
                : Math.min(MOST_WAITING_ROWS, MOST_WAITING / Math.max(1, scheme.width())) | 1];
    verbatim = new boolean[waitingRows.length == 0 ? 0 : scheme.width()];
    for (int f = 0; f < verbatim.length; f++) {
      verbatim[f] = scheme.decoder().isVerbatim(f);
    }
    waitingBins = new int[waitingRows.length];
    waiting = new double[waitingRows.length * scheme.width()];
  }

  /** {@code baseMargin} has one value for all outputs, or one for each. */
  void add(Row row, double label, double[] baseMargin, long hash) {
    if (rows == labels.length) {
      grow();
    }
    if (layout != null) {
      layout.add(row, requireNonNull(termValues), decoded);
    } else if (row.size() == scheme.width() && waiting.length > 0) {
      addWaiting(row);
    } else if (scheme.width() > 0) {
      addBins(row);
    }
    labels[rows] = label;
    for (int k = 0; k < labelColumns.length; k++) {
      labelColumns[k][rows] = row.labels()[k];
    }
    weights[rows] = row.weight();
    weighted |= row.weight() != 1;
    for (int k = 0; k < baseMarginWidth; k++) {
      baseMargins[rows * baseMarginWidth + k] = baseMargin[k % baseMargin.length];
    }
    if (grouped) {
      groups[rows] = row.group();
    }
    if (foldColumn != null) {
      places[rows] = foldColumn.placeOf(row, rules);
    }
    if (row.position() >= 0) {
      positions.add(row.position());
    }
    hashes[rows++] = hash;
  }

  /** A small part should not pay for a whole block. */
  private void grow() {
    int room = Math.min(capacity, Math.max(256, 8 * rows));
    narrow = Arrays.copyOf(narrow, room * narrowWidth);
    wide = Arrays.copyOf(wide, room * wideWidth);
    sparseStarts = Arrays.copyOf(sparseStarts, room + 1);
    labels = Arrays.copyOf(labels, room);
    Arrays.setAll(labelColumns, k -> Arrays.copyOf(labelColumns[k], room));
    weights = Arrays.copyOf(weights, room);
    baseMargins = Arrays.copyOf(baseMargins, room * baseMarginWidth);
    groups = Arrays.copyOf(groups, grouped ? room : 0);
    hashes = Arrays.copyOf(hashes, room);
    places = Arrays.copyOf(places, foldColumn == null ? 0 : room);
  }

  private void addWaiting(Row row) {
    RowDecoder decoder = scheme.decoder();
    for (int f = 0; f < row.size(); f++) {
      waiting[f * waitingRows.length + waitingCount] =
          verbatim[f] && row.text(f) == null ? row.number(f) : decoder.entry(row, f);
    }
    waitingRows[waitingCount++] = rows;
    if (waitingCount == waitingRows.length) {
      binWaiting();
    }
  }

  private void binWaiting() {
    for (int f = 0; f < scheme.width() && waitingCount > 0; f++) {
      scheme.bin(f, waiting, f * waitingRows.length, waitingCount, waitingBins);
      int column = scheme.column(f);
      if (scheme.storage(f) == BinScheme.Storage.NARROW) {
        int stride = scheme.bundles().stride(f);
        int least = scheme.bundles().leastBin(f);
        // A column's first feature clears what an earlier block has left.
        int kept = stride == 1 ? 0 : -1;
        for (int i = 0; i < waitingCount; i++) {
          int at = waitingRows[i] * narrowWidth + column;
          narrow[at] = (byte) ((narrow[at] & kept) + (waitingBins[i] - least) * stride);
        }
      } else {
        for (int i = 0; i < waitingCount; i++) {
          wide[waitingRows[i] * wideWidth + column] = (char) waitingBins[i];
        }
      }
    }
    waitingCount = 0;
  }

  private void addBins(Row row) {
    int narrowStart = rows * narrowWidth;
    int wideStart = rows * wideWidth;
    System.arraycopy(absentNarrow, 0, narrow, narrowStart, narrowWidth);
    System.arraycopy(absentWide, 0, wide, wideStart, wideWidth);
    for (int entry = 0; entry < row.size(); entry++) {
      int feature = row.feature(entry);
      int bin = scheme.bin(row, entry);
      BinScheme.Storage storage = scheme.storage(feature);
      if (storage == BinScheme.Storage.NARROW) {
        narrow[narrowStart + scheme.column(feature)] +=
            (byte) ((bin - scheme.absentBin(feature)) * scheme.bundles().stride(feature));
      } else if (storage == BinScheme.Storage.WIDE) {
        wide[wideStart + scheme.column(feature)] = (char) bin;
      } else if (bin != scheme.absentBin(feature)) {
        sparseCells.add(scheme.firstCell(feature) + bin);
      }
    }
    sparseStarts[rows + 1] = sparseCells.size();
  }

  boolean isEmpty() {
    return rows == 0;
  }

  boolean isFull() {
    return rows == capacity
        || sparseCells.size() > Block.MOST_BYTES
        || (termValues != null && termValues.entries() > Block.MOST_BYTES);
  }

  /** The block of the rows added since the last one. */
  Block take() {
    binWaiting();
    byte[][] lanes = new byte[narrowWidth / 8][8 * rows];
    char[][] columns = new char[wideWidth][rows];

    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < lanes.length; lane++) {
        System.arraycopy(narrow, row * narrowWidth + 8 * lane, lanes[lane], 8 * row, 8);
      }
      for (int column = 0; column < wideWidth; column++) {
        columns[column][row] = wide[row * wideWidth + column];
      }
    }
    Block block =
        new Block(
            rows,
            new BlockBins(
                lanes,
                columns,
                Arrays.copyOf(sparseStarts, scheme.hasSparse() ? rows + 1 : 0),
                sparseCells.toIntArray()),
            termValues == null ? TermValues.NONE : termValues.take(),
            Arrays.copyOf(labels, rows),
            Arrays.copyOf(weights, weighted ? rows : 0),
            Arrays.copyOf(baseMargins, rows * baseMarginWidth),
            Arrays.copyOf(groups, Math.min(groups.length, rows)),
            Arrays.copyOf(hashes, rows),
            Arrays.copyOf(places, Math.min(places.length, rows)),
            positions.toIntArray(),
            Arrays.stream(labelColumns)
                .map(own -> Arrays.copyOf(own, rows))
                .toArray(double[][]::new));
    rows = 0;
    weighted = false;
    sparseCells.clear();
    positions.clear();
    return block;
  }
}
