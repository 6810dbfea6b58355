package coppice.data;

import coppice.model.Split;
import java.util.Arrays;

/** A {@link Split} in terms of bins, which divides the rows of blocks. */
public final class BinTest {
  private final BinScheme scheme;
  private final int feature;

  /** By bin, 1 or 0. */
  private final byte[] goesLeft;

  public BinTest(Split split, BinScheme scheme) {
    this.scheme = scheme;
    this.feature = split.feature();
    goesLeft = new byte[scheme.bins(feature)];
    goesLeft[0] = (byte) (split.defaultLeft() ? 1 : 0);
    if (split.isCategorical()) {
      for (int category : split.leftCategories()) {
        goesLeft[category + 1] = 1;
      }
    } else {
      Arrays.fill(goesLeft, 1, 1 + scheme.lastLeftBin(feature, split.threshold()), (byte) 1);
    }
  }

  /**
   * Reorders {@code ids[from, to)} so that the rows that go left come first, and returns where the
   * others start. Both sides keep their order, so that later reads run forwards.
   *
   * <p>The sides of 64 rows are first collected as bits. That loop has no branch and no store, so
   * its cache misses overlap; the ids then move by walking the bits.
   */
  public int partition(ColumnCache columns, int[] ids, int from, int to, int[] scratch) {
    Block block = columns.block();
    BinScheme.Storage storage = scheme.storage(feature);
    int column = scheme.column(feature);
    byte[] narrow = storage == BinScheme.Storage.NARROW ? columns.get(column) : null;
    int lefts = from;
    int rights = 0;
    for (int first = from; first < to; first += Long.SIZE) {
      int end = Math.min(to, first + Long.SIZE);
      long left =
          narrow != null
              ? narrow(narrow, ids, first, end)
              : switch (storage) {
                case NARROW -> narrow(block.lanes()[column / 8], column % 8, ids, first, end);
                case WIDE -> wide(block.wide()[column], ids, first, end);
                case SPARSE -> sparse(block.sparseStarts(), block.sparseCells(), ids, first, end);
              };
      rights = move(~left & -1L >>> (first - end), ids, first, scratch, rights);
      lefts = move(left, ids, first, ids, lefts);
    }
    System.arraycopy(scratch, 0, ids, lefts, rights);
    return lefts;
  }

  /**
   * Copies {@code ids[first + i]} for each set bit i to {@code target[at]} onwards, and returns the
   * end.
   */
  private static int move(long bits, int[] ids, int first, int[] target, int at) {
    int end = at + Long.bitCount(bits);
    for (int i = at; i < end; i++) {
      target[i] = ids[first + Long.numberOfTrailingZeros(bits)];
      bits &= bits - 1;
    }
    return end;
  }

  private long narrow(byte[] bins, int[] ids, int from, int to) {
    byte[] sides = goesLeft;
    long left = 0;
    for (int i = to - 1; i >= from; i--) {
      left = 2 * left + sides[bins[ids[i]] & 0xFF];
    }
    return left;
  }

  private long narrow(byte[] lane, int place, int[] ids, int from, int to) {
    byte[] sides = goesLeft;
    long left = 0;
    for (int i = to - 1; i >= from; i--) {
      left = 2 * left + sides[lane[8 * ids[i] + place] & 0xFF];
    }
    return left;
  }

  private long wide(char[] bins, int[] ids, int from, int to) {
    byte[] sides = goesLeft;
    long left = 0;
    for (int i = to - 1; i >= from; i--) {
      left = 2 * left + sides[bins[ids[i]]];
    }
    return left;
  }

  private long sparse(int[] starts, int[] cells, int[] ids, int from, int to) {
    int first = scheme.firstCell(feature);
    int absent = scheme.absentBin(feature);
    long left = 0;
    for (int i = to - 1; i >= from; i--) {
      int end = starts[ids[i] + 1];
      int found = Arrays.binarySearch(cells, starts[ids[i]], end, first);
      int at = found >= 0 ? found : -found - 1;
      left =
          2 * left
              + goesLeft[
                  at < end && cells[at] - first < goesLeft.length ? cells[at] - first : absent];
    }
    return left;
  }
}
