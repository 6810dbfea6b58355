"""Hands the arguments of `fit` to the engine, and follows the fit."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy
from sklearn.exceptions import DataConversionWarning

from coppice._convert import to_list_text
from coppice._progress import follow
from coppice.sklearn._functions import Functions
from coppice.sklearn._jvm import BadInputError, in_java, in_python_terms, java_class
from coppice.sklearn._kept import KeptTable, plain
from coppice.sklearn._model import Model
from coppice.sklearn._tables import Chooser, Table

# Tables that a fit may still be reading, because a second Ctrl-C did not wait for its end.
_in_use: list[list[Table]] = []


class Rows(NamedTuple):
    """A table, and by the name of its argument each of its other columns."""

    X: Any
    roles: dict[str, Any]


def rows_of(X: Any, y: Any, **roles: Any) -> Rows:
    if y is None:
        raise BadInputError("fit requires y to be passed, but the target y is None")
    if not hasattr(y, "name") and numpy.asarray(y).shape[1:] == (1,):
        message = "A column-vector y was passed when a 1d array was expected; it is taken as one"
        warnings.warn(message, DataConversionWarning, stacklevel=4)
    return Rows(plain(X), {"y": y, **roles})


def eval_rows(
    training: Rows, eval_set: Sequence[tuple[Any, Any]] | None, **roles: Sequence[Any] | None
) -> list[Rows]:
    """The members of `eval_set`. One that is the training table is `training` itself."""
    pairs = eval_set or []
    if any(not isinstance(pair, (tuple, list)) or len(pair) != 2 for pair in pairs):
        raise BadInputError("eval_set must be a list of pairs, as in [(X_valid, y_valid)]")
    for role, given in roles.items():
        if given is not None and len(given) != len(pairs):
            raise BadInputError(f"eval_set has {len(pairs)} tables, but {role} is for {len(given)}")
    found = []
    for at, (X, y) in enumerate(pairs):
        own = {role: given[at] for role, given in roles.items() if given is not None}
        is_same = all(
            values is training.roles.get(role) for role, values in {**own, "y": y}.items()
        )
        is_training = plain(X) is training.X and is_same and at + 1 < len(pairs)
        found.append(training if is_training else rows_of(X, y, **own))
    return found


def _text(name: str, value: Any) -> str:
    if isinstance(value, numpy.random.RandomState):
        return str(value.randint(2**31))
    if isinstance(value, numpy.random.Generator):
        return str(value.integers(2**31))
    if callable(value):
        raise TypeError(f"{name} cannot be a Python function; objective and eval_metric can")
    return to_list_text(value).replace("nan", "NaN") if name == "missing" else to_list_text(value)


def _table(rows: Rows, needed: Chooser | None) -> Table:
    table = Table(rows.X, needed)
    for count, noun in [(table.rows, "sample"), (table.width, "feature")]:
        if count == 0:  # In scikit-learn's words, which its checks ask for.
            raise BadInputError(
                f"Found array with 0 {noun}(s) (shape={(table.rows, table.width)}) "
                "while a minimum of 1 is required."
            )
    return table.with_roles(**rows.roles)


def train(
    task: str,
    parameters: dict[str, Any],
    categorical: Sequence[str | int],
    training: Rows,
    evaluated: list[Rows],
    functions: Functions,
    initial: Model | None,
    given: Any,
    silent: bool,
) -> Model:
    """`given` is the training table as the user gave it."""
    with in_java():
        tables = [_table(training, initial.chooser() if initial else None)]
        fit = java_class("PythonFit")(task, tables[0].java)
        for name, value in parameters.items():
            fit.set(name, _text(name, value))
        fit.setCategorical([c if isinstance(c, str) else f"f{c}" for c in categorical])
        if isinstance(given, KeptTable):
            fit.setKeptBins(given._bins)
        if initial is not None:
            fit.setInitialModel(initial.java)
        for rows in evaluated:
            is_new = rows is not training
            tables.append(_table(rows, lambda own: list(fit.needed(own))) if is_new else tables[0])
            fit.addEvalSet(tables[-1].java)
        if functions.metrics and not evaluated:
            warnings.warn("a function in eval_metric has no effect without eval_set", stacklevel=4)
        fit.setFunctions(functions.objective is not None, bool(functions.metrics and evaluated))
        sizes = [(table.rows, rows.roles) for table, rows in zip(tables, [training, *evaluated])]
        _in_use.append(tables)
        java = follow(
            lambda: fit.start(bool(functions.callbacks)),
            silent,
            functions.answerer(fit, sizes),
            in_python_terms,
            lambda: _in_use.remove(tables),
        )
        return Model(java)
