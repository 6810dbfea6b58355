package coppice.metric;

import coppice.data.Block;
import java.io.Serializable;
import java.util.List;

/** The weighted mean of a value for each row, or a function of that mean. */
record MeanMetric(String name, boolean higherIsBetter, RowValue rowValue, Finish finish)
    implements Metric {
  /** One row's value; there is a prediction for each output. */
  interface RowValue extends Serializable {
    double of(double label, double[] predictions);
  }

  /** Turns the mean into the metric. */
  interface Finish extends Serializable {
    double of(double mean);
  }

  static MeanMetric loss(String name, RowValue rowValue) {
    return new MeanMetric(name, false, rowValue, mean -> mean);
  }

  static MeanMetric root(String name, RowValue rowValue) {
    return new MeanMetric(name, false, rowValue, Math::sqrt);
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    blocks.forEach(rows -> add(rows, tally));
  }

  private void add(ScoredBlock rows, Tally tally) {
    Block block = rows.block();
    double[] values = new double[block.rows()];
    double[][] byOutput = rows.predictions();
    double[] predictions = new double[byOutput.length];
    for (int row = 0; row < block.rows(); row++) {
      for (int k = 0; k < predictions.length; k++) {
        predictions[k] = byOutput[k][row];
      }
      values[row] = rowValue.of(block.labels()[row], predictions);
    }
    // A loop of its own, so that the long chains that make the values overlap from row to row.
    for (int row = 0; row < values.length; row++) {
      tally.add(values[row], block.weight(row));
    }
  }

  @Override
  public double value(Tally tally) {
    return finish.of(tally.mean());
  }
}
