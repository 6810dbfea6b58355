"""Prints how often the intervals and sets of coverage=0.9 hold on the corpus's test rows.

Usage: intervals.py [TABLES]

TABLES has names or parts from corpus.tsv, with commas. A table that is split by time gives that
column as time_column. z is the miss in standard errors, of the test rows and of those that sized
the intervals together. The peer is LightGBM with early stopping, made conformal on the same share
of the rows: two quantiles for a number, and the probabilities for classes. The last column is the
verdict of drift on the test rows.
"""

import math
import statistics
import sys
import warnings
from typing import Any

import lightgbm
import numpy as np
from coppice.sklearn import CoppiceClassifier, CoppiceRegressor

from corpus import Task, tasks

LEVEL = 0.9
MOST_APART = 5000


def conformal(scores: Any) -> float:
    """The score that a new one stays within."""
    return float(np.sort(scores)[math.ceil(LEVEL * (len(scores) + 1)) - 1])


def peer_size(task: Task, apart: int) -> float:
    """The mean width of LightGBM's intervals, or the mean size of its sets."""
    x, y = task.for_lightgbm()
    # The training rows of a table that is split by time come with the latest first.
    cut = apart + (len(task.train) - apart) // 5
    sized, stop, fit = slice(0, apart), slice(apart, cut), slice(cut, len(task.train))
    test = slice(len(task.train), None)

    def predict(**loss: Any) -> Any:
        return lightgbm.train(
            {"learning_rate": 0.05, "verbose": -1, **loss},
            lightgbm.Dataset(x[fit], y[fit]),
            2000,
            valid_sets=[lightgbm.Dataset(x[stop], y[stop])],
            callbacks=[lightgbm.early_stopping(50, verbose=False)],
        ).predict(x)

    if task.classifies:
        p = predict(objective="multiclass", num_class=y.max() + 1, min_sum_hessian_in_leaf=0.1)
        least = -conformal(-p[np.arange(len(y)), y][sized])
        return float((p[test] >= least).sum(axis=1).mean())
    low, high = (predict(objective="quantile", alpha=0.5 + side * LEVEL / 2) for side in (-1, 1))
    margin = conformal(np.maximum(low - y, y - high)[sized])
    return float(np.maximum(0, high - low + 2 * margin)[test].mean())


def main(chosen: str = "") -> None:
    warnings.simplefilter("ignore")
    print("| Table | By time | Coverage | z | Size | Over LightGBM's | Drift |")
    print("|---" * 7 + "|")
    results = []
    for task in tasks(chosen.split(",") if chosen else []):
        kind = CoppiceClassifier if task.classifies else CoppiceRegressor
        model = kind(coverage=LEVEL, time_column=task.order or None, verbosity=0)
        model.fit(task.train.drop(columns="label"), task.train["label"])
        x = task.test.drop(columns="label")
        metrics = model.evaluate(x, task.test["label"])
        size = metrics["set-size" if task.classifies else "width"]
        apart = len(task.train) // max(5, len(task.train) // MOST_APART)
        error = math.sqrt(LEVEL * (1 - LEVEL) * (1 / len(x) + 1 / apart))
        z, ratio = (metrics["coverage"] - LEVEL) / error, size / peer_size(task, apart)
        moved = model.drift(x)["moved"]
        results.append((task, metrics["coverage"], z, ratio, moved))
        cells = [task.name, "yes" if task.order else "", f"{metrics['coverage']:.3f}", f"{z:.1f}"]
        cells += [f"{size:.4g}", f"{ratio:.2f}", "moved" if moved else ""]
        print("|", " | ".join(cells), "|", flush=True)
    for ordered in sorted({bool(own[0].order) for own in results}):
        group, covered, zs, ratios, moves = zip(
            *(own for own in results if bool(own[0].order) == ordered), strict=True
        )
        print(f"\n{len(group)} tables, split {'by time' if ordered else 'at random'}:")
        print(f"  coverage {statistics.mean(covered):.3f}, z from {min(zs):.1f} to {max(zs):.1f}")
        print(f"  beyond 2 standard errors {sum(abs(z) > 2 for z in zs)}, moved {sum(moves)}")
        for classifies in sorted({task.classifies for task in group}):
            own = [
                r for task, r in zip(group, ratios, strict=True) if task.classifies == classifies
            ]
            name = "set size" if classifies else "width"
            print(f"  {name} over LightGBM's {statistics.geometric_mean(own):.2f}, of {len(own)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
