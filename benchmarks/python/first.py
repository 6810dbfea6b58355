"""Times a first fit, each in a new process: from a CSV file to a model file, and the fit alone.

Usage: first.py LAUNCHER [ROWS [TURNS]]

ROWS is a list. oneDAL's library exists only for x86.
"""

import importlib.util
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

WIDTH = 28
USUAL = "n_estimators=100, learning_rate=0.1, max_depth=6"
LIGHTGBM = f"LGBMClassifier({USUAL}, num_leaves=64, reg_lambda=1, verbose=-1"
ESTIMATORS = {
    "XGBoost": ("xgboost", f"XGBClassifier({USUAL})"),
    "LightGBM": ("lightgbm", f"{LIGHTGBM})"),
    "Quantised": ("lightgbm", f"{LIGHTGBM}, use_quantized_grad=True, num_grad_quant_bins=16)"),
    "oneDAL": (
        "daal4py.sklearn.ensemble",
        "GBTDAALClassifier(max_iterations=100, shrinkage=0.1, max_tree_depth=6)",
    ),
    "Coppice": ("coppice.sklearn", f"CoppiceClassifier({USUAL})"),
}
SCRIPT = """
import pickle, time
import {module} as tool
import pandas
x = pandas.read_csv("rows.csv")
y = x.pop("label")
model = tool.{estimator}
start = time.perf_counter()
model.fit(x, y)
print(time.perf_counter() - start)
with open("model", "wb") as file:
    pickle.dump(model, file)
"""


def write(file: Path, rows: int) -> None:
    random = np.random.default_rng(0)
    x = random.standard_normal((rows, WIDTH), dtype=np.float32)
    margin = x[:, 0] * x[:, 1] + np.sin(x[:, 2:10]).sum(axis=1)
    table = pd.DataFrame(x).add_prefix("f").assign(label=(margin > random.logistic(size=rows)) * 1)
    table.to_csv(file, index=False)


def run(command: list[str], folder: str) -> tuple[float, str]:
    """The whole process's seconds, and what it printed."""
    # Without their compiled modules, the peers would take seconds to import.
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=env, check=True, capture_output=True, text=True)
    return time.perf_counter() - start, done.stdout


def line(title: str, times: dict[str, list[float]], command: list[float]) -> None:
    *peers, own = (statistics.median(turns[1:]) for turns in times.values())
    ours = [own, statistics.median(command[1:])] if command else [own]
    cells = [f"{seconds:.2f}" for seconds in peers]
    cells += [f"{seconds:.2f} ({min(peers) / seconds:.2f})" for seconds in ours]
    print(f"| {title} | {' | '.join(cells)} |{'' if command else ' |'}", flush=True)


def main(launcher: str, sizes: str = "10000,30000,100000", turns: str = "3") -> None:
    """A further turn comes first and does not count, since it fills every tool's caches."""
    scripts = {
        name: SCRIPT.format(module=module, estimator=estimator)
        for name, (module, estimator) in ESTIMATORS.items()
        if importlib.util.find_spec(module.split(".")[0])
    }
    train = [launcher, "train", "--data", "rows.csv", "--label", "label", "--model", "model.json"]
    train += ["--num-round", "100", "--eta", "0.1", "--max-depth", "6"]
    print(f"| Seconds (against the fastest) | {' | '.join(scripts)} | Its command |")
    print("|---" * (len(scripts) + 2) + "|")
    for rows in map(int, sizes.split(",")):
        wholes: dict[str, list[float]] = {name: [] for name in scripts}
        fits: dict[str, list[float]] = {name: [] for name in scripts}
        commands = []
        with tempfile.TemporaryDirectory() as folder:
            write(Path(folder, "rows.csv"), rows)
            for _ in range(1 + int(turns)):
                for name, script in scripts.items():
                    seconds, printed = run([sys.executable, "-c", script], folder)
                    wholes[name].append(seconds)
                    fits[name].append(float(printed))
                commands.append(run(train, folder)[0])
        line(f"{rows:,} rows, the process", wholes, commands)
        line(f"{rows:,} rows, `fit` alone", fits, [])


if __name__ == "__main__":
    main(*sys.argv[1:])
