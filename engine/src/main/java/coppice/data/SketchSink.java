package coppice.data;

import coppice.base.ValueBuckets;
import java.util.Arrays;
import java.util.Objects;

/**
 * Feeds a profile's sketches. All of them together do not fit a cache, so each feature's numbers
 * wait in a buffer and reach its sketch in bursts.
 */
final class SketchSink implements FeatureValues.Sink {
  private static final int ALL_BUFFERS = 1 << 21;
  private static final int LONGEST_BUFFER = 1 << 15;

  private final Profile profile;
  private final int capacity;
  private final int longest;
  private final double[][] buffers;
  private final int[] counts;

  /** The {@link RowMass#excess} of the row whose values come next. */
  long excess;

  /** Beside {@link #buffers}; a feature's is empty until a row with an excess has a value there. */
  private final long[][] excesses;

  SketchSink(Profile profile, int capacity) {
    this.profile = profile;
    this.capacity = capacity;
    counts = new int[profile.entries.length];
    buffers = new double[counts.length][];
    Arrays.fill(buffers, new double[0]);
    excesses = new long[counts.length][];
    Arrays.fill(excesses, new long[0]);
    longest = Math.max(8, Math.min(LONGEST_BUFFER, ALL_BUFFERS / Math.max(1, counts.length)));
  }

  @Override
  public void number(int feature, double value) {
    if (capacity == 0) {
      return;
    }
    if (counts[feature] == buffers[feature].length) {
      flush(feature);
      if (buffers[feature].length < longest) {
        // The odd lengths keep the buffers from filling the same cache sets in step.
        buffers[feature] = new double[Math.min(longest, 8 * buffers[feature].length) + 9];
      }
    }
    if (excess != 0) {
      if (excesses[feature].length < buffers[feature].length) {
        excesses[feature] = new long[buffers[feature].length];
      }
      excesses[feature][counts[feature]] = excess;
    }
    buffers[feature][counts[feature]++] = value;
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
