package coppice.spark;

import coppice.spark.stage.TableParams;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The Param of the stages that can predict several labels.
 *
 * @param <T> the stage, which each setter returns
 */
public interface SeveralLabelsParams<T> extends Params {
  /** Several columns to predict, in place of labelCol. */
  default StringArrayParam labelCols() {
    return new StringArrayParam(
        this,
        "labelCols",
        "Several columns to predict, in place of labelCol: numbers, or for a classifier 0 and 1. The prediction is then a vector.");
  }

  /** The value of {@link #labelCols}. */
  default String[] getLabelCols() {
    return getOrDefault(labelCols());
  }

  /** Sets {@link #labelCols}. */
  default T setLabelCols(String[] value) {
    return TableParams.set(this, labelCols(), value);
  }
}
