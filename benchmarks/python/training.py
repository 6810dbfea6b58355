"""Trains one peer on a workload, writes its predictions, and prints name, seconds and binning.

Usage: training.py xgboost|lightgbm|quantised|onedal FOLDER THREADS SETTINGS

`quantised` is LightGBM with integer gradients. One that cannot do a workload takes NaN seconds.
"""

import importlib.util
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse

Fitted = tuple[str, float, float, Callable[[Any], Any]]

OBJECTIVES = {
    "binary:logistic": "binary",
    "multi:softprob": "multiclass",
    "rank:ndcg": "lambdarank",
    "reg:squarederror": "regression",
    "reg:absoluteerror": "regression_l1",
    "count:poisson": "poisson",
    "reg:tweedie": "tweedie",
}

LIGHTGBM_NAMES = {
    "subsample": "bagging_fraction",
    "colsample_bytree": "feature_fraction",
    "colsample_bynode": "feature_fraction_bynode",
    "min_child_weight": "min_sum_hessian_in_leaf",
    "monotone_constraints": "monotone_constraints",
    "eval_metric": "metric",
    "data_sample_strategy": "data_sample_strategy",
    "top_rate": "top_rate",
    "other_rate": "other_rate",
    "use_quantized_grad": "use_quantized_grad",
    "num_grad_quant_bins": "num_grad_quant_bins",
}


class Rows:
    """What Rows.save wrote."""

    def __init__(self, folder: Path, name: str) -> None:
        def read(part: str, kind: str = "<i4") -> Any:
            return np.fromfile(folder / f"{name}.{part}", dtype=kind)

        self.labels, self.kinds = read("labels", "<f4"), read("kinds")
        groups, lengths, values = read("groups"), read("lengths"), read("values", "<f4")
        weights = read("weights", "<f4")
        self.weights = weights if len(weights) else None
        self.group_sizes = np.bincount(groups) if len(groups) else None
        shape = (len(self.labels), len(self.kinds))
        if len(lengths):
            starts = np.concatenate([[0], np.cumsum(lengths)])
            self.x = scipy.sparse.csr_matrix((values, read("indices"), starts), shape=shape)
        else:
            self.x = values.reshape(shape)


def fit_xgboost(rows: Rows, test: Rows, settings: dict[str, str], threads: int) -> Fitted:
    import xgboost

    rounds = int(settings.pop("num_round"))
    settings.pop("lightgbm_eta", None)
    if "monotone_constraints" in settings:
        settings["monotone_constraints"] = f"({settings['monotone_constraints']})"
    start = time.perf_counter()
    matrix = xgboost.QuantileDMatrix(
        rows.x,
        rows.labels,
        weight=rows.weights,
        group=rows.group_sizes,
        feature_types=["c" if kind else "q" for kind in rows.kinds] if rows.kinds.any() else None,
        enable_categorical=True,
        max_bin=int(settings.get("max_bin", 256)),
        nthread=threads,
    )
    watched = []
    if "eval_metric" in settings:
        watched = [
            (xgboost.QuantileDMatrix(test.x, test.labels, ref=matrix, nthread=threads), "test")
        ]
    binning = time.perf_counter() - start
    model = xgboost.train(
        {**settings, "nthread": threads}, matrix, rounds, evals=watched, verbose_eval=False
    )
    seconds = time.perf_counter() - start
    return f"XGBoost {xgboost.__version__}", seconds, binning, model.inplace_predict


def fit_lightgbm(rows: Rows, test: Rows, settings: dict[str, str], threads: int) -> Fitted:
    import lightgbm

    depth = int(settings["max_depth"])
    parameters = {
        "objective": OBJECTIVES[settings["objective"]],
        "num_class": int(settings.get("num_class", 1)),
        "max_depth": depth,
        "num_leaves": int(settings.get("max_leaves", 2**depth)),
        "learning_rate": float(settings.get("lightgbm_eta", settings["eta"])),
        "lambda_l2": 1,
        "max_bin": int(settings.get("max_bin", 256)) - 1,
        "bagging_freq": int("subsample" in settings),
        **{theirs: settings[ours] for ours, theirs in LIGHTGBM_NAMES.items() if ours in settings},
        "num_threads": threads,
        "verbose": -1,
    }
    start = time.perf_counter()
    dataset = lightgbm.Dataset(
        rows.x,
        rows.labels,
        weight=rows.weights,
        group=rows.group_sizes,
        categorical_feature=np.flatnonzero(rows.kinds).tolist(),
        params=parameters,
    ).construct()
    watched = []
    if "eval_metric" in settings:
        watched = [lightgbm.Dataset(test.x, test.labels, reference=dataset)]
    binning = time.perf_counter() - start
    model = lightgbm.train(parameters, dataset, int(settings["num_round"]), valid_sets=watched)
    seconds = time.perf_counter() - start
    return f"LightGBM {lightgbm.__version__}", seconds, binning, model.predict


def fit_quantised(rows: Rows, test: Rows, settings: dict[str, str], threads: int) -> Fitted:
    """LightGBM 4.7.0 fails a check of its own on some workloads."""
    import lightgbm

    quantised = {**settings, "use_quantized_grad": "true", "num_grad_quant_bins": "16"}
    try:
        name, seconds, binning, predict = fit_lightgbm(rows, test, quantised, threads)
    except lightgbm.basic.LightGBMError:
        return "LightGBM, quantised", np.nan, np.nan, lambda x: []
    return f"{name}, quantised", seconds, binning, predict


def fit_onedal(rows: Rows, test: Rows, settings: dict[str, str], threads: int) -> Fitted:
    """Gaps are filled outside its time, and it measures no validation rows."""
    objective = settings["objective"]
    if (
        not importlib.util.find_spec("daal4py")
        or scipy.sparse.issparse(rows.x)
        or rows.kinds.any()
        or "max_leaves" in settings
        or objective not in ("binary:logistic", "multi:softprob", "reg:squarederror")
    ):
        return "oneDAL", np.nan, np.nan, lambda x: []
    importlib.import_module("daal4py").daalinit(threads)
    library = importlib.import_module("daal4py.sklearn.ensemble")
    is_number = objective == "reg:squarederror"
    model = (library.GBTDAALRegressor if is_number else library.GBTDAALClassifier)(
        max_iterations=int(settings["num_round"]),
        max_tree_depth=int(settings["max_depth"]),
        shrinkage=float(settings["eta"]),
        observations_per_tree_fraction=float(settings.get("subsample", 1)),
        features_per_node=int(rows.x.shape[1] * float(settings.get("colsample_bytree", 0))),
        min_observations_in_leaf_node=int(settings.get("min_child_weight", 5)),
        max_bins=int(settings.get("max_bin", 256)),
    )
    gap = np.nanmin(rows.x) - 1
    filled = np.nan_to_num(rows.x, nan=gap)
    start = time.perf_counter()
    model.fit(filled, rows.labels)
    seconds = time.perf_counter() - start

    def predict(x: Any) -> Any:
        scores = (model.predict if is_number else model.predict_proba)(np.nan_to_num(x, nan=gap))
        return scores[:, 1] if objective == "binary:logistic" else scores

    return "oneDAL", seconds, np.nan, predict


def main(tool: str, folder: str, threads: str, settings: str) -> None:
    fit = {
        "xgboost": fit_xgboost,
        "lightgbm": fit_lightgbm,
        "quantised": fit_quantised,
        "onedal": fit_onedal,
    }[tool]
    pairs = dict(pair.split("=") for pair in settings.split())
    rows, test = Rows(Path(folder), "training"), Rows(Path(folder), "test")
    name, seconds, binning, predict = fit(rows, test, pairs, int(threads))
    predictions = predict(test.x)
    np.asarray(predictions, dtype="<f8").tofile(Path(folder, "predictions"))
    print(name, json.dumps(seconds), json.dumps(binning), sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
