"""The classifier, whose classes have the labels' own type and numpy's order."""

from __future__ import annotations

from typing import Any

import numpy
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin

from coppice.sklearn._estimator import THRESHOLDS, Estimator
from coppice.sklearn._fit import Rows, rows_of
from coppice.sklearn._jvm import BadInputError
from coppice.sklearn._model import Model


def _typed(names: list[str], example: Any) -> NDArray[Any]:
    """The engine's classes in the type of an example label, or else in the type they spell."""
    if names == ["false", "true"] and not isinstance(example, str):
        return numpy.array([False, True])
    for kind in [int, float] if example is None else [numpy.asarray(example).dtype]:
        try:
            typed = numpy.array(names).astype(kind)
        except (ValueError, OverflowError):
            continue
        if typed.dtype.kind in "iuf" and len(set(typed.tolist())) == len(names):
            return typed
    return numpy.array(names, dtype=object)


class CoppiceClassifier(ClassifierMixin, Estimator):  # type: ignore[misc]
    """Gradient-boosted trees for two or more classes, which may be numbers, booleans or text.

    A `y` of several columns has labels of 0 and 1. `threshold` is the probability above which the
    last of two classes, or a label, is predicted; `thresholds` has a divisor for each class's.
    """

    _task = "classifier"

    def set_params(self, **params: Any) -> CoppiceClassifier:
        """Takes what the constructor does. A threshold applies to a fitted model at once."""
        if any(name in params for name in THRESHOLDS):
            params = {**{name: None for name in THRESHOLDS if name in self._others}, **params}
            if self.__sklearn_is_fitted__():
                self._decide(params)
        return super().set_params(**params)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in THRESHOLDS:
            self.set_params(**{name: value})
        else:
            super().__setattr__(name, value)

    def _decide(self, params: dict[str, Any]) -> None:
        given = [params[name] for name in THRESHOLDS if params.get(name) is not None]
        if len(given) > 1:
            raise BadInputError("threshold and thresholds are both given; give one of them")
        values = numpy.ravel(given).astype(float)
        if len(values) == 1 and self._order[0] != 0:
            values = 1 - values
        elif len(values) == len(self._order):
            values = values[numpy.argsort(self._order)]
        self._model = self._model.changed("withThresholds", values.tolist())

    @property
    def threshold_(self) -> float:
        """The probability above which the last of two classes, or a label, is predicted."""
        if self.n_classes_ != 2:
            raise AttributeError("only a classifier of two classes has one threshold")
        shares = numpy.array(self._fitted.outline["thresholds"] or [1, 1])[self._order]
        return float(shares[1] / shares.sum())

    def calibrate(
        self,
        X: Any,
        y: Any,
        *,
        cost_fn: float | None = None,
        cost_fp: float | None = None,
        **columns: Any,
    ) -> CoppiceClassifier:
        """Calibrates the probabilities on rows that the fit did not see, and returns the estimator.

        The costs of a false negative and a false positive give the threshold of the least cost.
        `columns` are those of `fit`, such as `sample_weight`.
        """
        model = self._fitted
        if cost_fn is not None or cost_fp is not None:
            costs = numpy.array([cost_fp or 0, cost_fn or 0], float)[self._order[:2] % 2]
            model = model.changed("withCosts", costs[1], costs[0])
        self._model = model.calibrated(X, **rows_of(X, y, **columns).roles)
        return self

    def _fit(
        self, X: Any, training: Rows, evaluated: list[Rows], initial: Any, verbose: bool
    ) -> CoppiceClassifier:
        labels = numpy.asarray(training.roles["y"]).ravel()
        if labels.dtype.kind == "f" and (labels[numpy.isfinite(labels)] % 1).any():
            raise BadInputError("Unknown label type: continuous; a CoppiceRegressor predicts those")
        super()._fit(X, training, evaluated, initial, verbose)
        example = labels[0]
        if labels.dtype == object:
            example = next(label for label in labels if numpy.isscalar(label) and label == label)
        self._set_classes(example)
        if any(self._others.get(name) is not None for name in THRESHOLDS):
            self._decide(self._others)
        return self

    def _hold(self, model: Model) -> CoppiceClassifier:
        super()._hold(model)
        self._set_classes(None)
        return self

    def _set_classes(self, example: Any) -> None:
        """The engine sorts text such as "9" and "10" as numbers, and scikit-learn as text."""
        outline = self._model.outline
        self._by_engine = (
            numpy.arange(2) if outline["labels"] else _typed(outline["classes"], example)
        )
        self._order = numpy.argsort(self._by_engine, kind="stable")
        self.classes_ = self._by_engine[self._order]
        self.n_classes_ = len(self.classes_)

    def _in_order(self, margins: NDArray[Any]) -> NDArray[Any]:
        """Axis 1 of several outputs is by class. One output is for the last class."""
        if self._model.outline["labels"]:
            return margins
        if self._model.outline["outputs"] > 1:
            return margins[:, self._order]
        return margins if self._order[0] == 0 else -margins

    def _output_names(self) -> list[Any]:
        return list(self._model.outline["labels"] or self.classes_.tolist())

    def predict(
        self,
        X: Any,
        *,
        output_margin: bool = False,
        base_margin: Any = None,
        exposure: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """Each row's class, or 0 or 1 for each of several labels; or else its margins."""
        if output_margin:
            margins = super().predict(
                X,
                output_margin=True,
                base_margin=base_margin,
                exposure=exposure,
                iteration_range=iteration_range,
            )
            return self._in_order(margins)
        positions = self._score(
            X, "CLASS", {"base_margin": base_margin, "exposure": exposure}, iteration_range
        )
        classes: NDArray[Any] = self._by_engine[positions.astype(numpy.intp)]
        return classes if classes.shape[1] > 1 else classes[:, 0]

    def predict_set(self, X: Any, **offset: Any) -> NDArray[Any]:
        """With `coverage`, for each row whether each of `classes_` is in its set."""
        return self._score(X, "SET", offset, None)[:, self._order].astype(bool)

    def predict_proba(
        self,
        X: Any,
        *,
        base_margin: Any = None,
        exposure: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """For each row, the probability of each of `classes_`, or of each of several labels."""
        probabilities = self._score(
            X, "PROBABILITIES", {"base_margin": base_margin, "exposure": exposure}, iteration_range
        )
        is_in_order = (self._order[:-1] < self._order[1:]).all()
        return probabilities if is_in_order else probabilities[:, self._order]

    def decision_function(self, X: Any) -> NDArray[Any]:
        """The margins: of two classes the last one's, and else one for each."""
        return self.predict(X, output_margin=True)
