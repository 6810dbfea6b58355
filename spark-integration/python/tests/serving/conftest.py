import datetime
import decimal

import numpy
import pandas
import pytest


@pytest.fixture(scope="session")
def habits():
    """Each column of a Python type decides the label somewhere, and each has gaps."""
    at = numpy.arange(420)
    days = pandas.Timestamp("2024-01-01") + pandas.to_timedelta(at % 50, "D")
    X = pandas.DataFrame(
        {
            "colour": numpy.array(["red", "grün", "NA", None])[at % 4],
            "day": [None if i % 7 == 0 else d.date() for i, d in enumerate(days)],
            "seen": (days + pandas.to_timedelta(at * 1_234_567, "us")).tz_localize("Asia/Tokyo"),
            "flag": numpy.array([True, False, None])[at % 3],
            "size": pandas.array(numpy.where(at % 5 == 0, None, at % 11), "Int64"),
            "price": [decimal.Decimal(int(i) % 13) / 10 for i in at],
        }
    )
    late = [day is not None and day > datetime.date(2024, 1, 20) for day in X.day]
    y = (at % 4 == 3) + 2.0 * numpy.array(late) + 4 * (at % 3 == 0) + 8 * (at % 5 == 0)
    return X, pandas.Series(y + 16 * (at % 13 > 6), name="y")


@pytest.fixture(scope="session")
def customers(root):
    table = pandas.read_csv(root / "examples/churn.csv", float_precision="round_trip")
    return table.drop(columns=["customer", "churned"]), table.churned
