"""A table meets a model as the shared cases say, and as only pandas' types can."""

import datetime
import pickle
import re
import warnings
from pathlib import Path

import numpy
import pandas
import polars
import pyarrow
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from coppice.sklearn import BadInputError, CoppiceRegressor, load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LINES = (Path(__file__).parents[3] / "src/test/column-cases.txt").read_text().splitlines()
CASES = [re.split(r" +\| ", line) for line in LINES if line and not line.startswith("#")]
LABELS = numpy.arange(1.0, 13)
TYPES = {
    "int": int,
    "double": float,
    "text": str,
    "date": datetime.date.fromisoformat,
    "duration": lambda hours: datetime.timedelta(hours=int(hours)),
}


def columns_of(text, copies=1):
    columns = {}
    for name, kind, pattern in (column.split(":", 2) for column in text.split(", ")):
        cells = [
            pattern.strip('"').replace("##", f"{k:02}").replace("#", str(k)) for k in range(1, 13)
        ]
        columns[name] = [TYPES[kind](cell) if cell else None for cell in cells] * copies
    return columns


def fit(X, y=LABELS, eval_set=None, **settings):
    exact = {"n_estimators": 3, "learning_rate": 1, "reg_lambda": 0, "max_depth": 12}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return CoppiceRegressor(**exact, **settings).fit(
            X, numpy.resize(y, len(X)), eval_set=eval_set
        )


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame])
@pytest.mark.parametrize("case", CASES, ids=[case[0] for case in CASES])
def test_the_shared_cases(case, frame):
    model, X = fit(frame(columns_of(case[1], 5))), frame(columns_of(case[2]))
    outcome, _, pattern = case[3].partition(" ")
    if outcome == "refused":
        with pytest.raises(BadInputError, match=pattern):
            model.predict(X)
    elif outcome == "warns":
        with pytest.warns(UserWarning, match=pattern):
            model.predict(X)
    else:
        assert_allclose(model.predict(X), LABELS, atol=1e-3)
        assert model.predict(X[:1]) == model.predict(X)[0]


def test_integer_labels_are_names_unless_they_only_count():
    X = pandas.DataFrame({0: LABELS, 1: 0.0, 2: 0.0})
    turned = X[[2, 0, 1]]
    for model in [fit(X), fit(turned)]:
        for table in [X, turned, turned.assign(note=[[1]] * 12)]:
            assert_allclose(model.predict(table), LABELS, atol=1e-3)
    assert fit(X, eval_set=[(turned, LABELS)]).history[-1]["valid-rmse"] < 1e-3
    for names in [[1, 2, 3], ["a", "b", "c"]]:
        assert_allclose(fit(X).predict(X.set_axis(names, axis=1)), LABELS, atol=1e-3)
    assert_allclose(fit(X.set_axis(list("abc"), axis=1)).predict(X), LABELS, atol=1e-3)
    for names in [[0, 1, 3], [3, 0, 1], ["f0", "f1", "id"]]:
        with pytest.raises(BadInputError, match="do not go by position"):
            fit(X).predict(X.set_axis(names, axis=1))
    with pytest.raises(BadInputError, match="X has 4 features"):
        fit(X).predict(pandas.DataFrame(numpy.zeros((2, 4))))


def test_only_a_category_that_is_new_and_matters_is_warned_of():
    at = numpy.arange(600)
    shops = numpy.where(at < 40, at + 100, at % 4)
    X = pandas.DataFrame({"shop": shops, "town": [f"t{shop}" for shop in shops], "same": "one"})
    for table, new in [(X[["shop"]].astype("category"), 7), (X[["town", "same"]], "t7")]:
        model, name = fit(table, at % 4), table.columns[0]
        model.predict(table.assign(same="other"))
        with pytest.warns(UserWarning, match=f"'{name}' .* in 600 rows of 600") as caught:
            model.predict(table.assign(**{name: new}))
        assert [warning.filename for warning in caught] == [__file__]


def test_text_dates_are_categories_only_if_declared():
    X = pandas.DataFrame(columns_of("day:text:01/##/2024", 5))
    with pytest.raises(BadInputError, match="day or the month comes first.*categorical_features"):
        fit(X)
    for model in [fit(X, categorical_features=["day"]), fit(X.astype("category"))]:
        assert_allclose(model.predict(X[:12]), LABELS, atol=1e-3)
    days = pandas.date_range("2024-01-01", periods=59).astype(str).tolist()
    with pytest.raises(BadInputError, match="'day' holds dates, but also 'never'"):
        fit(pandas.DataFrame({"day": ["never", *days]}))
    few = pandas.DataFrame({"day": ["never", *days[:11]] * 5})
    assert_allclose(fit(few).predict(few[:12]), LABELS, atol=1e-3)
    gappy = pandas.DataFrame({"day": [f"2024-03-{k:02}" for k in range(1, 11)] + ["", "N/A"]})
    parsed = gappy.assign(day=pandas.to_datetime(gappy.day, errors="coerce"))
    assert pickle.dumps(fit(gappy)) == pickle.dumps(fit(parsed))


def test_a_duration_is_seconds_in_every_unit():
    hours = pandas.DataFrame({"wait": pandas.to_timedelta(LABELS, "h")})
    model = fit(hours)
    for unit in ["s", "ms", "us", "ns"]:
        table = pyarrow.table({"wait": pyarrow.array(hours.wait).cast(pyarrow.duration(unit))})
        assert_array_equal(model.predict(table), model.predict(hours))
    with pytest.warns(UserWarning, match="read as seconds"):
        assert_allclose(model.predict(3600 * LABELS[:, None]), LABELS, atol=1e-3)
    with pytest.raises(BadInputError, match="holds durations"):
        fit(pandas.DataFrame({"wait": LABELS}), eval_set=[(hours, LABELS)])


def test_ordered_categories_take_a_monotone_constraint():
    sizes = numpy.arange(400) % 40
    y = numpy.array([0.0, 3, 2, 9])[sizes // 10]
    edges = [-1, 9, 19, 29, 39]
    for labels in [None, ["low", "fair", "high", "great"], [5, 15, 25, 35]]:
        X = pandas.DataFrame({"size": pandas.cut(sizes, edges, labels=labels)})
        assert_allclose(fit(X, y).predict(X), y, atol=1e-3)
        model = fit(X, y, monotone_constraints={"size": 1})
        scores = model.predict(X)
        assert_allclose(scores[:40:10], [0, 2.5, 2.5, 9], atol=0.2)
        assert (numpy.diff(scores[:40]) >= 0).all()
        assert_array_equal(model.predict(X.astype(str)), scores)
    model = fit(pandas.DataFrame({"size": pandas.cut(sizes, edges)}), y, monotone_constraints=[1])
    with pytest.warns(UserWarning, match="'size' has a category that is new"):
        model.predict(pandas.DataFrame({"size": pandas.cut(sizes, 3)}))
    for unfit in [pandas.Categorical(sizes % 3), pandas.Categorical(sizes % 3, [2, 1, 0], True)]:
        with pytest.raises(BadInputError, match="has no order"):
            fit(pandas.DataFrame({"size": unfit}), y, monotone_constraints=[1])


def peer(root, version):
    """A model of a frame with categoricals, the frame, and its library's scores of each table."""
    folder = root / "engine/src/test/resources/peers" / version
    table = pandas.read_csv(folder / "pandas.csv")
    X = table[["unit price", "shop", "colour"]].astype({"shop": "category", "colour": "category"})
    return load(folder / "pandas.booster"), X, table


def codes_of(X):
    return X.assign(shop=X.shop.cat.codes, colour=X.colour.cat.codes)


@pytest.mark.parametrize("version", ["xgboost-3.0.5", "xgboost-3.2.0", "lightgbm-4.7.0"])
def test_an_imported_model_takes_frames_and_arrays_as_its_library_does(root, version):
    model, X, scores = peer(root, version)
    for own in [model, pickle.loads(pickle.dumps(model))]:
        assert_allclose(own.predict(X), scores.of_frame, atol=1e-5)
        assert_allclose(own.predict(codes_of(X).to_numpy()), scores.of_array, atol=1e-5)
    assert model.evaluate(codes_of(X).to_numpy(), scores.of_array)["rmse"] < 1e-5


def test_an_imported_model_refuses_what_its_library_would_misread(root):
    model, X, _ = peer(root, "xgboost-3.0.5")
    with pytest.raises(BadInputError, match="knows 'shop' only by its codes"):
        model.predict(X[:1].assign(shop=X.shop[:1].cat.remove_unused_categories()))
    model, X, _ = peer(root, "lightgbm-4.7.0")
    with pytest.raises(BadInputError, match="an array holds the codes of 'shop'"):
        model.predict(codes_of(X).assign(shop=X.shop.astype(int)).to_numpy())
    with pytest.warns(UserWarning, match="first '10.5'"):
        fractions = model.predict(X.assign(shop=10.5))
    assert_array_equal(fractions, model.predict(X.assign(shop=numpy.nan)))
