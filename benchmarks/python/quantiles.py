"""Quantiles and absolute error on awkward labels, beside XGBoost and LightGBM at the same settings.

Usage: quantiles.py [DRAWS [ROUNDS]]
"""

import statistics
import sys
import warnings
from collections.abc import Callable
from typing import Any

import lightgbm
import numpy
import xgboost
from coppice.sklearn import CoppiceRegressor
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[Any]
TRAINING_ROWS, TEST_ROWS = 3000, 10_000
SETTINGS = {50: (0.2, 5), 500: (0.05, 6)}


def signal(X: Array) -> Array:
    return numpy.asarray(X[:, 0] + 0.6 * numpy.abs(X[:, 1]) - 0.5 * X[:, 2] * (X[:, 3] > 0))


def zero_inflated(X: Array, draw: Generator) -> Array:
    claims = draw.random(len(X)) < 1 / (1 + numpy.exp(0.5 - 2 * X[:, 4]))
    return numpy.asarray(claims * numpy.exp(5 + 0.5 * signal(X) + draw.normal(0, 0.4, len(X))))


def near_zero(X: Array, draw: Generator) -> Array:
    large = numpy.exp(7 + 0.5 * X[:, 1] + draw.normal(0, 0.3, len(X)))
    return numpy.asarray((X[:, 0] > 1.2) * large + draw.exponential(size=len(X)))


def log_normal(X: Array, draw: Generator) -> Array:
    return numpy.asarray(numpy.exp(signal(X) + draw.normal(0, 0.6, len(X))))


def normal(X: Array, draw: Generator) -> Array:
    return numpy.asarray(3 * signal(X) + draw.normal(size=len(X)))


def sales(X: Array, draw: Generator) -> Array:
    return numpy.asarray(numpy.exp(9 + 1.2 * X[:, 0] + draw.normal(0, 0.12, len(X))))


KINDS: dict[str, Callable[[Array, Generator], Array]] = {
    "Zero-inflated": zero_inflated,
    "Near zero": near_zero,
    "Log-normal": log_normal,
    "Contaminated": normal,
    "Sales": sales,
}


def tables(kind: str, seed: int) -> tuple[Array, Array, Array, Array]:
    """The training rows and the test rows. Only the former are contaminated."""
    draw = numpy.random.default_rng(seed)
    X = draw.normal(size=(TRAINING_ROWS + TEST_ROWS, 6))
    y = KINDS[kind](X, draw)
    if kind == "Contaminated":
        y[: TRAINING_ROWS // 50] += draw.normal(0, 1e4, TRAINING_ROWS // 50)
    return X[:TRAINING_ROWS], y[:TRAINING_ROWS], X[TRAINING_ROWS:], y[TRAINING_ROWS:]


def ratio(kind: str, level: float, rounds: int, seed: int) -> float:
    """Coppice's test loss over the better peer's."""
    X, y, new_X, new_y = tables(kind, seed)
    eta, depth = SETTINGS[rounds]
    common: dict[str, Any] = {"n_estimators": rounds, "learning_rate": eta, "max_depth": depth}
    loss: dict[str, Any] = (
        {"objective": "reg:absoluteerror"}
        if level == 0.5
        else {"objective": "reg:quantileerror", "quantile_alpha": level}
    )
    models: list[Any] = [
        CoppiceRegressor(verbosity=0, **loss, **common),
        xgboost.XGBRegressor(**loss, **common),
        lightgbm.LGBMRegressor(objective="quantile", alpha=level, verbose=-1, **common),
    ]
    misses = [new_y - model.fit(X, y).predict(new_X) for model in models]
    ours, *theirs = (numpy.maximum(level * miss, (level - 1) * miss).mean() for miss in misses)
    return float(ours / min(theirs))


def main(draws: str = "5", rounds: str = "50,500") -> None:
    warnings.simplefilter("ignore")
    cases = [(level, int(count)) for count in rounds.split(",") for level in (0.1, 0.5, 0.9)]
    print("| Labels |", " | ".join(f"{level}, {count} rounds" for level, count in cases), "|")
    print("|---" * (len(cases) + 1) + "|")
    for kind in KINDS:
        means = (
            statistics.geometric_mean(ratio(kind, *case, seed) for seed in range(int(draws)))
            for case in cases
        )
        print(f"| {kind} |", " | ".join(f"{mean:.2f}" for mean in means), "|", flush=True)
    print(f"\nXGBoost {xgboost.__version__}, LightGBM {lightgbm.__version__}")


if __name__ == "__main__":
    main(*sys.argv[1:])
