import pickle

import numpy
import pandas
import pytest
from pyspark.ml.linalg import Vectors

from coppice.spark import BadInputError, CoppiceClassificationModel, CoppiceClassifier


@pytest.fixture(scope="module")
def rows(spark):
    noisy = "int(a + randn(5) * 0.3 > 0.5) as label"
    features = spark.range(0, 300, 1, 1).selectExpr("rand(1) as a", "rand(2) as b")
    return features.selectExpr("*", noisy)


@pytest.fixture(scope="module")
def model(rows):
    return CoppiceClassifier(featuresCols=["a", "b"], maxDepth=2).fit(rows)


def test_the_automatic_modes_choices_give_the_same_model_again(rows, model, tmp_path):
    model.save(str(tmp_path / "stage"))
    for stage in [model, model.copy(), CoppiceClassificationModel.load(tmp_path / "stage")]:
        assert stage.getNumRound() == len(model.history)
        assert stage.getEta() == model.getEta()
    again = CoppiceClassifier(
        featuresCols=["a", "b"], maxDepth=2, numRound=model.getNumRound(), eta=model.getEta()
    ).fit(rows)
    assert again.history == model.history


def test_a_refused_call_sets_nothing(rows):
    estimator = CoppiceClassifier(featuresCols=["a", "b"], eta=0.1)
    with pytest.raises(BadInputError):
        estimator.setParams(numRound=1, eta=5)
    assert estimator.getEta() == 0.1
    assert len(estimator.fit(rows).history) == 100


def test_relative_paths_follow_python(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model.saveCoppice("model.json")
    assert (tmp_path / "model.json").exists()
    assert CoppiceClassificationModel.load("model.json").history == model.history


def test_a_row_may_be_a_list_or_an_array(model):
    expected = model.predictProbability(Vectors.dense(0.9, 0.2))
    assert model.predictProbability([0.9, 0.2]) == expected
    assert model.predictProbability(numpy.array([0.9, 0.2])) == expected


def test_wrong_types_get_one_line(model):
    table = pandas.DataFrame({"a": [1], "b": [2], "label": [0]})
    for attempt, advice in [
        (lambda: CoppiceClassifier(xgb_model="model.json"), "load"),
        (lambda: CoppiceClassifier().fit(table), "createDataFrame"),
        (lambda: model.transform(table), "createDataFrame"),
        (lambda: model.predict({"a": 0.1}), "a list or an array"),
        (lambda: pickle.dumps(model), "saveCoppice"),
    ]:
        with pytest.raises(TypeError, match=advice):
            attempt()
