package coppice.training;

import java.io.Serializable;

/**
 * A loss of one's own. It replaces the gradients of the {@code objective} parameter, which still
 * decides the classes, the base score and the link. It is called from many threads, and on Spark it
 * is sent to the executors.
 */
@FunctionalInterface
public interface CustomObjective extends Serializable {
  /**
   * Writes the first and second derivatives of one row's loss by each of its margins. Coppice
   * multiplies them by the row's weight.
   *
   * @param label the number to predict, or the position of the row's class
   * @param margins one for each output of the model
   * @param gradients to be filled with finite numbers
   * @param hessians to be filled with finite numbers that are not negative
   */
  void derivatives(double label, double[] margins, double[] gradients, double[] hessians);
}
