"""Several labels, uncertainty and upkeep, with scikit-learn's metrics as the oracle."""

import pickle

import numpy
import pandas
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import ks_2samp, norm
from sklearn import metrics

from coppice import spark as stages
from coppice.sklearn import BadInputError, CoppiceClassifier, CoppiceRegressor, KeptTable, load


@pytest.fixture(scope="module")
def sales(root):
    tables = [pandas.read_csv(root / f"examples/{name}.csv") for name in ("sales", "sales-test")]
    return [(table.iloc[:, :4], table.iloc[:, 4:]) for table in tables]


def test_two_horizons_have_intervals_reasons_and_slices(sales):
    (X, y), (later, actual) = sales
    model = CoppiceRegressor(n_estimators=20, max_depth=3, coverage=0.8).fit(X, y)
    model = pickle.loads(pickle.dumps(model))
    bounds = model.predict_interval(later)
    held = (bounds[..., 0] <= actual) & (actual <= bounds[..., 1])
    measured = model.evaluate(later, actual)
    assert measured["coverage"] == pytest.approx(held.to_numpy().mean())
    assert measured["rmse"] == pytest.approx(
        metrics.mean_squared_error(actual, model.predict(later)) ** 0.5
    )
    assert model.reasons(later[:1], 1)[0]["next_week"][0][0] in ("store", "sold")
    market = later.store == "market"
    by_store = model.evaluate(later, actual, by="store")
    assert by_store["market"] == {"rows": 50, **model.evaluate(later[market], actual[market])}
    assert model.refit(later, actual).evaluate(later, actual)["rmse"] < measured["rmse"]
    assert not model.drift(later)["moved"]
    assert model.drift(later.assign(sold=numpy.nan))["features"][0]["name"] == "sold"


def test_the_metrics_of_numbers_are_scikit_learns(sales):
    (X, y), (later, actual) = [(X, y.next_day) for X, y in sales]
    for objective, name, power in [
        ("count:poisson", "poisson-deviance", 1),
        ("reg:tweedie", "tweedie-deviance@1.5", 1.5),
    ]:
        model = CoppiceRegressor(n_estimators=9, objective=objective).fit(X, y)
        measured, predicted = model.evaluate(later, actual), model.predict(later)
        deviance = metrics.mean_tweedie_deviance(actual, predicted, power=power)
        assert measured[name] == pytest.approx(deviance)
        assert measured["wape"] == pytest.approx(abs(actual - predicted).sum() / actual.sum())
    model = CoppiceRegressor(n_estimators=9, objective="reg:normal").fit(X, y)
    density = norm.logpdf(actual, model.predict(later), model.predict_deviation(later))
    assert model.evaluate(later, actual)["normal-nloglik"] == pytest.approx(-density.mean())


def test_a_calibration_and_a_threshold_are_saved(customers, tmp_path):
    X, y = customers
    model = CoppiceClassifier(n_estimators=9, class_weight="balanced").fit(X[:1200], y[:1200])
    X, y = X[1200:], y[1200:]
    model.calibrate(X, y, cost_fn=3, cost_fp=1).save_model(tmp_path / "m.json")
    risk, yes = load(tmp_path / "m.json").predict_proba(X)[:, 1], y == "yes"
    assert risk.mean() == pytest.approx(yes.mean(), abs=1e-3) and model.threshold_ == 0.25
    assert_array_equal(load(tmp_path / "m.json").predict(X) == "yes", risk > 0.25)
    assert_array_equal(model.set_params(threshold=0.6).predict(X) == "yes", risk > 0.6)
    measured = model.evaluate(X, y)
    assert measured["ks"] == pytest.approx(ks_2samp(risk[yes], risk[~yes]).statistic)
    assert measured["gini"] == pytest.approx(2 * metrics.roc_auc_score(yes, risk) - 1)
    assert measured["brier"] == pytest.approx(metrics.brier_score_loss(yes, risk))
    assert_allclose(model.interactions(X[:5]).sum(axis=2), model.contributions(X[:5]), atol=1e-12)


def test_sets_and_several_labels_of_classes(customers):
    X, y = customers
    model = CoppiceClassifier(n_estimators=9, coverage=0.9).fit(X[:1400], y[:1400])
    held = model.predict_set(X[1400:])[numpy.arange(600), (y[1400:] == "yes").astype(int)]
    assert held.mean() == pytest.approx(0.9, abs=0.05)
    labels = pandas.DataFrame({"gold": X.plan == "gold", "new": X.months < 6})
    model = CoppiceClassifier(n_estimators=9).fit(X, labels)
    assert_array_equal(model.predict(X), labels)
    with pytest.raises(BadInputError, match="coverage"):
        model.predict_set(X)


def test_the_stages_agree(churn):
    rows = churn.toPandas()
    forecast = stages.CoppiceRegressor(
        featuresCols=["plan", "age"], labelCols=["months", "monthly_fee"], numRound=5, coverage=0.8
    ).fit(churn)
    scored = forecast.transform(churn).first()
    bounds = forecast.to_sklearn().predict_interval(rows[:1])[0]
    assert [list(scored.lower), list(scored.upper)] == bounds.T.tolist()
    assert forecast.refit(churn.limit(500), 0.5).transform(churn).first().upper != scored.upper
    assert forecast.drift(churn) == forecast.to_sklearn().drift(rows)

    model = stages.CoppiceClassifier(formula="churned ~ . - label", numRound=5, coverage=0.9).fit(
        churn
    )
    decided = model.calibrate(churn, cost_fn=4, cost_fp=1).setReasonsCol("why")
    for row in decided.transform(churn).head(100):
        assert (row.predictedLabel == "yes") == (row.probability[1] > 0.2)
        assert len(row.why) == 3 and set(row.classes) <= {"no", "yes"}
    expected = decided.to_sklearn().evaluate(rows, rows.churned, by="plan")
    assert decided.evaluate(churn, by="plan") == expected


def test_validation_labels_in_another_order_are_refused(sales):
    (X, y), (later, actual) = sales
    with pytest.raises(BadInputError, match="in that order"):
        CoppiceRegressor(n_estimators=2).fit(X, y, eval_set=[(later, actual.iloc[:, ::-1])])


def test_a_kept_table_gives_the_models_of_its_frame(customers):
    X, y = customers
    with KeptTable(X) as kept:
        for depth, labels in (2, y), (3, y), (3, y[::-1].to_numpy()):
            model = CoppiceClassifier(n_estimators=3, max_depth=depth)
            expected = model.fit(X, labels).predict_proba(X)
            assert_array_equal(model.fit(kept, labels).predict_proba(X), expected)


def test_a_search_gives_its_trials(customers):
    model = CoppiceClassifier(trials=3, space={"max_depth": "2..6", "reg_lambda": "1|30"})
    table = pandas.DataFrame(model.fit(*customers).trial_table)
    assert list(table) == ["lambda", "max_depth", "logloss", "rounds", "dropped"]
    assert len(table) == 3 and table.logloss[0] == table.logloss.min()


def test_each_store_has_the_model_of_its_own_rows(sales, tmp_path):
    (X, y), (later, _) = sales
    settings = {"n_estimators": 5, "max_depth": 3}
    model = CoppiceRegressor(model_per="store", **settings).fit(X, y.next_day)
    model.save_model(tmp_path / "stores.json")
    assert model.groups == sorted(set(X.store))
    own, rows = X.store == "market", later.store == "market"
    alone = CoppiceRegressor(**settings).fit(X[own], y.next_day[own]).predict(later[rows])
    assert_array_equal(model.of_group("market").predict(later[rows]), alone)
    for kept in pickle.loads(pickle.dumps(model)), load(tmp_path / "stores.json"):
        assert_array_equal(kept.predict(later)[rows], alone)
    assert_allclose(model.contributions(later).sum(1), model.predict(later))
    with pytest.raises(BadInputError, match="group"):
        model.export(tmp_path / "stores.onnx", "onnx")
