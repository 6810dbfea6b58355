"""Fits a stage, and scores with it in SQL. Run it in the repository's top folder."""

from pyspark.sql import SparkSession

import coppice
from coppice.spark import CoppiceClassifier

spark = SparkSession.builder.config("spark.jars", coppice.jar_path()).getOrCreate()
frame = spark.read.csv("examples/churn.csv", header=True, inferSchema=True)
classifier = CoppiceClassifier(formula="churned ~ . - customer", numRound=50, maxDepth=3)
model = classifier.fit(frame)

frame.createOrReplaceTempView("customers")
model.register(spark, "churn")
spark.sql("SELECT customer, churn(struct(*)).probability[1] AS risk FROM customers").show(3)
