"""What a callback is given after each round."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy


class Measure(NamedTuple):
    """A metric of the member of `eval_set` at the place `rows`."""

    rows: int
    name: str
    value: float
    higher_is_better: bool


class Round(dict[str, float]):
    """A row of `history`, with the metrics of each member of `eval_set` too."""

    def __init__(self, row: dict[str, float], measures: Sequence[Measure] = ()) -> None:
        super().__init__(row, **{f"validation_{m.rows}-{m.name}": m.value for m in measures})
        self.measures = list(measures)


Callback = Callable[[Round], Any]
"""It ends the fit by returning True."""


def checked(callbacks: Any) -> list[Callback]:
    if not isinstance(callbacks, (list, tuple)):
        raise TypeError("callbacks is a list of functions, as in callbacks=[print]")
    for own in callbacks:
        if hasattr(own, "after_iteration") or hasattr(own, "order") or not callable(own):
            raise TypeError(
                "a callback is a function of a dict of the round's metrics; for those of XGBoost "
                "or LightGBM, import the estimator from coppice.xgboost or coppice.lightgbm"
            )
    return list(callbacks)


def goes_on(callbacks: Sequence[Callback], done: Round) -> bool:
    """Every callback hears of the round, whatever the others say."""
    answers = [callback(done) for callback in callbacks]
    return not any(isinstance(own, (bool, numpy.bool_)) and own for own in answers)
