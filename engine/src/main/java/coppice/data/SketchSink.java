package coppice.data;

import coppice.base.ValueBuckets;
import coppice.table.Row;
import java.util.Arrays;
import java.util.Objects;

/**
 * Feeds a profile's sketches. All of them together do not fit a cache, so each feature's numbers
 * wait in a buffer and reach its sketch in bursts.
 */
final class SketchSink implements FeatureValues.Sink {
  private static final int ALL_BUFFERS = 1 << 21;
  private static final int LONGEST_BUFFER = 1 << 15;

  private static final int MOST_WAITING = 1 << 16;
  private static final int MOST_WAITING_ROWS = 256;
  private static final long INFINITY_BITS = Double.doubleToLongBits(Double.POSITIVE_INFINITY);

  private final Profile profile;
  private final FeatureValues values;
  private final int capacity;
  private final int longest;
  private final double[][] buffers;
  private final int[] counts;

  /** The {@link RowMass#excess} of the row whose values come next. */
  long excess;

  /** Beside {@link #buffers}; a feature's is empty until a row with an excess has a value there. */
  private final long[][] excesses;

  /** Plain rows wait here, one after another, and reach the buffers a feature at a time. */
  private double[] waiting = {};

  private final int waitingRoom;
  private int waitingRows;

  SketchSink(Profile profile, FeatureValues values, int capacity) {
    this.values = values;
    this.profile = profile;
    this.capacity = capacity;
    counts = new int[profile.entries.length];
    buffers = new double[counts.length][];
    Arrays.fill(buffers, new double[0]);
    excesses = new long[counts.length][];
    Arrays.fill(excesses, new long[0]);
    longest = Math.max(8, Math.min(LONGEST_BUFFER, ALL_BUFFERS / Math.max(1, counts.length)));
    waitingRoom =
        capacity == 0 ? 0 : Math.min(MOST_WAITING_ROWS, MOST_WAITING / Math.max(1, counts.length));
  }

  /** Takes a training row's values, and counts its entries. */
  void add(Row row) {
    if (waitingRoom < 2 || excess != 0 || !values.isPlain(row)) {
      values.visit(row, profile.entries, this);
      return;
    }
    values.visitCategories(row, profile.entries, this);
    int width = counts.length;
    waiting = waiting.length == 0 ? new double[waitingRoom * width] : waiting;
    for (int feature = 0, at = waitingRows * width; feature < width; feature++) {
      waiting[at + feature] = row.number(feature);
    }
    if (++waitingRows == waitingRoom) {
      bufferWaiting();
    }
  }

  private void bufferWaiting() {
    for (int feature : values.numeric) {
      while (buffers[feature].length - counts[feature] < waitingRows) {
        makeRoom(feature);
      }
      bufferWaiting(feature);
    }
    waitingRows = 0;
  }

  /** Zeros and gaps are left out without a branch, which would often guess wrong. */
  private void bufferWaiting(int feature) {
    double[] buffer = buffers[feature];
    int count = counts[feature];
    int entries = 0;
    for (int row = 0; row < waitingRows; row++) {
      double value = waiting[row * counts.length + feature];
      long size = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
      buffer[count] = value;
      entries += (int) (-size >>> 63);
      count += (int) ((-size & (size - INFINITY_BITS - 1)) >>> 63);
    }
    counts[feature] = count;
    profile.entries[feature] += entries;
  }

  @Override
  public void number(int feature, double value) {
    if (capacity == 0) {
      return;
    }
    if (counts[feature] == buffers[feature].length) {
      makeRoom(feature);
    }
    if (excess != 0) {
      if (excesses[feature].length < buffers[feature].length) {
        excesses[feature] = new long[buffers[feature].length];
      }
      excesses[feature][counts[feature]] = excess;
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
    LevelCounts levels = profile.levels[feature];
    if (levels == null) {
      levels = new LevelCounts();
      profile.levels[feature] = levels;
    }
    levels.add(level, 1);
  }

  void flush() {
    bufferWaiting();
    for (int feature = 0; feature < counts.length; feature++) {
      flush(feature);
    }
  }

  private void flush(int feature) {
    if (counts[feature] > 0) {
      ValueBuckets sketch =
          Objects.requireNonNullElseGet(
              profile.sketches[feature], () -> new ValueBuckets(capacity));
      profile.sketches[feature] = sketch;
      if (excesses[feature].length < buffers[feature].length) {
        sketch.count(buffers[feature], counts[feature]);
      } else {
        for (int i = 0; i < counts[feature]; i++) {
          sketch.add(buffers[feature][i], 1, excesses[feature][i]);
          excesses[feature][i] = 0;
        }
      }
      counts[feature] = 0;
    }
  }
}
