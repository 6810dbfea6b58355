package coppice.spark;

import coppice.fit.parameter.LogitTable;
import coppice.spark.stage.StageTable;
import coppice.spark.stage.TableParams;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;

/**
 * spark.logit's arguments. {@code explainParams} says what each does.
 *
 * @param <T> the stage, which each setter returns
 */
public interface LogitParams<T> extends FeatureParams<T>, LabelParams<T> {
  /** The Param {@code regParam}. */
  default DoubleParam regParam() {
    return TableParams.ofDouble(this, LogitTable.REG_PARAM);
  }

  /** The value of {@link #regParam}. */
  default double getRegParam() {
    return (Double) getOrDefault(regParam());
  }

  /** Sets {@link #regParam}. */
  default T setRegParam(double value) {
    return TableParams.set(this, regParam(), value);
  }

  /** The Param {@code elasticNetParam}. */
  default DoubleParam elasticNetParam() {
    return TableParams.ofDouble(this, LogitTable.ELASTIC_NET_PARAM);
  }

  /** The value of {@link #elasticNetParam}. */
  default double getElasticNetParam() {
    return (Double) getOrDefault(elasticNetParam());
  }

  /** Sets {@link #elasticNetParam}. */
  default T setElasticNetParam(double value) {
    return TableParams.set(this, elasticNetParam(), value);
  }

  /** The Param {@code maxIter}. */
  default IntParam maxIter() {
    return TableParams.ofInt(this, LogitTable.MAX_ITER);
  }

  /** The value of {@link #maxIter}. */
  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** Sets {@link #maxIter}. */
  default T setMaxIter(int value) {
    return TableParams.set(this, maxIter(), value);
  }

  /** The Param {@code tol}. */
  default DoubleParam tol() {
    return TableParams.ofDouble(this, LogitTable.TOL);
  }

  /** The value of {@link #tol}. */
  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  /** Sets {@link #tol}. */
  default T setTol(double value) {
    return TableParams.set(this, tol(), value);
  }

  /** The Param {@code family}. */
  default Param<String> family() {
    return TableParams.ofText(this, LogitTable.FAMILY);
  }

  /** The value of {@link #family}. */
  default String getFamily() {
    return getOrDefault(family());
  }

  /** Sets {@link #family}. */
  default T setFamily(String value) {
    return TableParams.set(this, family(), value);
  }

  /** The Param {@code standardization}. */
  default BooleanParam standardization() {
    return TableParams.ofBoolean(this, LogitTable.STANDARDIZATION);
  }

  /** The value of {@link #standardization}. */
  default boolean getStandardization() {
    return (Boolean) getOrDefault(standardization());
  }

  /** Sets {@link #standardization}. */
  default T setStandardization(boolean value) {
    return TableParams.set(this, standardization(), value);
  }

  /** The Param {@code fitIntercept}. */
  default BooleanParam fitIntercept() {
    return TableParams.ofBoolean(this, LogitTable.FIT_INTERCEPT);
  }

  /** The value of {@link #fitIntercept}. */
  default boolean getFitIntercept() {
    return (Boolean) getOrDefault(fitIntercept());
  }

  /** Sets {@link #fitIntercept}. */
  default T setFitIntercept(boolean value) {
    return TableParams.set(this, fitIntercept(), value);
  }

  /** The Param {@code handleInvalid}. */
  default Param<String> handleInvalid() {
    return TableParams.ofText(this, LogitTable.HANDLE_INVALID);
  }

  /** The value of {@link #handleInvalid}. */
  default String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  /** Sets {@link #handleInvalid}. */
  default T setHandleInvalid(String value) {
    return TableParams.set(this, handleInvalid(), value);
  }

  /** The Param {@code classOrder}. */
  default Param<String> classOrder() {
    return TableParams.ofText(this, LogitTable.CLASS_ORDER);
  }

  /** The value of {@link #classOrder}. */
  default String getClassOrder() {
    return getOrDefault(classOrder());
  }

  /** Sets {@link #classOrder}. */
  default T setClassOrder(String value) {
    return TableParams.set(this, classOrder(), value);
  }

  /** The Param {@code threshold}. */
  default DoubleParam threshold() {
    return TableParams.ofDouble(this, StageTable.THRESHOLD);
  }

  /** The value of {@link #threshold}. */
  default double getThreshold() {
    return (Double) getOrDefault(threshold());
  }

  /** Sets {@link #threshold}. */
  default T setThreshold(double value) {
    return TableParams.set(this, threshold(), value);
  }

  /** The Param {@code lowerBoundsOnCoefficients}. */
  default Param<Matrix> lowerBoundsOnCoefficients() {
    return TableParams.ofBounds(this, LogitTable.LOWER_BOUNDS_ON_COEFFICIENTS, Matrix.class);
  }

  /** The value of {@link #lowerBoundsOnCoefficients}. */
  default Matrix getLowerBoundsOnCoefficients() {
    return getOrDefault(lowerBoundsOnCoefficients());
  }

  /** Sets {@link #lowerBoundsOnCoefficients}. */
  default T setLowerBoundsOnCoefficients(Matrix value) {
    return TableParams.set(this, lowerBoundsOnCoefficients(), value);
  }

  /** The Param {@code upperBoundsOnCoefficients}. */
  default Param<Matrix> upperBoundsOnCoefficients() {
    return TableParams.ofBounds(this, LogitTable.UPPER_BOUNDS_ON_COEFFICIENTS, Matrix.class);
  }

  /** The value of {@link #upperBoundsOnCoefficients}. */
  default Matrix getUpperBoundsOnCoefficients() {
    return getOrDefault(upperBoundsOnCoefficients());
  }

  /** Sets {@link #upperBoundsOnCoefficients}. */
  default T setUpperBoundsOnCoefficients(Matrix value) {
    return TableParams.set(this, upperBoundsOnCoefficients(), value);
  }

  /** The Param {@code lowerBoundsOnIntercepts}. */
  default Param<Vector> lowerBoundsOnIntercepts() {
    return TableParams.ofBounds(this, LogitTable.LOWER_BOUNDS_ON_INTERCEPTS, Vector.class);
  }

  /** The value of {@link #lowerBoundsOnIntercepts}. */
  default Vector getLowerBoundsOnIntercepts() {
    return getOrDefault(lowerBoundsOnIntercepts());
  }

  /** Sets {@link #lowerBoundsOnIntercepts}. */
  default T setLowerBoundsOnIntercepts(Vector value) {
    return TableParams.set(this, lowerBoundsOnIntercepts(), value);
  }

  /** The Param {@code upperBoundsOnIntercepts}. */
  default Param<Vector> upperBoundsOnIntercepts() {
    return TableParams.ofBounds(this, LogitTable.UPPER_BOUNDS_ON_INTERCEPTS, Vector.class);
  }

  /** The value of {@link #upperBoundsOnIntercepts}. */
  default Vector getUpperBoundsOnIntercepts() {
    return getOrDefault(upperBoundsOnIntercepts());
  }

  /** Sets {@link #upperBoundsOnIntercepts}. */
  default T setUpperBoundsOnIntercepts(Vector value) {
    return TableParams.set(this, upperBoundsOnIntercepts(), value);
  }
}
