package coppice.fit.metric;

import coppice.fit.metric.MeanMetric.RowValues;
import java.util.List;

/**
 * An error in standard deviations of the measured labels, so that labels of any units count alike.
 */
record RelativeMetric(String name, Metric error, Metric labels, Metric squares) implements Metric {
  RelativeMetric(String name, Metric error) {
    this(
        name,
        error,
        MeanMetric.loss(name, RowValues.each((y, p) -> y)),
        MeanMetric.loss(name, RowValues.each((y, p) -> y * y)));
  }

  @Override
  public boolean higherIsBetter() {
    return false;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    error.add(blocks, tally.part(0));
    labels.add(blocks, tally.part(1));
    squares.add(blocks, tally.part(2));
  }

  /** Undefined if the labels differ by no more than rounding. */
  @Override
  public double value(Tally tally) {
    double mean = labels.value(tally.part(1));
    double variance = squares.value(tally.part(2)) - mean * mean;
    return variance > 1e-14 * mean * mean
        ? error.value(tally.part(0)) / Math.sqrt(variance)
        : Double.NaN;
  }

  @Override
  public long tallyBytes() {
    return 4 * error.tallyBytes();
  }
}
