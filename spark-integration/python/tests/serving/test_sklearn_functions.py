"""Callbacks, and objectives and metrics in Python, with the built-in ones as the oracle."""

import os
import subprocess
import sys

import numpy
import pandas
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit, softmax
from sklearn import metrics

from coppice.sklearn import BadInputError, CoppiceClassifier, CoppiceRanker, CoppiceRegressor


def table(rows, seed):
    random = numpy.random.default_rng(seed)
    X = pandas.DataFrame(random.normal(size=(rows, 3)), columns=list("abc"))
    return X, X.a + X.b * X.c + random.normal(size=rows)


def squared(y, margins):
    return margins - y, numpy.ones(len(y))


def weighted(y, margins, sample_weight):
    return (margins - y) * sample_weight, sample_weight


@pytest.mark.parametrize("objective", [squared, weighted, lambda y, m, w: weighted(y, m, w)])
@pytest.mark.parametrize("more", [{}, {"subsample": 0.5}, {"booster": "dart", "rate_drop": 0.3}])
def test_an_objective_gives_the_built_in_model(objective, more):
    X, y = table(40_000, 0)
    weights = numpy.arange(len(y)) % 3.0
    settings = {"n_estimators": 6, "max_depth": 3, "base_score": 0.1, **more}
    ours = CoppiceRegressor(objective=objective, **settings).fit(X, y, weights)
    assert_allclose(
        ours.predict(X), CoppiceRegressor(**settings).fit(X, y, weights).predict(X), 0, 1e-4
    )


def test_an_objective_of_classes_is_called_once_a_round_in_the_tables_order():
    X, y = table(3000, 0)
    classes, calls = numpy.digitize(y, [-1, 1]), []

    def objective(labels, margins):
        calls.append(margins)
        assert_array_equal(labels, classes)
        shares = softmax(margins, axis=1)
        return shares - numpy.eye(3)[classes], 2 * shares * (1 - shares)

    names = numpy.array(["a", "b", "c"])[classes]
    model = CoppiceClassifier(objective=objective, n_estimators=4).fit(X, names)
    assert len(calls) == 4 and not calls[0].any()
    assert_allclose(
        calls[3], model.predict(X, output_margin=True, iteration_range=(0, 3)), 0, 1e-12
    )
    assert model.score(X, names) > 0.6


@pytest.mark.parametrize("more", [{}, {"booster": "dart", "rate_drop": 0.5}, {"derive": "all"}])
def test_each_set_is_measured_by_names_and_functions(more):
    sets = [(X, y > 0) for X, y in (table(rows, rows) for rows in (20_000, 700, 900))]
    model = CoppiceClassifier(n_estimators=5, eval_metric=["auc", metrics.log_loss], **more)
    results = model.fit(*sets[0], eval_set=sets).evals_result()
    for (X, y), own in zip(
        sets[1:] if more.get("derive") else sets,
        list(results.values())[-2 if more.get("derive") else 0 :],
    ):
        shares = model.predict_proba(X)[:, 1]
        assert own["log_loss"][4] == pytest.approx(metrics.log_loss(y, shares))
        assert own["auc"][4] == pytest.approx(metrics.roc_auc_score(y, shares), abs=1e-3)


def test_early_stopping_follows_a_function_in_its_direction():
    (X, y), held = table(500, 0), table(500, 1)
    fit = CoppiceRegressor(n_estimators=99, early_stopping_rounds=5).fit
    best = fit(X, y, eval_set=[held]).best_iteration
    for metric in metrics.mean_squared_error, lambda y, p: ("r2", metrics.r2_score(y, p), True):
        model = CoppiceRegressor(n_estimators=99, early_stopping_rounds=5, eval_metric=metric)
        assert model.fit(X, y, eval_set=[held]).best_iteration == best < 90


def test_a_rankers_functions_get_its_groups():
    X, y = table(600, 0)
    sizes = []

    def objective(labels, margins, weight, group):
        sizes.append(group.tolist())
        return expit(margins) - labels, numpy.full(len(labels), 0.25)

    model = CoppiceRanker(objective=objective, n_estimators=9).fit(X, (y > 0) * 1, group=[100, 500])
    assert sizes[0] == [100, 500] and metrics.roc_auc_score(y > 0, model.predict(X)) > 0.85


def test_a_callback_ends_a_fit_and_its_exception_comes_through():
    (X, y), seen = table(500, 0), []
    model = CoppiceRegressor(n_estimators=99, callbacks=[lambda r: r["round"] == 4, seen.append])
    assert model.fit(X, y, eval_set=[table(50, 1), table(50, 2)]).best_iteration == 3
    assert [own["validation_0-rmse"] for own in seen] == model.evals_result()["validation_0"][
        "rmse"
    ]
    for mistake, kind, text in [
        ({"callbacks": [lambda done: 1 / 0]}, ZeroDivisionError, "zero"),
        ({"objective": lambda y, m: m}, BadInputError, "gradients and hessians"),
        ({"objective": lambda y, m: (m + numpy.nan, m)}, BadInputError, "not finite"),
        ({"objective": squared, "model_per": "a"}, BadInputError, "model_per does not go"),
        ({"objective": squared, "loss": "margin^2"}, BadInputError, "give one of them"),
    ]:
        with pytest.raises(kind, match=text):
            CoppiceRegressor(n_estimators=2, **mistake).fit(X, y)


def test_shaps_plots_and_ours_draw_a_table_of_text_and_gaps(customers):
    import matplotlib
    import shap

    matplotlib.use("agg")
    X, y = customers
    model = CoppiceClassifier(n_estimators=5, max_depth=3).fit(X, y)
    rows = X[100:200].iloc[:, ::-1]
    found, frame = model.explain(rows), model.contributions(rows)
    assert list(frame.index) == list(rows.index) and list(frame) == [*X, "bias"]
    assert_array_equal(found[:, "plan"].values, frame.plan)
    assert_array_equal(found[:, "months"].data, rows.months)
    assert_allclose(found.values.sum(1) + found.base_values, model.decision_function(rows))
    for plot, part in [("beeswarm", found), ("waterfall", found[0]), ("scatter", found[:, "plan"])]:
        getattr(shap.plots, plot)(part, show=False)
    sizes = model.importances()
    assert model.plot_importance().get_yticklabels()[-1].get_text() == max(sizes, key=sizes.get)
    assert list(model.plot_history().lines[0].get_ydata()) == [
        r["train-logloss"] for r in model.history
    ]
    assert any(text.get_text().startswith(tuple(X)) for text in model.plot_tree().texts)
    several = CoppiceClassifier(n_estimators=2).fit(X.drop(columns="plan"), X.plan)
    assert_array_equal(
        several.explain(X)[:, "age", "gold"].values, several.contributions(X)["gold", "age"]
    )


@pytest.mark.parametrize(
    "options, said", [("-XX:+UseG1GC", "fitted"), ("-Xmx1m", "Java does not start")]
)
def test_the_users_options_never_end_python(options, said):
    code = (
        "from coppice.sklearn import CoppiceRegressor\n"
        "try: CoppiceRegressor(n_estimators=1).fit([[0], [1]], [0, 1]); print('fitted')\n"
        "except RuntimeError as failure: print(failure)"
    )
    environment = {**os.environ, "JAVA_TOOL_OPTIONS": options}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert said in output
