"""CatBoost's models score here as they do there."""

import pickle
import subprocess
import sys

import catboost
import numpy
import pandas
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from coppice.sklearn import BadInputError, load
from coppice.spark import CoppiceClassificationModel

# Every length takes its own way through the hash.
WORDS = ["NA", " x", "grün", "nan", *[("w0r-d" * 40)[:n] for n in range(1, 199, 3)]]
CATEGORIES = ["word", "shop", "pair", "flag"]


def table(rows, seed):
    random = numpy.random.default_rng(seed)
    word, shop = random.integers(len(WORDS), size=rows), random.integers(-3, 9 + seed, size=rows)
    X = pandas.DataFrame(
        {
            "word": numpy.array(WORDS, object)[word],
            "x": numpy.where(random.random(rows) < 0.1, numpy.nan, random.normal(size=rows)),
            "shop": shop,
            "pair": random.choice(["p", "q"], rows),
            "z": random.integers(9, size=rows) / 10,
            "flag": random.random(rows) < 0.5,
        }
    )
    y = word % 3 * (X.x.fillna(1) > 0) + shop % 2 * (X.pair == "p") + X.z * X.flag
    return X, y + random.random(rows)


def trained(tmp_path, X, y, make=catboost.CatBoostRegressor, **params):
    categories = CATEGORIES if hasattr(X, "columns") else None
    settings = {"iterations": 25, "learning_rate": 0.4, "depth": 4, "one_hot_max_size": 2, **params}
    theirs = make(verbose=0, allow_writing_files=False, **settings)
    theirs.fit(X, y, cat_features=categories).save_model(str(tmp_path / "m.json"), "json")
    return theirs, pickle.loads(pickle.dumps(load(tmp_path / "m.json")))


@pytest.mark.parametrize(
    "params",
    [
        {"iterations": 200, "depth": 5},
        {"iterations": 200, "nan_mode": "Max", "loss_function": "Poisson", "learning_rate": 0.05},
        {"grow_policy": "Lossguide", "loss_function": "Quantile:alpha=0.8"},
        {
            "simple_ctr": ["Buckets:TargetBorderCount=3", "Counter"],
        },
        {"simple_ctr": ["BinarizedTargetMeanValue", "Borders:TargetBorderCount=3"]},
        {
            "one_hot_max_size": 255,
            "loss_function": "Tweedie:variance_power=1.3",
            "learning_rate": 0.1,
        },
    ],
)
def test_regressors(tmp_path, params):
    theirs, ours = trained(tmp_path, *table(3000, 0), **params)
    X = table(3000, 2)[0]
    X.loc[::9, "word"] = "unseen"
    assert_allclose(ours.predict(X), theirs.predict(X), 1e-6)
    margins = theirs.predict(X[:50], "RawFormulaVal")
    assert_allclose(ours.contributions(X[:50]).sum(axis=1), margins, atol=1e-9)


@pytest.mark.parametrize(
    "classes, params",
    [
        (["no", "yes"], {}),
        ([False, True], {}),
        ([7, 3, 5], {}),
        (["c", "a", "b"], {"grow_policy": "Depthwise"}),
        ([0, 1, 2], {"loss_function": "MultiClassOneVsAll"}),
    ],
)
def test_classifiers(tmp_path, classes, params):
    X, y = table(2000, 0)
    y = numpy.array(classes)[numpy.minimum(y / 1.2, len(classes) - 1).astype(int)]
    theirs, ours = trained(tmp_path, X, y, catboost.CatBoostClassifier, **params)
    X = table(500, 1)[0]
    assert_allclose(ours.predict_proba(X), theirs.predict_proba(X), atol=1e-6)
    assert_array_equal(ours.predict(X), theirs.predict(X).ravel())


def test_numbers_at_the_borders_their_contributions_and_an_export(tmp_path):
    X, y = table(2000, 0)
    X = X[["x", "z"]].to_numpy()
    theirs, ours = trained(tmp_path, X, y)
    borders = numpy.array(theirs.get_borders()[0][1:])
    near = numpy.outer(borders, 1 + numpy.array([-1e-7, -2e-8, 0, 2e-8, 6e-8, 1e-7])).ravel()
    rows = numpy.column_stack([near, numpy.resize(X[:, 1], len(near))])
    assert_allclose(ours.predict(rows), theirs.predict(rows), 1e-12)
    shap = theirs.get_feature_importance(catboost.Pool(X), "ShapValues")
    assert_allclose(ours.contributions(X), shap, atol=1e-8)
    ours.export(tmp_path / "x.json", "xgboost")
    assert_allclose(load(tmp_path / "x.json").predict(X), theirs.predict(X), 1e-5)


def test_the_command_and_spark_agree_and_what_cannot_work_is_refused(tmp_path, spark):
    X, y = table(1000, 0)
    theirs, ours = trained(tmp_path, X, (y > 1.5) * 1, catboost.CatBoostClassifier)
    shares = theirs.predict_proba(X)[:, 1]
    X.assign(label=(y > 1.5) * 1).to_csv(tmp_path / "rows.csv", index=False)
    for command in "predict --out scores.csv", "evaluate --report page.html":
        arguments = f"-m coppice {command} --model m.json --data rows.csv".split()
        subprocess.run([sys.executable, *arguments], cwd=tmp_path, check=True)
    assert_allclose(pandas.read_csv(tmp_path / "scores.csv").iloc[:, -1], shares, atol=1e-6)
    stage = CoppiceClassificationModel.load(tmp_path / "m.json")
    scored = stage.transform(spark.createDataFrame(X)).collect()
    assert_allclose([row.probability[1] for row in scored], shares, atol=1e-6)
    theirs.save_model(str(tmp_path / "m.cbm"))
    for attempt, text in [
        (lambda: load(tmp_path / "m.cbm"), "format='json'"),
        (lambda: ours.export(tmp_path / "m.onnx", "onnx"), "by their hashes"),
        (lambda: ours.refit(X, y > 1.5), "by their hashes"),
    ]:
        with pytest.raises(BadInputError, match=text):
            attempt()
