"""Sets a search of 32 trials beside Optuna's of LightGBM, on tables of the corpus.

Usage: tuning.py [TABLES [TRIALS]]

TABLES has names or parts from corpus.tsv, with commas. Optuna's TPE searches LightGBM's usual
seven settings and the learning rate. Each trial stops early on a fifth of the training rows, and
the best is fitted to all of them. The loss is the test log loss or RMSE, and time is wall time.
"""

import statistics
import sys
import time
import warnings
from typing import Any

import lightgbm
import numpy as np
import optuna
from coppice.sklearn import CoppiceClassifier, CoppiceRegressor
from sklearn.metrics import log_loss

from corpus import Task, tasks

USUAL = "adult,bank,housing,arrivals,diamonds,earnings,voters,cells,stops,movies"


def peer(task: Task, trials: int) -> float:
    x, y = task.for_lightgbm()
    n = len(task.train)
    fixed: dict[str, Any] = {"verbose": -1, "bagging_freq": 1, "feature_pre_filter": False}
    if task.classifies:
        several = {"objective": "multiclass", "num_class": y.max() + 1}
        fixed |= several if y.max() > 1 else {"objective": "binary"}
    fit = lightgbm.Dataset(x[n // 5 : n], y[n // 5 : n], params=fixed)
    stop = lightgbm.Dataset(x[: n // 5], y[: n // 5], reference=fit)

    def loss(trial: optuna.Trial) -> float:
        settings = {
            "learning_rate": trial.suggest_float("learning_rate", 0.01, 0.3, log=True),
            "num_leaves": trial.suggest_int("num_leaves", 4, 256, log=True),
            "min_child_samples": trial.suggest_int("min_child_samples", 2, 100, log=True),
            "feature_fraction": trial.suggest_float("feature_fraction", 0.4, 1),
            "bagging_fraction": trial.suggest_float("bagging_fraction", 0.5, 1),
            "lambda_l1": trial.suggest_float("lambda_l1", 1e-6, 10, log=True),
            "lambda_l2": trial.suggest_float("lambda_l2", 1e-3, 100, log=True),
            "cat_smooth": trial.suggest_float("cat_smooth", 1, 100, log=True),
        }
        stopping = lightgbm.early_stopping(50, verbose=False)
        booster = lightgbm.train(fixed | settings, fit, 2000, [stop], callbacks=[stopping])
        trial.set_user_attr("rounds", booster.best_iteration)
        return float(next(iter(booster.best_score["valid_0"].values())))

    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
    study.optimize(loss, trials)
    rounds = round(1.15 * study.best_trial.user_attrs["rounds"])
    best = lightgbm.train(fixed | study.best_params, lightgbm.Dataset(x[:n], y[:n]), rounds)
    predicted = np.asarray(best.predict(x[n:]))
    if task.classifies:
        return float(log_loss(y[n:], predicted, labels=range(y.max() + 1)))
    return float(np.sqrt(np.mean((predicted - y[n:]) ** 2)))


def ours(task: Task, trials: int) -> float:
    kind = CoppiceClassifier if task.classifies else CoppiceRegressor
    model = kind(trials=trials, verbosity=0)
    model.fit(task.train.drop(columns="label"), task.train["label"])
    return float(next(iter(model.evaluate(task.test, task.test["label"]).values())))


def main(chosen: str = USUAL, trials: str = "32") -> None:
    warnings.simplefilter("ignore")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    print("| Table | Rows | Optuna, s | Coppice, s | Time over Optuna's | Loss over Optuna's |")
    print("|---" * 6 + "|")
    ratios = []
    for task in tasks(chosen.split(",")):
        seconds, losses = [], []
        for search in (peer, ours):
            start = time.perf_counter()
            losses.append(search(task, int(trials)))
            seconds.append(time.perf_counter() - start)
        ratios.append((seconds[1] / seconds[0], losses[1] / losses[0]))
        cells = [task.name, f"{len(task.train):,}", *(f"{own:.1f}" for own in seconds)]
        print("|", " | ".join([*cells, *(f"{own:.3f}" for own in ratios[-1])]), "|", flush=True)
    means = (f"{statistics.geometric_mean(own):.3f}" for own in zip(*ratios, strict=True))
    print("| Geometric mean | | | |", " | ".join(means), "|")


if __name__ == "__main__":
    main(*sys.argv[1:])
