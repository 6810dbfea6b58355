"""The Python half of a test of the R package: scores R's pipeline, and saves one for R."""

import sys

from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import SparkSession

import coppice
from coppice.spark import CoppiceClassifier

file, folder = sys.argv[1:]
builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
builder.config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1")
spark = builder.config("spark.jars", coppice.jar_path()).getOrCreate()
rows = spark.read.csv(file, header=True, inferSchema=True)
for row in PipelineModel.load(folder + "/from-r").transform(rows).head(5):
    print(float(row.probability[1]).hex())
stage = CoppiceClassifier(formula="churned ~ . - customer", numRound=9, subsample=0.7, seed=3)
Pipeline(stages=[stage]).fit(rows).save(folder + "/from-python")
