"""Trains the installed peer on a frame with categoricals, and writes the model beside its scores.

Usage: pandas_case.py FOLDER xgboost|lightgbm

pandas.csv has the rows, and the library's scores of the frame and of an array of its codes.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


def main(folder: str, library: str) -> None:
    at = np.arange(600)
    x = pd.DataFrame(
        {
            "unit price": at % 7 / 2,
            "shop": pd.Categorical(10 * (1 + at % 5)),
            "colour": pd.Categorical(np.array(["red", "green", "blue"])[at % 3]),
        }
    )
    y = x["unit price"] + 4 * np.isin(at % 5, [0, 4]) + 2 * (at % 3 == 1)
    model: Any
    if library == "xgboost":
        import xgboost

        matrix = xgboost.DMatrix(x, y, enable_categorical=True)
        model = xgboost.train({"max_depth": 3, "eta": 1, "max_cat_to_onehot": 1}, matrix, 2)
        Path(folder, "pandas.booster").write_bytes(model.save_raw("json"))
        predict = model.inplace_predict
    else:
        import lightgbm

        settings = {"max_depth": 3, "learning_rate": 1, "verbose": -1}
        model = lightgbm.train(settings, lightgbm.Dataset(x, y), 2)
        model.save_model(Path(folder, "pandas.booster"))
        predict = model.predict
    rows = x[:30]
    codes = rows.assign(shop=rows.shop.cat.codes, colour=rows.colour.cat.codes).to_numpy()
    scored = rows.assign(of_frame=predict(rows), of_array=predict(codes))
    scored.to_csv(Path(folder, "pandas.csv"), index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
