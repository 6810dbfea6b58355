"""Scores exported models with XGBoost, PyPMML and ONNX Runtime.

Usage: score_exports.py FOLDER

Each case is a folder with rows.json (names, types and rows of raw values). Beside model.onnx this
writes onnx.tsv and older-onnx.tsv, beside model.pmml pmml.tsv, and beside model.json xgboost.tsv:
a line of predictions for each row.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
import pandas as pd
import pypmml
import xgboost

# The last release that misreads chains of equality tests. Newer Pythons have no build of it.
OLDER_RUNTIME = "1.22.0" if sys.version_info < (3, 14) else "1.24.1"


def score_onnx(folder: Path, table: dict[str, Any]) -> Any:
    onnx.checker.check_model(str(folder / "model.onnx"), full_check=True)
    session = onnxruntime.InferenceSession(folder / "model.onnx")
    metadata = session.get_modelmeta().custom_metadata_map
    feeds = {}
    for name in (given.name for given in session.get_inputs()):
        if name in ("base_margin", "exposure"):
            margins = np.array(table["base_margins"], dtype=np.float64).reshape(-1, 1)
            feeds[name] = np.exp(margins) if name == "exposure" else margins
            continue
        columns = [table["names"].index(column) for column in json.loads(metadata[name])]
        cells = [[row[c] for c in columns] for row in table["rows"]]
        if name == "texts":
            feeds[name] = np.array([[cell or "" for cell in row] for row in cells], dtype=object)
        else:
            feeds[name] = np.array(cells, dtype=np.float64)
    if table["classes"]:
        assert session.run(["class"], feeds)[0].ravel().tolist() == table["classes"]
    return session.run(["predictions"], feeds)[0]


def score_pmml(folder: Path, table: dict[str, Any]) -> Any:
    """Rows go as JSON, in which a missing value is null whatever the column's type."""
    model = pypmml.Model.fromFile(str(folder / "model.pmml"))
    rows = [dict(zip(table["names"], row, strict=True)) for row in table["rows"]]
    for row, margin in zip(rows, table["base_margins"], strict=False):
        row["offset"] = np.exp(margin) if table["exposed"] else margin
    wanted = ("prediction", "probability", "deviation")
    names = [name for name in model.outputNames if name.startswith(wanted)]
    is_binary = len(names) == 2 and names[0].startswith("probability")
    results = json.loads(model.predict(json.dumps(rows)))
    return np.array([[row[name] for name in names[is_binary:]] for row in results], dtype=float)


def score_xgboost(folder: Path, table: dict[str, Any]) -> Any:
    """Gives the rows as the export's caveats ask, or training rows just as they are."""
    booster = xgboost.Booster(model_file=folder / "model.json")
    assert booster.feature_names in (None, table["names"])
    missing = np.nan if table["missing"] is None else table["missing"]
    frame = pd.DataFrame(table["rows"], columns=table["names"])
    stored = (
        "cats"
        in json.loads((folder / "model.json").read_text())["learner"]["gradient_booster"]["model"]
    )
    if table["as_trained"]:
        return booster.predict(xgboost.DMatrix(frame.astype("category"), enable_categorical=True))
    by_position = table["by_position"] or not stored
    for name, kind, categories in zip(
        table["names"], table["types"], table["categories"], strict=True
    ):
        column = (
            frame[name] if kind == "TEXT" else frame[name].astype(float).replace(missing, np.nan)
        )
        if kind != "NUMBER" and stored:
            known = categories if kind == "TEXT" else [int(code) for code in categories]
            codes = pd.Index(known).get_indexer(column)
            if by_position:
                column = np.where(column.isna(), np.nan, np.where(codes < 0, len(known), codes))
            else:
                # In another order than the model's, which XGBoost must undo.
                column = pd.Categorical.from_codes(codes, known).reorder_categories(known[::-1])
        frame[name] = column
    matrix = xgboost.DMatrix(
        frame.to_numpy(dtype=np.float64) if by_position else frame,
        base_margin=table["base_margins"] or None,
        enable_categorical=True,
    )
    return booster.predict(matrix, validate_features=not by_position)


def older_runtime() -> Path:
    """A folder with that package alone, which goes before the current one on the path."""
    folder = Path(sys.prefix, f"onnxruntime-{OLDER_RUNTIME}")
    if not folder.exists():
        install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-compile"]
        subprocess.run([*install, "--target", folder, f"onnxruntime=={OLDER_RUNTIME}"], check=True)
    return folder


def score_all(root: str, model: str, result: str, score: Callable[[Path, Any], Any]) -> None:
    for file in sorted(Path(root).glob(f"*/{model}")):
        print(file, flush=True)
        table = json.loads(file.with_name("rows.json").read_text())
        np.savetxt(file.with_name(result), score(file.parent, table), delimiter="\t")


def main(root: str, runtime: str = "") -> None:
    if runtime:
        assert onnxruntime.__version__ == runtime
        score_all(root, "model.onnx", "older-onnx.tsv", score_onnx)
        return
    score_all(root, "model.onnx", "onnx.tsv", score_onnx)
    score_all(root, "model.pmml", "pmml.tsv", score_pmml)
    pypmml.Model.close()
    score_all(root, "model.json", "xgboost.tsv", score_xgboost)
    older = {**os.environ, "PYTHONPATH": str(older_runtime())}
    subprocess.run([sys.executable, __file__, root, OLDER_RUNTIME], env=older, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
