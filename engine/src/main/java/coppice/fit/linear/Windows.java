package coppice.fit.linear;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.TermLayout;
import coppice.fit.dataset.TermValues;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Runs of consecutive terms that one job of coordinate descent serves. The job returns the sums of
 * products of all their pairs, from which the driver updates them one after another, exactly as if
 * each had had a job.
 *
 * @param ends the term after each window's last
 * @param denseEnds the dense column after each window's last
 */
record Windows(int[] ends, int[] denseEnds, int[] denseTerms) implements Serializable {
  /** A row costs the square of its values in a window, and a job the square of the terms. */
  private static final double MOST_PER_ROW = 6;

  static final int MOST_TERMS = 96;

  static Windows of(TermLayout layout) {
    IntArrayList ends = new IntArrayList();
    double perRow = 0;
    for (int t = 0, first = 0; t < layout.count(); t++) {
      perRow += layout.share(t);
      if (perRow >= MOST_PER_ROW || t + 1 - first == MOST_TERMS || t + 1 == layout.count()) {
        first = t + 1;
        perRow = 0;
        ends.add(first);
      }
    }
    int[] dense = layout.denseTerms();
    return new Windows(
        ends.toIntArray(),
        Arrays.stream(ends.toIntArray()).map(end -> atLeast(dense, end)).toArray(),
        dense);
  }

  /** The index of the first element that is at least the key. */
  private static int atLeast(int[] ascending, int key) {
    int found = Arrays.binarySearch(ascending, key);
    return found >= 0 ? found : -found - 1;
  }

  int first(int window) {
    return window == 0 ? 0 : ends[window - 1];
  }

  /** A block's sparse entries by window and then row. */
  record Index(int[] starts, int[] rows, int[] entries) implements Serializable {}

  Index index(Block block) {
    TermValues values = block.termValues();
    int[] windows = Arrays.stream(values.terms()).map(term -> atLeast(ends, term + 1)).toArray();
    int[] starts = new int[ends.length + 1];
    Arrays.stream(windows).forEach(window -> starts[window + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    Index index = new Index(starts, new int[windows.length], new int[windows.length]);
    int[] next = starts.clone();
    for (int row = 0; values.hasSparse() && row < block.rows(); row++) {
      for (int entry = values.starts()[row]; entry < values.starts()[row + 1]; entry++) {
        index.rows[next[windows[entry]]] = row;
        index.entries[next[windows[entry]]++] = entry;
      }
    }
    return index;
  }

  /**
   * Work on a row's first {@code count} values in a window; {@code places} count from the window's
   * first term.
   */
  interface RowWork {
    void run(int row, int[] places, double[] values, int count);
  }

  /** Visits the rows that store anything in the window. */
  void forEachRow(Block block, Index index, int window, RowWork work) {
    TermValues stored = block.termValues();
    int firstDense = window == 0 ? 0 : denseEnds[window - 1];
    int dense = denseEnds[window] - firstDense;
    int[] places = new int[MOST_TERMS];
    double[] values = new double[MOST_TERMS];
    for (int i = 0; i < dense; i++) {
      places[i] = denseTerms[firstDense + i] - first(window);
    }
    int at = index.starts[window];
    int end = index.starts[window + 1];
    for (int row = 0; dense > 0 ? row < block.rows() : at < end; row++) {
      row = dense > 0 ? row : index.rows[at];
      int count = 0;
      for (; count < dense; count++) {
        values[count] = stored.dense()[firstDense + count][row];
      }
      for (; at < end && index.rows[at] == row; at++, count++) {
        places[count] = stored.terms()[index.entries[at]] - first(window);
        values[count] = stored.values()[index.entries[at]];
      }
      work.run(row, places, values, count);
    }
  }
}
