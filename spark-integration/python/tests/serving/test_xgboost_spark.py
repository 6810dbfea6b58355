"""Folders of the real xgboost.spark. Training outside Spark keeps its tracker from listening."""

import numpy
import pandas
import pytest
import xgboost
import xgboost.spark.core
from numpy.testing import assert_allclose
from xgboost.spark import SparkXGBClassifier, SparkXGBClassifierModel

import coppice.sklearn
from coppice.spark import CoppiceClassificationModel


@pytest.mark.parametrize("params", [{}, {"missing": 0.0, "base_margin_col": "start"}])
def test_a_saved_stage_scores_as_it_transforms(params, spark, tmp_path, monkeypatch):
    # A booster is cut into lines of 4 MiB; this small one is cut as a large one is.
    monkeypatch.setattr(xgboost.spark.core, "_MODEL_CHUNK_SIZE", 1000)
    table = pandas.DataFrame(numpy.random.default_rng(0).integers(-2, 3, (200, 3)) / 2)
    table.columns = ["a", "b", "start"]
    X = table[["a", "b"]]
    booster = xgboost.XGBClassifier(n_estimators=5, missing=params.get("missing", numpy.nan))
    booster.fit(X, (X.a == 0) | (X.b > 0))
    estimator = SparkXGBClassifier(
        features_col=["a", "b"], probability_col="p", pred_contrib_col="why", **params
    )
    theirs = estimator._copyValues(SparkXGBClassifierModel(booster))
    theirs.save(str(tmp_path / "stage"))

    frame = spark.createDataFrame(table)
    expected = theirs.transform(frame)
    scored = CoppiceClassificationModel.load(tmp_path / "stage").transform(frame)
    assert set(scored.columns) == set(expected.columns)
    shares = [row.p for row in expected.collect()]
    assert_allclose([row.p for row in scored.collect()], shares, atol=1e-6)
    offset = {"base_margin": table.start} if params else {}
    alone = coppice.sklearn.load(tmp_path / "stage")
    assert_allclose(alone.predict_proba(X, **offset), shares, atol=1e-6)
