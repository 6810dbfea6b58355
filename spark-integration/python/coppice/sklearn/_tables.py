"""Shows Java a table of pandas, polars, Arrow, numpy or scipy, in the memory where it lies."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import jpype.nio
import numpy
import pyarrow
import scipy.sparse
from numpy.typing import NDArray

from coppice.sklearn._columns import LARGEST_EXACT, are_exact, column_of, readable
from coppice.sklearn._jvm import BadInputError, java_class

# A Java buffer ends at 2 GiB, so an array crosses in pages of 2 ** PAGE_BITS elements.
PAGE_BITS = 27
# Up to this many cells, copying a frame of numbers costs less than taking its columns one by one.
_FEW_CELLS = 200_000

Chooser = Callable[[list[str]], Sequence[int]]
"""Gives the places of the columns that are needed of a frame with these names."""


def java_array(values: NDArray[Any]) -> Any:
    """A view of a contiguous array, which the caller must keep alive while Java uses it."""
    size, start = values.itemsize << PAGE_BITS, values.ctypes.data
    pages = [
        jpype.nio.convertToDirectBuffer(
            (ctypes.c_char * min(size, values.nbytes - at)).from_address(start + at)
        )
        for at in range(0, values.nbytes, size)
    ]
    return java_class("NumpyArray")(pages, values.dtype.str[1:], PAGE_BITS)


def _labels_of(table: Any) -> list[Any]:
    if hasattr(type(table), "collect"):
        raise TypeError("a lazy frame has no rows yet; call collect(), or for Spark's toPandas()")
    names = table.column_names if hasattr(table, "column_names") else getattr(table, "columns", [])
    return list(names.tolist() if hasattr(names, "tolist") else names)


def names_of(table: Any) -> list[str]:
    """Empty if the columns have no names, or only pandas' numbers."""
    names = _labels_of(table)
    return [] if names == list(range(len(names))) else [str(name) for name in names]


def is_frame(table: Any) -> bool:
    return hasattr(table, "columns")


def without_column(frame: Any, name: str) -> Any:
    return frame.drop(columns=name) if hasattr(frame, "iloc") else frame.drop(name)


class Named(NamedTuple):
    """The values of a role, with the name that the model is to know them by."""

    values: Any
    name: str


class Table:
    """A Java ColumnTable, and the arrays that it reads. Make and use it inside `in_java`."""

    def __init__(self, X: Any, needed: Chooser | None = None) -> None:
        """For features that are known, only the `needed` columns need a type that Coppice reads."""
        self._kept: list[Any] = []
        labels = _labels_of(X)
        if not is_frame(X) and not scipy.sparse.issparse(X):
            X = _array_of(X)
        if len(X.shape) != 2:
            raise BadInputError(
                f"Expected a 2D array for X, but its shape is {X.shape}. Reshape your data with "
                "reshape(-1, 1) for one feature, or reshape(1, -1) for one row"
            )
        self.rows, self.width = X.shape
        self.names = [str(label) for label in labels] if needed else names_of(X)
        self.java = java_class("ColumnTable")(self.rows)
        if scipy.sparse.issparse(X):
            self._add_sparse(X)
        elif not is_frame(X):
            self._add_array(X)
        elif not self._add_few_numbers(X):
            self._add_frame(X, needed)
        if self.names:
            self.java.setNames(self.names)

    def with_roles(self, **roles: Any) -> Table:
        """Adds the label, the weights and the like, by the names of their arguments."""
        for role, values in roles.items():
            if values is not None:
                cells = values.values if isinstance(values, Named) else values
                own = Table(_as_table(cells, role, self.rows))
                if isinstance(getattr(values, "name", None), str) and values.name:
                    own.java.setNames([values.name])
                self._kept.append(own)
                self.java.setRole(role, own.java)
        return self

    def _array(self, values: NDArray[Any]) -> Any:
        self._kept.append(values)
        return java_array(values)

    def _add_column(self, values: Any, name: str) -> None:
        kind, array, levels, categorical = column_of(values, name)
        if categorical is None:
            self.java.addColumn(kind, self._array(array), levels)
        else:
            codes, *facts = categorical
            self.java.addCategorical(kind, self._array(array), levels, self._array(codes), *facts)

    def _add_array(self, X: NDArray[Any]) -> None:
        if not are_exact(X):
            for c in range(self.width):
                self._add_column(X[:, c], f"f{c}")
            return
        X = readable(X)
        X = X if X.flags.f_contiguous else numpy.ascontiguousarray(X)
        self.java.addMatrix(self._array(X), self.width, X.flags.c_contiguous)

    def _add_few_numbers(self, X: Any) -> bool:
        if not hasattr(X, "iloc") or self.rows * self.width > _FEW_CELLS:
            return False
        if not all(isinstance(t, numpy.dtype) and t.kind in "iuf" for t in set(X.dtypes.values)):
            return False
        numbers = X.to_numpy(float)
        if (numpy.abs(numbers) >= LARGEST_EXACT).any():
            return False
        self._add_array(numbers)
        return True

    def _add_frame(self, X: Any, needed: Chooser | None) -> None:
        if hasattr(X, "iloc"):
            columns = [values for _, values in X.items()]
        else:
            columns = X.get_columns() if hasattr(X, "get_columns") else X.columns
        named = list(zip(self.names or [f"f{c}" for c in range(self.width)], columns))
        if needed:
            named = [named[place] for place in needed(self.names)]
            self.names = [name for name, _ in named]
        for name, values in named:
            self._add_column(values, name)

    def _add_sparse(self, X: Any) -> None:
        X = X.tocsr()
        if not X.has_canonical_format:
            X = X.copy()
            X.sum_duplicates()
        if X.dtype.kind == "c":
            raise BadInputError("Complex data not supported")
        parts = (numpy.ascontiguousarray(readable(a)) for a in (X.indptr, X.indices, X.data))
        self.java.setSparse(*map(self._array, parts), self.width)


def _array_of(values: Any) -> NDArray[Any]:
    if numpy.ma.isMaskedArray(values):
        return numpy.where(numpy.ma.getmaskarray(values), None, values.data)  # type: ignore
    array = numpy.asarray(values)
    # numpy would turn the numbers of a mixed list into text.
    is_mixed = array.dtype.kind == "U" and isinstance(values, (list, tuple))
    return numpy.asarray(values, dtype=object) if is_mixed else array


def _as_table(values: Any, role: str, rows: int) -> Any:
    if is_frame(values):
        return values
    if hasattr(values, "to_frame"):
        return values.to_frame(role if role != "y" else "label")
    if isinstance(values, (pyarrow.Array, pyarrow.ChunkedArray)):
        return pyarrow.table([values], [role if role != "y" else "label"])
    array = _array_of(values)
    if array.ndim == 0:
        array = numpy.full(rows, array)
    return array.reshape(-1, 1) if array.ndim == 1 else array
