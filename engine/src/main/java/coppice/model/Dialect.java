package coppice.model;

import coppice.base.annotation.Internal;

/**
 * Whose rules a model reads numbers by. They differ only in the cases named here, and an imported
 * model keeps those of its library.
 */
public enum Dialect {
  /** An absent entry of a sparse row is 0. A code with a fraction is an unknown category. */
  COPPICE,
  /**
   * An absent entry is missing. Codes and the missing marker are compared as floats, and a code
   * that is not negative loses its fraction.
   */
  XGBOOST,
  /** As {@link #XGBOOST}, but an absent entry is 0, as in XGBoost4J-Spark 3. */
  XGBOOST_SPARK,
  /**
   * An absent entry is 0, and so is a number no larger than {@link #LIGHTGBM_ZERO}. A code loses
   * its fraction, and the missing marker does not apply to it.
   */
  LIGHTGBM,
  /** As {@link #COPPICE}. The $ that marks a categorical feature may be left off its name. */
  BOOSTED_TREES,
  /** As {@link #COPPICE}. */
  CATBOOST;

  /** The largest magnitude that LightGBM reads as 0. */
  @Internal public static final double LIGHTGBM_ZERO = 1e-35f;

  /** Whether numbers and codes are read as Coppice's own models read them. */
  @Internal
  public boolean isPlain() {
    return this == COPPICE || this == BOOSTED_TREES || this == CATBOOST;
  }
}
