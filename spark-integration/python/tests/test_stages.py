import json
import math
import traceback

import pandas
import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel, Transformer
from pyspark.ml.classification import OneVsRest
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder, TrainValidationSplit
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable

from coppice.spark import (
    BadInputError,
    CoppiceClassificationModel,
    CoppiceClassifier,
    CoppiceLogit,
    CoppiceLogitModel,
    CoppiceRanker,
    CoppiceRegressor,
)

FEATURES = ["age", "plan", "monthly_fee", "support_calls", "months"]


class Unchanged(Transformer, DefaultParamsReadable, DefaultParamsWritable):
    def _transform(self, dataset):
        return dataset


def column(frame, name):
    return [row[0] for row in frame.select(name).collect()]


@pytest.fixture(scope="module")
def model(churn):
    classifier = CoppiceClassifier(formula="churned ~ . - label", numRound=5, evalDataset=churn)
    return classifier.fit(churn)


def test_a_model_has_plain_values(model, churn):
    assert (model.classes, model.getLabelCol()) == (["no", "yes"], "churned")
    assert set(column(model.transform(churn), "predictedLabel")) == {"no", "yes"}
    history = pandas.DataFrame(model.history).set_index("round")
    assert list(history.index) == [1, 2, 3, 4, 5]
    assert history["valid-logloss"].is_monotonic_decreasing
    gains = pandas.Series(model.importances())
    assert list(gains.index) == model.getFeaturesCols()
    assert list(gains / gains.sum()) == pytest.approx(model.featureImportances.toArray())
    assert model.importances("weight")["months"].is_integer()


def test_the_report_and_every_export_are_one_call(model, churn, tmp_path):
    model.report(churn, tmp_path / "r.html")
    assert "Confusion matrix" in (tmp_path / "r.html").read_text()
    for name, mark in {"xgboost": b"learner", "pmml": b"<PMML", "onnx": b"ai.onnx.ml"}.items():
        assert all(isinstance(line, str) for line in model.export(tmp_path / name, name))
        assert mark in (tmp_path / name).read_bytes()
    model.saveCoppice(tmp_path / "m.json")
    loaded = CoppiceClassificationModel.load(tmp_path / "m.json")
    scores = column(model.transform(churn), "probability")
    assert column(loaded.transform(churn), "probability") == scores


def test_a_models_params_take_effect_at_once_and_a_copy_has_its_own(spark):
    frame = spark.sql("select array(id) features, id label from range(100)")
    whole = CoppiceRegressor(numRound=4).fit(frame)
    short = whole.copy({whole.treeLimit: 1})
    row = Vectors.dense(99)
    assert short.predict(row) < whole.predict(row)
    assert whole.setTreeLimit(1).predict(row) == short.predict(row)
    whole.clear(whole.treeLimit)
    more = CoppiceRegressor(numRound=2, xgb_model=whole).fit(frame)
    assert more.predict(row) == CoppiceRegressor(numRound=6).fit(frame).predict(row)


def test_a_ranker_orders_each_group(spark):
    frame = spark.sql("select array(id % 4) features, id % 4 label, id div 4 q from range(200)")
    ranker = CoppiceRanker(groupCol="q", numRound=5).fit(frame)
    scores = [ranker.predict(Vectors.dense(grade)) for grade in range(4)]
    assert scores == sorted(set(scores))


def test_logit_has_a_summary_and_takes_bounds(churn, tmp_path):
    bounds = Matrices.dense(1, 2, [0, -math.inf])
    logit = CoppiceLogit(formula="churned ~ months + support_calls")
    logit.setLowerBoundsOnCoefficients(bounds).fit(churn).save(str(tmp_path / "m"))
    loaded = CoppiceLogitModel.load(tmp_path / "m")
    table = pandas.DataFrame(loaded.summary.coefficients)
    assert list(table.columns) == ["(Intercept)", "months", "support_calls"]
    assert list(table.loc[0]) == [loaded.interceptVector[0], 0, loaded.coefficientMatrix[0, 1]]
    assert loaded.summary.converged and loaded.summary.objectiveHistory[-1] < math.log(2)
    assert loaded.getLowerBoundsOnCoefficients() == bounds


@pytest.mark.parametrize("validator", [CrossValidator, TrainValidationSplit])
def test_validators_choose_save_and_load(churn, tmp_path, validator):
    stage = CoppiceClassifier(featuresCols=FEATURES, maxDepth=2)
    grid = ParamGridBuilder().addGrid(stage.numRound, [1, 15]).baseOn({stage.lambda_: 2}).build()
    tuned = validator(
        estimator=Pipeline(stages=[stage]),
        estimatorParamMaps=grid,
        evaluator=BinaryClassificationEvaluator(),
        parallelism=2,
    ).fit(churn)
    tuned.save(str(tmp_path / "tuned"))
    again = type(tuned).load(str(tmp_path / "tuned"))
    best = again.bestModel.stages[0]
    assert (type(best), best.getNumRound(), best.getLambda()) == (CoppiceClassificationModel, 15, 2)
    assert [sorted(values.values()) for values in again.getEstimatorParamMaps()] == [
        [1, 2],
        [2, 15],
    ]
    expected = column(tuned.transform(churn), "probability")
    assert column(again.transform(churn), "probability") == expected


def test_fit_multiple_leaves_the_estimator_alone(churn):
    stage = CoppiceClassifier(featuresCols=FEATURES, numRound=1)
    fits = dict(stage.fitMultiple(churn, [{stage.numRound: 2}, {stage.numRound: 3}]))
    assert [len(fits[index].history) for index in range(2)] == [2, 3]
    assert len(stage.fit(churn).history) == 1


def test_one_vs_rest_and_a_python_stage_work_in_a_pipeline(spark, tmp_path):
    frame = spark.sql("select id % 3 x, double(id % 3) label, 2.0d w from range(90)")
    each = OneVsRest(classifier=CoppiceClassifier(numRound=3), weightCol="w")
    assembler = VectorAssembler(inputCols=["x"], outputCol="features")
    stages = [Unchanged(), assembler, CoppiceRegressor(numRound=2, predictionCol="guess"), each]
    Pipeline(stages=stages).fit(frame).save(str(tmp_path / "p"))
    loaded = PipelineModel.load(str(tmp_path / "p"))
    assert loaded.stages[3].models[0].getWeightCol() == "w"
    assert column(loaded.transform(frame), "prediction") == column(frame, "label")


def test_java_loads_what_python_saved_and_the_reverse(spark, churn, model, tmp_path):
    jvm = spark._jvm
    PipelineModel([model]).save(str(tmp_path / "python"))
    java = jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "python")).stages()[0]
    assert list(java.classes()) == model.classes
    jvm.coppice.spark.CoppiceRegressor({"max_depth": 2}).save(str(tmp_path / "java"))
    (part,) = (tmp_path / "java/metadata").glob("part-*")
    metadata = json.loads(part.read_text())
    metadata["defaultParamMap"]["maxBin"] = 64
    part.write_text(json.dumps(metadata))
    part.with_name(f".{part.name}.crc").unlink()
    loaded = CoppiceRegressor.load(tmp_path / "java")
    assert (loaded.uid, loaded.getMaxDepth(), loaded.getMaxBin()) == (metadata["uid"], 2, 64)
    assert not loaded.isSet("maxBin")


def test_a_mistake_is_one_line_wherever_it_surfaces(spark, churn, model, tmp_path):
    strange = churn.replace("gold", "tin")
    labels = spark.sql("select array(id) features, if(id = 5, null, id) label from range(9)")
    mistakes = {
        "no column 'monts'": lambda: CoppiceClassifier(featuresCols=["monts"]).fit(churn),
        "label": lambda: CoppiceRegressor(execution="distributed").fit(labels),
        "maxDepth": lambda: CoppiceClassifier().setMaxDepth(-1).fit(churn),
        "'tin'": lambda: model.transform(strange, {model.handleInvalid: "error"}).collect(),
        "nowhere": lambda: CoppiceClassificationModel.load(tmp_path / "nowhere"),
        "one of coppice, xgboost": lambda: model.export(tmp_path / "m", "csv"),
    }
    for cause, mistake in mistakes.items():
        with pytest.raises(BadInputError, match=cause) as raised:
            mistake()
        assert isinstance(raised.value, IllegalArgumentException)
        assert "\n" not in str(raised.value)
        assert "\tat " not in "".join(traceback.format_exception(raised.value))


def test_a_callback_follows_and_ends_a_fit_with_a_loss_of_ones_own(churn, tmp_path):
    seen = []
    stage = CoppiceRegressor(featuresCols=["months", "plan"], numRound=50, execution="distributed")
    stage.setLoss("if(margin < label, 3, 1) * (margin - label)^2").save(str(tmp_path / "stage"))
    model = stage.setCallbacks([seen.append, lambda done: done["round"] == 3]).fit(churn)
    assert seen == model.history and list(seen[2]) == ["round", "train-loss"]
    loaded = CoppiceRegressor.load(tmp_path / "stage").setNumRound(3).setExecution("single")
    assert loaded.fit(churn).history == seen
    with pytest.raises(ZeroDivisionError):
        stage.setCallbacks([lambda done: 1 / 0]).fit(churn)
    with pytest.raises(TypeError, match="give the loss as arithmetic"):
        CoppiceRegressor(customObj=lambda y, margins: (margins - y, 1))
