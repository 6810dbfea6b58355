package coppice.fit.metric;

import coppice.base.math.ExactSum;
import coppice.fit.dataset.Block;
import java.io.Serializable;
import java.util.List;

/** The weighted mean of a value for each row, or a function of that mean. */
record MeanMetric(String name, boolean higherIsBetter, RowValues rowValues, Finish finish)
    implements Metric {
  /** One row's value; there is a prediction for each output. */
  interface RowValue extends Serializable {
    double of(double label, double[] predictions);
  }

  /** Writes the values of {@code count} rows from {@code first} on. Predictions go by output. */
  interface RowValues extends Serializable {
    void write(double[] labels, double[][] predictions, int first, int count, double[] values);

    /** For the rarer metrics, which share this loop and so pay for a call in each row. */
    static RowValues each(RowValue value) {
      return (labels, predictions, first, count, values) -> {
        double[] ofRow = new double[predictions.length];
        for (int i = 0; i < count; i++) {
          for (int k = 0; k < ofRow.length; k++) {
            ofRow[k] = predictions[k][first + i];
          }
          values[i] = value.of(labels[first + i], ofRow);
        }
      };
    }
  }

  /** Turns the mean into the metric. */
  interface Finish extends Serializable {
    double of(double mean);
  }

  static MeanMetric loss(String name, RowValues rowValues) {
    return new MeanMetric(name, false, rowValues, mean -> mean);
  }

  static MeanMetric root(String name, RowValues rowValues) {
    return new MeanMetric(name, false, rowValues, Math::sqrt);
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    double[] values = new double[ExactSum.RUN];
    for (ScoredBlock rows : blocks) {
      Block block = rows.block();
      for (int first = 0; first < block.rows(); first += values.length) {
        int count = Math.min(values.length, block.rows() - first);
        rowValues.write(block.labels(), rows.predictions(), first, count, values);
        tally.addRun(values, count, block.weights(), first);
      }
    }
  }

  @Override
  public double value(Tally tally) {
    return finish.of(tally.mean());
  }
}
