"""Scores exported models with XGBoost and ONNX Runtime.

Usage: score_exports.py FOLDER

Each case is a folder with rows.json (names, types and rows of raw values). Beside model.onnx this
writes onnx.tsv, and beside model.json xgboost.tsv: a line of predictions for each row.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
import pandas as pd
import xgboost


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


def main(root: str) -> None:
    for rows in sorted(Path(root).glob("*/rows.json")):
        table = json.loads(rows.read_text())
        for model, result, score in (
            ("model.onnx", "onnx.tsv", score_onnx),
            ("model.json", "xgboost.tsv", score_xgboost),
        ):
            if (rows.parent / model).exists():
                print(rows.parent.name, model, flush=True)
                np.savetxt(rows.parent / result, score(rows.parent, table), delimiter="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
