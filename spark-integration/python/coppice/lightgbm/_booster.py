"""A fitted model with the methods of LightGBM's Booster, and the plots of one."""

from __future__ import annotations

from typing import Any

import numpy
from numpy.typing import NDArray

from coppice._peers import of_rounds, refuse, without_offset
from coppice.sklearn import _holding, _plots, load
from coppice.sklearn._estimator import PathText
from coppice.sklearn._jvm import BadInputError
from coppice.sklearn._model import Model

_ADVICE = {
    "dump_model trees_to_dataframe": "model_to_string gives the trees, as Coppice's JSON",
    "update rollback_one_iter reset_parameter": "go on with an estimator's fit and init_model",
    "refit": "use to_coppice().refit",
    "eval eval_train eval_valid add_valid": "use to_coppice().evaluate, or eval_set",
}
_KINDS = {"split": "weight", "gain": "total_gain"}


class Booster:
    """It reads the files of LightGBM and of Coppice, and writes Coppice's."""

    estimator: Any
    _train_data_name = "training"

    def __init__(self, model_file: PathText | None = None, model_str: str | None = None) -> None:
        self.best_iteration = 0
        self.best_score: dict[str, dict[str, float]] = {}
        self.params: dict[str, Any] = {}
        if model_file is not None:
            self.estimator = load(model_file)
        elif model_str is not None:
            self.estimator = _holding(Model(file=model_str.encode()))

    def __getattr__(self, name: str) -> Any:
        if name == "estimator":
            raise AttributeError("the model has no trees until the fit has ended")
        refuse("Coppice's Booster", name, _ADVICE)

    def to_coppice(self) -> Any:
        return self.estimator

    def _between(self, start: int, count: int | None) -> Any:
        start = max(0, start)
        return of_rounds(self.estimator, start, start + count if count and count > 0 else 0, False)

    def predict(
        self,
        data: Any,
        start_iteration: int = 0,
        num_iteration: int | None = None,
        raw_score: bool = False,
        pred_leaf: bool = False,
        pred_contrib: bool = False,
        validate_features: bool = False,
    ) -> NDArray[Any]:
        """Values or probabilities; or margins, leaves or contributions."""
        own = self._between(start_iteration, num_iteration)
        offset = without_offset(own)
        if pred_leaf:
            nodes = own.apply(data)
            for at, tree in enumerate(own._fitted.as_json()["trees"]):
                leaves = numpy.cumsum(["feature" not in node for node in tree["nodes"]]) - 1
                nodes[:, at] = leaves[nodes[:, at]]
            return numpy.asarray(nodes)
        if pred_contrib:
            values = numpy.asarray(own._contributions(data, offset))
            return values.reshape(len(values), -1)
        is_raw = raw_score or callable(self.params.get("objective"))
        if is_raw or not hasattr(own, "predict_proba"):
            return numpy.asarray(own.predict(data, output_margin=is_raw, **offset))
        shares = numpy.asarray(own.predict_proba(data, **offset))
        return shares[:, 1] if own._fitted.outline["outputs"] == 1 else shares

    def feature_importance(
        self, importance_type: str = "split", iteration: int | None = None
    ) -> NDArray[Any]:
        if importance_type not in _KINDS:
            raise BadInputError(f"importance_type is {importance_type!r} but must be split or gain")
        sizes = self._between(0, iteration).importances(_KINDS[importance_type])
        kind = numpy.int32 if importance_type == "split" else float
        return numpy.array(list(sizes.values())[: self.num_feature()], kind)

    def feature_name(self) -> list[str]:
        outline = self.estimator._fitted.outline
        made_up = [f"Column_{at}" for at in range(self.num_feature())]
        return list(outline["inputs"]) if outline["named"] else made_up

    def num_feature(self) -> int:
        return int(self.estimator.n_features_in_)

    def current_iteration(self) -> int:
        return int(self.estimator._fitted.outline["rounds"])

    def num_model_per_iteration(self) -> int:
        return int(self.estimator._fitted.outline["outputs"])

    def num_trees(self) -> int:
        return len(self.estimator._fitted.as_json()["trees"])

    def save_model(self, filename: PathText, num_iteration: int | None = None) -> Booster:
        self._between(0, num_iteration).save_model(filename)
        return self

    def model_to_string(self, num_iteration: int | None = None) -> str:
        return str(self._between(0, num_iteration)._fitted.as_bytes().decode())


def _finished(ax: Any, figure: dict[str, Any], grid: bool = False, **texts: Any) -> Any:
    ax.set(**{name: text for name, text in texts.items() if text not in (None, "@metric@")})
    ax.grid(grid)
    if figure.get("figsize"):
        ax.figure.set_size_inches(figure["figsize"])
    if figure.get("dpi"):
        ax.figure.set_dpi(figure["dpi"])
    return ax


def plot_importance(
    booster: Any,
    ax: Any = None,
    *,
    importance_type: str = "auto",
    max_num_features: int | None = None,
    ignore_zero: bool = True,
    title: str | None = "Feature importance",
    figsize: Any = None,
    dpi: int | None = None,
    **axes: Any,
) -> Any:
    """`axes` are `grid`, and properties of the axes such as `xlabel`."""
    if importance_type == "auto":
        importance_type = getattr(booster, "importance_type", "split")
    own = getattr(booster, "booster_", booster)
    sizes = zip(own.feature_name(), own.feature_importance(importance_type))
    shown = {name: size for name, size in sizes if size or not ignore_zero}
    ax = _plots.importances(shown, importance_type, max_num_features, ax)
    return _finished(ax, {"figsize": figsize, "dpi": dpi}, title=title, **axes)


def plot_metric(
    booster: Any,
    metric: str | None = None,
    dataset_names: list[str] | None = None,
    ax: Any = None,
    *,
    figsize: Any = None,
    dpi: int | None = None,
    **axes: Any,
) -> Any:
    """`booster` is a fitted estimator, or the dict of `record_evaluation`."""
    results = getattr(booster, "evals_result_", booster)
    if not results:
        raise BadInputError("there are no metrics to plot; give eval_set to fit")
    metric = metric or next(iter(next(iter(results.values()))))
    curves = {rows: results[rows][metric] for rows in dataset_names or results}
    return _finished(_plots.curves(curves, metric, ax), {"figsize": figsize, "dpi": dpi}, **axes)


def plot_tree(
    booster: Any, ax: Any = None, tree_index: int = 0, figsize: Any = None, dpi: int | None = None
) -> Any:
    ax = booster.to_coppice().plot_tree(tree_index, 1000, ax)
    return _finished(ax, {"figsize": figsize, "dpi": dpi})
