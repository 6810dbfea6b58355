"""Scores and explains XGBoost's trees with Coppice, with XGBoost and with oneDAL, on one thread.

Usage: explaining.py [TREES [ROWS [BATCH]]]

ROWS are explained, and a BATCH of rows is scored. oneDAL's library exists only for x86.
"""

import importlib.util
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xgboost
from coppice.sklearn import load

SHAPES: dict[str, dict[str, Any]] = {
    "Depth 6": {"max_depth": 6},
    "Depth 8": {"max_depth": 8},
    "127 leaves": {"max_depth": 0, "max_leaves": 127, "grow_policy": "lossguide"},
}
TURNS = 3

Call = Callable[[Any], Any]


def tools(booster: xgboost.Booster) -> dict[str, tuple[Call, Call]]:
    """By name, what scores and what explains."""
    with tempfile.TemporaryDirectory() as folder:
        booster.save_model(Path(folder, "model.json"))
        ours = load(Path(folder, "model.json")).set_params(n_jobs=1)
    booster.set_param({"nthread": 1})
    found: dict[str, tuple[Call, Call]] = {
        "Coppice": (ours.predict, ours.contributions),
        f"XGBoost {xgboost.__version__}": (
            booster.inplace_predict,
            lambda x: booster.predict(xgboost.DMatrix(x), pred_contribs=True),
        ),
    }
    if importlib.util.find_spec("daal4py"):
        daal4py = importlib.import_module("daal4py")
        daal4py.daalinit(1)
        theirs = daal4py.mb.convert_model(booster)
        found["oneDAL"] = (theirs.predict, lambda x: theirs.predict(x, pred_contribs=True))
    return found


def line(title: str, calls: list[Call], rows: Any) -> None:
    """The tools take turns, and must agree."""
    times: list[list[float]] = [[] for _ in calls]
    for call in calls:
        part = rows[: 1 + len(rows) // 10]
        np.testing.assert_allclose(call(part), calls[0](part), atol=1e-3)
    for _ in range(TURNS):
        for own, call in zip(times, calls, strict=True):
            start = time.perf_counter()
            call(rows)
            own.append((time.perf_counter() - start) * 1e6 / len(rows))
    medians = [statistics.median(own) for own in times]
    cells = " | ".join(f"{value:,.{2 if value < 100 else 0}f}" for value in medians)
    print(f"| {title} | {cells} | {min(medians[1:]) / medians[0]:.2f} |", flush=True)


def main(trees: str = "500", rows: str = "10000", batch: str = "100000") -> None:
    random = np.random.default_rng(0)
    x = random.standard_normal((max(100_000, int(rows), int(batch)), 28), dtype=np.float32)
    y = x[:, 0] * x[:, 1] + np.sin(x[:, 2:10]).sum(axis=1) + random.standard_normal(len(x))
    for at, (shape, settings) in enumerate(SHAPES.items()):
        booster = xgboost.train({"eta": 0.05, **settings}, xgboost.DMatrix(x, y), int(trees))
        found = tools(booster)
        if at == 0:
            print(f"| Microseconds a row | {' | '.join(found)} | Against the fastest |")
            print("|---" * (len(found) + 2) + "|")
        line(f"{shape}, a batch", [own[0] for own in found.values()], x[: int(batch)])
        line(f"{shape}, contributions", [own[1] for own in found.values()], x[: int(rows)])


if __name__ == "__main__":
    main(*sys.argv[1:])
