"""LightGBM's parameters as Coppice's. The engine knows most names, and refuses those it lacks."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy
from sklearn.metrics import average_precision_score

from coppice._peers import listed
from coppice.sklearn._jvm import BadInputError

DEFAULTS: dict[str, Any] = {
    "boosting_type": "gbdt",
    "num_leaves": 31,
    "max_depth": -1,
    "learning_rate": 0.1,
    "n_estimators": 100,
    "subsample_for_bin": 200000,
    "objective": None,
    "class_weight": None,
    "min_split_gain": 0.0,
    "min_child_weight": 1e-3,
    "min_child_samples": 20,
    "subsample": 1.0,
    "subsample_freq": 0,
    "colsample_bytree": 1.0,
    "reg_alpha": 0.0,
    "reg_lambda": 0.0,
    "random_state": None,
    "n_jobs": None,
    "importance_type": "split",
}


def _by_alias(lines: str) -> dict[str, str]:
    """Each line has a name and then its aliases."""
    return {word: line.split()[0] for line in lines.splitlines() for word in line.split()}


_NAMES = _by_alias("""
    boosting_type boosting boost
    num_leaves num_leaf max_leaves max_leaf max_leaf_nodes
    learning_rate eta shrinkage_rate
    n_estimators num_iterations num_iteration num_trees num_round num_rounds num_boost_round
    objective objective_type application loss
    min_split_gain min_gain_to_split
    min_child_weight min_sum_hessian_in_leaf min_sum_hessian min_hessian
    min_child_samples min_data_in_leaf min_data min_samples_leaf
    subsample bagging_fraction sub_row bagging
    subsample_freq bagging_freq
    colsample_bytree feature_fraction sub_feature
    reg_alpha lambda_l1
    reg_lambda lambda_l2 lambda
    random_state seed random_seed
    n_jobs num_threads nthread nthreads
    metric metrics
    early_stopping_round early_stopping_rounds early_stopping n_iter_no_change
    verbose verbosity
    eval_at ndcg_eval_at ndcg_at map_eval_at
    device device_type
    categorical_feature cat_feature categorical_column
    monotone_constraints monotone_constraint mc
""")
_KINDS = _by_alias("""
    l2 regression regression_l2 mse mean_squared_error
    rmse l2_root root_mean_squared_error
    l1 regression_l1 mae mean_absolute_error
    mape mean_absolute_percentage_error
    binary_logloss binary logloss
    binary_error error
    multi_logloss multiclass softmax
    cross_entropy xentropy
    ndcg lambdarank
    map mean_average_precision
""")
# Coppice always does what these are for: every fit is repeatable, with bins from all rows.
_IDLE = """verbose subsample_for_bin deterministic force_col_wise force_row_wise feature_pre_filter
    bagging_seed feature_fraction_seed drop_seed data_random_seed extra_seed""".split()
# The estimator acts on these.
_OWN = """importance_type class_weight early_stopping_round early_stopping_min_delta is_unbalance
    first_metric_only metric eval_at categorical_feature""".split()

# Coppice damps the leaves of a smaller sample, which would slow the rounds that were asked for.
_LEAST_SAMPLE = 100_000
# By objective, the prediction whose margin is 0, unless that is 0.
_ORIGINS = {
    "binary:logistic": 0.5,
    "reg:logistic": 0.5,
    "count:poisson": 1,
    "reg:gamma": 1,
    "reg:tweedie": 1,
}

_BUILT_IN = {
    "l2": "rmse",
    "l1": "mae",
    "binary_logloss": "logloss",
    "cross_entropy": "logloss",
    "binary_error": "error",
    "multi_logloss": "mlogloss",
    "multi_error": "merror",
    "tweedie": "tweedie-nloglik",
}
_OBJECTIVES = {
    "l2": "reg:squarederror",
    "rmse": "reg:squarederror",
    "l1": "reg:absoluteerror",
    "quantile": "reg:quantileerror",
    "poisson": "count:poisson",
    "gamma": "reg:gamma",
    "tweedie": "reg:tweedie",
    "cross_entropy": "reg:logistic",
    "binary_logloss": "binary:logistic",
    "multi_logloss": "multi:softprob",
    "ndcg": "rank:ndcg",
}
_LOSSES = {
    "huber": "if({r} <= {alpha}, {r}^2 / 2, {alpha} * ({r} - {alpha} / 2))",
    "fair": "{c} * {r} - {c}^2 * log(1 + {r} / {c})",
    "mape": "{r} / max(1, abs(label))",
}


def by_main_name(params: dict[str, Any]) -> dict[str, Any]:
    """An alias overrules the constructor's own argument, which may just have its default."""
    ordered = sorted(params.items(), key=lambda item: item[0] not in DEFAULTS)
    return {_NAMES.get(name, name): value for name, value in ordered if value is not None}


def settings(params: dict[str, Any], objective: Any, shape: Any, y: Any) -> dict[str, Any]:
    """For the constructor of Coppice's estimator. `params` go by their main names."""
    own = {name: value for name, value in params.items() if name not in _IDLE + _OWN}
    own.update(_objective(objective, own.pop("alpha", 0.9), own.pop("fair_c", 1.0)))
    own.update(grow_policy="lossguide", max_depth=max(0, own["max_depth"]), verbosity=0)
    own["max_bin"] = own.get("max_bin", 255) + 1  # One of Coppice's is for missing values.
    own["n_jobs"] = max(0, own.get("n_jobs", 0))
    if 0 < own["max_depth"] < 30:
        own["num_leaves"] = min(own["num_leaves"], 2 ** own["max_depth"])
    if own.pop("subsample_freq") <= 0 and own.pop("subsample") < 1:
        warnings.warn("subsample has no effect while subsample_freq is 0", stacklevel=4)
    if own.pop("zero_as_missing", False):
        own["missing"] = 0
    if own.get("num_class") == 1:
        del own["num_class"]
    if not own.pop("boost_from_average", True):
        own["base_score"] = _ORIGINS.get(own["objective"], 0)
    if own.get("interaction_constraints"):  # LightGBM never uses a feature that is in no list.
        allowed = {feature for group in own["interaction_constraints"] for feature in group}
        own["withheld_features"] = sorted(set(range(shape[1])) - allowed) or None
    if own["objective"] == "multi:softprob":
        _rescale(own, 2 - 2 / len(numpy.unique(y)))
    elif own["objective"] == "count:poisson":
        _rescale(own, numpy.exp(-own.pop("poisson_max_delta_step", 0.7)))
    kind = own.pop("boosting_type")
    if kind == "goss" or own.pop("data_sample_strategy", "") == "goss":
        share = own.pop("top_rate", 0.2) + own.pop("other_rate", 0.1)
        own["sample_rows"] = max(_LEAST_SAMPLE, int(share * shape[0]))
    elif kind == "dart":
        own = {"booster": "dart", "drop_rate": 0.1, "skip_drop": 0.5, **own}
    elif kind in ("rf", "random_forest"):
        own.update(num_parallel_tree=own["n_estimators"], n_estimators=1, learning_rate=1)
    elif kind not in ("gbdt", "gbrt"):
        raise BadInputError(f"boosting_type is {kind!r} but must be gbdt, dart, goss or rf")
    return own


def _rescale(own: dict[str, Any], ratio: float) -> None:
    """Gives LightGBM's steps, where Coppice's hessians are `ratio` times its own."""
    own["learning_rate"] = min(1, own["learning_rate"] * ratio)
    own["reg_lambda"] *= ratio
    own["min_child_weight"] *= ratio
    own["min_split_gain"] /= ratio


def _objective(objective: Any, alpha: float, c: float) -> dict[str, Any]:
    if callable(objective):
        return {"objective": objective}
    kind = _KINDS.get(objective, objective)
    if kind in _LOSSES:
        loss = _LOSSES[kind].format(alpha=alpha, c=c, r="abs(margin - label)")
        return {"objective": "reg:squarederror", "loss": loss}
    if kind not in _OBJECTIVES:
        nearest = "lambdarank" if "ndcg" in kind else "multiclass" if "ova" in kind else None
        known = nearest or "regression, binary, multiclass, lambdarank or a function"
        raise BadInputError(f"Coppice has no objective {objective!r}; give {known}")
    more = {"quantile_alpha": alpha} if kind == "quantile" else {}
    return {"objective": _OBJECTIVES[kind], **more}


def _mean(name: str, loss: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda y, p, weight: (name, numpy.average(loss(y, p), weights=weight), False)


def metrics(params: dict[str, Any], objective: Any, more: Any, usual: str) -> dict[str, Any]:
    """By LightGBM's name and in its order, what Coppice's `eval_metric` takes.

    `more` is the argument of `fit`, and `usual` the objective of the estimator's kind.
    """
    alpha, c = params.get("alpha", 0.9), params.get("fair_c", 1.0)
    # LightGBM defines these otherwise than Coppice, or alone.
    functions = {
        "mape": lambda y, p: abs(p - y) / numpy.maximum(1, abs(y)),
        "huber": lambda y, p: (near := numpy.minimum(abs(p - y), alpha)) * (abs(p - y) - near / 2),
        "fair": lambda y, p: c * abs(p - y) - c**2 * numpy.log1p(abs(p - y) / c),
        "quantile": lambda y, p: (y - p) * (alpha - (y < p)),
        "poisson": lambda y, p: p - y * numpy.log(p),
        "gamma": lambda y, p: y / p + numpy.log(p),
        "gamma_deviance": lambda y, p: 2 * len(y) * (y / p - numpy.log(y / p) - 1),
    }
    given = listed(params.get("metric", usual if callable(objective) else objective))
    found: dict[str, Any] = {}
    for word in [own for own in listed(more) if not callable(own)] + given:
        name = _KINDS.get(word, word)
        if usual in ("binary", "multiclass") and name.endswith(("_logloss", "_error")):
            name = ("binary_" if usual == "binary" else "multi_") + name.split("_")[1]
        if name in functions:
            found[name] = _mean(name, functions[name])
        elif name == "average_precision":
            found[name] = lambda y, p, weight: (
                "average_precision",
                average_precision_score(y, p, sample_weight=weight),
                True,
            )
        elif name in ("ndcg", "map"):
            tops = listed(params.get("eval_at", [1, 2, 3, 4, 5]))
            found.update({f"{name}@{top}": f"{name}@{top}" for top in tops})
        elif name not in ("None", "na", "null", "custom"):
            found[name] = _BUILT_IN.get(name, name)
    return found
