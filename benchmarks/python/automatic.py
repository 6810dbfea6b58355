"""Prints the loss of Coppice's automatic mode over that of CatBoost's defaults, on the corpus.

Usage: automatic.py COPPICE [EFFORTS [TABLES]]

Both are lists with commas; TABLES has names or parts from corpus.tsv. The loss is the log loss or
the RMSE. Free text is a category to both tools and a time is a number, unless Coppice derives
features from them. The effort `words` sets derive=words beside CatBoost's slow text_features.
Seconds are processor time: CatBoost's of fit on a DataFrame, and Coppice's of the whole command in
a new JVM. Coppice's size is its compact file's. Scoring is of the test rows as a DataFrame, on one
thread. The worst table is among those with 1,000 test rows.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import catboost
import numpy as np
import pandas as pd
from coppice.sklearn import load

from corpus import Task, tasks


@dataclass(frozen=True)
class Result:
    loss: float
    seconds: float
    megabytes: float
    microseconds: float
    """To score a row."""
    test_rows: int
    over_json: tuple[float, float] = (1, 1)
    """The size of the compact file and the time to load it, over those of the JSON."""


def best_seconds(call: Callable[[], object], budget: float) -> float:
    """Repeats the call until the budget's seconds are spent, which lets the JVM compile it."""
    seconds = timeit.repeat(call, number=1, repeat=3)
    while sum(seconds) < budget:
        seconds.append(timeit.timeit(call, number=1))
    return min(seconds)


def scoring_time(predict: Callable[[], object], rows: int) -> float:
    return best_seconds(predict, 1) / rows * 1e6


def for_catboost(frame: pd.DataFrame) -> pd.DataFrame:
    x = frame.drop(columns="label")
    for column in x:
        if pd.api.types.is_datetime64_any_dtype(x[column]):
            x[column] = (x[column] - pd.Timestamp(0)).dt.total_seconds()
        elif not pd.api.types.is_numeric_dtype(x[column]):
            x[column] = x[column].astype(object).fillna("").astype(str).astype(object)
    return x


def run_catboost(task: Task, texts: list[str]) -> Result:
    x, test = for_catboost(task.train), for_catboost(task.test)
    categories = [c for c in x if not pd.api.types.is_numeric_dtype(x[c]) and c not in texts]
    kind = catboost.CatBoostClassifier if task.classifies else catboost.CatBoostRegressor
    model = kind(
        cat_features=categories, text_features=texts or None, silent=True, allow_writing_files=False
    )
    start = time.process_time()
    model.fit(x, task.train["label"].to_numpy())
    seconds = time.process_time() - start
    labels = task.test["label"].to_numpy()
    if task.classifies:
        positions = pd.Index(model.classes_).get_indexer(labels)
        chances = model.predict_proba(test)[np.arange(len(labels)), positions]
        loss = -np.mean(np.log(np.maximum(chances, 1e-16)))
    else:
        loss = np.sqrt(np.mean((model.predict(test) - labels) ** 2))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "model.cbm"
        model.save_model(str(file))
        scoring = scoring_time(lambda: model.predict(test, thread_count=1), len(test))
        return Result(float(loss), seconds, file.stat().st_size / 1e6, scoring, len(test))


def run_coppice(coppice: str, task: Task, setting: str, value: str) -> Result:
    def run(*arguments: str | Path) -> str:
        done = subprocess.run([coppice, *arguments], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return done.stdout

    with tempfile.TemporaryDirectory() as folder:
        train, test, model, compact = (Path(folder) / n for n in ("a.csv", "b.csv", "m", "m.bin"))
        task.train.to_csv(train, index=False)
        task.test.to_csv(test, index=False)
        start = seconds_of_children()
        run("train", "--data", train, "--label", "label", "--model", model, "--" + setting, value)
        seconds = seconds_of_children() - start
        load(model).export(compact, "compact")
        metrics = json.loads(run("evaluate", "--data", test, "--model", compact, "--json"))
        loss = next(metrics[name] for name in ("logloss", "mlogloss", "rmse") if name in metrics)
        loaded = load(compact).set_params(n_jobs=1)
        scoring = scoring_time(lambda: loaded.predict(task.test), len(task.test))
        size = compact.stat().st_size
        loading = best_seconds(lambda: load(compact), 0.2) / best_seconds(lambda: load(model), 0.2)
        over_json = size / model.stat().st_size, loading
        return Result(float(loss), seconds, size / 1e6, scoring, len(task.test), over_json)


def seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def groups_of(task: Task) -> list[str]:
    """The lines of the summary that a table counts in."""
    kinds = {
        "all": True,
        "no time or text": not task.texts and not task.has_times,
        "split by time": bool(task.order),
        "20,000 rows or more": len(task.train) >= 20_000,
    }
    return [f"{task.part}, {kind}" for kind, holds in kinds.items() if holds]


def summarize(title: str, pairs: dict[str, tuple[Result, Result]]) -> None:
    """Each pair is Coppice's result and CatBoost's."""
    ratios = {name: ours.loss / theirs.loss for name, (ours, theirs) in pairs.items()}
    judged = [name for name, (ours, _) in pairs.items() if ours.test_rows >= 1000] or list(pairs)
    worst = max(judged, key=ratios.__getitem__)
    costs = [
        statistics.geometric_mean(getattr(a, cost) / getattr(b, cost) for a, b in pairs.values())
        for cost in ("seconds", "megabytes", "microseconds")
    ] + [statistics.geometric_mean(a.over_json[i] for a, _ in pairs.values()) for i in (0, 1)]
    print(
        f"| {title} | {len(ratios)} | {statistics.geometric_mean(ratios.values()):.3f}"
        f" | {sum(ratio < 1 for ratio in ratios.values())} | {ratios[worst]:.3f}, {worst} | "
        + " | ".join(f"{cost:.2f}" for cost in costs)
        + " |"
    )


def main(coppice: str, efforts: str = "quick,normal,best,words", chosen: str = "") -> None:
    names = [name for name in efforts.split(",") if name != "words"]
    compares_words = "words" in efforts.split(",")
    print(f"CatBoost {catboost.__version__}. Cells: loss, seconds, MB, microseconds a row.\n")
    print("| Table | Rows | CatBoost | " + " | ".join(names) + " |\n" + "|---" * (len(names) + 3))
    groups: dict[str, dict[str, tuple[Result, Result]]] = {}
    for task in tasks(chosen.split(",") if chosen else []):
        peer = run_catboost(task, [])
        results = {name: run_coppice(coppice, task, "effort", name) for name in names}
        for name, result in results.items():
            for group in groups_of(task):
                groups.setdefault(f"{name}, {group}", {})[task.name] = result, peer
        if task.texts and compares_words:
            groups.setdefault("derive=words, over text_features", {})[task.name] = (
                run_coppice(coppice, task, "derive", "words"),
                run_catboost(task, task.texts),
            )
        cells = (
            f"{r.loss:.5g}, {r.seconds:.1f}, {r.megabytes:.1f}, {r.microseconds:.0f}"
            for r in (peer, *results.values())
        )
        print(f"| {task.name} | {len(task.train)} | " + " | ".join(cells) + " |", flush=True)
    print(
        "\n| Over CatBoost | Tables | Loss | Wins | Worst | Seconds | Size | Scoring"
        " | Size over the JSON's | Loading over the JSON's |\n" + "|---" * 10
    )
    for title in sorted(groups):
        summarize(title, groups[title])


if __name__ == "__main__":
    main(*sys.argv[1:])
