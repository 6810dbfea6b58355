"""Runs a fit's Python functions when Java asks for them. PythonFunctions has the questions."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any

import jpype
import numpy
from numpy.typing import NDArray

from coppice._callbacks import Callback, Measure, Round, goes_on
from coppice.sklearn._columns import readable
from coppice.sklearn._jvm import BadInputError, java_class
from coppice.sklearn._tables import java_array

Function = Callable[..., Any]


class _Arrays:
    """A function's arguments for one table: the rows that the fit has, in the table's order."""

    def __init__(self, labels: Any, rows: int, roles: dict[str, Any]) -> None:
        y = numpy.array(labels).reshape(rows, -1)
        has_row = ~numpy.isnan(y).all(axis=1)
        self.rows = rows
        self.kept = slice(None) if has_row.all() else has_row
        self.labels = self._shaped(y)
        self.labels.flags.writeable = False
        self.weights = self._column(roles.get("sample_weight"), float)
        self.sizes = _sizes(self._column(roles.get("qid"), None))

    def _shaped(self, values: NDArray[Any]) -> NDArray[Any]:
        return (values[:, 0] if values.shape[1] == 1 else values)[self.kept]

    def _column(self, values: Any, dtype: Any) -> NDArray[Any] | None:
        if values is None:
            return None
        return numpy.broadcast_to(numpy.asarray(values, dtype).ravel(), self.rows)[self.kept]

    def scores(self, java: Any, at: int) -> NDArray[Any]:
        values = numpy.empty(java.size(at))
        java.scores(at, java_array(values))
        return self._shaped(values.reshape(self.rows, -1))

    def caller(self, function: Function) -> tuple[Function, bool]:
        """The function of the scores alone, and whether it sees the weights."""
        arguments = inspect.signature(function).parameters
        if "sample_weight" in arguments:
            return lambda own: function(self.labels, own, sample_weight=self.weights), True
        count = sum(
            own.kind <= own.POSITIONAL_OR_KEYWORD
            and (own.default is own.empty or name in ("weight", "weights", "group"))
            for name, own in arguments.items()
        )
        if count > 3 and self.sizes is not None and not len(self.sizes):
            raise BadInputError("a function that takes group needs each query's rows together")
        more = [self.weights, self.sizes][: max(0, count - 2)]
        return lambda scores: function(self.labels, scores, *more), count > 2


def _sizes(queries: NDArray[Any] | None) -> NDArray[Any] | None:
    """Those of consecutive queries; empty if some query's rows lie apart."""
    if queries is None:
        return None
    starts = numpy.flatnonzero(numpy.append(True, queries[1:] != queries[:-1]))
    sizes = numpy.diff(starts, append=len(queries))
    return sizes if len(sizes) == len(numpy.unique(queries)) else sizes[:0]


class Functions:
    """Those of one fit. `results` gathers each set's metrics."""

    def __init__(
        self, objective: Function | None, metrics: Sequence[Function], callbacks: list[Callback]
    ) -> None:
        self.objective, self.metrics, self.callbacks = objective, metrics, callbacks
        self.results: dict[str, dict[str, list[float]]] = {}
        self._latest: list[Measure] = []
        self._bound: dict[Any, Any] = {}

    def answerer(self, fit: Any, tables: list[tuple[int, dict[str, Any]]]) -> Function:
        """`tables` has the rows and the roles of the training table, and then of each set."""

        def bound(table: int, functions: Sequence[Function]) -> Any:
            if table not in self._bound:
                arrays = _Arrays(fit.functions().labels(max(0, table - 1)), *tables[table])
                self._bound[table] = arrays, [arrays.caller(own) for own in functions]
            return self._bound[table]

        def answer(topic: str, *rest: Any) -> Any:
            if topic == "round":
                return jpype.JBoolean(goes_on(self.callbacks, Round(rest[0], self._latest)))
            if topic == "derivatives" and self.objective is not None:
                arrays, [(call, is_weighted)] = bound(0, [self.objective])
                margins = arrays.scores(fit.functions(), 0)
                self._lent = _derivatives(call(margins), margins.shape, arrays, is_weighted)
                return java_class("NumpyArray")[:]([java_array(own) for own in self._lent])
            self._latest = []
            for at, known in enumerate(rest[0]):
                own: list[Any] = []
                if self.metrics:
                    arrays, calls = bound(at + 1, self.metrics)
                    for function, (call, _) in zip(self.metrics, calls):
                        own += _named(function, call(arrays.scores(fit.functions(), at)))
                by_name = {measure[0]: Measure(at, *measure) for measure in [*known, *own]}
                self._latest += by_name.values()
            for measure in self._latest:
                curves = self.results.setdefault(f"validation_{measure.rows}", {})
                curves.setdefault(measure.name, []).append(measure.value)
            texts = [str(part) for name, value, higher in own for part in (name, value, higher)]
            return jpype.JString[:](texts) if self.metrics else None

        return answer


def _named(function: Function, result: Any) -> list[tuple[str, float, bool]]:
    """A number, as XGBoost's metrics give; or a triple or a list of them, as LightGBM's do."""
    name = getattr(getattr(function, "func", function), "__name__", "metric")
    triples = result if isinstance(result, list) else [result]
    if not isinstance(result, (list, tuple)):
        triples = [(name, result, False)]
    try:
        named = [(str(own), float(value), bool(higher)) for own, value, higher in triples]
    except (TypeError, ValueError):
        raise BadInputError(
            f"the metric {name} must give a number, or (name, value, higher_is_better)"
        ) from None
    if not all(math.isfinite(value) for _, value, _ in named):
        raise BadInputError(f"the metric {name} gave {result}, which is not finite")
    return named


def _derivatives(result: Any, shape: tuple[int, ...], arrays: _Arrays, is_weighted: bool) -> Any:
    """The gradients and the hessians of all the table's rows, for a unit of weight."""
    shapes = [numpy.shape(own) for own in result] if isinstance(result, (tuple, list)) else []
    allowed = [shape, (*shape, 1), (math.prod(shape),)]
    if len(shapes) != 2 or any(own not in allowed for own in shapes):
        raise BadInputError(f"the objective must give gradients and hessians of the shape {shape}")
    found = []
    for values in result:
        own = readable(numpy.reshape(numpy.asarray(values), (shape[0], -1)))
        if is_weighted and arrays.weights is not None:
            own = own / numpy.where(arrays.weights > 0, arrays.weights, 1)[:, None]
        if not isinstance(arrays.kept, slice):
            own, kept = numpy.zeros((arrays.rows, own.shape[1])), own
            own[arrays.kept] = kept
        found.append(numpy.ascontiguousarray(own))
    return found
