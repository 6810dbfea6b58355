import pytest

from coppice.spark import BadInputError, CoppiceClassifier


def test_a_registered_model_scores_as_transform_does(spark, churn):
    model = CoppiceClassifier(formula="churned ~ . - label", numRound=5).fit(churn)
    model.register(spark, "risk")
    churn.createOrReplaceTempView("customers")
    in_sql = spark.sql("SELECT risk(struct(*)) AS s FROM customers").select("s.*").collect()
    rows = model.transform(churn).collect()
    assert [row.probability for row in in_sql] == [list(row.probability) for row in rows]
    assert [row.predictedLabel for row in in_sql] == [row.predictedLabel for row in rows]
    with pytest.raises(BadInputError, match="no column 'age'"):
        spark.sql("SELECT risk(struct(plan)) FROM customers").collect()
