package coppice.fit.dataset;

import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Bundles;
import coppice.model.Split;
import java.util.Arrays;

/**
 * A {@link Split} in terms of bins: a table that gives each bin its side. It divides the rows of
 * blocks.
 */
public final class BinSplit {
  /**
   * The tables of all thresholds on a feature that has a column to itself, so that such a test
   * allocates none. Table 2n sends the first n codes left, and 2n + 1 the same but for code 0.
   */
  private static final byte[][] THRESHOLDS = thresholds();

  private final BinScheme scheme;
  private final int feature;

  /** By bin, or for a narrow feature by its column's code: 1 or 0. */
  private final byte[] goesLeft;

  /** If the codes that go left are one run, its first code and its length; else both are -1. */
  private final int firstLeft;

  private final int leftRun;

  public BinSplit(Split split, BinScheme scheme) {
    this.scheme = scheme;
    this.feature = split.feature();
    boolean narrow = scheme.storage(feature) == BinScheme.Storage.NARROW;
    Bundles bundles = scheme.bundles();
    if (narrow && !split.isCategorical() && bundles.isAlone(feature)) {
      int leastBin = bundles.leastBin(feature);
      int leftCodes = 1 + scheme.lastLeftBin(feature, split.threshold()) - leastBin;
      firstLeft = leastBin == 0 && !split.defaultLeft() ? 1 : 0;
      leftRun = leftCodes - firstLeft;
      goesLeft = THRESHOLDS[2 * leftCodes + firstLeft];
    } else {
      firstLeft = -1;
      leftRun = -1;
      goesLeft = narrow ? bundles.byCode(feature, byBin(split, scheme)) : byBin(split, scheme);
    }
  }

  private static byte[][] thresholds() {
    byte[][] tables = new byte[2 * Bundles.CODES + 2][Bundles.CODES];
    for (int t = 0; t < tables.length; t++) {
      for (int code = t % 2; code < t / 2; code++) {
        tables[t][code] = 1;
      }
    }
    return tables;
  }

  private static byte[] byBin(Split split, BinScheme scheme) {
    int feature = split.feature();
    byte[] byBin = new byte[scheme.bins(feature)];
    byBin[0] = (byte) (split.defaultLeft() ? 1 : 0);
    if (split.isCategorical()) {
      Arrays.fill(byBin, 1, byBin.length, (byte) (split.listedLeft() ? 0 : 1));
      byte listed = (byte) (split.listedLeft() ? 1 : 0);
      int first = split.listedFirst();
      Arrays.fill(byBin, 1, 1 + first, listed);
      for (int category : first > 0 ? new int[0] : split.categories()) {
        byBin[category + 1] = listed;
      }
    } else {
      Arrays.fill(byBin, 1, 1 + scheme.lastLeftBin(feature, split.threshold()), (byte) 1);
    }
    return byBin;
  }

  /** The number of values that the test knows for its column. */
  int codes() {
    return goesLeft.length;
  }

  /** Whether all the codes from {@code from} up to {@code to} go one way. */
  boolean isUniform(int from, int to) {
    int end = Math.min(to, goesLeft.length);
    return from >= end || Arrays.equals(goesLeft, from, end - 1, goesLeft, from + 1, end);
  }

  boolean goesLeft(int code) {
    return goesLeft[code] == 1;
  }

  /** The slot of a narrow or wide feature's column among {@link BitPlanes}. */
  int planeSlot() {
    boolean wide = scheme.storage(feature) == BinScheme.Storage.WIDE;
    return scheme.column(feature) + (wide ? scheme.narrowWidth() : 0);
  }

  /** Scratch for dividing up to this many rows. Its length is a power of two. */
  public static int[] newScratch(int rows) {
    return new int[Integer.highestOneBit(Math.max(1, 4 * rows - 1))];
  }

  /**
   * Reorders {@code ids[from, to)} so that the rows that go left come first, and returns where the
   * others start. Both sides keep their order, so that later reads run forwards. Each id is written
   * to both halves of the scratch and one of them advances, since a branch here would be a coin
   * toss.
   */
  public int partition(ColumnCache columns, int[] ids, int from, int to, int[] scratch) {
    Block block = columns.block();
    int column = scheme.column(feature);
    BinScheme.Storage storage = scheme.storage(feature);
    byte[] copy =
        storage == BinScheme.Storage.NARROW && from < to ? columns.get(column, to - from) : null;
    int lefts;
    if (copy != null && firstLeft >= 0) {
      lefts = divide(copy, firstLeft, leftRun, ids, from, to, scratch);
    } else if (copy != null) {
      lefts = divide(copy, goesLeft, ids, from, to, scratch);
    } else if (storage == BinScheme.Storage.WIDE) {
      lefts = divide(block.bins().wide()[column], goesLeft, ids, from, to, scratch);
    } else {
      // These reads miss the cache, and the misses overlap only in a loop of their own.
      if (storage == BinScheme.Storage.NARROW) {
        narrowSides(block.bins().lanes()[column / 8], column % 8, ids, from, to, scratch);
      } else {
        sparseSides(
            block.bins().sparseStarts(), block.bins().sparseCells(), ids, from, to, scratch);
      }
      lefts = divideBySides(ids, from, to, scratch);
    }
    System.arraycopy(scratch, 0, ids, from, lefts);
    System.arraycopy(scratch, to - from, ids, from + lefts, to - from - lefts);
    return from + lefts;
  }

  /** A comparison is quicker than the table. The mask only spares the JIT its bounds checks. */
  private static int divide(
      byte[] bins, int first, int run, int[] ids, int from, int to, int[] halves) {
    int left = 0;
    for (int i = from, shift = to - 2 * from, mask = halves.length - 1; i < to; i++) {
      int id = ids[i];
      halves[left & mask] = id;
      halves[(shift + i - left) & mask] = id;
      left += (((bins[id] - first) & 0xFF) - run) >>> 31;
    }
    return left;
  }

  private static int divide(byte[] bins, byte[] sides, int[] ids, int from, int to, int[] halves) {
    int left = 0;
    for (int i = from, right = to - from; i < to; i++) {
      int id = ids[i];
      int side = sides[bins[id] & 0xFF];
      halves[left] = id;
      halves[right] = id;
      left += side;
      right += side ^ 1;
    }
    return left;
  }

  private static int divide(char[] bins, byte[] sides, int[] ids, int from, int to, int[] halves) {
    int left = 0;
    for (int i = from, right = to - from; i < to; i++) {
      int id = ids[i];
      int side = sides[bins[id]];
      halves[left] = id;
      halves[right] = id;
      left += side;
      right += side ^ 1;
    }
    return left;
  }

  /**
   * As {@code divide}, when {@code halves} starts with each row's side, 1 for left. The left rows'
   * ids are written over those sides, but never ahead of the one being read.
   */
  private static int divideBySides(int[] ids, int from, int to, int[] halves) {
    int left = 0;
    for (int i = from, right = to - from; i < to; i++) {
      int id = ids[i];
      int side = halves[i - from];
      halves[left] = id;
      halves[right] = id;
      left += side;
      right += side ^ 1;
    }
    return left;
  }

  private void narrowSides(byte[] lane, int place, int[] ids, int from, int to, int[] sides) {
    for (int i = from; i < to; i++) {
      sides[i - from] = goesLeft[lane[8 * ids[i] + place] & 0xFF];
    }
  }

  private void sparseSides(int[] starts, int[] cells, int[] ids, int from, int to, int[] sides) {
    int first = scheme.firstCell(feature);
    int absent = scheme.absentBin(feature);
    for (int i = from; i < to; i++) {
      int end = starts[ids[i] + 1];
      int found = Arrays.binarySearch(cells, starts[ids[i]], end, first);
      int at = found >= 0 ? found : -found - 1;
      sides[i - from] =
          goesLeft[at < end && cells[at] - first < goesLeft.length ? cells[at] - first : absent];
    }
  }
}
