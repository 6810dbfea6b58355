"""Coppice's Spark ML stages. `coppice.spark.mllib` has those that stand in for MLlib's."""

from __future__ import annotations

from typing import NamedTuple

from pyspark.ml.classification import (
    _JavaProbabilisticClassificationModel,
    _JavaProbabilisticClassifier,
)
from pyspark.ml.linalg import Matrix, Vector
from pyspark.ml.regression import _JavaRegressionModel, _JavaRegressor
from pyspark.ml.wrapper import JavaPredictionModel, JavaPredictor
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from coppice.spark import _params
from coppice.spark._jvm import BadInputError
from coppice.spark._stage import EstimatorStage, ModelStage, TreeModelStage

__all__ = [
    "BadInputError",
    "CoppiceClassificationModel",
    "CoppiceClassifier",
    "CoppiceLogit",
    "CoppiceLogitModel",
    "CoppiceRanker",
    "CoppiceRankingModel",
    "CoppiceRegressionModel",
    "CoppiceRegressor",
    "LogitSummary",
]


class CoppiceClassificationModel(
    _params.CoppiceClassificationModelParams,
    TreeModelStage,
    _JavaProbabilisticClassificationModel[Vector],
):
    """What a `CoppiceClassifier` fits.

    Its prediction is the class if all classes are numbers, else its position in `classes`.
    """

    _java_name = "coppice.spark.CoppiceClassificationModel"

    @property
    def classes(self) -> list[str]:
        """The classes, in the order of the probabilities."""
        return list(self._call_java("classes"))

    def calibrate(
        self, frame: DataFrame, cost_fn: float | None = None, cost_fp: float | None = None
    ) -> CoppiceClassificationModel:
        """A stage whose probabilities are calibrated on a frame that the fit did not see.

        The costs of a false negative and a false positive give the threshold of the least cost.
        """
        return self._remade("calibrate", frame, cost_fn or 0, cost_fp or 0)

    def refit(self, frame: DataFrame, decay: float = 0.9) -> CoppiceClassificationModel:
        """A stage with these splits, and with leaves that the frame has renewed."""
        return self._remade("refit", frame, decay)


class CoppiceClassifier(
    _params.CoppiceClassifierParams,
    EstimatorStage[CoppiceClassificationModel],
    _JavaProbabilisticClassifier[CoppiceClassificationModel],
):
    """Gradient-boosted trees for two or more classes, which may be numbers or text."""

    _java_name = "coppice.spark.CoppiceClassifier"
    _model = CoppiceClassificationModel


class CoppiceRegressionModel(
    _params.CoppiceRegressionModelParams, TreeModelStage, _JavaRegressionModel[Vector]
):
    """What a `CoppiceRegressor` fits."""

    _java_name = "coppice.spark.CoppiceRegressionModel"

    def refit(self, frame: DataFrame, decay: float = 0.9) -> CoppiceRegressionModel:
        """A stage with these splits, and with leaves that the frame has renewed."""
        return self._remade("refit", frame, decay)


class CoppiceRegressor(
    _params.CoppiceRegressorParams,
    EstimatorStage[CoppiceRegressionModel],
    _JavaRegressor[CoppiceRegressionModel],
):
    """Gradient-boosted trees for one or several numbers, or for the quantiles of one."""

    _java_name = "coppice.spark.CoppiceRegressor"
    _model = CoppiceRegressionModel


class CoppiceRankingModel(
    _params.CoppiceRankingModelParams, TreeModelStage, JavaPredictionModel[Vector]
):
    """What a `CoppiceRanker` fits. A higher prediction ranks first."""

    _java_name = "coppice.spark.CoppiceRankingModel"

    def refit(self, frame: DataFrame, decay: float = 0.9) -> CoppiceRankingModel:
        """A stage with these splits, and with leaves that the frame has renewed."""
        return self._remade("refit", frame, decay)


class CoppiceRanker(
    _params.CoppiceRankerParams,
    EstimatorStage[CoppiceRankingModel],
    JavaPredictor[CoppiceRankingModel],
):
    """Gradient-boosted trees for the order within each query of `groupCol`."""

    _java_name = "coppice.spark.CoppiceRanker"
    _model = CoppiceRankingModel


class LogitSummary(NamedTuple):
    """What a logistic regression found."""

    classes: list[str]
    """In the order of the probabilities; of two, the last is positive."""
    coefficients: dict[str, list[float]]
    """By term, from "(Intercept)" on: one for a binomial model, else one for each class."""
    objectiveHistory: list[float]
    """The penalised mean log loss after each iteration."""
    converged: bool
    """False if the fit ran out of iterations, or the features separate the classes."""


class CoppiceLogitModel(
    _params.CoppiceLogitModelParams, ModelStage, _JavaProbabilisticClassificationModel[Vector]
):
    """What a `CoppiceLogit` fits."""

    _java_name = "coppice.spark.CoppiceLogitModel"

    @property
    def classes(self) -> list[str]:
        """The classes, in the order of the probabilities."""
        return list(self._call_java("classes"))

    @property
    def summary(self) -> LogitSummary:
        """The named coefficients, and how the fit went. A loaded model has it too."""
        losses = [list(own.values())[1] for own in self.history]
        converged = self._ask("converged") if is_remote() else self._java.summary().converged()
        return LogitSummary(self.classes, self._ask("coefficients"), losses, converged)

    @property
    def coefficientMatrix(self) -> Matrix:
        """The coefficients, with a row for each output and a column for each term."""
        matrix: Matrix = self._call_java("coefficientMatrix")
        return matrix

    @property
    def interceptVector(self) -> Vector:
        """The intercept of each output."""
        vector: Vector = self._call_java("interceptVector")
        return vector


class CoppiceLogit(
    _params.CoppiceLogitParams,
    EstimatorStage[CoppiceLogitModel],
    _JavaProbabilisticClassifier[CoppiceLogitModel],
):
    """Binomial and multinomial logistic regression, with an elastic net or bounds."""

    _java_name = "coppice.spark.CoppiceLogit"
    _model = CoppiceLogitModel
