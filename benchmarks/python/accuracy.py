"""Prints the test loss of Coppice, XGBoost, LightGBM and CatBoost on each task in a folder.

Usage: accuracy.py COPPICE FOLDER

A task is NAME-train.csv and NAME-test.csv, with a column `label`: text for a class, and a number
for regression. Every other column of text is a native category in every tool. The loss is the log
loss or the RMSE.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import catboost
import lightgbm
import numpy as np
import pandas as pd
import xgboost


@dataclass(frozen=True)
class Task:
    name: str
    train_file: Path
    test_file: Path
    train: pd.DataFrame
    test: pd.DataFrame
    categorical: list[str]
    classifies: bool


def read(folder: Path, name: str) -> Task:
    files = folder / f"{name}-train.csv", folder / f"{name}-test.csv"
    train, test = (pd.read_csv(file, keep_default_na=False, na_values=[""]) for file in files)
    texts = [column for column in train if not pd.api.types.is_numeric_dtype(train[column])]
    for column in texts:
        train[column] = train[column].astype("category")
        known = test[column].where(test[column].isin(train[column].cat.categories))
        test[column] = known.astype(train[column].dtype)
    return Task(name, *files, train, test, [c for c in texts if c != "label"], "label" in texts)


def peer_loss(task: Task, model: Any, text_categories: bool = False) -> float:
    def split(frame: pd.DataFrame) -> tuple[pd.DataFrame, Any]:
        x = frame.drop(columns="label")
        for column in task.categorical if text_categories else []:
            x[column] = x[column].astype(object).fillna("")
        return x, (frame["label"].cat.codes if task.classifies else frame["label"]).to_numpy()

    model.fit(*split(task.train))
    x, y = split(task.test)
    if task.classifies:
        chances = model.predict_proba(x)[np.arange(len(y)), y].astype(np.float64)
        return float(-np.mean(np.log(np.maximum(chances, 1e-16))))
    return float(np.sqrt(np.mean((model.predict(x) - y) ** 2)))


def xgboost_loss(task: Task, **settings: Any) -> float:
    kind = xgboost.XGBClassifier if task.classifies else xgboost.XGBRegressor
    return peer_loss(task, kind(enable_categorical=True, **settings))


def lightgbm_loss(task: Task) -> float:
    kind = lightgbm.LGBMClassifier if task.classifies else lightgbm.LGBMRegressor
    return peer_loss(task, kind(verbose=-1))


def catboost_loss(task: Task) -> float:
    kind = catboost.CatBoostClassifier if task.classifies else catboost.CatBoostRegressor
    model = kind(cat_features=task.categorical, silent=True, allow_writing_files=False)
    return peer_loss(task, model, text_categories=True)


def coppice_loss(coppice: str, task: Task, *settings: str) -> float:
    def run(*arguments: str | Path) -> str:
        done = subprocess.run([coppice, *arguments], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return done.stdout

    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.json"
        run("train", "--data", task.train_file, "--label", "label", "--model", model, *settings)
        metrics = json.loads(run("evaluate", "--data", task.test_file, "--model", model, "--json"))
    return float(next(metrics[name] for name in ("logloss", "mlogloss", "rmse") if name in metrics))


def summarize(title: str, ratios: dict[str, float]) -> None:
    worst = max(ratios, key=ratios.__getitem__)
    mean = statistics.geometric_mean(ratios.values())
    print(f"- {title}: geometric mean {mean:.3f}, worst {ratios[worst]:.3f} ({worst})")


def main(coppice: str, folder: str) -> None:
    tools: dict[str, Callable[[Task], float]] = {
        "Coppice, 300 x 0.05": lambda t: coppice_loss(coppice, t, "--num-round=300", "--eta=0.05"),
        "XGBoost, 300 x 0.05": lambda t: xgboost_loss(t, n_estimators=300, learning_rate=0.05),
        "Coppice": lambda t: coppice_loss(coppice, t),
        "XGBoost": xgboost_loss,
        "LightGBM": lightgbm_loss,
        "CatBoost": catboost_loss,
    }
    names = sorted(f.name.removesuffix("-train.csv") for f in Path(folder).glob("*-train.csv"))
    if not names:
        sys.exit(f"{folder} has no files named NAME-train.csv")
    print(
        ", ".join(f"{peer.__name__} {peer.__version__}" for peer in (xgboost, lightgbm, catboost))
    )
    print("\n| Task | " + " | ".join(tools) + " |\n" + "|---" * (len(tools) + 1) + "|")
    losses: dict[str, list[float]] = {}
    for name in names:
        task = read(Path(folder), name)
        losses[name] = [tool(task) for tool in tools.values()]
        print(f"| {name} | " + " | ".join(f"{x:.5g}" for x in losses[name]) + " |", flush=True)
    print()
    summarize("Same settings, over XGBoost", {n: x[0] / x[1] for n, x in losses.items()})
    summarize(
        "No settings, over the better of XGBoost and LightGBM",
        {n: x[2] / min(x[3], x[4]) for n, x in losses.items()},
    )
    summarize("No settings, over CatBoost", {n: x[2] / x[5] for n, x in losses.items()})


if __name__ == "__main__":
    main(*sys.argv[1:])
