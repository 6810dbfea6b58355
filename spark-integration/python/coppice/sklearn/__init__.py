"""Coppice's estimators for scikit-learn. They run the engine in this process, without Spark."""

from __future__ import annotations

import importlib.util
from typing import Any

for _name in ["sklearn", "jpype", "pyarrow"]:
    if importlib.util.find_spec(_name) is None:
        raise ImportError(f"coppice.sklearn needs {_name}; install Coppice with its extra sklearn")

from numpy.typing import NDArray  # noqa: E402
from sklearn.base import RegressorMixin  # noqa: E402

from coppice.sklearn._classifier import CoppiceClassifier  # noqa: E402
from coppice.sklearn._estimator import Estimator, PathText, load_model  # noqa: E402
from coppice.sklearn._jvm import BadInputError  # noqa: E402
from coppice.sklearn._kept import KeptTable  # noqa: E402
from coppice.sklearn._model import Model  # noqa: E402
from coppice.sklearn._ranker import CoppiceRanker  # noqa: E402

__all__ = [
    "BadInputError",
    "CoppiceClassifier",
    "CoppiceRanker",
    "CoppiceRegressor",
    "KeptTable",
    "load",
]


class CoppiceRegressor(RegressorMixin, Estimator):  # type: ignore[misc]
    """Gradient-boosted trees for one or several numbers, or for the quantiles of one."""

    _task = "regressor"

    def predict_interval(self, X: Any, **offset: Any) -> NDArray[Any]:
        """With `coverage`, each row's lower and upper bound.

        With several labels, the shape is (rows, labels, 2).
        """
        bounds = self._score(X, "INTERVAL", offset, None)
        return bounds if bounds.shape[1] == 2 else bounds.reshape(len(bounds), -1, 2)

    def predict_deviation(self, X: Any) -> NDArray[Any]:
        """For `reg:normal`, each row's standard deviation. `predict` gives the mean."""
        if not self._fitted.outline["normal"]:
            raise BadInputError("only the objective reg:normal predicts a deviation")
        return self._score(X, "PREDICTIONS", {}, None)[:, 1]


def load(
    path: PathText, *, missing: float | None = None
) -> CoppiceClassifier | CoppiceRegressor | CoppiceRanker:
    """A fitted estimator of a model of Coppice, XGBoost or LightGBM: a file or a saved stage.

    XGBoost's files do not hold the `missing` that they were trained with, so it is given here.
    """
    return _holding(load_model(path, missing))


def _holding(model: Model) -> CoppiceClassifier | CoppiceRegressor | CoppiceRanker:
    task = model.outline["task"]
    if task == "classifier":
        return CoppiceClassifier()._hold(model)
    return CoppiceRanker()._hold(model) if task == "ranker" else CoppiceRegressor()._hold(model)
