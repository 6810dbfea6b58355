"""A fitted model with the methods of XGBoost's Booster, and the plots of one."""

from __future__ import annotations

import copy
from typing import Any

from coppice._peers import of_rounds, refuse
from coppice.sklearn import _holding, _plots, load
from coppice.sklearn._estimator import PathText
from coppice.sklearn._jvm import BadInputError
from coppice.sklearn._model import Model

_ADVICE = {
    "predict inplace_predict": "use the estimator's predict, apply and explain, or to_coppice()",
    "get_dump dump_model trees_to_dataframe save_raw": "save_model writes the trees, as JSON",
    "set_param update boost": "go on with an estimator's fit and xgb_model",
    "save_config load_config": "use the estimator's get_params",
}


class Booster:
    """It reads the files of XGBoost and of Coppice, and writes Coppice's."""

    estimator: Any

    def __init__(self, model_file: PathText | None = None) -> None:
        self._attributes: dict[str, str] = {}
        self.feature_types: list[str] | None = None
        self.higher_is_better: dict[str, bool] = {}
        if model_file is not None:
            self.load_model(model_file)

    def __getattr__(self, name: str) -> Any:
        if name in ("best_iteration", "best_score"):
            if name not in self._attributes:
                raise AttributeError(f"{name} is only defined when early stopping is used")
            return (int if name == "best_iteration" else float)(self._attributes[name])
        if name == "estimator":
            raise AttributeError("the model has no trees until the fit has ended")
        refuse("Coppice's Booster", name, _ADVICE)

    def __getitem__(self, rounds: int | slice) -> Booster:
        chosen = range(self.num_boosted_rounds())[rounds]
        chosen = range(chosen, chosen + 1) if isinstance(chosen, int) else chosen
        if chosen.step != 1 or not chosen:
            raise BadInputError("a slice of a model takes some consecutive rounds")
        part = copy.copy(self)
        part.estimator = of_rounds(self.estimator, chosen.start, chosen.stop, True)
        has_best = chosen.start == 0 and getattr(self, "best_iteration", chosen.stop) < chosen.stop
        part._attributes = dict(self._attributes) if has_best else {}
        return part

    def to_coppice(self) -> Any:
        """After early stopping, the rounds up to the best."""
        return of_rounds(self.estimator, 0, getattr(self, "best_iteration", -1) + 1, True)

    def attr(self, key: str) -> str | None:
        return self._attributes.get(key)

    def attributes(self) -> dict[str, str]:
        return dict(self._attributes)

    def set_attr(self, **values: Any) -> None:
        both = {**self._attributes, **values}
        self._attributes = {key: str(value) for key, value in both.items() if value is not None}

    def num_boosted_rounds(self) -> int:
        return int(self.estimator._fitted.outline["rounds"]) if "estimator" in vars(self) else 0

    def num_features(self) -> int:
        return int(self.estimator.n_features_in_)

    @property
    def feature_names(self) -> list[str] | None:
        outline = self.estimator._fitted.outline
        return list(outline["inputs"]) if outline["named"] else None

    def get_score(self, importance_type: str = "weight") -> dict[str, float]:
        """Of the features that some split uses."""
        sizes = self.estimator.importances(importance_type)
        return {name: size for name, size in sizes.items() if size}

    def get_fscore(self) -> dict[str, float]:
        return self.get_score()

    def save_model(self, fname: PathText) -> None:
        """Writes the rounds that `predict` uses."""
        self.to_coppice().save_model(fname)

    def load_model(self, fname: PathText) -> None:
        """It also takes a Booster of XGBoost itself."""
        raw = getattr(fname, "save_raw", None)
        self.estimator = _holding(Model(file=bytes(raw("json")))) if raw else load(fname)
        self._attributes = {}


def plot_importance(
    booster: Any,
    *,
    ax: Any = None,
    importance_type: str = "weight",
    max_num_features: int | None = None,
    title: str = "Feature importance",
    grid: bool = True,
    **axes: Any,
) -> Any:
    """`booster` may be an estimator or a dict. `axes` are their properties, such as `xlabel`."""
    own = booster.get_booster() if hasattr(booster, "get_booster") else booster
    sizes = own if isinstance(own, dict) else own.get_score(importance_type)
    ax = _plots.importances(sizes, importance_type, max_num_features, ax)
    ax.set(title=title, **axes)
    ax.grid(grid)
    return ax


def plot_tree(booster: Any, *, tree_idx: int = 0, num_trees: int = 0, ax: Any = None) -> Any:
    """Either of `tree_idx` and `num_trees` is the tree's index."""
    return booster.to_coppice().plot_tree(tree_idx or num_trees, 1000, ax)
