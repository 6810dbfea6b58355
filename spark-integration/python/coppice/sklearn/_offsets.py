"""Finds a table's offset, and keeps its column from also being a feature."""

from __future__ import annotations

from typing import Any

import numpy

from coppice.sklearn._jvm import BadInputError
from coppice.sklearn._tables import Named, is_frame, names_of, without_column

ROLES = ("base_margin", "exposure")


def given_offset(roles: dict[str, Any]) -> tuple[str, Any] | None:
    """The role and the values, or the column's name, of the one offset among these roles."""
    given = [(role, roles[role]) for role in ROLES if roles.get(role) is not None]
    if len(given) > 1:
        raise BadInputError(
            "base_margin and exposure are both given; a row has one offset, "
            "so add the exposure's logarithm to the base margin"
        )
    return given[0] if given else None


def column(X: Any, role: str, name: str) -> Named:
    if name not in names_of(X):
        raise BadInputError(f"{role} is {name!r}, but X has no column of that name")
    return Named(X[name], name)


def for_training(X: Any, roles: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """X without its offset's column, and the roles with that column in place of its name."""
    offset = given_offset(roles)
    if offset is None:
        return X, roles
    role, values = offset
    if not isinstance(values, str):
        role, found = _source(X, role, values)
        if found is None:
            # A series keeps its name through arithmetic, but the column of that name is another.
            clashes = getattr(values, "name", None) in names_of(X)
            return X, {**roles, role: Named(values, role) if clashes else values}
        values = found
    others = {name: own for name, own in roles.items() if name not in ROLES}
    offsets = column(X, role, values)
    return without_column(X, values), {**others, role: offsets}


def _source(X: Any, role: str, values: Any) -> tuple[str, str | None]:
    """The column of X that holds these values, or whose logarithm they are, with its role."""
    numbers = numpy.asarray(values)
    if not is_frame(X) or numbers.shape != X.shape[:1] or numbers.dtype.kind not in "iuf":
        return role, None
    own = getattr(values, "name", None)
    varies = len(numbers) > 1 and (numbers != numbers[0]).any()
    for name in sorted(names_of(X), key=lambda name: name != own):
        candidate = numpy.asarray(X[name]) if varies or name == own else numpy.array([])
        if candidate.shape != numbers.shape or candidate.dtype.kind not in "iuf":
            continue
        if numpy.array_equal(candidate, numbers):
            return role, name
        may_be_exposure = role == "base_margin" and name == own and (candidate > 0).all()
        if may_be_exposure and numpy.array_equal(numpy.log(candidate), numbers):
            return "exposure", name
    return role, None
