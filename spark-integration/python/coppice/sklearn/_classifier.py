"""The classifier, whose classes have the labels' own type and numpy's order."""

from __future__ import annotations

from typing import Any

import numpy
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin

from coppice.sklearn._estimator import Estimator
from coppice.sklearn._fit import Rows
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
    """Gradient-boosted trees for two or more classes, which may be numbers, booleans or text."""

    _task = "classifier"

    def _fit(
        self, training: Rows, evaluated: list[Rows], initial: Any, verbose: bool
    ) -> CoppiceClassifier:
        labels = numpy.asarray(training.roles["y"]).ravel()
        if labels.dtype.kind == "f" and (labels[numpy.isfinite(labels)] % 1).any():
            raise BadInputError("Unknown label type: continuous; a CoppiceRegressor predicts those")
        super()._fit(training, evaluated, initial, verbose)
        example = labels[0]
        if labels.dtype == object:
            example = next(label for label in labels if numpy.isscalar(label) and label == label)
        self._set_classes(example)
        return self

    def _hold(self, model: Model) -> CoppiceClassifier:
        super()._hold(model)
        self._set_classes(None)
        return self

    def _set_classes(self, example: Any) -> None:
        """The engine sorts text such as "9" and "10" as numbers, and scikit-learn as text."""
        self._by_engine = _typed(self._model.outline["classes"], example)
        self._order = numpy.argsort(self._by_engine, kind="stable")
        self.classes_ = self._by_engine[self._order]
        self.n_classes_ = len(self.classes_)

    def _in_order(self, margins: NDArray[Any]) -> NDArray[Any]:
        """Axis 1 of several outputs is by class. One output is for the last class."""
        if self._model.outline["outputs"] > 1:
            return margins[:, self._order]
        return margins if self._order[0] == 0 else -margins

    def predict(
        self,
        X: Any,
        *,
        output_margin: bool = False,
        base_margin: Any = None,
        exposure: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """The most likely class of each row, or with `output_margin` its margins."""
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
        )[:, 0]
        classes: NDArray[Any] = self._by_engine[positions.astype(numpy.intp)]
        return classes

    def predict_proba(
        self,
        X: Any,
        *,
        base_margin: Any = None,
        exposure: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """For each row, the probability of each of `classes_`."""
        probabilities = self._score(
            X, "PROBABILITIES", {"base_margin": base_margin, "exposure": exposure}, iteration_range
        )
        is_in_order = (self._order[:-1] < self._order[1:]).all()
        return probabilities if is_in_order else probabilities[:, self._order]

    def decision_function(self, X: Any) -> NDArray[Any]:
        """The margins: of two classes the last one's, and else one for each."""
        return self.predict(X, output_margin=True)

    def contributions(
        self, X: Any, *, base_margin: Any = None, exposure: Any = None
    ) -> NDArray[Any]:
        """Exact TreeSHAP values: for each row, one for each feature and then the bias.

        Together they are its margin. With over two classes, the shape is (rows, classes, values).
        """
        return self._in_order(super().contributions(X, base_margin=base_margin, exposure=exposure))
