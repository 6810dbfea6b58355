"""One script runs on a peer and on its stand-in, and the results have the same form and meaning."""

import pickle

import lightgbm
import numpy
import optuna
import optuna_integration
import pandas
import pytest
import xgboost
from numpy.testing import assert_allclose, assert_array_equal
from sklearn import metrics
from sklearn.model_selection import GridSearchCV

import coppice.lightgbm
import coppice.xgboost


def table(rows, seed, kind):
    """Few values, so that every library has the same thresholds to choose from."""
    random = numpy.random.default_rng(seed)
    X = pandas.DataFrame(random.integers(9, size=(rows, 4)), columns=list("abcd"))
    y = X.a + X.b * (X.c > 4) + random.gamma(2, 1, rows)
    return X, {"number": y, "binary": (y > 8) * 1, "classes": numpy.digitize(y, [6, 10])}[kind]


def squared(y, margins):
    return margins - y, numpy.ones(len(y))


def flat(results):
    return {(rows, name): own for rows, named in results.items() for name, own in named.items()}


@pytest.mark.parametrize(
    "kind, params, more, tolerance",
    [
        ("number", {}, ["l1", "mape", "huber", lambda y, p: ("worst", max(y - p), False)], 0.01),
        ("number", {"objective": squared, "metric": "rmse", "min_data_in_leaf": 50}, None, 0.01),
        ("number", {"objective": "quantile", "alpha": 0.8}, None, 0.2),
        ("number", {"objective": "poisson"}, None, 0.2),
        (
            "binary",
            {"class_weight": "balanced", "max_depth": 3},
            ["auc", "average_precision"],
            0.01,
        ),
        ("binary", {"is_unbalance": True, "metric": "None"}, "binary_error", 0.2),
        ("classes", {"num_leaves": 7, "reg_lambda": 9}, None, 0.01),
        ("number", {"interaction_constraints": [[1, 2]], "bagging_freq": 1}, None, 0.01),
        ("number", {"boosting_type": "goss", "boost_from_average": False}, None, 0.01),
    ],
)
def test_a_script_of_lightgbm(kind, params, more, tolerance):
    (X, y), held = table(2000, 0, kind), table(1000, 1, kind)

    def script(library):
        make = library.LGBMRegressor if kind == "number" else library.LGBMClassifier
        stop = library.early_stopping(10, first_metric_only=True)
        return make(n_estimators=60, verbose=-1, **params).fit(
            X, y, eval_set=[(X, y), held], eval_metric=more, callbacks=[stop]
        )

    theirs, ours = script(lightgbm), pickle.loads(pickle.dumps(script(coppice.lightgbm)))
    assert list(flat(ours.evals_result_)) == list(flat(theirs.evals_result_))
    for key, curve in flat(theirs.evals_result_).items():
        assert flat(ours.evals_result_)[key][9] == pytest.approx(curve[9], rel=tolerance)
        assert (
            flat(ours.evals_result_)[key][ours.best_iteration_ - 1] == flat(ours.best_score_)[key]
        )
    assert ours.n_estimators_ == ours.best_iteration_ and ours.feature_name_ == theirs.feature_name_
    for options in [{}, {"pred_contrib": True}, {"pred_leaf": True, "num_iteration": 2}]:
        assert ours.predict(X, **options).shape == theirs.predict(X, **options).shape
    assert ours.predict(X, pred_leaf=True).max() < ours.num_leaves
    parts = [ours.predict(X, True, 0, 3), ours.predict(X, raw_score=True, start_iteration=3)]
    assert_allclose(sum(parts), ours.predict(X, raw_score=True), atol=1e-12)
    if tolerance < 0.1:
        method = "predict" if kind == "number" else "predict_proba"
        early = [getattr(own, method)(X, num_iteration=3) for own in (ours, theirs)]
        assert_allclose(*early, atol=0.02)


@pytest.mark.parametrize(
    "kind, params",
    [
        ("number", {"eval_metric": metrics.mean_absolute_error}),
        ("number", {"objective": squared, "base_score": 0.5}),
        ("binary", {"eval_metric": ["auc", "logloss"], "importance_type": "total_gain"}),
        ("classes", {}),
    ],
)
def test_a_script_of_xgboost(kind, params, tmp_path, capsys):
    (X, y), held = table(2000, 0, kind), table(1000, 1, kind)

    def script(library):
        make = library.XGBRegressor if kind == "number" else library.XGBClassifier
        model = make(max_depth=3, early_stopping_rounds=5, **params)
        return model.fit(X, y, eval_set=[(X, y), held], verbose=10)

    theirs, ours = script(xgboost), pickle.loads(pickle.dumps(script(coppice.xgboost)))
    assert capsys.readouterr().out.count("[10]\tvalidation_0-") == 2
    assert list(flat(ours.evals_result())) == list(flat(theirs.evals_result()))
    assert ours.best_score == pytest.approx(theirs.best_score, rel=0.03)
    assert ours.get_booster().num_boosted_rounds() == ours.best_iteration + 6
    assert_allclose(ours.feature_importances_, theirs.feature_importances_, atol=0.1)
    for rounds in (0, 2), (2, 4):
        options = {"output_margin": True, "iteration_range": rounds}
        assert_allclose(ours.predict(X, **options), theirs.predict(X, **options), atol=0.05)
    for model in ours, theirs:
        model.save_model(tmp_path / "model.json")
        loaded = type(ours)()
        loaded.load_model(tmp_path / "model.json")
        assert_allclose(loaded.predict(X), model.predict(X), rtol=1e-5)


def test_rankers_take_each_librarys_groups_and_weights():
    X, y = table(600, 0, "classes")
    sizes = [30] * 20
    fit = coppice.lightgbm.LGBMRanker(n_estimators=9).fit
    ours = fit(X, y, group=sizes, eval_set=[(X, y)], eval_group=[sizes], eval_at=[3])
    true = metrics.ndcg_score((2.0**y - 1).reshape(20, 30), ours.predict(X).reshape(20, 30), k=3)
    assert ours.best_score_["training"]["ndcg@3"] == pytest.approx(true, abs=0.02)
    ranker = coppice.xgboost.XGBRanker(n_estimators=3)
    first = ranker.fit(X, y, group=sizes, sample_weight=[1] * 10 + [0] * 10).predict(X)
    assert_array_equal(first, ranker.fit(X[:300], y[:300], group=sizes[:10]).predict(X))


def test_optuna_prunes_and_scikit_learn_searches():
    (X, y), held = table(500, 0, "binary"), table(500, 1, "binary")

    def of_lightgbm(trial):
        prune = optuna_integration.LightGBMPruningCallback(trial, "binary_logloss")
        coppice.lightgbm.LGBMClassifier().fit(X, y, eval_set=held, callbacks=[prune])

    def of_xgboost(trial):
        prune = optuna_integration.XGBoostPruningCallback(trial, "validation_0-logloss")
        coppice.xgboost.XGBClassifier(callbacks=[prune]).fit(X, y, eval_set=[held])

    for objective in of_lightgbm, of_xgboost:
        study = optuna.create_study(pruner=optuna.pruners.ThresholdPruner(lower=0.4))
        study.optimize(objective, n_trials=1)
        values = list(study.trials[0].intermediate_values.values())
        assert study.trials[0].state.name == "PRUNED" and values[-1] < 0.4 < values[-2]
    for model in coppice.lightgbm.LGBMClassifier(), coppice.xgboost.XGBRFClassifier():
        search = GridSearchCV(model, {"max_depth": [1, 4], "n_estimators": [9]}, scoring="roc_auc")
        assert search.fit(X, y).best_params_["max_depth"] == 4


def test_a_fit_goes_on_and_takes_an_offset():
    X, y = table(500, 0, "number")
    whole = coppice.lightgbm.LGBMRegressor(n_estimators=6).fit(X, y)
    half = coppice.lightgbm.LGBMRegressor(n_estimators=3)
    assert_allclose(half.fit(X, y, init_model=half.fit(X, y).booster_).predict(X), whole.predict(X))
    offset = coppice.lightgbm.LGBMRegressor(n_estimators=6).fit(X, y + X.d**2, init_score=X.d**2.0)
    assert_allclose(offset.predict(X), whole.predict(X), atol=1e-3)


def test_what_cannot_work_says_what_to_write():
    X, y = table(99, 0, "number")
    for attempt, text in [
        (lambda: coppice.lightgbm.train, "estimator's fit"),
        (lambda: coppice.xgboost.DMatrix, "estimator's fit"),
        (lambda: coppice.xgboost.callback.LearningRateScheduler, "xgb_model"),
        (lambda: coppice.lightgbm.LGBMRegressor(linear_tree=True).fit(X, y), "nothing like it"),
        (lambda: coppice.lightgbm.LGBMRegressor().fit(X, y).booster_.dump_model, "model_to_string"),
    ]:
        with pytest.raises((AttributeError, ValueError), match=text):
            attempt()


def test_a_base_margin_means_what_it_does_in_xgboost():
    X, y = table(2000, 0, "number")
    for given in None, X.a:
        theirs, ours = (
            library.XGBRegressor(max_depth=2).fit(X, y, base_margin=given)
            for library in (xgboost, coppice.xgboost)
        )
        assert ours.n_features_in_ == 4
        assert (
            abs(ours.predict(X, base_margin=X.d) - theirs.predict(X, base_margin=X.d)).mean() < 0.1
        )
    with pytest.raises(ValueError, match="give base_margin"):
        ours.predict(X)


def test_the_libraries_own_models_go_on_and_their_callbacks_stop():
    (X, y), held = table(500, 0, "number"), table(500, 1, "number")
    stop = xgboost.callback.EarlyStopping(rounds=3, save_best=True)
    first = xgboost.XGBRegressor(n_estimators=2).fit(X, y)
    ours = coppice.xgboost.XGBRegressor(callbacks=[stop]).fit(
        X, y, eval_set=[held], xgb_model=first
    )
    assert 2 < ours.get_booster().num_boosted_rounds() == ours.best_iteration + 1 < 50
    assert_allclose(ours.predict(X, iteration_range=(0, 2)), first.predict(X), 1e-5)
    first = lightgbm.LGBMRegressor(n_estimators=2, verbose=-1).fit(X, y)
    ours = coppice.lightgbm.LGBMRegressor(n_estimators=1).fit(X, y, init_model=first)
    assert_allclose(ours.predict(X, num_iteration=2), first.predict(X))
