"""Every kind of table gives one model, and one score."""

import io
import os
import subprocess
import sys

import numpy
import pandas
import polars
import pyarrow
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import coppice.sklearn._tables
import coppice.spark
from coppice.sklearn import BadInputError, CoppiceClassifier, CoppiceRegressor, load

RANDOM = numpy.random.default_rng(1)
NUMBERS = RANDOM.normal(size=(3000, 5)).astype("f4") * (RANDOM.random((3000, 5)) < 0.5)
LABELS = NUMBERS[:, 0] * NUMBERS[:, 1] + NUMBERS[:, 4]


@pytest.fixture
def file_of(tmp_path):
    def saved(model):
        (model.saveCoppice if hasattr(model, "saveCoppice") else model.save_model)(tmp_path / "m")
        return (tmp_path / "m").read_bytes()

    return saved


def test_raw_columns_of_each_library_give_one_model(habits, file_of):
    X, y = habits
    model = CoppiceRegressor(n_estimators=40).fit(X, y)
    assert_allclose(model.predict(X), y, atol=0.05)
    arrow = pyarrow.Table.from_pandas(X)
    for table in [
        X.astype({"colour": "category", "flag": "category"}),
        arrow.to_pandas(types_mapper=pandas.ArrowDtype),
        pyarrow.concat_tables([arrow[:100], arrow[100:]]),
        polars.from_arrow(arrow).with_columns(polars.col("colour").cast(polars.Categorical)),
    ]:
        assert file_of(CoppiceRegressor(n_estimators=40).fit(table, y)) == file_of(model)
        assert_array_equal(model.predict(table), model.predict(X))


def test_a_row_scores_the_same_alone_and_among_other_columns(habits):
    X, y = habits
    model = CoppiceRegressor(n_estimators=10).fit(X, y)
    batch = model.predict(X)
    alone = [model.predict(pandas.DataFrame([row]))[0] for row in X[:30].to_dict("records")]
    assert_array_equal(alone, batch[:30])
    assert_array_equal(model.predict(X[X.columns[::-1]].assign(extra=[[1]] * len(X))), batch)
    assert_array_equal(model.predict(X.assign(day=X.day.map(str, na_action="ignore"))), batch)
    assert_array_equal(model.predict(X.to_numpy()), batch)
    assert_allclose(model.contributions(X).sum(axis=1), batch, atol=1e-9)
    assert model.predict(X[:0]).shape == (0,)


def test_each_layout_of_numbers_gives_one_model(file_of, monkeypatch):
    model = CoppiceRegressor(n_estimators=5).fit(NUMBERS, LABELS)
    scores = model.predict(NUMBERS)
    frozen = NUMBERS.astype("f8")
    frozen.flags.writeable = False
    monkeypatch.setattr(coppice.sklearn._tables, "PAGE_BITS", 9)
    for X in [
        frozen,
        numpy.asfortranarray(NUMBERS),
        numpy.repeat(NUMBERS, 2, axis=1)[:, ::2],
        NUMBERS.astype(">f8"),
        NUMBERS.tolist(),
        pandas.DataFrame(NUMBERS),
        scipy.sparse.csc_array(NUMBERS),
    ]:
        assert file_of(CoppiceRegressor(n_estimators=5).fit(X, LABELS)) == file_of(model)
        assert_array_equal(model.predict(X), scores)


def test_categories_are_matched_by_value_and_never_by_code():
    ids = pandas.Series(numpy.arange(300) % 6)
    y = (ids % 2) * 10.0
    for values in [ids, ids + 2**60, "id" + ids.astype(str)]:
        X = pandas.DataFrame({"id": values.astype("category")})
        model = CoppiceRegressor(n_estimators=30, max_depth=1).fit(X, y)
        turned = X.id.cat.reorder_categories(X.id.cat.categories[::-1]).to_frame()
        for table in [turned, values.to_frame("id")]:
            assert_allclose(model.predict(table), y, atol=0.1)
    with pytest.raises(BadInputError, match="'id' takes text, but its column holds numbers"):
        model.predict(X.id.cat.codes.to_frame("id"))
    listed = CoppiceRegressor(n_estimators=30, max_depth=1, categorical_features=[0])
    assert_allclose(listed.fit(ids.to_numpy()[:, None], y).predict([[4], [5]]), [0, 10], atol=0.1)


def test_a_model_of_words_reads_the_text():
    reviews = [f"item {i} was {['dull', 'fine'][i % 2]} today" for i in range(400)]
    model = CoppiceClassifier(n_estimators=5, derive="words")
    model.fit(pandas.DataFrame({"review": reviews}), numpy.arange(400) % 2)
    assert model.predict(pandas.DataFrame({"review": ["Fine!", "so dull"]})).tolist() == [1, 0]


def test_spark_and_the_command_line_write_the_same_bytes(spark, root, customers, tmp_path, file_of):
    X, y = customers
    model = CoppiceClassifier(n_estimators=9, subsample=0.7, random_state=3).fit(X, y)
    file = root / "examples/churn.csv"
    frame = spark.read.csv(str(file), header=True, inferSchema=True)
    stage = coppice.spark.CoppiceClassifier(numRound=9, subsample=0.7, seed=3)
    stage = stage.setFormula("churned ~ . - customer").fit(frame)
    assert file_of(stage) == file_of(model)
    command = [os.path.join(os.path.dirname(sys.executable), "coppice")]
    shared = ["--data", file, "--model", tmp_path / "cli.json"]
    settings = "--label churned --ignore customer --num-round 9 --subsample 0.7 --seed 3".split()
    subprocess.run([*command, "train", *shared, *settings], check=True)
    assert (tmp_path / "cli.json").read_bytes() == file_of(model)

    printed = subprocess.check_output([*command, "predict", *shared])
    scores = pandas.read_csv(io.BytesIO(printed), float_precision="round_trip")
    assert_array_equal(load(tmp_path / "cli.json").predict_proba(X)[:, 1], scores.probability_yes)
    rows = stage.transform(frame).collect()
    assert_array_equal(stage.to_sklearn().predict_proba(X), [row.probability for row in rows])
    assert stage.to_sklearn().predict(X).tolist() == [row.predictedLabel for row in rows]


def test_times_booleans_and_decimals_mean_what_they_do_on_spark(spark, habits, file_of):
    X, y = habits
    frame = spark.createDataFrame(pyarrow.Table.from_pandas(X.assign(y=y)))
    stage = coppice.spark.CoppiceRegressor(formula="y ~ .", numRound=20, derive="calendar")
    model = CoppiceRegressor(n_estimators=20, derive="calendar").fit(X, y)
    assert file_of(stage.fit(frame)) == file_of(model)


def test_mistakes_in_a_table_are_one_line(habits):
    X, y = habits
    model = CoppiceRegressor(n_estimators=2).fit(X, y)
    for attempt, text in [
        (lambda: model.predict(X.rename(columns={"size": "sizes"})), "no column 'size'.*'sizes'"),
        (lambda: model.predict(X.assign(day=3)), "'day' takes dates or timestamps"),
        (lambda: model.predict(X.assign(size="big")), "position 0: .*'size' takes numbers"),
        (lambda: model.predict(pandas.concat([X, X.day], axis=1)), "two columns named 'day'"),
        (lambda: model.fit(X, y[1:]), "X has 420 rows but y has 419"),
        (lambda: model.fit(X, y.where(y.index != 7)), "position 7"),
        (lambda: model.fit(X, y, X.colour), "sample_weight must be numbers"),
    ]:
        with pytest.raises(BadInputError, match=text) as caught:
            attempt()
        assert "\n" not in str(caught.value)
    with pytest.raises(TypeError, match="'size' mixes types"):
        model.fit(X.assign(size=["a", 1] * 210), y)


def test_durations_and_written_dates_mean_what_they_do_on_spark(spark, file_of):
    at = numpy.arange(200)
    X = pandas.DataFrame(
        {
            "wait": pandas.to_timedelta((at % 17 - 5) * 40_000_000_123, "us"),
            "day": [f"{1 + i % 28:02}/03/2024" for i in at],
        }
    )
    y = pandas.Series(at % 17 + at % 28 / 2, name="y")
    frame = spark.createDataFrame(pyarrow.Table.from_pandas(X.assign(y=y)))
    stage = coppice.spark.CoppiceRegressor(formula="y ~ .", numRound=5).fit(frame)
    model = CoppiceRegressor(n_estimators=5).fit(X, y)
    assert file_of(stage) == file_of(model)
    assert_array_equal(
        [row.prediction for row in stage.transform(frame).collect()], model.predict(X)
    )
