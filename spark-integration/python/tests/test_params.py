import inspect

import pytest
from pyspark.ml.common import _java2py

from coppice.spark import (
    BadInputError,
    CoppiceClassifier,
    CoppiceLogit,
    CoppiceRanker,
    CoppiceRegressor,
)
from coppice.spark.mllib import GBTClassifier, GBTRegressor

ESTIMATORS = [
    CoppiceClassifier,
    CoppiceRegressor,
    CoppiceRanker,
    CoppiceLogit,
    GBTClassifier,
    GBTRegressor,
]


def assert_equals_java(spark, stage, java):
    assert [p.name for p in stage.params] == [p.name() for p in java.params()]
    for param in java.params():
        own, default = stage.getParam(param.name()), java.getDefault(param)
        assert stage.hasDefault(own) == default.isDefined(), own
        if default.isDefined():
            expected = own.typeConverter(_java2py(spark.sparkContext, default.get()))
            assert repr(stage._defaultParamMap[own]) == repr(expected), own
        assert hasattr(stage, "get" + own.name[0].upper() + own.name[1:])


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_params_and_defaults_are_javas(spark, estimator):
    stage = estimator()
    assert_equals_java(spark, stage, getattr(spark._jvm, estimator._java_name)())
    arguments = {name.rstrip("_") for name in inspect.signature(estimator).parameters}
    assert arguments == {param.name for param in stage.params} | {"others"}
    assert all(hasattr(stage, "set" + p.name[0].upper() + p.name[1:]) for p in stage.params)

    frame = spark.sql("select array(id) features, id % 2 label, 1 group from range(20)")
    rounds = "numRound" if stage.hasParam("numRound") else "maxIter"
    # PySpark lets go of a Java object when its wrapper goes, so the model needs a name.
    model = stage.setParams(**{rounds: 1}).fit(frame)
    blank = estimator._model()
    if stage.hasParam("numRound"):
        # A fit shows what it chose as the model's default.
        blank._setDefault(objective=model.getObjective())
    assert_equals_java(spark, blank, model._java_obj)


def test_the_generated_file_is_current(spark, root, monkeypatch):
    monkeypatch.syspath_prepend(root / "spark-integration/python")
    import write_params

    stored = (write_params.HERE / "coppice/spark/_params.py").read_text()
    if spark.version.startswith("3"):
        assert stored == write_params.source(spark), "run write_params.py"
    else:
        pytest.skip("the file is generated with Spark 3.5, which the jar is compiled against")


def test_xgboosts_arguments_are_accepted(spark):
    ranker = CoppiceRanker(
        features_col=["a", "b"],
        label_col="y",
        qid_col="query",
        pred_contrib_col="why",
        n_estimators=7,
        learning_rate=1,
        reg_lambda=2,
        random_state=2**40,
        num_workers=3,
        early_stopping_rounds=None,
        eval_metric=["ndcg@3", "map"],
        monotone_constraints={'a,"b': -1},
        device="cpu",
        use_gpu=False,
        enable_sparse_data_optim=True,
        repartition_random_shuffle=True,
    )
    assert {param.name: value for param, value in ranker._paramMap.items()} == {
        "featuresCols": ["a", "b"],
        "labelCol": "y",
        "groupCol": "query",
        "contribPredictionCol": "why",
        "numRound": 7,
        "eta": 1.0,
        "lambda": 2.0,
        "seed": 2**40,
        "partitions": 3,
        "evalMetric": '["ndcg@3","map"]',
        "monotoneConstraints": '["a,""b":-1]',
    }
    assert CoppiceRegressor(lambda_=3).getOrDefault("lambda") == ranker.setLambda(3).getLambda()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"max_dept": 3}, "did you mean 'max_depth'"),
        ({"eta": 7}, "eta is '?7"),
        ({"eta": 0.1, "learning_rate": 0.2}, "given twice"),
    ],
)
def test_a_bad_argument_is_refused_at_once(spark, arguments, cause):
    with pytest.raises(BadInputError, match=cause):
        CoppiceClassifier(**arguments)
