"""What coppice.lightgbm and coppice.xgboost share: a peer's estimator around one of Coppice."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy
from numpy.typing import NDArray
from sklearn.base import BaseEstimator
from sklearn.exceptions import NotFittedError

from coppice.sklearn._estimator import Estimator

P = TypeVar("P", bound="PeerEstimator")


def refuse(owner: str, name: str, advice: Mapping[str, str]) -> NoReturn:
    """Each key of `advice` has some names, separated by spaces."""
    instead = next((f"; {text}" for names, text in advice.items() if name in names.split()), "")
    raise AttributeError(f"{owner} has no {name}{instead}")


def listed(value: Any) -> list[Any]:
    if isinstance(value, str):
        return [word.strip() for word in value.split(",") if word.strip()]
    return [] if value is None else list(value) if isinstance(value, (list, tuple)) else [value]


def without_offset(estimator: Estimator) -> dict[str, Any]:
    """For the trees' own part of a model that was trained with a base margin."""
    return {"base_margin": None if estimator._fitted.offset() is None else 0.0}


def of_rounds(estimator: Estimator, first: int, end: int, keeps_start: bool) -> Estimator:
    """The rounds from `first` to before `end`; to the last if that is 0."""
    if first == 0 and end == 0:
        return estimator
    return estimator._holding(estimator._fitted.between(first, end, keeps_start or first == 0))


class PeerEstimator(BaseEstimator):  # type: ignore[misc]
    """Takes the arguments in `_defaults`, and any others, as both peers do."""

    _kind: ClassVar[Any]
    _defaults: ClassVar[dict[str, Any]]

    def __init__(self, **params: Any) -> None:
        self._names: list[str] = []
        self.set_params(**{**self._defaults, **params})

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Every argument of the constructor."""
        return {name: vars(self)[name] for name in self._names}

    def set_params(self: P, **params: Any) -> P:
        """Takes what the constructor does. The next fit checks the names and the values."""
        self._names = list(dict.fromkeys([*self._names, *params]))
        for name, value in params.items():
            setattr(self, name, value)
        return self

    def __repr__(self) -> str:
        changed = [
            f"{name}={value!r}"
            for name, value in self.get_params().items()
            if repr(value) != repr(self._defaults.get(name))
        ]
        return f"{type(self).__name__}({', '.join(changed)})"

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.sparse = tags.target_tags.required = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return "_booster" in vars(self)

    @property
    def _fitted(self) -> Any:
        if not self.__sklearn_is_fitted__():
            raise NotFittedError(f"this {type(self).__name__} is not fitted; call fit first")
        return vars(self)["_booster"]

    def to_coppice(self) -> Any:
        """The model that `predict` uses, as an estimator of `coppice.sklearn`."""
        return self._fitted.to_coppice()

    def explain(self, X: Any) -> Any:
        """A `shap.Explanation`, in place of what `shap.TreeExplainer` would give."""
        return self.to_coppice().explain(X, **without_offset(self.to_coppice()))

    @property
    def n_features_in_(self) -> int:
        return int(self._fitted.estimator.n_features_in_)

    @property
    def feature_names_in_(self) -> NDArray[Any]:
        return numpy.asarray(self._fitted.estimator.feature_names_in_)


class PeerClassifier:
    @property
    def classes_(self) -> NDArray[Any]:
        return numpy.asarray(self._fitted.estimator.classes_)  # type: ignore[attr-defined]

    @property
    def n_classes_(self) -> int:
        return len(self.classes_)
