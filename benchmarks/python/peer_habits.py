"""Trains XGBoost and LightGBM in the ways that their files do not show, or show oddly.

Usage: peer_habits.py FOLDER

Each case is a model NAME.model, its rows NAME.csv, and in NAME.tsv the library's own predictions.
"""

import csv
import sys
from pathlib import Path
from typing import Any

import lightgbm
import numpy as np
import pandas as pd
import xgboost

LEVELS: dict[str, list[Any]] = {
    "words": ["NA", "null", " a", "a", "b ", "True"],
    "ids": [2**60 + i for i in range(5)],
}


def write(stem: Path, rows: pd.DataFrame, predictions: Any) -> None:
    rows.to_csv(stem.with_suffix(".csv"), index=False, quoting=csv.QUOTE_NONNUMERIC)
    np.savetxt(stem.with_suffix(".tsv"), predictions)


def save(booster: xgboost.Booster, stem: Path, form: str = "json") -> None:
    stem.with_suffix(".model").write_bytes(booster.save_raw(form))


def categories(folder: Path, random: np.random.Generator) -> None:
    for name, levels in LEVELS.items():
        codes = random.integers(-1, len(levels), 600)
        frame = pd.DataFrame({"x": random.normal(size=600)})
        rows = frame.assign(k=[levels[code] if code >= 0 else "" for code in codes])
        frame["k"] = pd.Categorical.from_codes(codes, pd.Index(levels))
        matrix = xgboost.DMatrix(frame, codes, enable_categorical=True)
        booster = xgboost.train({"nthread": 1}, matrix, 8)
        for form in ("json", "ubj"):
            save(booster, folder / f"{name}-{form}", form)
            write(folder / f"{name}-{form}", rows, booster.predict(matrix))
        given = {"verbose": -1, "min_data_per_group": 5, "num_threads": 1}
        other = lightgbm.train(given, lightgbm.Dataset(frame, codes), 20)
        other.save_model(folder / f"{name}-lightgbm.model")
        write(folder / f"{name}-lightgbm", rows, other.predict(frame))


def offsets_and_markers(folder: Path, random: np.random.Generator) -> None:
    frame = pd.DataFrame({"x": np.where(random.random(600) < 0.2, -999, random.normal(size=600))})
    offset = np.log(random.uniform(0.1, 2, 600))
    counts = random.poisson(np.exp(np.abs(frame.x).clip(0, 2) + offset))
    rows = frame.assign(offset=offset, label=counts)
    matrix = xgboost.DMatrix(frame, counts, base_margin=offset, missing=-999)
    for kind in ("gbtree", "gblinear"):
        given = {"objective": "count:poisson", "booster": kind, "base_score": 3, "nthread": 1}
        booster = xgboost.train(given, matrix, 8)
        save(booster, folder / f"offset-{kind}")
        write(folder / f"offset-{kind}", rows, booster.predict(matrix))


def settings(folder: Path, random: np.random.Generator) -> None:
    """The label falls with x, against the constraint."""
    frame = pd.DataFrame({"x": random.normal(size=600), "z": random.normal(size=600)})
    label = np.sin(3 * frame.x) + frame.z
    rows = frame.assign(label=label)
    common = {"learning_rate": 0.07, "max_depth": 2, "reg_lambda": 5, "n_jobs": 1}
    given = {**common, "monotone_constraints": [1, 0], "interaction_constraints": [[0], [1]]}
    other = lightgbm.train({**given, "verbose": -1}, lightgbm.Dataset(frame, label), 5)
    other.save_model(folder / "settings-lightgbm.model")
    write(folder / "settings-lightgbm", rows, other.predict(frame))
    matrix = xgboost.DMatrix(frame, label)
    given = {**common, "monotone_constraints": "(1)", "interaction_constraints": "[[0],[1]]"}
    booster = xgboost.train(given, matrix, 5)
    (folder / "settings-snapshot.model").write_bytes(booster.__getstate__()["handle"])
    write(folder / "settings-snapshot", rows, booster.predict(matrix))


if __name__ == "__main__":
    for cases in (categories, offsets_and_markers, settings):
        cases(Path(sys.argv[1]), np.random.default_rng(0))
