"""The estimators keep scikit-learn's conventions, and take XGBoost's arguments."""

import pickle

import numpy
import pandas
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.metrics import log_loss, ndcg_score
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils.estimator_checks import check_estimator

from coppice.sklearn import BadInputError, CoppiceClassifier, CoppiceRanker, CoppiceRegressor, load

TIES = "many splits of these 15 rows are equally good, and rounding decides among them"
EXCUSED = {
    "check_sample_weight_equivalence_on_dense_data": TIES,
    "check_sample_weight_equivalence_on_sparse_data": TIES,
}


class OneQueryRanker(CoppiceRanker):
    """scikit-learn's checks know nothing of queries."""

    def fit(self, X, y, sample_weight=None):
        return super().fit(X, y, sample_weight, qid=0)

    def score(self, X, y):
        return super().score(X, y, qid=0)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "estimator",
    [
        CoppiceClassifier(n_estimators=10),
        CoppiceRegressor(n_estimators=10),
        OneQueryRanker(n_estimators=10, objective="rank:pairwise"),
    ],
)
def test_scikit_learns_own_checks_pass(estimator):
    results = check_estimator(estimator, expected_failed_checks=EXCUSED, on_fail=None)
    assert len(results) > 40
    failed = {r["check_name"]: str(r["exception"]) for r in results if r["status"] == "failed"}
    assert not failed, "\n".join(f"{name}: {why[:300]}" for name, why in failed.items())


def test_without_ties_a_weight_of_two_is_two_rows():
    random = numpy.random.default_rng(0)
    X, y, weights = random.integers(0, 9, (300, 3)), random.random(300), random.integers(0, 4, 300)
    model = CoppiceRegressor(n_estimators=10, max_depth=3)
    repeated = clone(model).fit(X.repeat(weights, axis=0), y.repeat(weights))
    assert_allclose(model.fit(X, y, weights).predict(X), repeated.predict(X), rtol=1e-5)


def test_a_grid_search_runs_in_processes_and_its_result_pickles(customers):
    X, y = customers
    pipeline = make_pipeline(FunctionTransformer(), CoppiceClassifier(eta=0.2, num_round=10))
    grid = {"coppiceclassifier__max_depth": [3], "coppiceclassifier__min_data_in_leaf": [900, 5]}
    search = GridSearchCV(pipeline, grid, scoring="roc_auc", cv=2, n_jobs=2).fit(X, y)
    assert search.best_params_["coppiceclassifier__min_data_in_leaf"] == 5
    assert search.best_estimator_[-1].params_["min_child_samples"] == "5"
    assert_array_equal(pickle.loads(pickle.dumps(search)).predict_proba(X), search.predict_proba(X))


@pytest.mark.parametrize(
    "classes", [["9", "10"], ["9", "10", "b"], ["9", "10", "11"], [True, False], [7, -1, 2**60]]
)
def test_classes_keep_their_type_and_numpys_order(classes):
    y = numpy.array(classes * 40)
    X = (numpy.arange(len(y)) % len(classes))[:, None]
    model = CoppiceClassifier(n_estimators=20).fit(X, y)
    assert model.classes_.tolist() == numpy.unique(y).tolist()
    assert model.predict(X).tolist() == y.tolist()
    assert log_loss(y, model.predict_proba(X)) == pytest.approx(
        next(v for name, v in model.evaluate(X, y).items() if "logloss" in name)
    )
    margins = model.decision_function(X)
    chosen = margins.argmax(axis=1) if len(classes) > 2 else (margins > 0).astype(int)
    assert model.classes_[chosen].tolist() == y.tolist()
    assert_allclose(model.contributions(X).sum(axis=-1), margins, atol=1e-9)


def test_early_stopping_keeps_the_best_round(customers):
    X, y = customers
    training, valid = (X[:1000], y[:1000]), (X[1000:][X.columns[::-1]], y[1000:])
    model = CoppiceClassifier(n_estimators=500, early_stopping_rounds=5)
    losses = model.fit(*training, eval_set=[training, valid]).evals_result()
    held_out = losses["validation_1"]["logloss"]
    assert model.best_iteration == numpy.argmin(held_out) == len(held_out) - 6
    assert log_loss(valid[1], model.predict_proba(valid[0])) == pytest.approx(min(held_out))
    assert losses["validation_0"]["logloss"][-1] < min(held_out)
    first = model.predict_proba(valid[0], iteration_range=(0, 1))
    assert log_loss(valid[1], first) == pytest.approx(held_out[0])


def test_weights_margins_and_an_initial_model_count(habits, tmp_path):
    X, y = habits
    weights = numpy.arange(len(y)) % 3
    constant = CoppiceRegressor(n_estimators=0).fit(X, y, weights)
    assert constant.predict(X)[0] == pytest.approx(numpy.average(y, weights=weights))
    offset = CoppiceRegressor(n_estimators=30).fit(X, y + weights, base_margin=weights)
    assert_allclose(offset.predict(X, base_margin=weights), y + weights, atol=0.1)
    with pytest.raises(BadInputError, match="give base_margin"):
        offset.predict(X)
    CoppiceRegressor(n_estimators=2).fit(X, y).save_model(tmp_path / "first.json")
    more = CoppiceRegressor(n_estimators=3).fit(X, y, xgb_model=tmp_path / "first.json")
    assert_allclose(more.predict(X), CoppiceRegressor(n_estimators=5).fit(X, y).predict(X))
    assert more.apply(X).shape == (len(X), 5)


def claims():
    random = numpy.random.default_rng(3)
    X = pandas.DataFrame({"x": random.random(600), "years": random.uniform(0.1, 2, 600)})
    return X, random.poisson(20 * X.years * (1 + X.x))


@pytest.mark.parametrize("way", ["constructor", "name", "series", "array", "logarithm"])
def test_the_offsets_column_is_no_feature_however_it_is_given(way):
    X, y = claims()
    given = {
        "name": {"exposure": "years"},
        "series": {"exposure": X.years},
        "array": {"exposure": X.years.to_numpy()},
        "logarithm": {"base_margin": numpy.log(X.years)},
    }
    column = "years" if way == "constructor" else None
    model = CoppiceRegressor(objective="count:poisson", n_estimators=9, exposure=column)
    model.fit(X, y, eval_set=[(X[:99], y[:99])], **given.get(way, {}))
    assert list(model.feature_names_in_) == ["x"]
    assert_allclose(model.predict(X.assign(years=3.0)), 3 * model.predict(X[["x"]], exposure=1))
    assert model.predict(X).sum() == pytest.approx(y.sum(), rel=0.02)
    with pytest.raises(BadInputError, match="give exposure, which may be 1"):
        model.predict(X[["x"]])


def test_cross_validation_takes_the_exposure_from_the_frame():
    X, y = claims()
    model = CoppiceRegressor(exposure="years", n_estimators=20, max_depth=2)
    assert cross_val_score(model, X, y, cv=3).min() > 0.85
    assert model.fit(X, y).params_["objective"] == "count:poisson"


def test_an_offset_that_only_has_a_columns_name_is_not_taken_from_it():
    X, y = claims()
    model = CoppiceRegressor(n_estimators=2).fit(X, y, base_margin=20 * X.years)
    with pytest.raises(BadInputError, match="give base_margin"):
        model.predict(X)


def test_quantiles_and_survival_times_train():
    X = numpy.arange(400.0)[:, None] % 2
    y = 1 + 10 * X[:, 0] + numpy.arange(400) / 400
    quantiles = CoppiceRegressor(objective="reg:quantileerror", quantile_alpha=[0.1, 0.9], eta=0.3)
    assert_allclose(quantiles.fit(X, y).predict([[0]]), [[1.1, 1.9]], atol=0.1)
    times = CoppiceRegressor(objective="survival:aft", n_estimators=30)
    exact = clone(times).fit(X, y, upper_bound=y).predict([[1]])
    assert times.fit(X, y, upper_bound=numpy.where(y > 11.5, numpy.nan, y)).predict([[1]]) > exact


def test_a_ranker_takes_its_queries_in_three_ways(tmp_path):
    random = numpy.random.default_rng(2)
    X = pandas.DataFrame({"x": random.random(200)})
    y, qid = (X.x * 3 + random.random(200)).astype(int).rename("grade"), numpy.arange(200) // 10
    ranker = CoppiceRanker(n_estimators=5, ndcg_exp_gain=False)
    scores = ranker.fit(X, y, qid=qid, eval_set=[(X, y)], eval_qid=[qid]).predict(X)
    assert_array_equal(clone(ranker).fit(X, y, group=[10] * 20).predict(X), scores)
    assert_array_equal(clone(ranker).fit(X.assign(qid=qid), y).predict(X), scores)
    oracle = ndcg_score(y.to_numpy().reshape(20, 10), scores.reshape(20, 10))
    assert ranker.score(X.assign(qid=qid), y) == pytest.approx(oracle, abs=0.01)
    ranker.save_model(tmp_path / "ranker.json")
    assert isinstance(load(tmp_path / "ranker.json"), CoppiceRanker)
    with pytest.raises(BadInputError, match="give qid"):
        ranker.fit(X, y)


def test_the_automatic_mode_explains_itself(customers, tmp_path):
    X, y = customers
    model = CoppiceClassifier(effort="quick").fit(X, y)
    assert model.held_out["metrics"]["logloss"] < model.held_out["constant"]["logloss"]
    assert list(model.importances()) == list(model.feature_names_in_) == list(X.columns)
    assert model.feature_importances_.sum() == pytest.approx(1)
    model.report(X, y, tmp_path / "report.html")
    assert "support_calls" in (tmp_path / "report.html").read_text()
    model.export(tmp_path / "model.pmml", "pmml")
    assert "<PMML" in (tmp_path / "model.pmml").read_text()


def test_warnings_and_mistakes_are_in_pythons_terms(customers, tmp_path):
    X, y = customers
    with pytest.warns(UserWarning, match="^enable_categorical has no effect"):
        CoppiceClassifier(n_estimators=1, enable_categorical=True, missing=numpy.nan).fit(X, y)
    for estimator, text in [
        (CoppiceClassifier(max_dpth=3), "did you mean 'max_depth'"),
        (CoppiceClassifier(learning_rate=2), "^learning_rate is '2'"),
        (CoppiceClassifier(objective="rank:ndcg"), "a ranker trains, not a classifier"),
        (CoppiceClassifier(early_stopping_rounds=2), "give eval_set"),
        (CoppiceClassifier(categorical_features=["agee"]), "did you mean 'age'"),
        (CoppiceRegressor(), "the label is 'no'.* must be a number"),
    ]:
        with pytest.raises(BadInputError, match=text):
            estimator.fit(X, y)
    with pytest.raises(BadInputError, match="absent"):
        load(tmp_path / "absent")


def test_lightgbms_words_are_never_misread_in_silence(habits):
    model = CoppiceRegressor(n_estimators=3).fit(*habits)
    for asked, kind in [("split", "weight"), ("mean_gain", "gain"), (None, "total_gain")]:
        sizes = numpy.array(list(model.importances(kind).values()))
        shares = model.set_params(importance_type=asked).feature_importances_
        assert_allclose(shares, sizes / sizes.sum())
    means = model.set_params(importance_type="mean_gain").feature_importances_
    with pytest.warns(UserWarning, match="'total_gain' for what LightGBM calls gain"):
        assert_array_equal(model.set_params(importance_type="gain").feature_importances_, means)
    with pytest.raises(BadInputError, match="give quantile_alpha"):
        CoppiceRegressor(objective="reg:quantileerror", alpha=0.9).fit(*habits)


def test_rows_are_held_out_by_a_column_and_the_compact_file_scores_the_same(tmp_path):
    rows = numpy.arange(600)
    X = pandas.DataFrame({"x": numpy.sin(rows), "patient": [f"p{row % 40}" for row in rows]})
    y = X.x + rows % 40
    model = CoppiceRegressor(effort="quick", fold_column="patient", max_model_mb=0.05).fit(X, y)
    assert list(model.feature_names_in_) == ["x"]
    assert model.held_out["metrics"]["rmse"] > 8
    model.export(tmp_path / "m.bin", "compact")
    assert (load(tmp_path / "m.bin").predict(X) == model.predict(X)).all()
    with pytest.raises(ValueError, match="must be a frame"):
        CoppiceRegressor(fold_column="f0").fit(numpy.eye(3), [1, 2, 3])
