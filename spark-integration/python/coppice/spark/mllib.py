"""MLlib's gradient-boosted trees, with its Params, defaults and arithmetic."""

from __future__ import annotations

from pyspark.ml.classification import (
    _JavaProbabilisticClassificationModel,
    _JavaProbabilisticClassifier,
)
from pyspark.ml.linalg import Vector
from pyspark.ml.regression import DecisionTreeRegressionModel, _JavaRegressionModel, _JavaRegressor
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from coppice.spark import _params
from coppice.spark._stage import EstimatorStage, TreeModelStage

__all__ = ["GBTClassificationModel", "GBTClassifier", "GBTRegressionModel", "GBTRegressor"]


class _Choices:
    supportedFeatureSubsetStrategies = ["auto", "all", "onethird", "sqrt", "log2"]
    supportedImpurities = ["variance"]


class _Ensemble(TreeModelStage):
    @property
    def trees(self) -> list[DecisionTreeRegressionModel]:
        """The trees as MLlib's own models, which send a missing value right."""
        if is_remote():
            raise RuntimeError("trees cannot be sent over Spark Connect; see toDebugString")
        return [DecisionTreeRegressionModel(tree) for tree in self._java.trees()]

    @property
    def treeWeights(self) -> list[float]:
        """The weight of each tree."""
        return list(self._call_java("treeWeights"))

    @property
    def getNumTrees(self) -> int:
        """The number of trees."""
        return int(self._call_java("getNumTrees"))

    @property
    def totalNumNodes(self) -> int:
        """The number of nodes in all trees."""
        return int(self._call_java("totalNumNodes"))

    @property
    def toDebugString(self) -> str:
        """Every tree, as text."""
        return str(self._call_java("toDebugString"))


class GBTClassificationModel(
    _params.GBTClassificationModelParams, _Ensemble, _JavaProbabilisticClassificationModel[Vector]
):
    """What a `GBTClassifier` fits. `load` also reads what MLlib saved."""

    _java_name = "coppice.spark.mllib.GBTClassificationModel"

    def evaluateEachIteration(self, dataset: DataFrame) -> list[float]:
        """The mean loss on a frame after each tree."""
        return list(self._call_java("evaluateEachIteration", dataset))


class GBTClassifier(
    _params.GBTClassifierParams,
    _Choices,
    EstimatorStage[GBTClassificationModel],
    _JavaProbabilisticClassifier[GBTClassificationModel],
):
    """MLlib's gradient-boosted trees for the labels 0 and 1. It also takes missing values."""

    _java_name = "coppice.spark.mllib.GBTClassifier"
    _model = GBTClassificationModel
    supportedLossTypes = ["logistic"]


class GBTRegressionModel(_params.GBTRegressionModelParams, _Ensemble, _JavaRegressionModel[Vector]):
    """What a `GBTRegressor` fits. `load` also reads what MLlib saved."""

    _java_name = "coppice.spark.mllib.GBTRegressionModel"

    def evaluateEachIteration(self, dataset: DataFrame, loss: str) -> list[float]:
        """The mean `squared` or `absolute` loss on a frame after each tree."""
        return list(self._call_java("evaluateEachIteration", dataset, loss))


class GBTRegressor(
    _params.GBTRegressorParams,
    _Choices,
    EstimatorStage[GBTRegressionModel],
    _JavaRegressor[GBTRegressionModel],
):
    """MLlib's gradient-boosted trees for a number. It also takes missing values."""

    _java_name = "coppice.spark.mllib.GBTRegressor"
    _model = GBTRegressionModel
    supportedLossTypes = ["squared", "absolute"]
