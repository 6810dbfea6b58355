package coppice.spark;

import coppice.fit.parameter.ParameterTable;
import coppice.spark.stage.StageTable;
import coppice.spark.stage.TableParams;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;

/**
 * The Params that Coppice's boosting stages and their models share.
 *
 * @param <T> the stage, which each setter returns
 */
public interface BoostingParams<T> extends LearnerParams<T> {
  /** The Param {@code handleInvalid}. */
  default Param<String> handleInvalid() {
    return TableParams.ofText(this, StageTable.HANDLE_INVALID);
  }

  /** The value of {@link #handleInvalid}. */
  default String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  /** Sets {@link #handleInvalid}. */
  default T setHandleInvalid(String value) {
    return TableParams.set(this, handleInvalid(), value);
  }

  /** The Param {@code upperBoundCol}. */
  default Param<String> upperBoundCol() {
    return TableParams.ofText(this, StageTable.UPPER_BOUND_COL);
  }

  /** The value of {@link #upperBoundCol}. */
  default String getUpperBoundCol() {
    return getOrDefault(upperBoundCol());
  }

  /** Sets {@link #upperBoundCol}. */
  default T setUpperBoundCol(String value) {
    return TableParams.set(this, upperBoundCol(), value);
  }

  /** The Param {@code exposureCol}. */
  default Param<String> exposureCol() {
    return TableParams.ofText(this, StageTable.EXPOSURE_COL);
  }

  /** The value of {@link #exposureCol}. */
  default String getExposureCol() {
    return getOrDefault(exposureCol());
  }

  /** Sets {@link #exposureCol}. */
  default T setExposureCol(String value) {
    return TableParams.set(this, exposureCol(), value);
  }

  /** The Param {@code baseMarginCol}. */
  default Param<String> baseMarginCol() {
    return TableParams.ofText(this, StageTable.BASE_MARGIN_COL);
  }

  /** The value of {@link #baseMarginCol}. */
  default String getBaseMarginCol() {
    return getOrDefault(baseMarginCol());
  }

  /** Sets {@link #baseMarginCol}. */
  default T setBaseMarginCol(String value) {
    return TableParams.set(this, baseMarginCol(), value);
  }

  /** The Param {@code validationIndicatorCol}. */
  default Param<String> validationIndicatorCol() {
    return TableParams.ofText(this, StageTable.VALIDATION_INDICATOR_COL);
  }

  /** The value of {@link #validationIndicatorCol}. */
  default String getValidationIndicatorCol() {
    return getOrDefault(validationIndicatorCol());
  }

  /** Sets {@link #validationIndicatorCol}. */
  default T setValidationIndicatorCol(String value) {
    return TableParams.set(this, validationIndicatorCol(), value);
  }

  /** The Param {@code leafPredictionCol}. */
  default Param<String> leafPredictionCol() {
    return TableParams.ofText(this, StageTable.LEAF_PREDICTION_COL);
  }

  /** The value of {@link #leafPredictionCol}. */
  default String getLeafPredictionCol() {
    return getOrDefault(leafPredictionCol());
  }

  /** Sets {@link #leafPredictionCol}. */
  default T setLeafPredictionCol(String value) {
    return TableParams.set(this, leafPredictionCol(), value);
  }

  /** The Param {@code treeLimit}. */
  default IntParam treeLimit() {
    return TableParams.ofInt(this, StageTable.TREE_LIMIT);
  }

  /** The value of {@link #treeLimit}. */
  default int getTreeLimit() {
    return (Integer) getOrDefault(treeLimit());
  }

  /** Sets {@link #treeLimit}. */
  default T setTreeLimit(int value) {
    return TableParams.set(this, treeLimit(), value);
  }

  /** The Param {@code silent}. */
  default IntParam silent() {
    return TableParams.ofInt(this, StageTable.SILENT);
  }

  /** The value of {@link #silent}. */
  default int getSilent() {
    return (Integer) getOrDefault(silent());
  }

  /** Sets {@link #silent}. */
  default T setSilent(int value) {
    return TableParams.set(this, silent(), value);
  }

  /** The Param {@code objectiveType}. */
  default Param<String> objectiveType() {
    return TableParams.ofText(this, StageTable.OBJECTIVE_TYPE);
  }

  /** The value of {@link #objectiveType}. */
  default String getObjectiveType() {
    return getOrDefault(objectiveType());
  }

  /** Sets {@link #objectiveType}. */
  default T setObjectiveType(String value) {
    return TableParams.set(this, objectiveType(), value);
  }

  /** The Param {@code useExternalMemory}. */
  default BooleanParam useExternalMemory() {
    return TableParams.ofBoolean(this, StageTable.USE_EXTERNAL_MEMORY);
  }

  /** The value of {@link #useExternalMemory}. */
  default boolean getUseExternalMemory() {
    return (Boolean) getOrDefault(useExternalMemory());
  }

  /** Sets {@link #useExternalMemory}. */
  default T setUseExternalMemory(boolean value) {
    return TableParams.set(this, useExternalMemory(), value);
  }

  /** The Param {@code timeoutRequestWorkers}. */
  default LongParam timeoutRequestWorkers() {
    return TableParams.ofLong(this, StageTable.TIMEOUT_REQUEST_WORKERS);
  }

  /** The value of {@link #timeoutRequestWorkers}. */
  default long getTimeoutRequestWorkers() {
    return (Long) getOrDefault(timeoutRequestWorkers());
  }

  /** Sets {@link #timeoutRequestWorkers}. */
  default T setTimeoutRequestWorkers(long value) {
    return TableParams.set(this, timeoutRequestWorkers(), value);
  }

  /** The Param {@code reasonsCol}. */
  default Param<String> reasonsCol() {
    return TableParams.ofText(this, StageTable.REASONS_COL);
  }

  /** The value of {@link #reasonsCol}. */
  default String getReasonsCol() {
    return getOrDefault(reasonsCol());
  }

  /** Sets {@link #reasonsCol}. */
  default T setReasonsCol(String value) {
    return TableParams.set(this, reasonsCol(), value);
  }

  /** The Param {@code numReasons}. */
  default IntParam numReasons() {
    return TableParams.ofInt(this, StageTable.NUM_REASONS);
  }

  /** The value of {@link #numReasons}. */
  default int getNumReasons() {
    return (Integer) getOrDefault(numReasons());
  }

  /** Sets {@link #numReasons}. */
  default T setNumReasons(int value) {
    return TableParams.set(this, numReasons(), value);
  }

  /** The Param {@code interactionsCol}. */
  default Param<String> interactionsCol() {
    return TableParams.ofText(this, StageTable.INTERACTIONS_COL);
  }

  /** The value of {@link #interactionsCol}. */
  default String getInteractionsCol() {
    return getOrDefault(interactionsCol());
  }

  /** Sets {@link #interactionsCol}. */
  default T setInteractionsCol(String value) {
    return TableParams.set(this, interactionsCol(), value);
  }

  /** Sets {@link #maxBin}, by XGBoost4J-Spark's name. */
  default T setMaxBins(int value) {
    return setMaxBin(value);
  }

  /** Sets {@link #earlyStoppingRounds}, by XGBoost4J-Spark's name. */
  default T setNumEarlyStoppingRounds(int value) {
    return setEarlyStoppingRounds(value);
  }

  /** Sets {@link #monotoneConstraints} from an array. */
  default T setMonotoneConstraints(int[] values) {
    return setMonotoneConstraints(ParameterTable.MONOTONE_CONSTRAINTS.spell(values));
  }

  /** Sets {@link #featureWeights} from an array. */
  default T setFeatureWeights(double[] values) {
    return setFeatureWeights(ParameterTable.FEATURE_WEIGHTS.spell(values));
  }

  /** Sets {@link #classWeight} from an array. */
  default T setClassWeight(double[] values) {
    return setClassWeight(ParameterTable.CLASS_WEIGHT.spell(values));
  }

  /** Sets {@link #quantileAlpha} from an array. */
  default T setQuantileAlpha(double[] values) {
    return setQuantileAlpha(ParameterTable.QUANTILE_ALPHA.spell(values));
  }
}
