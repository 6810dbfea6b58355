"""What the three estimators share."""

from __future__ import annotations

import copy
import json
import os
from collections.abc import Sequence
from typing import Any, ClassVar, TypeVar, Union

import numpy
from numpy.typing import NDArray
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from coppice._callbacks import Callback, checked
from coppice._convert import to_list_text
from coppice._history import by_metric
from coppice.sklearn._explaining import Explaining
from coppice.sklearn._fit import Rows, eval_rows, rows_of, train
from coppice.sklearn._functions import Function, Functions
from coppice.sklearn._jvm import BadInputError, in_java, java_class
from coppice.sklearn._model import Model, warn_each
from coppice.sklearn._offsets import ROLES, column, for_training, given_offset
from coppice.sklearn._tables import names_of

PathText = Union[str, "os.PathLike[str]"]
E = TypeVar("E", bound="Estimator")

# A classifier's arguments that apply to a fitted model too.
THRESHOLDS = ("threshold", "thresholds")

# The arguments that Python acts on. The engine checks all others.
_PYTHONS_OWN = (
    "callbacks",
    "categorical_features",
    "importance_type",
    "verbosity",
    *THRESHOLDS,
    *ROLES,
)


def load_model(path: PathText, missing: float | None = None) -> Model:
    with in_java():
        java = java_class("PythonModel").load(os.path.abspath(path))
        warn_each(json.loads(str(java.warnings())))
        return Model(java if missing is None else java.withMissing(missing))


def _with_offset(rows: Rows, usual: tuple[str, Any] | None) -> Rows:
    """The rows with their own offset, or else with the usual one."""
    roles = {**rows.roles, usual[0]: usual[1]} if usual else rows.roles
    return Rows(*for_training(rows.X, rows.roles if given_offset(rows.roles) else roles))


def _validation(rows: Rows, training: Rows) -> Rows:
    """Unless they have their own, these rows have the offset in the training rows' column."""
    offset = given_offset(training.roles)
    if offset is None or given_offset(rows.roles):
        return _with_offset(rows, None)
    role, name = offset[0], getattr(offset[1], "name", None)
    if name not in names_of(rows.X):
        raise BadInputError(f"{role} is given, so eval_set needs {role}_eval_set")
    return _with_offset(rows, (role, name))


def _take_functions(given: dict[str, Any], callbacks: list[Callback]) -> Functions:
    """Takes Python's functions out of the parameters."""
    metrics = given.pop("eval_metric", [])
    metrics = [metrics] if isinstance(metrics, str) or callable(metrics) else list(metrics)
    names = [metric for metric in metrics if not callable(metric)]
    if names:
        given["eval_metric"] = names if len(names) > 1 else names[0]
    objective = given.pop("objective") if callable(given.get("objective")) else None
    return Functions(objective, [metric for metric in metrics if callable(metric)], callbacks)


class Estimator(Explaining, BaseEstimator):  # type: ignore[misc]
    _task: ClassVar[str]

    # A pickle may lack these.
    base_margin: str | None = None
    exposure: str | None = None
    time_column: str | None = None
    fold_column: str | None = None
    model_per: str | None = None
    max_model_mb: float | None = None
    multi_strategy: str | None = None
    coverage: float | None = None
    loss: str | None = None
    callbacks: Sequence[Callback] | None = None

    def __init__(
        self,
        *,
        n_estimators: int | None = None,
        learning_rate: float | None = None,
        objective: str | Function | None = None,
        loss: str | None = None,
        booster: str | None = None,
        max_depth: int | None = None,
        max_leaves: int | None = None,
        max_bin: int | None = None,
        grow_policy: str | None = None,
        tree_method: str | None = None,
        gamma: float | None = None,
        min_child_weight: float | None = None,
        max_delta_step: float | None = None,
        subsample: float | None = None,
        sampling_method: str | None = None,
        colsample_bytree: float | None = None,
        colsample_bylevel: float | None = None,
        colsample_bynode: float | None = None,
        reg_alpha: float | None = None,
        reg_lambda: float | None = None,
        scale_pos_weight: float | None = None,
        base_score: float | None = None,
        missing: float | None = None,
        num_parallel_tree: int | None = None,
        monotone_constraints: Any = None,
        interaction_constraints: Any = None,
        feature_weights: Any = None,
        max_cat_to_onehot: int | None = None,
        max_cat_threshold: int | None = None,
        multi_strategy: str | None = None,
        eval_metric: str | Function | Sequence[str | Function] | None = None,
        callbacks: Sequence[Callback] | None = None,
        early_stopping_rounds: int | None = None,
        effort: str | None = None,
        derive: str | Sequence[str] | None = None,
        time_column: str | None = None,
        fold_column: str | None = None,
        model_per: str | None = None,
        max_model_mb: float | None = None,
        coverage: float | None = None,
        categorical_features: Sequence[str | int] | None = None,
        base_margin: str | None = None,
        exposure: str | None = None,
        importance_type: str | None = None,
        random_state: Any = None,
        n_jobs: int | None = None,
        verbosity: int | None = None,
        **others: Any,
    ) -> None:
        """None means that a parameter is not given, so that the automatic mode may choose it.

        `others` are any further parameters of Coppice, by any of their names.
        `objective` and `eval_metric` may be functions of the labels and the scores.
        Each of `callbacks` gets a dict of each round's metrics, and returns True to end the fit.
        `categorical_features` names columns of whole numbers that are categories.
        `base_margin` or `exposure` names the column of X that holds the offset.
        `time_column` or `fold_column` names the column of X that rows are held out by.
        `model_per` names the column of X whose values each get a model.
        `coverage` is the chance that `predict_interval` or `predict_set` holds a new row's label.
        `importance_type` is the kind for `feature_importances_`, by default `total_gain`.
        With `verbosity=0`, a fit shows only its warnings.
        """
        given = dict(locals())
        for name in self._get_param_names():
            setattr(self, name, given[name])
        self._others = others

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """All parameters, the constructor's `others` too."""
        return {**super().get_params(deep), **self._others}

    def set_params(self: E, **params: Any) -> E:
        """Takes what the constructor does. The next fit checks the names and the values."""
        own = self._get_param_names()
        self._others = {**self._others, **{k: v for k, v in params.items() if k not in own}}
        super().set_params(**{k: v for k, v in params.items() if k in own})
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.sparse = True
        tags.target_tags.required = True
        tags.target_tags.multi_output = self._task == "regressor"
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return "_model" in vars(self)

    def fit(
        self: E,
        X: Any,
        y: Any,
        sample_weight: Any = None,
        *,
        base_margin: Any = None,
        exposure: Any = None,
        upper_bound: Any = None,
        eval_set: Sequence[tuple[Any, Any]] | None = None,
        sample_weight_eval_set: Sequence[Any] | None = None,
        base_margin_eval_set: Sequence[Any] | None = None,
        exposure_eval_set: Sequence[Any] | None = None,
        upper_bound_eval_set: Sequence[Any] | None = None,
        xgb_model: Estimator | PathText | None = None,
        verbose: bool = True,
    ) -> E:
        """Trains on a table of raw columns, an array or a sparse matrix.

        A `y` of several columns has several labels, and NaN where a row lacks one.
        Early stopping goes by the last pair of `eval_set`. `xgb_model` is a model to continue.
        `base_margin` or `exposure` is the offset: its values, or the name of a column of X.
        For `survival:aft`, `y` is the earliest time of each event and `upper_bound` the latest.
        """
        training = rows_of(
            X,
            y,
            sample_weight=sample_weight,
            base_margin=base_margin,
            exposure=exposure,
            upper_bound=upper_bound,
        )
        evaluated = eval_rows(
            training,
            eval_set,
            sample_weight=sample_weight_eval_set,
            base_margin=base_margin_eval_set,
            exposure=exposure_eval_set,
            upper_bound=upper_bound_eval_set,
        )
        return self._fit(X, training, evaluated, xgb_model, verbose)

    def _fit(
        self: E, X: Any, training: Rows, evaluated: list[Rows], initial: Any, verbose: bool
    ) -> E:
        given = {k: v for k, v in self.get_params().items() if v is not None}
        own = {name: given.pop(name) for name in _PYTHONS_OWN if name in given}
        if self._task != "classifier" and any(name in own for name in THRESHOLDS):
            raise BadInputError(f"a threshold is for a classifier, not for a {self._task}")
        categorical, names = own.get("categorical_features", []), names_of(training.X)
        if initial is not None:
            initial = initial._fitted if isinstance(initial, Estimator) else load_model(initial)
        offset = given_offset(training.roles) or given_offset(own) or (initial and initial.offset())
        first = _with_offset(training, offset)
        sets = [first if rows is training else _validation(rows, first) for rows in evaluated]
        functions = _take_functions(given, checked(own.get("callbacks", [])))
        model = train(
            self._task,
            given,
            [names[c] if names and not isinstance(c, str) else c for c in categorical],
            first,
            sets,
            functions,
            initial,
            X,
            silent=not verbose or own.get("verbosity") == 0,
        )
        self._results = functions.results
        return self._hold(model)

    def _hold(self: E, model: Model) -> E:
        self._model = model
        self.n_features_in_ = len(model.outline["inputs"])
        if model.outline["named"]:
            self.feature_names_in_ = numpy.array(model.outline["inputs"], dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        return self

    @property
    def _fitted(self) -> Model:
        if "_model" not in vars(self):
            check_is_fitted(self)
        return self._model

    def _score(
        self, X: Any, output: str, offset: dict[str, Any], iteration_range: tuple[int, int] | None
    ) -> NDArray[Any]:
        first, rounds = iteration_range or (0, 0)
        if first != 0:
            raise BadInputError(f"iteration_range is {iteration_range} but must start at 0")
        jobs: int | None = vars(self)["n_jobs"]
        return self._fitted.score(X, output, offset, rounds, max(0, jobs or 0))

    def predict(
        self,
        X: Any,
        *,
        output_margin: bool = False,
        base_margin: Any = None,
        exposure: Any = None,
        iteration_range: tuple[int, int] | None = None,
    ) -> NDArray[Any]:
        """A value for each row, or a column for each of several labels or quantiles."""
        output = "MARGINS" if output_margin else "PREDICTIONS"
        scores = self._score(
            X, output, {"base_margin": base_margin, "exposure": exposure}, iteration_range
        )
        is_mean = self._fitted.outline["normal"] and not output_margin
        return scores[:, 0] if scores.shape[1] == 1 or is_mean else scores

    def apply(self, X: Any, *, iteration_range: tuple[int, int] | None = None) -> NDArray[Any]:
        """For each row and tree, the index of the leaf that the row reaches."""
        return self._score(X, "LEAVES", {"base_margin": 0.0}, iteration_range).astype(numpy.int32)

    def drift(
        self, X: Any, *, threshold: float = 0.2, report: PathText | None = None, **offset: Any
    ) -> dict[str, Any]:
        """Compares rows with the training rows: `moved`, and `features` with the worst first.

        `report` is where to write an HTML page about it.
        """
        path = os.path.abspath(report) if report else ""
        return dict(self._fitted.on_rows("drift", X, offset, float(threshold), path)["drift"])

    def refit(self: E, X: Any, y: Any, *, decay: float = 0.9, **columns: Any) -> E:
        """A new estimator with these splits, and with leaves that the rows have renewed.

        A usual leaf keeps the share `decay` of its old value. `columns` are those of `fit`.
        """
        fitter = type(self)(refit_decay=decay, n_jobs=vars(self)["n_jobs"], verbosity=0)
        return self._holding(fitter.fit(X, y, xgb_model=self, **columns)._model)

    @property
    def groups(self) -> list[str]:
        """After `model_per`, the values that have a model of their own, as text."""
        return list(self._fitted.ask("groups"))

    def of_group(self: E, group: str | int | None) -> E:
        """An estimator with only the model of one of `groups`, or for None that of all rows."""
        request = ["ofAllRows"] if group is None else ["ofGroup", to_list_text(group)]
        return self._holding(self._fitted.changed(*request)).set_params(model_per=None)

    def _holding(self: E, model: Model) -> E:
        """A copy of this estimator, with a model that was made of its own."""
        other = copy.copy(self)
        other._model = model
        return other

    @property
    def params_(self) -> dict[str, str]:
        """The parameters that shaped the model, with the automatic mode's choices, as text."""
        return dict(self._fitted.ask("parameters"))

    @property
    def best_iteration(self) -> int:
        """The model's last round, counted from 0. After an early stop, that is the best."""
        return int(self._fitted.outline["rounds"]) - 1

    @property
    def history(self) -> list[dict[str, float]]:
        """For each round, `round` and metrics such as `train-logloss` and `valid-auc`."""
        return list(self._fitted.ask("history"))

    @property
    def held_out(self) -> dict[str, dict[str, float]] | None:
        """After an automatic fit, its held-out `metrics` and those of a `constant` guess.

        The same rows chose the settings, which flatters them.
        """
        held: dict[str, dict[str, float]] | None = self._fitted.ask("held_out")
        return held

    @property
    def trial_table(self) -> list[dict[str, Any]]:
        """After a fit with `trials` or `space`, a dict for each trial, the best first."""
        return list(self._fitted.ask("trials"))

    def evals_result(self) -> dict[str, dict[str, list[float]]]:
        """As in XGBoost: by member of `eval_set` and by metric, the value after each round."""
        if "_results" in vars(self):
            return copy.deepcopy(self._results)
        rounds = self.history
        members = vars(self).get("_eval_sets", [])  # What a pickle may have in its place.
        return {f"validation_{at}": by_metric(rounds, rows) for at, rows in enumerate(members)}

    def evaluate(self, X: Any, y: Any, **columns: Any) -> dict[str, Any]:
        """The objective's usual metrics. `columns` are those of `fit`, such as `sample_weight`.

        With `by`, a column's values or its name in X, they are given for each of its values.
        """
        return self._evaluate(X, y, "", **columns)

    def report(self, X: Any, y: Any, path: PathText, **columns: Any) -> None:
        """Writes the HTML report on the model and some rows, given as for `evaluate`."""
        self._evaluate(X, y, os.path.abspath(path), **columns)

    def _evaluate(
        self,
        X: Any,
        y: Any,
        report: str,
        sample_weight: Any = None,
        base_margin: Any = None,
        exposure: Any = None,
        upper_bound: Any = None,
        qid: Any = None,
        by: Any = None,
    ) -> dict[str, Any]:
        rows = rows_of(X, y, sample_weight=sample_weight, upper_bound=upper_bound, qid=qid)
        by = column(X, "by", by) if isinstance(by, str) else by
        roles = {**rows.roles, "base_margin": base_margin, "exposure": exposure, "by": by}
        result = self._fitted.on_rows("evaluate", X, roles, report)
        return dict(result["metrics" if by is None else "slices"])

    def save_model(self, path: PathText) -> None:
        """Writes the one file that `load`, Spark, the embedded scorer and the command line read."""
        self.export(path, "coppice")

    def export(self, path: PathText, format: str) -> list[str]:
        """Writes the model as `coppice`, `compact`, `xgboost`, `pmml` or `onnx`.

        Returns a line for each way in which that format's runtime may score differently.
        """
        with in_java():
            return list(json.loads(str(self._fitted.java.export(os.path.abspath(path), format))))
