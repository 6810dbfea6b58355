"""Trains models with the installed peers, and writes each beside its own library's scores.

Usage: import_cases.py FOLDER [xgboost|lightgbm]

A case is NAME.model and NAME.tsv, whose header marks each column as an input (x), a prediction, a
margin, a contribution, an interaction or a leaf. Naming a library writes only its few small cases,
which the engine keeps as fixtures; for those, this runs with any XGBoost from 1.0.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

CODE = "shop"
TEXT = "colour"
COLOURS = ["red", "green", "blue", "dark grey", 'a "b" <c>', "pink", "teal", "never"]


@dataclass(frozen=True)
class Case:
    """`columns` is "numbers", "codes" (with categorical codes) or "frame" (pandas categories)."""

    name: str
    objective: str
    parameters: dict[str, Any] = field(default_factory=dict)
    columns: str = "numbers"
    since: tuple[int, int] = (1, 0)
    fixture: bool = False


THREE = {"num_class": 3}
STOPS = {"early_stopping_rounds": 2, "eta": 1.0}
VECTOR = {"multi_strategy": "multi_output_tree"}
LINEAR = {"booster": "gblinear", "updater": "coord_descent"}
XGBOOST = [
    Case("logistic", "binary:logistic", {"base_score": 0.2}, fixture=True),
    Case("poisson", "count:poisson", fixture=True),
    Case("softprob", "multi:softprob", {**THREE, "num_parallel_tree": 2}, fixture=True),
    Case("logitraw", "binary:logitraw", {"base_score": 0.3}, fixture=True),
    Case("dart", "reg:squarederror", {"booster": "dart", "rate_drop": 0.6}, fixture=True),
    Case("stopped", "binary:logistic", STOPS, fixture=True),
    Case(
        "stoppedforest",
        "binary:logistic",
        {**STOPS, "num_parallel_tree": 2},
        "numbers",
        (1, 4),
        True,
    ),
    Case("codes", "binary:logistic", {}, "codes", (1, 7), fixture=True),
    Case("frame", "multi:softprob", THREE, "frame", (3, 1), fixture=True),
    Case(
        "quantiles", "reg:quantileerror", {"quantile_alpha": [0.5, 0.51]}, "numbers", (2, 0), True
    ),
    Case("skewed", "binary:logistic"),
    Case("linear", "binary:logistic", LINEAR),
    Case("linearclasses", "multi:softprob", {**LINEAR, **THREE}),
    Case("linearcounts", "count:poisson", LINEAR),
    Case("extreme", "reg:logistic", {"base_score": 0.9999}),
    Case("onehot", "reg:squarederror", {"max_cat_to_onehot": 100}, "codes"),
    Case("pruned", "reg:squarederror", {"tree_method": "exact", "gamma": 3}),
    Case("lossguide", "reg:squarederror", {"grow_policy": "lossguide", "max_depth": 14}),
    Case("forest", "reg:squarederror", {"num_parallel_tree": 4, "subsample": 0.6}),
    Case("dartclasses", "multi:softprob", {**THREE, "booster": "dart", "rate_drop": 0.4}),
    Case("targets", "reg:squarederror", {"num_target": 2}),
    Case("labels", "binary:logistic", {"num_target": 2}),
    Case("vectortargets", "reg:squarederror", {"num_target": 2, **VECTOR}),
    Case("vectorclasses", "multi:softprob", {**THREE, **VECTOR}),
    Case("vectorforest", "multi:softprob", {**THREE, **VECTOR, "num_parallel_tree": 2}),
    *(
        Case(name.replace(":", "-"), name)
        for name in (
            "reg:squaredlogerror reg:absoluteerror reg:pseudohubererror reg:gamma reg:tweedie "
            "binary:hinge rank:ndcg rank:pairwise survival:cox"
        ).split()
    ),
]
FOREST = {"boosting": "rf", "bagging_fraction": 0.6, "bagging_freq": 1}
LIGHTGBM = [
    Case("binary", "binary", {"sigmoid": 0.7}, "codes", fixture=True),
    Case("frame", "multiclass", THREE, "frame", fixture=True),
    Case("linear", "regression", {"linear_tree": True}, fixture=True),
    Case("zero", "regression", {"zero_as_missing": True}, "codes"),
    Case("nomissing", "regression", {"use_missing": False}, "codes"),
    Case("dart", "binary", {"boosting": "dart", "drop_rate": 0.6, "skip_drop": 0}),
    Case("forest", "binary", FOREST),
    Case("forestclasses", "multiclass", {**FOREST, **THREE}),
    Case("linearcodes", "binary", {"linear_tree": True}, "codes"),
    Case("deep", "regression", {"num_leaves": 200, "min_data_in_leaf": 1, "max_depth": -1}),
    Case("stump", "regression", {"min_gain_to_split": 1e9}),
    Case("sqrt", "regression", {"reg_sqrt": True}),
    Case("ova", "multiclassova", THREE),
    *(
        Case(name, name)
        for name in (
            "regression_l1 huber fair poisson quantile mape gamma tweedie cross_entropy "
            "cross_entropy_lambda lambdarank rank_xendcg"
        ).split()
    ),
]


def draw(case: Case, count: int, seed: int) -> tuple[pd.DataFrame, Any]:
    """Rows with gaps, zeros, dates past 2^24 and codes past 64, and labels for the objective."""
    random = np.random.RandomState(seed)
    x = pd.DataFrame(
        {
            "x": random.normal(size=count),
            "gappy": np.where(random.rand(count) < 0.3, np.nan, random.randn(count)),
            "zeros": np.where(random.rand(count) < 0.4, 0, random.randn(count)),
            "date": 20180101.0 + random.randint(0, 30, count),
            CODE: 7.0 * random.randint(0, 14, count),
        }
    )
    signal = x.x + x.gappy.fillna(1.5) + (x.zeros == 0) + (x.date > 20180114) + x[CODE] % 3 - 3
    x.loc[random.rand(count) < 0.1, CODE] = np.nan
    if case.columns != "numbers":
        x["unused"] = 1.0
    if case.columns == "frame":
        colours = random.randint(-1, len(COLOURS) - 1, count)
        signal += colours % 3
        x[TEXT] = pd.Categorical.from_codes(colours, COLOURS)
        x[CODE] = pd.Categorical(x[CODE].fillna(-5).astype(int))
        x["unused"] = pd.Categorical(["one"] * count)
    noisy = (signal + random.randn(count)).to_numpy()
    if "num_target" in case.parameters:
        noisy = np.column_stack([noisy, x.x - noisy])
    if re.search("binary|logistic|entropy", case.objective):
        return x, (noisy > 1).astype(float)
    if re.search("multi|rank", case.objective):
        return x, np.clip(np.floor(noisy), 0, 2)
    positive = re.search("poisson|gamma|tweedie|logerror|cox", case.objective)
    return x, np.exp(noisy / 3) if positive else noisy


def probes(case: Case, splits: list[tuple[int, float]], count: int) -> pd.DataFrame:
    """New rows, then rows at each threshold and its neighbours, then odd codes and zeros."""
    edits: list[tuple[int, float]] = []
    for feature, threshold in sorted(set(splits))[:: 1 if count > 20 else 5]:
        single = np.float32(np.clip(threshold, -1e38, 1e38))
        near = [float(np.nextafter(single, np.float32(end))) for end in (-np.inf, np.inf)]
        for value in (float(single), threshold, *near, (near[0] + float(single)) / 2):
            around = (np.nextafter(value, -np.inf), value, np.nextafter(value, np.inf))
            edits += [(feature, near) for near in around if abs(near) < 1e38]
    edits = edits[:: 1 if count > 20 else 4]
    edits += [(f, value) for f in (0, 1, 2) for value in (np.nan, 0, -1e-36, 1e-35)]
    if case.columns == "codes":
        edits += [(4, code) for code in (-1, -0.5, 7.5, 8, 64, 91, 98, 1e6, 2**24 + 7)] * 2
    rows, _ = draw(case, count + len(edits), 2)
    for row, (feature, value) in enumerate(edits, count):
        rows.iat[row, feature] = value
    return rows


def write(path: Path, rows: pd.DataFrame, scores: dict[str, Any]) -> None:
    blocks = {"x": rows.astype(object).to_numpy(), **scores}
    flat = {kind: np.reshape(block, (len(rows), -1)) for kind, block in blocks.items()}
    lines = [[kind for kind, block in flat.items() for _ in range(block.shape[1])]]
    for row in range(len(rows)):
        lines.append(["" if pd.isna(v) else str(v) for block in flat.values() for v in block[row]])
    path.write_text("".join("\t".join(line) + "\n" for line in lines))


def xgboost_case(case: Case, path: Path, rounds: int, count: int) -> None:
    import xgboost

    version = tuple(int(part) for part in xgboost.__version__.split(".")[:2])
    if version < case.since:
        return

    def matrix(x: pd.DataFrame, y: Any = None) -> Any:
        if case.columns == "numbers":
            return xgboost.DMatrix(x.to_numpy(), y)
        types = None if case.columns == "frame" else ["q", "q", "q", "q", "c", "c"]
        return xgboost.DMatrix(x, y, feature_types=types, enable_categorical=True)

    parameters = {"objective": case.objective, "tree_method": "hist", "verbosity": 0}
    parameters.update({"max_depth": 2 if count <= 20 else 5, **case.parameters})
    patience = parameters.pop("early_stopping_rounds", None)
    x, y = draw(case, 2000, 1)
    training = matrix(x, y)
    if case.objective.startswith("rank"):
        training.set_group([20] * 100)
    booster = xgboost.train(
        parameters,
        training,
        30 if patience else rounds,
        evals=[(matrix(*draw(case, 8, 3)), "valid")] if patience else [],
        early_stopping_rounds=patience,
        verbose_eval=False,
    )
    # UBJSON where there is any, for about half the cases.
    binary = version >= (1, 7) and len(case.name) % 2 == 1
    saved = path.with_suffix(".ubj" if binary else ".json")
    booster.save_model(str(saved))
    saved.replace(path.with_suffix(".model"))

    def splits(node: dict[str, Any]) -> Iterator[tuple[int, float]]:
        if isinstance(node.get("split_condition"), (int, float)):
            name = str(node["split"])
            index = int(name.lstrip("f")) if name[-1].isdigit() else list(x.columns).index(name)
            yield index, float(np.float32(node["split_condition"]))
        for child in node.get("children", []):
            yield from splits(child)

    linear = parameters.get("booster") == "gblinear"
    # XGBoost does not explain vector trees.
    vector = "multi_strategy" in parameters
    trees = [json.loads(tree) for tree in booster.get_dump(dump_format="json") if not linear]
    rows = probes(case, [split for tree in trees for split in splits(tree)], count)
    limit: dict[str, Any] = {}
    if patience and version < (1, 4):
        limit = {"ntree_limit": booster.best_ntree_limit}  # type: ignore[attr-defined]
    elif patience:
        limit = {"iteration_range": (0, booster.best_iteration + 1)}
    kinds = {"prediction": None, "margin": "output_margin", "contribution": "pred_contribs"}
    kinds.update({} if linear else {"leaf": "pred_leaf"})
    if vector:
        del kinds["contribution"]
    elif count > 20 and not linear:
        kinds["interaction"] = "pred_interactions"
    scores = {
        kind: booster.predict(matrix(rows), **limit, **({flag: True} if flag else {}))
        for kind, flag in kinds.items()
    }
    if case.name == "pruned":
        # Coppice numbers the nodes without the gaps that pruning leaves.
        del scores["leaf"]
    write(path.with_suffix(".tsv"), rows, scores)


def lightgbm_case(case: Case, path: Path, rounds: int, count: int) -> None:
    import lightgbm

    x, y = draw(case, 2000, 1)
    parameters = {"objective": case.objective, "verbose": -1, "learning_rate": 0.3}
    parameters.update({"max_depth": 2 if count <= 20 else 5, **case.parameters})
    training = lightgbm.Dataset(
        x.to_numpy() if case.columns == "numbers" else x,
        y,
        group=[20] * 100 if "rank" in case.objective else None,
        categorical_feature=[CODE, "unused"] if case.columns == "codes" else "auto",
    )
    booster = lightgbm.train(parameters, training, rounds)
    booster.save_model(path.with_suffix(".model"))

    def splits(node: dict[str, Any]) -> Iterator[tuple[int, float]]:
        if node.get("decision_type") == "<=":
            yield node["split_feature"], node["threshold"]
        for side in ("left_child", "right_child"):
            yield from splits(node[side]) if side in node else ()

    trees = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
    rows = probes(case, [split for tree in trees for split in splits(tree)], count)
    if case.columns == "frame":
        rows[TEXT] = rows[TEXT].cat.rename_categories({"teal": "unseen"})
        rows[CODE] = rows[CODE].cat.rename_categories({7: 8})
    scores = {"prediction": booster.predict(rows)}
    # Coppice's margin is what the link takes: LightGBM's raw score times this.
    scale = case.parameters.get("sigmoid", 1) / (rounds if "bagging_freq" in parameters else 1)
    scores["margin"] = scale * np.asarray(booster.predict(rows, raw_score=True))
    if "linear_tree" not in parameters:
        scores["contribution"] = scale * np.asarray(booster.predict(rows, pred_contrib=True))
    write(path.with_suffix(".tsv"), rows, scores)


def main(folder: str, only: str = "") -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    for library, cases, make in (
        ("xgboost", XGBOOST, xgboost_case),
        ("lightgbm", LIGHTGBM, lightgbm_case),
    ):
        for case in cases:
            if not only:
                make(case, Path(folder, f"{library}-{case.name}"), 8, 200)
            elif only == library and case.fixture:
                make(case, Path(folder, case.name), 2, 8)


if __name__ == "__main__":
    main(*sys.argv[1:])
