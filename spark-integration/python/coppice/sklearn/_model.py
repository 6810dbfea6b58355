"""A model in this process's JVM, which pickles as Coppice's own file."""

from __future__ import annotations

import json
import warnings
from functools import cached_property
from typing import Any

import numpy
from numpy.typing import NDArray

from coppice.sklearn._jvm import BadInputError, in_java, in_python_terms, java_class
from coppice.sklearn._offsets import column, given_offset
from coppice.sklearn._tables import Chooser, Table, java_array, names_of


def warn_each(lines: list[str], stacklevel: int = 4) -> None:
    for line in lines:
        warnings.warn(in_python_terms(line), stacklevel=stacklevel)


class Model:
    """Immutable. An unpickled one starts Java only when it is used, so it may precede a fork."""

    def __init__(self, java: Any = None, file: bytes = b"") -> None:
        self._file = file
        self._part: tuple[tuple[int, int, bool], Model] | None = None
        if java is not None:
            self.java = java

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (None, self._file or self.as_bytes())

    def as_bytes(self) -> bytes:
        with in_java():
            return bytes(self.java.toBytes())

    def as_json(self) -> dict[str, Any]:
        return dict(json.loads(self.as_bytes()))

    def between(self, first: int, end: int, keeps_start: bool) -> Model:
        """See Java's PythonModel. The latest is kept, since it is asked for at each prediction."""
        latest = self._part
        if latest is None or latest[0] != (first, end, keeps_start):
            latest = (first, end, keeps_start), self.changed("between", first, end, keeps_start)
            self._part = latest
        return latest[1]

    def __deepcopy__(self, memo: Any) -> Model:
        return self

    @cached_property
    def java(self) -> Any:
        """Use it inside `in_java`."""
        return java_class("PythonModel").read(self._file)

    @cached_property
    def outline(self) -> dict[str, Any]:
        """The task, the inputs, the classes and the sizes."""
        return dict(self.ask("outline"))

    def ask(self, *request: str) -> Any:
        """The topics are those of Java's ModelFacts."""
        with in_java():
            return json.loads(str(self.java.answer(list(request))))

    def offset(self) -> tuple[str, Any] | None:
        """The role and the name of the column that it was trained with, if any."""
        return given_offset(self.outline)

    def table(self, X: Any, **roles: Any) -> Table:
        """Rows for this model, with the offset that it needs if it was trained with one."""
        given = given_offset(roles)
        offset = given or self.offset()
        if offset is not None and isinstance(offset[1], str):
            role, name = offset
            if given is None and name not in names_of(X):
                raise BadInputError(
                    f"the model was trained with the {role.replace('_', ' ')} {name!r}; give "
                    f"{role}, which may be {int(role == 'exposure')}, or a column of that name"
                )
            roles[role] = column(X, role, name)
        name = getattr(roles[offset[0]], "name", None) if offset else None
        return Table(X, self.chooser(name if isinstance(name, str) else "")).with_roles(**roles)

    def chooser(self, offset: str = "") -> Chooser:
        """Finds this model's columns in a frame, whose column `offset` is none of them."""
        return lambda names: list(self.java.needed(names, offset))

    def score(
        self, X: Any, output: str, offset: dict[str, Any], rounds: int, threads: int
    ) -> NDArray[Any]:
        """A row for each of X's. `output` names one of Java's TableScorer.Output."""
        with in_java():
            java = self.java.firstRounds(rounds) if rounds else self.java
            table = self.table(X, **offset)
            scores = numpy.empty((table.rows, java.width(output)))
            lines = str(java.score(table.java, output, java_array(scores), threads))
            if lines:
                warn_each(json.loads(lines), stacklevel=5)
        return scores

    def on_rows(self, method: str, X: Any, roles: dict[str, Any], *more: Any) -> dict[str, Any]:
        """Calls a method that takes a table and answers in JSON, and raises its warnings."""
        with in_java():
            table = self.table(X, **roles)
            result = dict(json.loads(str(getattr(self.java, method)(table.java, *more))))
            warn_each(result.pop("warnings"))
        return result

    def calibrated(self, X: Any, **roles: Any) -> Model:
        with in_java():
            table = self.table(X, **roles)
            java = self.java.calibrate(table.java)
            warn_each(json.loads(str(java.warnings())))
            return Model(java)

    def changed(self, method: str, *arguments: Any) -> Model:
        """The model that one of Java's `with` methods gives."""
        with in_java():
            return Model(getattr(self.java, method)(*arguments))
