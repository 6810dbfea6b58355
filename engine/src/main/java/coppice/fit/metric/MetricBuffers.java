package coppice.fit.metric;

import java.util.ArrayList;
import java.util.List;

/**
 * One thread's arrays for measuring, which may be longer than was asked for. A fit keeps them from
 * round to round: new ones would be most of what it allocates, and the first write to new memory
 * costs more than the metric does.
 */
public final class MetricBuffers {
  /** By a block's position among those that are measured at once, then by output and row. */
  private final List<double[][]> predictions = new ArrayList<>();

  private long[] keys = {};
  private int[] ranks = {};

  double[][] predictions(int position, int outputs, int rows) {
    while (predictions.size() <= position) {
      predictions.add(new double[outputs][0]);
    }
    if (predictions.get(position)[0].length < rows) {
      predictions.set(position, new double[outputs][rows]);
    }
    return predictions.get(position);
  }

  long[] keys(int rows) {
    keys = keys.length < rows ? new long[rows] : keys;
    return keys;
  }

  int[] ranks(int rows) {
    ranks = ranks.length < rows ? new int[rows] : ranks;
    return ranks;
  }

  public long bytes() {
    return 8L * keys.length
        + 4L * ranks.length
        + predictions.stream().mapToLong(own -> 8L * own.length * own[0].length).sum();
  }
}
