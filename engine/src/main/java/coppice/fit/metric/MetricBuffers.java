package coppice.fit.metric;

import coppice.base.math.KeyRanks;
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
  private KeyRanks.Space ranks = new KeyRanks.Space(0);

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

  KeyRanks.Space ranks(int rows) {
    ranks = ranks.ranks().length < rows ? new KeyRanks.Space(rows) : ranks;
    return ranks;
  }

  public long bytes() {
    return 8L * keys.length
        + 20L * ranks.ranks().length
        + predictions.stream().mapToLong(own -> 8L * own.length * own[0].length).sum();
  }
}
