"""A fit's history in the form that XGBoost gives it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence


def by_metric(rounds: Sequence[Mapping[str, float]], prefix: str) -> dict[str, list[float]]:
    """The values of each metric whose name has the prefix. A round that lacks one has NaN."""
    names = dict.fromkeys(name for own in rounds for name in own if name.startswith(prefix))
    return {name[len(prefix) :]: [own.get(name, math.nan) for own in rounds] for name in names}
