package coppice.spark;

import coppice.spark.stage.StageTable;
import coppice.spark.stage.TableParams;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * A classifier's columns for labels that are text.
 *
 * @param <T> the stage, which each setter returns
 */
public interface LabelParams<T> extends Params {
  /** The Param {@code predictedLabelCol}. */
  default Param<String> predictedLabelCol() {
    return TableParams.ofText(this, StageTable.PREDICTED_LABEL_COL);
  }

  /** The value of {@link #predictedLabelCol}. */
  default String getPredictedLabelCol() {
    return getOrDefault(predictedLabelCol());
  }

  /** Sets {@link #predictedLabelCol}. */
  default T setPredictedLabelCol(String value) {
    return TableParams.set(this, predictedLabelCol(), value);
  }

  /** The Param {@code labelIndexCol}. */
  default Param<String> labelIndexCol() {
    return TableParams.ofText(this, StageTable.LABEL_INDEX_COL);
  }

  /** The value of {@link #labelIndexCol}. */
  default String getLabelIndexCol() {
    return getOrDefault(labelIndexCol());
  }

  /** Sets {@link #labelIndexCol}. */
  default T setLabelIndexCol(String value) {
    return TableParams.set(this, labelIndexCol(), value);
  }

  /** The Param {@code classesCol}. */
  default Param<String> classesCol() {
    return TableParams.ofText(this, StageTable.CLASSES_COL);
  }

  /** The value of {@link #classesCol}. */
  default String getClassesCol() {
    return getOrDefault(classesCol());
  }

  /** Sets {@link #classesCol}. */
  default T setClassesCol(String value) {
    return TableParams.set(this, classesCol(), value);
  }
}
