"""XGBoost's estimators."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

import numpy
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin, RegressorMixin

from coppice._callbacks import Round
from coppice._peers import PeerClassifier, PeerEstimator, listed, of_rounds
from coppice.sklearn import CoppiceClassifier, CoppiceRanker, CoppiceRegressor, load
from coppice.sklearn._estimator import PathText
from coppice.sklearn._jvm import BadInputError
from coppice.xgboost._booster import Booster
from coppice.xgboost.callback import EarlyStopping, EvalsLog, EvaluationMonitor

M = TypeVar("M", bound="XGBModel")

_ARGUMENTS = """max_depth max_leaves max_bin grow_policy learning_rate n_estimators verbosity
    objective booster tree_method n_jobs gamma min_child_weight max_delta_step subsample
    sampling_method colsample_bytree colsample_bylevel colsample_bynode reg_alpha reg_lambda
    scale_pos_weight base_score random_state missing num_parallel_tree monotone_constraints
    interaction_constraints importance_type device validate_parameters enable_categorical
    feature_types feature_weights max_cat_to_onehot max_cat_threshold multi_strategy eval_metric
    early_stopping_rounds callbacks""".split()
# The estimator acts on these, or Coppice always does what they ask for.
_OWN = """importance_type early_stopping_rounds callbacks feature_types validate_parameters
    enable_categorical use_label_encoder disable_default_eval_metric""".split()


def _replacing_start(estimator: Any, margins: Any) -> dict[str, Any]:
    """A base margin takes the intercept's place, unless the model was trained with one."""
    if margins is None or estimator._fitted.offset() is not None:
        return {"base_margin": margins}
    by_row = numpy.asarray(margins, float).reshape(len(margins), -1)
    outline = estimator._fitted.outline
    return {"base_margin": by_row if outline["imported"] else by_row - outline["start"]}


def _standing_in(callback: Any) -> Any:
    """With `save_best`, XGBoost's own early stopping takes only its own kind of model."""
    if type(callback).__module__ != "xgboost.callback" or not getattr(callback, "save_best", False):
        return callback
    return EarlyStopping(
        rounds=callback.rounds,
        metric_name=callback.metric_name,
        data_name=callback.data,
        maximize=callback.maximize,
        save_best=True,
        min_delta=callback._min_delta,
    )


class _Rounds:
    """Runs XGBoost's callbacks as one of Coppice's."""

    def __init__(self, callbacks: list[Any], booster: Booster, count: int, hidden: int) -> None:
        """The first `hidden` metrics of each set are not passed on."""
        self._callbacks, self._booster, self._count = callbacks, booster, count
        self._hidden, self._epoch = hidden, 0
        self.log: EvalsLog = {}
        if not all(hasattr(own, "after_iteration") for own in callbacks):
            raise TypeError("each callback must be a TrainingCallback")

    def __call__(self, done: Round) -> bool:
        hidden = [own.name for own in done.measures[: self._hidden]]
        for rows, name, value, higher in done.measures:
            if name not in hidden:
                self.log.setdefault(f"validation_{rows}", {}).setdefault(name, []).append(value)
                self._booster.higher_is_better[name] = higher
        ends = self.tell("after_iteration")
        self._epoch += 1
        return ends or (self._epoch < self._count and self.tell("before_iteration"))

    def tell(self, method: str) -> bool:
        news = self._booster, self._epoch, self.log
        return any(getattr(own, method)(*news) for own in self._callbacks)


class XGBModel(PeerEstimator):
    """The base of the estimators."""

    _kind: ClassVar[Any] = CoppiceRegressor
    _defaults = {**dict.fromkeys(_ARGUMENTS), "objective": "reg:squarederror"}

    def get_xgb_params(self) -> dict[str, Any]:
        """The arguments that are given, and that are the engine's."""
        return {k: v for k, v in self.get_params().items() if v is not None and k not in _OWN}

    def get_num_boosting_rounds(self) -> int:
        return 100 if vars(self)["n_estimators"] is None else int(vars(self)["n_estimators"])

    def _settings(self, y: Any) -> dict[str, Any]:
        own = {**self.get_xgb_params(), "n_estimators": self.get_num_boosting_rounds()}
        if own.pop("device", "cpu") != "cpu":  # As XGBoost does where it finds no GPU.
            warnings.warn("device has no effect: Coppice runs on CPUs only", stacklevel=4)
        if self._kind is CoppiceRegressor and own.get("objective") == "binary:logistic":
            own["objective"] = "reg:logistic"
        types = vars(self)["feature_types"] or []
        own["categorical_features"] = [at for at, kind in enumerate(types) if kind == "c"]
        return {**own, "verbosity": 0, "n_jobs": max(0, own.get("n_jobs", 0))}

    def fit(
        self: M,
        X: Any,
        y: Any,
        *,
        sample_weight: Any = None,
        base_margin: Any = None,
        eval_set: Any = None,
        verbose: bool | int | None = True,
        xgb_model: Any = None,
        sample_weight_eval_set: Any = None,
        base_margin_eval_set: Any = None,
        feature_weights: Any = None,
    ) -> M:
        """Takes the arguments of XGBoost's `fit`."""
        roles = {k: v for k, v in locals().items() if k.startswith(("sample_w", "base_m"))}
        return self._fit(X, y, eval_set, verbose, xgb_model, feature_weights, roles)

    def _fit(
        self: M, X: Any, y: Any, sets: Any, verbose: Any, initial: Any, chances: Any, roles: Any
    ) -> M:
        own, booster = self._settings(y), Booster()
        booster.feature_types = vars(self)["feature_types"]
        if chances is not None:
            own["feature_weights"] = chances
        if roles["base_margin"] is not None:
            own.pop("base_score", None)
            # As a matrix it is not taken for a column of X, which stays a feature.
            roles["base_margin"] = numpy.asarray(roles["base_margin"]).reshape(len(y), -1)
        if initial is not None:
            initial = initial.get_booster() if hasattr(initial, "get_booster") else initial
            initial = (initial if isinstance(initial, Booster) else Booster(initial)).estimator
            booster.estimator = initial
        callbacks = [_standing_in(own) for own in vars(self)["callbacks"] or []]
        if verbose:
            callbacks.append(EvaluationMonitor(int(verbose)))
        if vars(self)["early_stopping_rounds"]:
            callbacks.append(EarlyStopping(rounds=vars(self)["early_stopping_rounds"]))
        metrics = listed(own.get("eval_metric"))
        own["eval_metric"] = [
            self._metric(m) if callable(m) else m for m in metrics if sets
        ] or None
        hides = vars(self).get("disable_default_eval_metric") and all(map(callable, metrics))
        rounds = _Rounds(callbacks, booster, own["n_estimators"], int(bool(hides)))
        for callback in callbacks:
            callback.before_training(booster)
            if hasattr(callback, "_is_cv"):  # Optuna's takes any model but XGBoost's for folds.
                callback._is_cv = False
        vars(booster).pop("estimator", None)
        if rounds.tell("before_iteration"):
            own["n_estimators"] = 0
        fitted = self._kind(callbacks=[rounds], **own)
        fitted.fit(X, y, eval_set=sets, xgb_model=initial, **roles)
        booster.estimator = fitted.set_params(callbacks=None, eval_metric=None)
        for callback in callbacks:
            booster = callback.after_training(booster)
        self._booster, self._log = booster, rounds.log
        return self

    def _metric(self, function: Callable[..., Any]) -> Callable[..., Any]:
        return function

    def _between(self, rounds: tuple[int, int] | None) -> Any:
        if rounds is None or rounds[1] == 0:
            return self.to_coppice()
        return of_rounds(self._fitted.estimator, *rounds, True)

    def predict(
        self,
        X: Any,
        *,
        output_margin: bool = False,
        validate_features: bool = True,
        base_margin: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """After early stopping it uses the rounds up to the best. Names are always checked."""
        own = self._between(iteration_range)
        offset = _replacing_start(own, base_margin)
        return numpy.asarray(own.predict(X, output_margin=output_margin, **offset))

    def apply(self, X: Any, iteration_range: tuple[int, int] | None = None) -> NDArray[Any]:
        """For each row and tree, the node that the row ends in."""
        return numpy.asarray(self._between(iteration_range).apply(X))

    def get_booster(self) -> Booster:
        booster: Booster = self._fitted
        return booster

    def save_model(self, fname: PathText) -> None:
        """Writes Coppice's file. `to_coppice().export` writes XGBoost's."""
        self.get_booster().save_model(fname)

    def load_model(self, fname: PathText) -> None:
        """Reads a file of XGBoost or of Coppice."""
        booster = Booster()
        booster.estimator = load(fname, missing=vars(self)["missing"])
        if type(booster.estimator) is not self._kind and type(self) is not XGBModel:
            raise BadInputError(f"{fname} has the model of a {booster.estimator._task}")
        self._booster, self._log = booster, {}

    def evals_result(self) -> EvalsLog:
        """By member of `eval_set` and by metric, the value after each round."""
        if not (self._fitted and self._log):
            raise AttributeError("there are no results, since fit was given no eval_set")
        return self._log

    evals_result_ = property(evals_result)

    @property
    def best_iteration(self) -> int:
        return int(self._fitted.best_iteration)

    @property
    def best_score(self) -> float:
        return float(self._fitted.best_score)

    @property
    def feature_importances_(self) -> NDArray[Any]:
        """Each input's share of the importance of the kind `importance_type`, by default gain."""
        sizes = self._fitted.estimator.importances(vars(self)["importance_type"] or "gain")
        shares = numpy.array(list(sizes.values())[: self.n_features_in_])
        return numpy.asarray(shares / (shares.sum() or 1))

    @property
    def coef_(self) -> NDArray[Any]:
        """Of gblinear: for each feature, and first for each output if there are several."""
        file = self._fitted.estimator._fitted.as_json()
        if not file.get("terms"):
            raise AttributeError("only the booster gblinear has coefficients")
        values = numpy.array([term["coefficients"] for term in file["terms"]]).T
        return values if len(values) > 1 else values[0]

    @property
    def intercept_(self) -> NDArray[Any]:
        """By output, the prediction before the first tree, or gblinear's bias."""
        file = self._fitted.estimator._fitted.as_json()
        margins = numpy.array(file["base_margins"], float)
        links = {"logistic": 1 / (1 + numpy.exp(-margins)), "exp": numpy.exp(margins)}
        return margins if file.get("terms") else links.get(file["link"], margins)


class XGBRegressor(RegressorMixin, XGBModel):  # type: ignore[misc]
    """For one or several numbers."""


class XGBClassifier(PeerClassifier, ClassifierMixin, XGBModel):  # type: ignore[misc]
    """For two or more classes, or several labels of 0 and 1."""

    _kind = CoppiceClassifier
    _defaults = {**XGBModel._defaults, "objective": "binary:logistic"}

    def _settings(self, y: Any) -> dict[str, Any]:
        own = super()._settings(y)
        if own.get("objective") in ("binary:logistic", "reg:logistic", "multi:softmax"):
            del own["objective"]  # The labels decide.
        return own

    def predict_proba(
        self,
        X: Any,
        validate_features: bool = True,
        base_margin: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """For each row, the probability of each of `classes_`."""
        own = self._between(iteration_range)
        return numpy.asarray(own.predict_proba(X, **_replacing_start(own, base_margin)))


class XGBRanker(XGBModel):
    """For the order within queries. A weight belongs to a query."""

    _kind = CoppiceRanker
    _defaults = {**XGBModel._defaults, "objective": "rank:ndcg"}

    def fit(
        self,
        X: Any,
        y: Any,
        *,
        group: Any = None,
        qid: Any = None,
        sample_weight: Any = None,
        base_margin: Any = None,
        eval_set: Any = None,
        eval_group: Any = None,
        eval_qid: Any = None,
        verbose: bool | int | None = False,
        xgb_model: Any = None,
        sample_weight_eval_set: Any = None,
        base_margin_eval_set: Any = None,
        feature_weights: Any = None,
    ) -> XGBRanker:
        """Takes the arguments of XGBoost's `fit`."""
        absent = [None] * len(eval_set or [])
        of_sets = zip(
            eval_set or [],
            sample_weight_eval_set or absent,
            eval_group or absent,
            eval_qid or absent,
        )
        roles = {
            "group": group,
            "qid": qid,
            "sample_weight": _by_row(X, sample_weight, group, qid),
            "base_margin": base_margin,
            "eval_group": eval_group,
            "eval_qid": eval_qid,
            "sample_weight_eval_set": [_by_row(pair[0], *rest) for pair, *rest in of_sets],
            "base_margin_eval_set": base_margin_eval_set,
        }
        return self._fit(X, y, eval_set, verbose, xgb_model, feature_weights, roles)

    def _metric(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """The mean over the queries, each of which is passed as a matrix of one row."""

        def mean(y: Any, scores: Any, weight: Any, group: Any) -> Any:
            ends = numpy.cumsum(group)
            queries = zip(numpy.split(y, ends[:-1]), numpy.split(scores, ends[:-1]))
            values = [function(a[None], b[None]) if len(a) > 1 else 1.0 for a, b in queries]
            weights = None if weight is None else weight[ends - 1]
            return function.__name__, numpy.average(values, weights=weights), True

        return mean

    def score(self, X: Any, y: Any) -> float:
        """The objective's own metric, on a frame with the column qid."""
        return float(self.to_coppice().score(X, y))


def _by_row(X: Any, weights: Any, sizes: Any, queries: Any) -> Any:
    """The queries' weights are in the order of their ids."""
    if weights is None:
        return None
    if sizes is None:
        places = numpy.unique(X["qid"] if queries is None else queries, return_inverse=True)[1]
    else:
        places = numpy.repeat(numpy.arange(len(sizes)), sizes)
    if len(weights) != places.max() + 1:
        raise BadInputError(f"there are {places.max() + 1} queries, but {len(weights)} weights")
    return numpy.asarray(weights)[places]


_FOREST = {"learning_rate": 1.0, "subsample": 0.8, "colsample_bynode": 0.8, "reg_lambda": 1e-5}


class _Forest(XGBModel):
    def _settings(self, y: Any) -> dict[str, Any]:
        if vars(self)["early_stopping_rounds"] or vars(self)["callbacks"]:
            raise BadInputError("a forest is one round, so it has no early stopping or callbacks")
        own = super()._settings(y)
        return {**own, "num_parallel_tree": own["n_estimators"], "n_estimators": 1}


class XGBRFClassifier(XGBClassifier, _Forest):
    """A random forest of `n_estimators` trees."""

    _defaults = {**XGBClassifier._defaults, **_FOREST}


class XGBRFRegressor(XGBRegressor, _Forest):
    """A random forest of `n_estimators` trees."""

    _defaults = {**XGBRegressor._defaults, **_FOREST}
