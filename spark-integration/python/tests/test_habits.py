import pickle

import numpy
import pandas
import pytest
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.linalg import Vectors
from pyspark.ml.tuning import ParamGridBuilder, TrainValidationSplit, TrainValidationSplitModel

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
    chosen = ["numRound", "eta", "subsample", "colsampleBynode", "extraTrees", "averageWith"]
    chosen += ["minChildSamples", "minChildWeight", "catPenalty", "colsampleBytree", "lambda"]
    settings = {name: model.getOrDefault(name) for name in chosen}
    again = CoppiceClassifier(featuresCols=["a", "b"], maxDepth=2, **settings).fit(rows)
    assert model.held_out["metrics"]["auc"] > model.held_out["constant"]["auc"]
    assert again.held_out is None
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


def test_the_peers_names_work_as_attributes_and_in_a_grid(rows, tmp_path):
    estimator = CoppiceClassifier(featuresCols=["a", "b"], evalDataset=rows, objective="binary")
    estimator.setNumIterations(3).setParams(n_jobs=-1, featuresShapCol="why")
    assert estimator.learning_rate == estimator.eta
    assert estimator.getMinDataInLeaf() == 1
    grid = ParamGridBuilder().addGrid(estimator.max_depth, [1, 2]).build()
    tuned = TrainValidationSplit(
        estimator=estimator, estimatorParamMaps=grid, evaluator=BinaryClassificationEvaluator()
    ).fit(rows)
    best = tuned.bestModel
    assert best.getOrDefault("max_depth") == best.getMaxDepth()
    assert best.get_feature_importances()["a"] == best.getFeatureImportances()[0] > 0
    assert len(best.training_summary.validation_objective_history["logloss"]) == 3
    slots = best.transform(rows.toDF("A", "B", "LABEL")).schema["why"].metadata["ml_attr"]["attrs"]
    assert [slot["name"] for slot in slots["numeric"]] == ["a", "b", "bias"]
    tuned.save(str(tmp_path / "tuned"))
    loaded = TrainValidationSplitModel.load(str(tmp_path / "tuned"))
    assert loaded.bestModel.history == best.history


def test_what_coppice_lacks_gets_a_hint(model):
    for settings, hint in [
        ({"isUnbalance": True}, "classWeight"),
        ({"device": "cuda"}, "GPU"),
        ({"categoricalSlotIndexes": [0]}, "categoricalCols"),
    ]:
        with pytest.raises(BadInputError, match=hint):
            CoppiceClassifier(**settings)
    with pytest.raises(AttributeError, match="export"):
        model.get_booster()
    assert not hasattr(model, "no_such_thing")
