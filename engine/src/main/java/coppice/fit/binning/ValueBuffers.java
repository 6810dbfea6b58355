package coppice.fit.binning;

import coppice.table.Row;
import java.util.Arrays;

/**
 * Hands the values of training rows on, feature by feature. The sketches of all features together
 * do not fit a cache, so each feature's numbers wait in a buffer and reach its sketch in bursts.
 */
final class ValueBuffers implements FeatureValues.Sink {
  private static final int ALL_BUFFERS = 1 << 21;
  private static final int LONGEST_BUFFER = 1 << 15;

  private static final int MOST_WAITING = 1 << 16;
  private static final int MOST_WAITING_ROWS = 256;
  private static final int SPELLED_CODES = 1 << 16;
  private static final long INFINITY_BITS = Double.doubleToLongBits(Double.POSITIVE_INFINITY);

  /** Receives what differs from an absent entry and is not missing. */
  interface Target {
    /** {@code excesses} has each value's {@link RowMass#excess}, or is empty if all are 0. */
    void numbers(int feature, double[] values, long[] excesses, int count);

    void level(int feature, String level);
  }

  private final Target target;
  private final long[] entries;
  private final FeatureValues values;
  private final boolean takesNumbers;
  private final int longest;
  private final double[][] buffers;
  private final int[] counts;

  /** The {@link RowMass#excess} of the row whose values come next. */
  long excess;

  /** Beside {@link #buffers}; a feature's is empty until a row with an excess has a value there. */
  private final long[][] excesses;

  /** Plain rows wait here, one after another, and reach the buffers a feature at a time. */
  private double[] waiting = {};

  private final long[] waitingExcesses = new long[MOST_WAITING_ROWS];
  private boolean hasWaitingExcess;
  private final int waitingRoom;
  private int waitingRows;

  /** The small category codes as text, so that no row has to spell or hash its own. */
  private String[] spelled = {};

  /** {@code entries} gets the counts of {@link FeatureValues#visit}. */
  ValueBuffers(FeatureValues values, long[] entries, boolean takesNumbers, Target target) {
    this.values = values;
    this.entries = entries;
    this.takesNumbers = takesNumbers;
    this.target = target;
    counts = new int[entries.length];
    buffers = new double[counts.length][];
    Arrays.fill(buffers, new double[0]);
    excesses = new long[counts.length][];
    Arrays.fill(excesses, new long[0]);
    longest = Math.max(8, Math.min(LONGEST_BUFFER, ALL_BUFFERS / Math.max(1, counts.length)));
    waitingRoom =
        !takesNumbers ? 0 : Math.min(MOST_WAITING_ROWS, MOST_WAITING / Math.max(1, counts.length));
  }

  /** Takes a training row's values, and counts its entries. */
  void add(Row row) {
    if (waitingRoom < 2 || !values.isPlain(row)) {
      values.visit(row, entries, this);
      return;
    }
    values.visitCategories(row, entries, this);
    int width = counts.length;
    waiting = waiting.length == 0 ? new double[waitingRoom * width] : waiting;
    for (int feature = 0, at = waitingRows * width; feature < width; feature++) {
      waiting[at + feature] = row.number(feature);
    }
    waitingExcesses[waitingRows] = excess;
    hasWaitingExcess |= excess != 0;
    if (++waitingRows == waitingRoom) {
      bufferWaiting();
    }
  }

  private void bufferWaiting() {
    for (int feature : values.numeric) {
      while (buffers[feature].length - counts[feature] < waitingRows) {
        makeRoom(feature);
      }
      if (hasWaitingExcess) {
        bufferExcesses(feature);
      }
      bufferWaiting(feature);
    }
    hasWaitingExcess = false;
    waitingRows = 0;
  }

  /** Zeros and gaps are left out without a branch, which would often guess wrong. */
  private void bufferWaiting(int feature) {
    double[] buffer = buffers[feature];
    int count = counts[feature];
    int nonZeros = 0;
    for (int row = 0; row < waitingRows; row++) {
      double value = waiting[row * counts.length + feature];
      buffer[count] = value;
      nonZeros += (int) (-sizeBits(value) >>> 63);
      count += isKept(value);
    }
    counts[feature] = count;
    entries[feature] += nonZeros;
  }

  private void bufferExcesses(int feature) {
    long[] buffer = excessesOf(feature);
    int count = counts[feature];
    for (int row = 0; row < waitingRows; row++) {
      int kept = isKept(waiting[row * counts.length + feature]);
      buffer[count] = waitingExcesses[row] & -kept;
      count += kept;
    }
  }

  private static long sizeBits(double value) {
    return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
  }

  /** 0 for a zero or a gap, else 1. */
  private static int isKept(double value) {
    long size = sizeBits(value);
    return (int) ((-size & (size - INFINITY_BITS - 1)) >>> 63);
  }

  private long[] excessesOf(int feature) {
    if (excesses[feature].length < buffers[feature].length) {
      excesses[feature] = new long[buffers[feature].length];
    }
    return excesses[feature];
  }

  @Override
  public void number(int feature, double value) {
    if (!takesNumbers) {
      return;
    }
    if (counts[feature] == buffers[feature].length) {
      makeRoom(feature);
    }
    if (excess != 0) {
      excessesOf(feature)[counts[feature]] = excess;
    }
    buffers[feature][counts[feature]++] = value;
  }

  private void makeRoom(int feature) {
    int length = buffers[feature].length;
    if (length >= longest) {
      flush(feature);
      return;
    }
    // The odd lengths keep the buffers from filling the same cache sets in step.
    buffers[feature] = Arrays.copyOf(buffers[feature], Math.min(longest, 8 * length) + 9);
    if (excesses[feature].length > 0) {
      excesses[feature] = Arrays.copyOf(excesses[feature], buffers[feature].length);
    }
  }

  @Override
  public void level(int feature, String level) {
    target.level(feature, level);
  }

  @Override
  public void code(int feature, long code) {
    if (code < 0 || code >= SPELLED_CODES) {
      target.level(feature, Long.toString(code));
      return;
    }
    if (code >= spelled.length) {
      spelled = Arrays.copyOf(spelled, (int) Math.min(SPELLED_CODES, 2 * code + 1));
    }
    if (spelled[(int) code] == null) {
      spelled[(int) code] = Long.toString(code);
    }
    target.level(feature, spelled[(int) code]);
  }

  void flush() {
    bufferWaiting();
    for (int feature = 0; feature < counts.length; feature++) {
      flush(feature);
    }
  }

  private void flush(int feature) {
    if (counts[feature] > 0) {
      target.numbers(feature, buffers[feature], excesses[feature], counts[feature]);
      Arrays.fill(excesses[feature], 0);
      counts[feature] = 0;
    }
  }
}
