import os
import sys
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

import coppice

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["PYSPARK_PYTHON"] = sys.executable
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
os.environ.pop("SPARK_HOME", None)

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def spark():
    settings = {
        "spark.jars": coppice.jar_path(),
        "spark.driver.host": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "2",
    }
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def churn(spark):
    table = spark.read.csv(str(ROOT / "examples/churn.csv"), header=True, inferSchema=True)
    return table.drop("customer").selectExpr("*", "double(churned = 'yes') as label").cache()
