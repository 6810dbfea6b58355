"""A table whose bins outlive a fit."""

from __future__ import annotations

import weakref
from typing import Any

from coppice.sklearn._jvm import in_java, java_class


class KeptTable:
    """Stands for `X` in many fits, which then share its bins and give the models that `X` gives.

    It is binned again if `y`, the weights or the settings need that. `close`, the end of a `with`
    block, or garbage collection frees the bins.
    """

    def __init__(self, X: Any) -> None:
        self.X = X
        with in_java():
            self._bins = java_class("PythonFit").newKeptBins()
        weakref.finalize(self, self._bins.close).atexit = False

    def close(self) -> None:
        self._bins.close()

    def __enter__(self) -> KeptTable:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def plain(X: Any) -> Any:
    return X.X if isinstance(X, KeptTable) else X
