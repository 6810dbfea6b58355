import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import LogisticRegression
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder

from coppice.spark import (
    BadInputError,
    CoppiceClassificationModel,
    CoppiceClassifier,
    CoppiceLogit,
    CoppiceRanker,
    CoppiceRegressor,
)
from coppice.spark.mllib import GBTClassifier, GBTRegressor

COLUMNS = ["months", "support_calls"]


@pytest.fixture(scope="module")
def vectors(churn):
    rows = churn.dropna(subset=COLUMNS).selectExpr("*", "months % 20 as group")
    return VectorAssembler(inputCols=COLUMNS, outputCol="features").transform(rows).cache()


@pytest.mark.parametrize(
    "make",
    [
        lambda: CoppiceClassifier(n_estimators=3, seed=2**40, eval_metric=["auc", "error"]),
        lambda: CoppiceRegressor(numRound=3, execution="distributed", seed=1, missing=-1),
        lambda: CoppiceRanker(numRound=3, featuresCols=COLUMNS),
        lambda: CoppiceLogit(upperBoundsOnCoefficients=Matrices.dense(1, 2, [0, float("inf")])),
        lambda: GBTClassifier(maxIter=3),
        lambda: GBTRegressor(maxIter=3),
    ],
)
def test_each_stage_fits_transforms_saves_and_loads(make, vectors, tmp_path):
    estimator = make()
    estimator.save(str(tmp_path / "estimator"))
    assert type(estimator).load(tmp_path / "estimator")._paramMap == estimator._paramMap
    model = estimator.fit(vectors)
    rows = model.transform(vectors).head(50)
    assert len({row.prediction for row in rows}) > 1
    model.save(str(tmp_path / "model"))
    loaded = type(model).load(tmp_path / "model")
    assert loaded.transform(vectors).head(50) == rows
    assert loaded.predict(rows[0].features) == rows[0].prediction
    assert list(loaded.importances()) == COLUMNS and loaded.numFeatures == 2
    assert loaded.history == model.history != []


def test_the_model_is_the_command_lines_and_tells_all(spark, churn, root, tmp_path):
    stage = CoppiceClassifier(formula="churned ~ . - label", effort="quick")
    model = stage.fit(churn)
    model.saveCoppice(tmp_path / "remote.json")
    command = [os.path.join(os.path.dirname(sys.executable), "coppice"), "train", "--effort=quick"]
    command += ["--label=churned", "--ignore=customer", "--data", root / "examples/churn.csv"]
    subprocess.run([*command, "--model", tmp_path / "local.json"], check=True)
    assert (tmp_path / "remote.json").read_bytes() == (tmp_path / "local.json").read_bytes()
    assert model.getNumRound() == len(model.history) and model.getEta() < stage.getEta()
    assert model.classes == ["no", "yes"] and model.getLabelCol() == "churned"
    assert model.held_out["metrics"]["auc"] > 0.7
    assert model.featureImportances.toArray().sum() == pytest.approx(1)
    model.export(tmp_path / "model.pmml", "pmml")
    model.report(churn, tmp_path / "report.html")
    assert "<PMML" in (tmp_path / "model.pmml").read_text()
    assert "support_calls" in (tmp_path / "report.html").read_text()
    assert model.evaluate(churn, by="plan")["gold"]["auc"] > 0.6
    assert not model.drift(churn, report=tmp_path / "drift.html")["moved"]
    assert "support_calls" in (tmp_path / "drift.html").read_text()

    scores = [row.probability[1] for row in model.transform(churn).head(20)]
    from_file = CoppiceClassificationModel.load(tmp_path / "local.json")
    assert [row.probability[1] for row in from_file.transform(churn).head(20)] == scores
    model.register(spark, "risk")
    in_sql = churn.selectExpr("risk(struct(*)).probability[1]").head(20)
    assert [row[0] for row in in_sql] == scores


def test_a_pipeline_is_tuned_saved_and_loaded(churn, tmp_path):
    assembler = VectorAssembler(inputCols=COLUMNS, outputCol="features", handleInvalid="keep")
    stage = CoppiceClassifier()
    grid = ParamGridBuilder().addGrid(stage.n_estimators, [0, 3]).build()
    tuned = CrossValidator(
        estimator=Pipeline(stages=[assembler, stage]),
        estimatorParamMaps=grid,
        evaluator=BinaryClassificationEvaluator(),
        numFolds=2,
    ).fit(churn)
    assert tuned.avgMetrics[0] == 0.5 < tuned.avgMetrics[1]
    tuned.save(str(tmp_path / "tuned"))
    loaded = CrossValidatorModel.load(str(tmp_path / "tuned"))
    assert isinstance(loaded.bestModel, PipelineModel)
    assert loaded.bestModel.stages[1].getNumRound() == 3
    scores = [own.transform(churn).select("probability").head(9) for own in (loaded, tuned)]
    assert scores[0] == scores[1]


def test_the_methods_of_mllib_and_logit_answer(vectors):
    trees = GBTRegressor(maxIter=2).fit(vectors)
    assert trees.treeWeights == [1, 0.1] and trees.getNumTrees == 2
    assert trees.toDebugString.count("Predict") * 2 - 2 == trees.totalNumNodes
    assert len(trees.predictLeaf(Vectors.dense(1, float("nan")))) == 2
    first, second = trees.evaluateEachIteration(vectors, "squared")
    assert second < first
    with pytest.raises(RuntimeError, match="toDebugString"):
        assert trees.trees
    ours, sparks = CoppiceLogit().fit(vectors), LogisticRegression().fit(vectors)
    assert ours.summary.converged
    assert ours.coefficientMatrix.values == pytest.approx(sparks.coefficients.values, rel=1e-3)
    assert ours.interceptVector[0] == ours.summary.coefficients["(Intercept)"][0]


def test_warnings_come_back_and_mistakes_are_one_line(churn):
    with pytest.warns(UserWarning, match="no effect"):
        stage = CoppiceClassifier(formula="churned ~ .", numRound=1, force_repartition=True)
    with pytest.warns(UserWarning, match="'label'"):
        stage.fit(churn)
    model = CoppiceClassifier(featuresCols=["plan"], numRound=1, handleInvalid="error").fit(churn)
    for attempt, text in [
        (lambda: stage.copy().setEvalDataset(churn.drop("plan")).fit(churn), "lacks .*'plan'"),
        (lambda: CoppiceClassifier(callbacks=[print]), "cannot run over"),
        (lambda: CoppiceClassifier(max_dpth=2), "unknown parameter"),
        (lambda: stage.copy().setMaxDepth(-1).fit(churn), "^maxDepth is '-1'"),
        (lambda: stage.copy().setFormula("churnd ~ .").fit(churn), "churnd"),
        (lambda: model.transform(churn.selectExpr("'tin' as plan")).head(), "unseen category"),
        (lambda: model.importances("size"), "must be one of"),
        (lambda: model.saveCoppice("s3a://bucket/model.json"), "on this machine"),
    ]:
        with pytest.raises(BadInputError, match=text) as caught:
            attempt()
        assert "\n" not in str(caught.value).strip()


def test_a_model_comes_back_from_the_servers_own_disk(spark, vectors):
    first = CoppiceRegressor(numRound=2).fit(vectors)
    rows = first.transform(vectors).head(5)
    assert spark.client._delete_ml_cache([first._java_obj.ref_id], evict_only=True)
    assert first.transform(vectors).head(5) == rows


@pytest.mark.parametrize("way", ["tag", "all"])
def test_an_interrupt_ends_a_fit(spark, vectors, way):
    def fit():
        spark.addTag("mine")
        return CoppiceRegressor(numRound=1_000_000).fit(vectors)

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(fit)
        while not wait([running], timeout=2).done:
            spark.interruptTag("mine") if way == "tag" else spark.interruptAll()
    assert "OPERATION_CANCELED" in str(running.exception())


def test_a_fit_validates_continues_and_takes_a_loss(churn):
    stage = CoppiceClassifier(
        formula="label ~ . - churned", numRound=2, loss="softplus(margin) - label * margin"
    )
    first = stage.fit(churn)
    held = churn.where("months > 30")
    second = stage.copy().setInitialModel(first).setEvalDataset(held).fit(churn)
    assert second.history[:2] == first.history
    assert second.history[3]["valid-loss"] == pytest.approx(second.evaluate(held)["logloss"])
    assert (
        second.history[3]["train-loss"] == stage.setNumRound(4).fit(churn).history[3]["train-loss"]
    )
    assert list(second.importances()) == list(first.importances())
