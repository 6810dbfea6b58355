package coppice.spark.stage;

import coppice.error.BadInputException;
import coppice.fit.objective.Loss;
import coppice.model.Model;

/** What a stage predicts, and whose conventions its columns follow. */
public enum StageKind {
  CLASSIFIER("CoppiceClassifier"),
  REGRESSOR("CoppiceRegressor"),
  RANKER("CoppiceRanker"),
  LOGIT("CoppiceLogit"),
  GBT_CLASSIFIER("GBTClassifier"),
  GBT_REGRESSOR("GBTRegressor");

  final String estimator;

  StageKind(String estimator) {
    this.estimator = estimator;
  }

  boolean classifies() {
    return this == CLASSIFIER || this == LOGIT || this == GBT_CLASSIFIER;
  }

  boolean isMllib() {
    return this == GBT_CLASSIFIER || this == GBT_REGRESSOR;
  }

  /** A margin as a raw prediction. MLlib's is half of it. */
  public double rawScale() {
    return this == GBT_CLASSIFIER ? 0.5 : 1;
  }

  /** The kind that trains a loss. */
  static StageKind of(Loss loss) {
    return loss.hasClasses() ? CLASSIFIER : loss.kind() == Loss.Kind.RANKING ? RANKER : REGRESSOR;
  }

  /** Refuses a model that a stage of this kind cannot hold. */
  void check(Model model) {
    boolean hasClasses = !model.schema().classes().isEmpty() || model.isMultiLabel();
    if (hasClasses != classifies()) {
      throw new BadInputException(
          "the model's objective is "
              + model.objective()
              + ", so it belongs in a "
              + (hasClasses ? "CoppiceClassificationModel" : "CoppiceRegressionModel"));
    } else if (this == LOGIT && !model.trees().isEmpty()) {
      throw new BadInputException(
          "the model has trees, so it belongs in a CoppiceClassificationModel");
    } else if (isMllib()
        && (model.isLinear()
            || model.trees().stream().anyMatch(tree -> tree.nodes().get(0).statistics() == null))) {
      throw new BadInputException(
          "the model was not trained by a "
              + estimator
              + "; load it into one of Coppice's own stages");
    }
  }
}
