package coppice.training;

import java.io.Serializable;

/**
 * A metric of one's own: the weighted mean of a value for each row. It is called from many threads,
 * and on Spark it is sent to the executors.
 */
public interface CustomMetric extends Serializable {
  /** Its name in the history. */
  String name();

  /**
   * One row's value.
   *
   * @param label the number to predict, or the position of the row's class
   * @param predictions one for each output of the model, after the link
   */
  double value(double label, double[] predictions);

  /** Turns the mean into the metric, as the square root does for rmse. */
  default double finish(double mean) {
    return mean;
  }

  /** The direction in which early stopping looks for the best round. */
  default boolean higherIsBetter() {
    return false;
  }
}
