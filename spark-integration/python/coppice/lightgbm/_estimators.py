"""LightGBM's estimators."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, ClassVar, TypeVar

import numpy
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.utils.class_weight import compute_sample_weight

from coppice._callbacks import Round
from coppice._peers import PeerClassifier, PeerEstimator, listed, of_rounds
from coppice.lightgbm import _settings
from coppice.lightgbm._booster import Booster
from coppice.lightgbm.callback import CallbackEnv, EvalResult, early_stopping, record_evaluation
from coppice.sklearn import CoppiceClassifier, CoppiceRanker, CoppiceRegressor
from coppice.sklearn._jvm import BadInputError
from coppice.sklearn._tables import is_frame

M = TypeVar("M", bound="LGBMModel")


def _of_set(values: Any, at: int) -> Any:
    """An argument for each member of `eval_set` is a list, or a dict by place."""
    if isinstance(values, dict):
        return values.get(at)
    return values[at] if values is not None and at < len(values) else None


def _weights(weights: Any, by_class: Any, y: Any) -> Any:
    if by_class is None:
        return weights
    return compute_sample_weight(by_class, y) * (1 if weights is None else numpy.asarray(weights))


def _margins(scores: Any, y: Any) -> Any:
    """Flat scores of several classes go class by class."""
    if scores is None or numpy.ndim(scores) > 1:
        return scores
    return numpy.asarray(scores).reshape(-1, len(y)).T


def _named(X: Any, names: Any) -> Any:
    if isinstance(names, str):
        return X
    if is_frame(X) and hasattr(X, "iloc"):
        return X.set_axis(names, axis=1)
    import pyarrow

    return pyarrow.table(list(numpy.asarray(X).T), names)


class _Rounds:
    """Runs LightGBM's callbacks as one of Coppice's."""

    def __init__(self, callbacks: list[Any], env: CallbackEnv, sets: list[str], names: Any) -> None:
        """`names` is what `_settings.metrics` gives."""
        self._env, self._sets, self._names = env, sets, names
        self._callbacks = sorted(callbacks, key=lambda own: getattr(own, "order", 0))
        if any(getattr(own, "before_iteration", False) for own in callbacks):
            raise BadInputError(
                "a callback cannot change a running fit; fit some rounds, and go on with init_model"
            )
        self.results: Sequence[Any] = []

    def __call__(self, done: Round) -> bool:
        booster, self.results = self._env.model, []
        for at, rows in enumerate(self._sets):
            measures = {own.name: own for own in done.measures if own.rows == at}
            for name, source in self._names.items():
                key = next(
                    (own for own in measures if own.split("@")[0] == source),
                    source if isinstance(source, str) else name,
                )
                value = measures[key].value ** (2 if name == "l2" else 1)
                self.results.append(EvalResult(rows, name, value, measures[key].higher_is_better))
            others = list(measures.values())[self.built_in :]
            self.results += [EvalResult(rows, *m[1:]) for m in others if m.name not in self._names]
        env = self._env._replace(
            iteration=int(done["round"]) - 1, evaluation_result_list=self.results
        )
        try:
            for callback in self._callbacks:
                callback(env)
        except Exception as stop:
            # LightGBM's own callbacks raise its class.
            if type(stop).__name__ != "EarlyStopException":
                raise
            booster.best_iteration = vars(stop)["best_iteration"] + 1
            self.results = vars(stop)["best_score"]
            return True
        return False

    @property
    def built_in(self) -> int:
        """Coppice measures at least one metric of its own, and puts those first."""
        return max(1, len({own for own in self._names.values() if isinstance(own, str)}))


class LGBMModel(PeerEstimator):
    """The base of the three estimators."""

    _defaults = _settings.DEFAULTS
    _kind: ClassVar[Any] = CoppiceRegressor

    def _usual(self, y: Any) -> str:
        return "regression"

    def fit(
        self: M,
        X: Any,
        y: Any,
        sample_weight: Any = None,
        init_score: Any = None,
        *,
        group: Any = None,
        eval_set: Any = None,
        eval_X: Any = None,
        eval_y: Any = None,
        eval_names: list[str] | None = None,
        eval_sample_weight: Any = None,
        eval_class_weight: Any = None,
        eval_init_score: Any = None,
        eval_group: Any = None,
        eval_metric: Any = None,
        eval_at: Sequence[int] | None = None,
        feature_name: Any = "auto",
        categorical_feature: Any = "auto",
        callbacks: list[Any] | None = None,
        init_model: Any = None,
    ) -> M:
        """Takes the arguments of LightGBM's `fit`."""
        params = _settings.by_main_name({"eval_at": eval_at, **self.get_params()})
        usual = self._usual(y)
        objective = params.get("objective", usual)
        if usual == "multiclass" and objective == "binary":
            objective = usual
        if eval_X is not None:
            eval_set = zip(eval_X, eval_y) if isinstance(eval_X, tuple) else (eval_X, eval_y)
        pairs = [eval_set] if isinstance(eval_set, tuple) else list(eval_set or [])
        if usual == "binary" and objective in ("cross_entropy", "xentropy"):
            params.setdefault("metric", objective)
            objective = usual
        own = _settings.settings(params, objective, numpy.shape(X), y)
        if self._kind is CoppiceRegressor and own["objective"] == "binary:logistic":
            own["objective"] = "reg:logistic"
        if params.get("is_unbalance") and usual == "binary":
            counts = numpy.unique(y, return_counts=True)[1]
            own["scale_pos_weight"] = counts[0] / counts[1]
        categorical = params.get("categorical_feature", categorical_feature)
        if not isinstance(categorical, str):
            own["categorical_features"] = list(categorical)
        metrics = _settings.metrics(params, objective, eval_metric, usual) if pairs else {}
        functions = [function for function in listed(eval_metric) if callable(function)]
        own["eval_metric"] = [*dict.fromkeys(metrics.values()), *functions] if pairs else None

        weights = _weights(sample_weight, params.get("class_weight"), y)
        table, is_training = _named(X, feature_name), [a is X and b is y for a, b in pairs]
        roles = {"sample_weight": weights, "base_margin": _margins(init_score, y)}
        sets: dict[str, list[Any]] = {"sample_weight": [], "base_margin": [], "group": []}
        for at, (_, labels) in enumerate(pairs):
            by_row = _weights(
                _of_set(eval_sample_weight, at), _of_set(eval_class_weight, at), labels
            )
            margins = _margins(_of_set(eval_init_score, at), labels)
            found = [by_row, 0.0 if margins is None and init_score is not None else margins]
            found = (
                [*roles.values(), group] if is_training[at] else [*found, _of_set(eval_group, at)]
            )
            for values, value in zip(sets.values(), found):
                values.append(value)
        names = [
            _of_set(eval_names, at) or ("training" if is_training[at] else f"valid_{at}")
            for at in range(len(pairs))
        ]

        if init_model is not None and not hasattr(init_model, "to_coppice"):
            text = getattr(getattr(init_model, "booster_", init_model), "model_to_string", None)
            init_model = Booster(model_str=text()) if text else Booster(init_model)
        initial = init_model and init_model.to_coppice()
        first = initial._fitted.outline["rounds"] if initial else 0
        booster = Booster()
        booster.params = {**params, "objective": objective}
        booster._train_data_name = next((a for a, b in zip(names, is_training) if b), "training")
        self._results: dict[str, Any] = {}
        callbacks = [*(callbacks or []), record_evaluation(self._results)]
        if params.get("early_stopping_round", 0) > 0:
            stop = early_stopping(
                params["early_stopping_round"],
                params.get("first_metric_only", False),
                params.get("verbose", 1) > 0,
                params.get("early_stopping_min_delta", 0.0),
            )
            callbacks.append(stop)
        env = CallbackEnv(booster, booster.params, first, first, first + own["n_estimators"], [])
        rounds = _Rounds(callbacks, env, names, metrics)
        if self._kind is CoppiceRanker:
            roles.update(group=group, eval_group=sets["group"])
        elif group is not None:
            raise BadInputError("group is for an LGBMRanker")
        fitted = self._kind(callbacks=[rounds], **own).fit(
            table,
            y,
            eval_set=[(table if a is X else _named(a, feature_name), b) for a, b in pairs],
            sample_weight_eval_set=sets["sample_weight"],
            base_margin_eval_set=sets["base_margin"],
            xgb_model=initial,
            **roles,
        )
        fitted.set_params(callbacks=None, eval_metric=None)
        booster.estimator = of_rounds(fitted, 0, booster.best_iteration, True)
        for rows, name, value, *_ in rounds.results:
            booster.best_score.setdefault(rows, {})[name] = value
        self._booster = booster
        return self

    def predict(
        self,
        X: Any,
        raw_score: bool = False,
        start_iteration: int = 0,
        num_iteration: int | None = None,
        pred_leaf: bool = False,
        pred_contrib: bool = False,
        validate_features: bool = False,
    ) -> NDArray[Any]:
        """A value for each row; or its margins, leaves or contributions."""
        options = [start_iteration, num_iteration, raw_score, pred_leaf, pred_contrib]
        return numpy.asarray(self._fitted.predict(X, *options))

    @property
    def booster_(self) -> Booster:
        booster: Booster = self._fitted
        return booster

    @property
    def best_iteration_(self) -> int:
        """The rounds that early stopping kept; 0 without it."""
        return self.booster_.best_iteration

    @property
    def best_score_(self) -> dict[str, dict[str, float]]:
        return self.booster_.best_score

    @property
    def evals_result_(self) -> dict[str, Any]:
        return self._fitted and self._results

    @property
    def feature_importances_(self) -> NDArray[Any]:
        return self.booster_.feature_importance(vars(self)["importance_type"])

    @property
    def feature_name_(self) -> list[str]:
        return self.booster_.feature_name()

    @property
    def objective_(self) -> Any:
        return self.booster_.params["objective"]

    @property
    def n_estimators_(self) -> int:
        return self.booster_.current_iteration()

    n_iter_ = n_estimators_
    n_features_ = PeerEstimator.n_features_in_


class LGBMRegressor(RegressorMixin, LGBMModel):  # type: ignore[misc]
    """For a number."""


class LGBMRanker(LGBMModel):
    """For the order within queries, whose sizes are the argument `group` of `fit`."""

    _kind = CoppiceRanker

    def _usual(self, y: Any) -> str:
        return "lambdarank"


class LGBMClassifier(PeerClassifier, ClassifierMixin, LGBMModel):  # type: ignore[misc]
    """For two or more classes."""

    _kind = CoppiceClassifier

    def _usual(self, y: Any) -> str:
        return "multiclass" if y is not None and len(numpy.unique(y)) > 2 else "binary"

    def predict(self, X: Any, *options: Any, **named: Any) -> NDArray[Any]:
        """Each row's class. The options are those of `LGBMModel.predict`."""
        scores = self.predict_proba(X, *options, **named)
        if self._is_raw(*options, **named):
            return scores
        return numpy.asarray(self.classes_[scores.argmax(axis=1)])

    def predict_proba(self, X: Any, *options: Any, **named: Any) -> NDArray[Any]:
        """For each row, the probability of each of `classes_`."""
        scores = LGBMModel.predict(self, X, *options, **named)
        if callable(self.objective_) and not (options or named):
            warnings.warn("with an objective of one's own, these are raw scores", stacklevel=2)
        if self._is_raw(*options, **named) or scores.ndim > 1:
            return scores
        return numpy.column_stack([1 - scores, scores])

    def decision_function(self, X: Any, **options: Any) -> NDArray[Any]:
        return self.predict_proba(X, raw_score=True, **options)

    def _is_raw(self, *options: Any, **named: Any) -> bool:
        flags = [*options[:1], *options[3:5], *map(named.get, ["raw_score", "pred_leaf"])]
        return callable(self.objective_) or any([*flags, named.get("pred_contrib")])
