package ml.dmlc.xgboost4j.java;

/** Sets the bounds of survival labels, for which XGBoost4J has only a call within its package. */
public final class Bounds {
  private Bounds() {}

  /** Gives 0 on success. */
  public static int set(DMatrix matrix, float[] lower, float[] upper) {
    return XGBoostJNI.XGDMatrixSetFloatInfo(matrix.getHandle(), "label_lower_bound", lower)
        | XGBoostJNI.XGDMatrixSetFloatInfo(matrix.getHandle(), "label_upper_bound", upper);
  }
}
