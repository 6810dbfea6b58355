"""Python's collections as the text that a list Param holds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Union

ListLike = Union[str, float, Iterable[Any]]


def _item(value: Any) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if isinstance(value, Mapping):
        return "[" + ",".join(f"{_item(key)}:{_item(own)}" for key, own in value.items()) + "]"
    if isinstance(value, Iterable):
        return "[" + ",".join(map(_item, value)) + "]"
    return str(value).lower()


def to_list_text(value: ListLike) -> str:
    """Text stays as it is."""
    return value if isinstance(value, str) else _item(value)
