"""Turns one column of any library into an array that Java reads, with no loop over its rows."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy
import pyarrow
import pyarrow.compute
from numpy.typing import NDArray

from coppice.sklearn._jvm import BadInputError

LARGEST_EXACT = 2**53
_TICKS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


class Categorical(NamedTuple):
    """Java's ArrayColumn.Categorical."""

    codes: NDArray[Any]
    size: int
    is_ordered: bool


class Column(NamedTuple):
    kind: str
    """The name of one of Java's ColumnKind."""
    values: NDArray[Any]
    levels: list[str] = []
    """For a kind that has them, the texts that `values` index; -1 is a missing value."""
    categorical: Categorical | None = None


def are_exact(values: NDArray[Any]) -> bool:
    """Whether doubles hold these numbers."""
    if values.dtype.kind not in "iu" or values.dtype.itemsize < 8 or values.size == 0:
        return values.dtype.kind in "iuf"
    return bool(-LARGEST_EXACT <= values.min() and values.max() <= LARGEST_EXACT)


def readable(values: NDArray[Any]) -> NDArray[Any]:
    """Numbers in one of the types that Java reads. They are copied only if they have another."""
    return values if values.dtype in ("f4", "f8", "i4", "i8") else values.astype(float)


def column_of(values: Any, name: str) -> Column:
    """`values` is a series of pandas or polars, an array of Arrow, or one of numpy."""
    if isinstance(getattr(values, "dtype", None), numpy.dtype):
        plain = numpy.asarray(values)
        if plain.dtype.kind == "c":
            raise BadInputError(f"Complex data not supported, as in the column {name!r}")
        if are_exact(plain):
            return Column("NUMBERS", numpy.ascontiguousarray(readable(plain)))
    column = _of_arrow(_to_arrow(values, name), name)
    if column.categorical and not hasattr(values, "iloc"):
        # Only pandas keeps the order in which a library would have numbered the categories.
        return column._replace(categorical=column.categorical._replace(size=0))
    return column


def _to_arrow(values: Any, name: str) -> Any:
    if hasattr(values, "sparse") and hasattr(values.dtype, "fill_value"):
        values = values.sparse.to_dense()
    if hasattr(values, "iloc") and str(values.dtype) == "category":
        values = _with_plain_categories(values)
    if hasattr(values, "to_arrow"):
        values = values.to_arrow()
    if isinstance(values, (pyarrow.Array, pyarrow.ChunkedArray)):
        return _chunked(values)
    try:
        return _chunked(pyarrow.array(values, from_pandas=True))
    except (pyarrow.ArrowException, OverflowError) as failure:
        raise TypeError(
            f"the column {name!r} mixes types, but each argument must be a string, a time or a "
            f"number like the rest of its column ({failure})"
        ) from None


def _with_plain_categories(values: Any) -> Any:
    """The intervals of `pandas.cut`, and periods, become the text that `to_csv` writes."""
    categories = values.cat.categories
    if str(categories.dtype).startswith(("interval", "period")):
        return values.cat.rename_categories([str(category) for category in categories])
    return values


def _chunked(values: Any) -> Any:
    return values if isinstance(values, pyarrow.ChunkedArray) else pyarrow.chunked_array([values])


def _of_arrow(values: Any, name: str) -> Column:
    types, own = pyarrow.types, values.type
    if types.is_dictionary(own):
        return _categorical(values.unify_dictionaries().combine_chunks(), name)
    if types.is_string(own) or types.is_large_string(own) or types.is_string_view(own):
        return _levels("TEXT", values)
    if types.is_boolean(own):
        return Column("BOOLEANS", _filled(values.cast("int32"), -1), ["false", "true"])
    if types.is_integer(own) and not are_exact(_filled(values, 0)):
        return _levels("DIGITS", values)
    if types.is_decimal(own):  # Arrow's own cast does not give the nearest double.
        values = values.cast("string")
    elif types.is_date(own):
        return Column("TIMES", _seconds(values.cast(pyarrow.timestamp("s"))))
    elif types.is_timestamp(own):
        return Column("TIMES", _seconds(values))
    elif types.is_time(own):
        return Column("TIMES", _seconds(values.cast(pyarrow.time64("ns"))))
    elif types.is_duration(own):
        return Column("DURATIONS", _seconds(values))
    elif not (types.is_integer(own) or types.is_floating(own) or types.is_null(own)):
        raise TypeError(
            f"the column {name!r} has the type {own}, which Coppice does not read; "
            "convert it or leave it out"
        )
    return Column("NUMBERS", _filled(values.cast("float64"), numpy.nan))


def _categorical(values: Any, name: str) -> Column:
    """Converts the categories alone, and then looks each row's up."""
    categories = _of_arrow(_chunked(values.dictionary), name)
    codes = _filled(values.indices.cast("int64"), -1)
    missing = -1 if categories.kind in ("TEXT", "BOOLEANS", "DIGITS") else numpy.nan
    kind = "TEXT" if categories.kind == "DIGITS" else categories.kind
    # Numbers have an order of their own, which the categories' must not contradict.
    is_ordered = values.type.ordered and bool((numpy.diff(categories.values) > 0).all())
    categorical = Categorical(codes, len(categories.values), is_ordered)
    with_gap = numpy.concatenate([categories.values, numpy.array([missing])])
    return Column(kind, with_gap[codes], categories.levels, categorical)


def _filled(values: Any, missing: float) -> NDArray[Any]:
    return numpy.ascontiguousarray(pyarrow.compute.fill_null(values, missing).to_numpy())


def _levels(kind: str, values: Any) -> Column:
    encoded = values.cast("large_string").combine_chunks().dictionary_encode()
    return Column(kind, _filled(encoded.indices, -1), encoded.dictionary.to_pylist())


def _seconds(values: Any) -> NDArray[Any]:
    """Whole microseconds over a million, as Spark casts a timestamp."""
    ticks, per_second = _filled(values.cast("int64"), 0), _TICKS[values.type.unit]
    seconds = (ticks // 1000) / 1e6 if per_second == 10**9 else ticks / per_second
    return numpy.where(values.is_null().to_numpy(), numpy.nan, seconds)
