"""Times coppice.sklearn beside XGBClassifier on one DataFrame, and beside the engine's own API.

Usage: estimators.py [ROWS [TURNS]]

The engine runs in the same JVM, on Java arrays that are made beforehand. Fits use every core, and
scoring one thread.
"""

import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import jpype
import numpy as np
import pandas as pd
import xgboost
from coppice.sklearn import CoppiceClassifier

WIDTH = 28
SETTINGS: dict[str, Any] = {"n_estimators": 100, "max_depth": 6, "learning_rate": 0.1}
SINGLE_ROWS = 1000


def line(title: str, turns: int, scale: float, *calls: Callable[[], object] | None) -> None:
    """The calls take turns, after one turn that is not counted."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(turns + 1):
        for own, call in zip(times, calls, strict=True):
            if call is not None:
                start = time.perf_counter()
                call()
                own.append((time.perf_counter() - start) * scale)
    cells = (f"{statistics.median(own[1:]):.3g}" if own else "" for own in times)
    print(f"| {title} | " + " | ".join(cells) + " |", flush=True)


def functions(x: pd.DataFrame, y: Any, turns: int) -> None:
    """Each fit's time is less that of its function, and is compared with a built-in one's."""
    inside: list[float] = []

    def objective(labels: Any, margins: Any) -> Any:
        start = time.perf_counter()
        shares = 1 / (1 + np.exp(-margins))
        result = shares - labels, shares * (1 - shares)
        inside.append(time.perf_counter() - start)
        return result

    def metric(labels: Any, shares: Any) -> float:
        start = time.perf_counter()
        result = float(np.mean(np.square(labels - shares)))
        inside.append(time.perf_counter() - start)
        return result

    cases: dict[str, dict[str, Any]] = {
        "built in": {},
        "a callback": {"callbacks": [lambda done: None]},
        "a metric": {"eval_metric": metric},
        "an objective": {"objective": objective},
        "`loss`": {"loss": "softplus(margin) - label * margin"},
    }
    held = [(x[: len(x) // 5], y[: len(x) // 5])]
    times: dict[str, list[float]] = {name: [] for name in cases}
    for _ in range(turns + 1):
        for name, more in cases.items():
            inside.clear()
            start = time.perf_counter()
            CoppiceClassifier(**SETTINGS, **more).fit(x, y, eval_set=held, verbose=False)
            times[name].append(time.perf_counter() - start - sum(inside))
    plain, *others = (statistics.median(own[1:]) for own in times.values())
    for name, seconds in zip(list(cases)[1:], others, strict=True):
        print(f"With {name}, a fit of {plain:.3g} seconds takes {seconds / plain:.2f} of the time")


def main(rows: str = "1000000", turns: str = "3") -> None:
    random = np.random.default_rng(0)
    numbers = random.standard_normal((int(rows), WIDTH), dtype=np.float32)
    x = pd.DataFrame(numbers, columns=[f"x{f}" for f in range(WIDTH)])
    y = (x.x0 * x.x1 + np.sin(x.x2) + random.standard_normal(len(x)) > 0).astype(int)
    ours, theirs = CoppiceClassifier(**SETTINGS), xgboost.XGBClassifier(**SETTINGS)
    ours.fit(x[:1000], y[:1000], verbose=False)  # Starts the JVM.

    engine = jpype.JClass("coppice.Coppice")
    arrays = jpype.JArray.of(numbers)
    table = jpype.JClass("coppice.table.Table").of(arrays, jpype.JArray.of(y.to_numpy(float)))
    settings = jpype.JClass("java.util.HashMap")({k: str(v) for k, v in SETTINGS.items()})
    models = []
    print(f"| {len(x):,} rows | coppice.sklearn | The engine | XGBoost {xgboost.__version__} |")
    print("|---" * 4 + "|")
    line(
        "`fit`, seconds",
        int(turns),
        1,
        lambda: ours.fit(x, y, verbose=False),
        lambda: models.append(engine.train(table, settings)),
        lambda: theirs.fit(x, y),
    )
    ours.set_params(n_jobs=1)
    theirs.set_params(n_jobs=1)
    scorer, out = engine.scorer(models[-1]), jpype.JDouble[len(x)]
    line(
        "`predict_proba`, microseconds a row",
        int(turns),
        1e6 / len(x),
        lambda: ours.predict_proba(x),
        lambda: scorer.predict(arrays, out),
        lambda: theirs.predict_proba(x),
    )
    for kind, row in {"a DataFrame": x[:1], "an array": numbers[:1]}.items():
        line(
            f"One row as {kind}, microseconds",
            SINGLE_ROWS * int(turns),
            1e6,
            lambda row=row: ours.predict_proba(row),  # type: ignore[misc]
            None,
            lambda row=row: theirs.predict_proba(row),  # type: ignore[misc]
        )
    functions(x, y, int(turns))


if __name__ == "__main__":
    main(*sys.argv[1:])
