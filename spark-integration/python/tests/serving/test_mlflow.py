"""The real MLflow, on a local store."""

import json
import os
import subprocess
import sys
from pathlib import Path

import mlflow
import numpy
import pytest
from numpy.testing import assert_array_equal
from pyspark.ml import Pipeline
from pyspark.ml.feature import SQLTransformer
from pyspark.sql.functions import struct
from sklearn.compose import make_column_transformer
from sklearn.pipeline import make_pipeline

import coppice.mlflow
import coppice.spark
from coppice.sklearn import CoppiceClassifier, CoppiceRegressor

# Neither PySpark nor an installed Coppice can be imported here.
ELSEWHERE = """
import json, sys
sys.modules["pyspark"] = None
import mlflow.pyfunc, pandas
for name in [name for name in sys.modules if name.startswith("coppice")]:
    del sys.modules[name]
model = mlflow.pyfunc.load_model(sys.argv[1])
assert "/code/" in sys.modules["coppice"].__file__
rows = pandas.read_csv(sys.argv[2], float_precision="round_trip")
print(json.dumps([model.predict(rows).tolist(), model.predict(rows.dropna()[:1]).tolist()]))
"""


@pytest.fixture(scope="module", autouse=True)
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mlflow")
    mlflow.set_tracking_uri(f"sqlite:///{folder}/runs.db")
    mlflow.set_experiment(experiment_id=mlflow.create_experiment("tests", str(folder)))


@pytest.fixture(scope="module")
def stage(churn):
    return coppice.spark.CoppiceClassifier(formula="churned ~ . - label", numRound=5).fit(churn)


def test_a_logged_stage_scores_in_a_process_without_spark(stage, churn, root):
    with mlflow.start_run():
        info = coppice.mlflow.log_model(stage, predict_method="predict_proba")
    assert info.signature.inputs.input_names() == stage.getFeaturesCols()
    folder = mlflow.artifacts.download_artifacts(info.model_uri)
    with open(f"{folder}/requirements.txt") as listing:
        needed = listing.read()
    assert "jpype1==" in needed and "coppice" not in needed and "spark" not in needed
    command = [sys.executable, "-c", ELSEWHERE, folder, root / "examples/churn.csv"]
    batch, single = json.loads(subprocess.check_output(command))
    assert_array_equal(batch, [row.probability for row in stage.transform(churn).collect()])
    assert single[0] in batch


def test_the_example_serves_what_it_fitted(root, tmp_path):
    (tmp_path / "examples").symlink_to(root / "examples")
    own_store = {k: v for k, v in os.environ.items() if k != "MLFLOW_EXPERIMENT_ID"}
    own_store["MLFLOW_TRACKING_URI"] = f"sqlite:///{tmp_path}/runs.db"
    command = [sys.executable, "examples/churn_sklearn.py"]
    lines = subprocess.check_output(command, cwd=tmp_path, env=own_store, text=True).splitlines()
    assert lines[:3] == lines[3:6] and lines[6].startswith("Stopped after round")
    assert (tmp_path / "churn.json").exists()


def test_spark_udf_gives_the_classes(spark, stage, churn, tmp_path):
    coppice.mlflow.save_model(stage, tmp_path / "model")
    predict = mlflow.pyfunc.spark_udf(spark, str(tmp_path / "model"))
    rows = stage.transform(churn.withColumn("served", predict(struct(*churn.columns)))).collect()
    assert [row.served for row in rows] == [row.predictedLabel for row in rows]


def test_an_estimator_comes_back_with_its_types(habits, tmp_path):
    X, y = habits
    model = CoppiceClassifier(n_estimators=3).fit(X, (y > 9).astype(int).astype(str))
    coppice.mlflow.save_model(model, tmp_path / "a")
    assert_array_equal(coppice.mlflow.load_model(str(tmp_path / "a")).classes_, ["0", "1"])
    assert_array_equal(mlflow.pyfunc.load_model(tmp_path / "a").predict(X), model.predict(X))
    numbers = numpy.arange(60.0).reshape(30, 2)
    model = CoppiceRegressor(n_estimators=3).fit(numbers, numbers[:, 0])
    coppice.mlflow.save_model(model, tmp_path / "b", input_example=numbers[:2])
    served = mlflow.pyfunc.load_model(tmp_path / "b")
    assert_array_equal(served.predict(numbers), model.predict(numbers))


def test_the_spark_flavour_says_how_to_supply_the_jar(stage, churn, tmp_path):
    pipeline = Pipeline(stages=[SQLTransformer(statement="SELECT * FROM __THIS__"), stage])
    with pytest.raises(TypeError, match="mlflow.spark"):
        coppice.mlflow.save_model(pipeline.fit(churn), tmp_path / "whole")
    mlflow.spark.save_model(stage, str(tmp_path / "model"), pip_requirements=[])
    loaded = mlflow.spark.load_model(str(tmp_path / "model"))
    assert loaded.transform(churn).head() == stage.transform(churn).head()
    code = "import mlflow.pyfunc, sys; mlflow.pyfunc.load_model(sys.argv[1])"
    command = [sys.executable, "-c", code, tmp_path / "model"]
    failure = subprocess.run(command, capture_output=True, text=True).stderr
    assert "config('spark.jars', coppice.jar_path())" in failure


def test_the_options_mean_what_they_do_in_mlflows_own_flavours(habits, tmp_path):
    model = CoppiceRegressor(n_estimators=1).fit(*habits)
    (tmp_path / "more.txt").write_text("# A comment\npolars\n")
    unset = dict.fromkeys(["code_paths", "conda_env", "pip_requirements", "input_example"])
    with mlflow.start_run():
        info = coppice.mlflow.log_model(
            model,
            artifact_path="named",
            extra_pip_requirements=str(tmp_path / "more.txt"),
            signature=False,
            **unset,
        )
    assert info.name == "named" and info.signature is None
    folder = Path(mlflow.artifacts.download_artifacts(info.model_uri))
    needed = (folder / "requirements.txt").read_text()
    assert "polars" in needed and "jpype1==" in needed


def test_a_pipeline_of_scikit_learn_carries_coppice_too(customers, root, tmp_path):
    X, y = customers
    keep = make_column_transformer(("passthrough", ["months", "support_calls"]))
    pipeline = make_pipeline(keep, CoppiceClassifier(n_estimators=3)).fit(X, y)
    coppice.mlflow.save_model(pipeline, tmp_path, predict_method="predict_proba")
    assert "coppice" not in (tmp_path / "requirements.txt").read_text()
    assert_array_equal(coppice.mlflow.load_model(str(tmp_path)).predict(X), pipeline.predict(X))
    command = [sys.executable, "-c", ELSEWHERE, tmp_path, root / "examples/churn.csv"]
    assert_array_equal(json.loads(subprocess.check_output(command))[0], pipeline.predict_proba(X))
