package coppice.spark;

import coppice.spark.stage.StageTable;
import coppice.spark.stage.TableParams;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * A regressor's columns for how sure it is.
 *
 * @param <T> the stage, which each setter returns
 */
public interface IntervalParams<T> extends Params {
  /** The Param {@code lowerCol}. */
  default Param<String> lowerCol() {
    return TableParams.ofText(this, StageTable.LOWER_COL);
  }

  /** The value of {@link #lowerCol}. */
  default String getLowerCol() {
    return getOrDefault(lowerCol());
  }

  /** Sets {@link #lowerCol}. */
  default T setLowerCol(String value) {
    return TableParams.set(this, lowerCol(), value);
  }

  /** The Param {@code upperCol}. */
  default Param<String> upperCol() {
    return TableParams.ofText(this, StageTable.UPPER_COL);
  }

  /** The value of {@link #upperCol}. */
  default String getUpperCol() {
    return getOrDefault(upperCol());
  }

  /** Sets {@link #upperCol}. */
  default T setUpperCol(String value) {
    return TableParams.set(this, upperCol(), value);
  }

  /** The Param {@code deviationCol}. */
  default Param<String> deviationCol() {
    return TableParams.ofText(this, StageTable.DEVIATION_COL);
  }

  /** The value of {@link #deviationCol}. */
  default String getDeviationCol() {
    return getOrDefault(deviationCol());
  }

  /** Sets {@link #deviationCol}. */
  default T setDeviationCol(String value) {
    return TableParams.set(this, deviationCol(), value);
  }
}
