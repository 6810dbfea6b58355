"""What needs a Python process of its own."""

import os
import subprocess
import sys

import pyspark

NO_JAR = """
from pyspark.sql import SparkSession
from coppice.spark import CoppiceClassifier, CoppiceLogitModel

def attempt(action):
    try:
        action()
    except RuntimeError as error:
        print(error)

attempt(CoppiceClassifier)
SparkSession.builder.master("local").config("spark.ui.enabled", "false").getOrCreate()
attempt(CoppiceClassifier)
attempt(lambda: CoppiceLogitModel.load("anywhere"))
"""


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_a_missing_session_or_jar_is_explained():
    first, *others = python("-c", NO_JAR).stdout.splitlines()
    assert "no SparkSession" in first and "coppice.jar_path()" in first
    assert len(others) == 2 and all("lacks Coppice's jar" in line for line in others)


def test_spark_connect_needs_spark_4():
    """PySpark sets this variable when a session is remote."""
    code = "from coppice.spark import CoppiceRegressor; print(CoppiceRegressor(eta=1).getEta())"
    done = python("-c", code, SPARK_CONNECT_MODE_ENABLED="1")
    if pyspark.__version__.startswith("3."):
        assert "needs Spark 4 for Spark Connect" in done.stderr.splitlines()[-1]
    else:
        assert done.stdout == "1.0\n"


def test_the_command_runs_on_threads_and_on_pysparks_jars(root, tmp_path):
    command = os.path.join(os.path.dirname(sys.executable), "coppice")
    train = [command, "train", "--data", root / "examples/churn.csv", "--num-round", "3"]
    for name, more in {"a": [], "b": ["--master", "local[2]", "--execution=distributed"]}.items():
        subprocess.run([*train, "--label=churned", "--model", tmp_path / name, *more], check=True)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    refused = subprocess.run([*train, "--model", tmp_path / "c"], capture_output=True, text=True)
    assert (refused.returncode, len(refused.stderr.splitlines())) == (2, 1)


def test_the_short_example_runs(root, monkeypatch):
    monkeypatch.chdir(root)
    done = python("examples/churn_pyspark.py")
    assert "risk|" in done.stdout, done.stderr
