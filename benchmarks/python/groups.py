"""A model for each group on local Spark: model_per, and LightGBM in applyInPandas.

Both have LightGBM's default trees, and bring their models to the driver.

Usage: groups.py [GROUPS [ROWS]]
"""

import sys
import time
from typing import Any

import coppice
import lightgbm
import numpy
import pandas
from coppice.spark import CoppiceRegressor
from pyspark.sql import SparkSession

NAMES = [f"x{f}" for f in range(20)]
TESTED_GROUPS = 50
TREES = {
    "num_round": 100,
    "eta": 0.1,
    "grow_policy": "lossguide",
    "max_leaves": 31,
    "max_depth": 0,
    "min_child_weight": 20.0,
    "reg_lambda": 0.0,
}


def table(spark: Any, groups: int, rows: int, seed: int) -> Any:
    """Each group has its own slope, and its own step."""
    columns = [f"randn({seed + f}) {x}" for f, x in enumerate(NAMES)]
    raw = spark.range(groups * rows).selectExpr(f"id % {groups} store", *columns)
    label = f"sin(store) * x0 + x1 * x2 + double(x3 > cos(3 * store)) + randn({seed + 99}) / 2"
    frame = raw.selectExpr("*", f"{label} label").cache()
    frame.count()
    return frame


def fit_one(rows: pandas.DataFrame) -> pandas.DataFrame:
    model = lightgbm.train(
        {"objective": "regression", "num_threads": 1, "verbose": -1},
        lightgbm.Dataset(rows[NAMES].to_numpy(), rows["label"].to_numpy()),
    )
    return pandas.DataFrame({"store": [rows["store"].iloc[0]], "model": [model.model_to_string()]})


def main(groups: str = "2000", rows: str = "1000") -> None:
    settings = {
        "spark.jars": coppice.jar_path(),
        "spark.driver.host": "127.0.0.1",
        "spark.driver.memory": "8g",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    spark = SparkSession.builder.master("local[*]").config(map=settings).getOrCreate()
    frame = table(spark, int(groups), int(rows), 0)
    test = table(spark, min(TESTED_GROUPS, int(groups)), 1000, 1000)
    print(f"| {int(groups):,} groups of {int(rows):,} rows | Seconds | Test RMSE |\n|---|---|---|")

    start = time.perf_counter()
    model = CoppiceRegressor(featuresCols=NAMES, modelPer="store", silent=1, **TREES).fit(frame)
    seconds = time.perf_counter() - start
    loss = model.transform(test).selectExpr("sqrt(avg(pow(label - prediction, 2)))").first()[0]
    print(f"| Coppice, `model_per` | {seconds:.1f} | {loss:.4f} |")

    start = time.perf_counter()
    fitted = frame.groupBy("store").applyInPandas(fit_one, "store long, model string")
    texts = dict(fitted.collect())
    seconds = time.perf_counter() - start
    errors = [
        own["label"] - lightgbm.Booster(model_str=texts[store]).predict(own[NAMES].to_numpy())
        for store, own in test.toPandas().groupby("store")
    ]
    loss = numpy.sqrt(numpy.mean(numpy.square(errors)))
    print(f"| LightGBM {lightgbm.__version__} in `applyInPandas` | {seconds:.1f} | {loss:.4f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
