package coppice;

/** The formats that a model can be exported to. */
public enum ModelFormat {
  /** Coppice's own, which holds any model exactly. */
  COPPICE,
  /** XGBoost's JSON. */
  XGBOOST,
  /** PMML 4.4. */
  PMML,
  /** ONNX-ML. */
  ONNX,
  /** Coppice's own with the trees in binary, which is smaller and loads faster. */
  COMPACT
}
