package coppice.spark;

import coppice.fit.parameter.ParameterTable;
import coppice.spark.stage.StageTable;
import coppice.spark.stage.TableParams;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * Where Coppice's own stages find their features, and where they run.
 *
 * @param <T> the stage, which each setter returns
 */
public interface FeatureParams<T> extends WeightParams<T> {
  /** Raw columns to take as the features, in place of featuresCol. */
  default StringArrayParam featuresCols() {
    return new StringArrayParam(
        this, "featuresCols", "Raw columns to take as the features, in place of featuresCol.");
  }

  /** The value of {@link #featuresCols}. */
  default String[] getFeaturesCols() {
    return getOrDefault(featuresCols());
  }

  /** Sets {@link #featuresCols}. */
  default T setFeaturesCols(String[] value) {
    return TableParams.set(this, featuresCols(), value);
  }

  /** The Param {@code formula}. */
  default Param<String> formula() {
    return TableParams.ofText(this, StageTable.FORMULA);
  }

  /** The value of {@link #formula}. */
  default String getFormula() {
    return getOrDefault(formula());
  }

  /** Sets {@link #formula}. */
  default T setFormula(String value) {
    return TableParams.set(this, formula(), value);
  }

  /** Features whose numbers are category codes. */
  default StringArrayParam categoricalCols() {
    return new StringArrayParam(
        this, "categoricalCols", "Features whose numbers are category codes.");
  }

  /** The value of {@link #categoricalCols}. */
  default String[] getCategoricalCols() {
    return getOrDefault(categoricalCols());
  }

  /** Sets {@link #categoricalCols}. */
  default T setCategoricalCols(String[] value) {
    return TableParams.set(this, categoricalCols(), value);
  }

  /**
   * For each feature, c for a category, or q, i, int or float for a number. By default the types
   * and the metadata decide.
   */
  default StringArrayParam featureTypes() {
    return new StringArrayParam(
        this,
        "featureTypes",
        "For each feature, c for a category, or q, i, int or float for a number. By default the types and the metadata decide.");
  }

  /** The value of {@link #featureTypes}. */
  default String[] getFeatureTypes() {
    return getOrDefault(featureTypes());
  }

  /** Sets {@link #featureTypes}. */
  default T setFeatureTypes(String[] value) {
    return TableParams.set(this, featureTypes(), value);
  }

  /** A name for each feature, in place of those of the columns and the metadata. */
  default StringArrayParam featureNames() {
    return new StringArrayParam(
        this,
        "featureNames",
        "A name for each feature, in place of those of the columns and the metadata.");
  }

  /** The value of {@link #featureNames}. */
  default String[] getFeatureNames() {
    return getOrDefault(featureNames());
  }

  /** Sets {@link #featureNames}. */
  default T setFeatureNames(String[] value) {
    return TableParams.set(this, featureNames(), value);
  }

  /** The Param {@code contribPredictionCol}. */
  default Param<String> contribPredictionCol() {
    return TableParams.ofText(this, StageTable.CONTRIB_PREDICTION_COL);
  }

  /** The value of {@link #contribPredictionCol}. */
  default String getContribPredictionCol() {
    return getOrDefault(contribPredictionCol());
  }

  /** Sets {@link #contribPredictionCol}. */
  default T setContribPredictionCol(String value) {
    return TableParams.set(this, contribPredictionCol(), value);
  }

  /** The Param {@code missing}. */
  default DoubleParam missing() {
    return TableParams.ofDouble(this, ParameterTable.MISSING);
  }

  /** The value of {@link #missing}. */
  default double getMissing() {
    return (Double) getOrDefault(missing());
  }

  /** Sets {@link #missing}. */
  default T setMissing(double value) {
    return TableParams.set(this, missing(), value);
  }

  /** The Param {@code threads}. */
  default IntParam threads() {
    return TableParams.ofInt(this, ParameterTable.THREADS);
  }

  /** The value of {@link #threads}. */
  default int getThreads() {
    return (Integer) getOrDefault(threads());
  }

  /** Sets {@link #threads}. */
  default T setThreads(int value) {
    return TableParams.set(this, threads(), value);
  }

  /** The Param {@code execution}. */
  default Param<String> execution() {
    return TableParams.ofText(this, ParameterTable.EXECUTION);
  }

  /** The value of {@link #execution}. */
  default String getExecution() {
    return getOrDefault(execution());
  }

  /** Sets {@link #execution}. */
  default T setExecution(String value) {
    return TableParams.set(this, execution(), value);
  }

  /** The Param {@code partitions}. */
  default IntParam partitions() {
    return TableParams.ofInt(this, ParameterTable.PARTITIONS);
  }

  /** The value of {@link #partitions}. */
  default int getPartitions() {
    return (Integer) getOrDefault(partitions());
  }

  /** Sets {@link #partitions}. */
  default T setPartitions(int value) {
    return TableParams.set(this, partitions(), value);
  }

  /** The Param {@code aggregationDepth}. */
  default IntParam aggregationDepth() {
    return TableParams.ofInt(this, ParameterTable.AGGREGATION_DEPTH);
  }

  /** The value of {@link #aggregationDepth}. */
  default int getAggregationDepth() {
    return (Integer) getOrDefault(aggregationDepth());
  }

  /** Sets {@link #aggregationDepth}. */
  default T setAggregationDepth(int value) {
    return TableParams.set(this, aggregationDepth(), value);
  }

  /** Sets {@link #threads}, by XGBoost4J-Spark's name. */
  default T setNthread(int value) {
    return setThreads(value);
  }

  /** Sets {@link #partitions}, by XGBoost4J-Spark's name. */
  default T setNumWorkers(int value) {
    return setPartitions(value);
  }
}
