"""Runs a fit's Python functions when Java asks for them. PythonFunctions has the questions."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import jpype
import numpy
from numpy.typing import NDArray

from coppice._callbacks import Callback, Measure, Round, goes_on
from coppice.sklearn._jvm import BadInputError

Function = Callable[..., Any]


class _Arrays:
    """A function's arguments for one table: the rows that the fit has, in the table's order."""

    def __init__(self, labels: Any, rows: int, roles: dict[str, Any]) -> None:
        y = numpy.array(labels).reshape(rows, -1)
        has_row = ~numpy.isnan(y).all(axis=1)
        self.rows = rows
        self.kept = slice(None) if has_row.all() else has_row
        self.labels = self._shaped(y)
        self.weights = self._column(roles.get("sample_weight"), float)
        self.sizes = _sizes(self._column(roles.get("qid"), None))

    def _shaped(self, values: NDArray[Any]) -> NDArray[Any]:
        return (values[:, 0] if values.shape[1] == 1 else values)[self.kept]

    def _column(self, values: Any, dtype: Any) -> NDArray[Any] | None:
        if values is None:
            return None
        return numpy.broadcast_to(numpy.asarray(values, dtype).ravel(), self.rows)[self.kept]

    def scores(self, java: Any) -> NDArray[Any]:
        return self._shaped(numpy.array(java).reshape(self.rows, -1))

    def caller(self, function: Function) -> tuple[Function, bool]:
        """The function of the scores alone, and whether it sees the weights."""
        arguments = inspect.signature(function).parameters
        if "sample_weight" in arguments:
            return lambda own: function(self.labels.copy(), own, sample_weight=self.weights), True
        count = sum(
            own.kind <= own.POSITIONAL_OR_KEYWORD
            and (own.default is own.empty or name in ("weight", "weights", "group"))
            for name, own in arguments.items()
        )
        if count > 3 and self.sizes is not None and not len(self.sizes):
            raise BadInputError("a function that takes group needs each query's rows together")
        more = [self.weights, self.sizes][: max(0, count - 2)]
        return lambda scores: function(self.labels.copy(), scores, *more), count > 2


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
                margins = arrays.scores(fit.functions().scores(0))
                return _pairs(call(margins), margins.shape, arrays, is_weighted)
            self._latest = []
            for at, known in enumerate(rest[0]):
                own: list[Any] = []
                if self.metrics:
                    arrays, calls = bound(at + 1, self.metrics)
                    for function, (call, _) in zip(self.metrics, calls):
                        own += _named(function, call(arrays.scores(fit.functions().scores(at))))
                by_name = {measure[0]: Measure(at, *measure) for measure in [*known, *own]}
                self._latest += by_name.values()
            for measure in self._latest:
                curves = self.results.setdefault(f"validation_{measure.rows}", {})
                curves.setdefault(measure.name, []).append(measure.value)
            texts = [str(part) for name, value, higher in own for part in (name, value, higher)]
            return jpype.JArray(jpype.JString)(texts)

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
    if not all(numpy.isfinite(value) for _, value, _ in named):
        raise BadInputError(f"the metric {name} gave {result}, which is not finite")
    return named


def _pairs(result: Any, shape: tuple[int, ...], arrays: _Arrays, is_weighted: bool) -> Any:
    """Each row's gradients and hessians in turn, for a unit of weight."""
    count = int(numpy.prod(shape))
    if not isinstance(result, (tuple, list)) or [numpy.size(own) for own in result] != [count] * 2:
        raise BadInputError(f"the objective must give gradients and hessians of the shape {shape}")
    pairs = numpy.empty((arrays.rows, count // shape[0], 2), numpy.float32)
    if not isinstance(arrays.kept, slice):
        pairs.fill(0)
    for at, values in enumerate(result):
        if numpy.ndim(values) > 1 and numpy.shape(values)[0] != shape[0]:
            raise BadInputError(f"the objective gave the shape {numpy.shape(values)}, not {shape}")
        own = numpy.reshape(values, (shape[0], -1))
        if is_weighted and arrays.weights is not None:
            own = own / numpy.where(arrays.weights > 0, arrays.weights, 1)[:, None]
        pairs[arrays.kept, :, at] = own
    if not numpy.isfinite(pairs).all():
        raise BadInputError("the objective gave a gradient or a hessian that is not finite")
    return jpype.JArray(jpype.JFloat)(pairs.ravel())
