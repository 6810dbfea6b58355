"""The ranker, whose rows belong to queries."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy

from coppice.sklearn._estimator import Estimator, PathText
from coppice.sklearn._fit import Rows, eval_rows, rows_of
from coppice.sklearn._jvm import BadInputError
from coppice.sklearn._tables import names_of, without_column


def _with_queries(rows: Rows) -> Rows:
    """Brings XGBoost's three ways of giving the queries into one."""
    roles = dict(rows.roles)
    sizes, X = roles.pop("group", None), rows.X
    if sizes is not None:
        if roles.get("qid") is not None:
            raise BadInputError("group and qid are both given; leave one of them out")
        roles["qid"] = numpy.repeat(numpy.arange(len(sizes)), sizes)
    if "qid" in names_of(X):
        if roles.get("qid") is None:
            roles["qid"] = X["qid"]
        X = without_column(X, "qid")
    return Rows(X, roles)


class CoppiceRanker(Estimator):
    """Gradient-boosted trees for the order within queries. A higher prediction ranks first."""

    _task = "ranker"

    def fit(  # type: ignore[override]
        self,
        X: Any,
        y: Any,
        sample_weight: Any = None,
        *,
        qid: Any = None,
        group: Any = None,
        base_margin: Any = None,
        eval_set: Sequence[tuple[Any, Any]] | None = None,
        eval_qid: Sequence[Any] | None = None,
        eval_group: Sequence[Any] | None = None,
        sample_weight_eval_set: Sequence[Any] | None = None,
        base_margin_eval_set: Sequence[Any] | None = None,
        xgb_model: Estimator | PathText | None = None,
        verbose: bool = True,
    ) -> CoppiceRanker:
        """Trains on rows whose query is in `qid` or in X's column "qid", in any order.

        `group` gives the sizes of consecutive queries instead. Weights are for each row.
        """
        given = rows_of(
            X, y, sample_weight=sample_weight, qid=qid, group=group, base_margin=base_margin
        )
        evaluated = eval_rows(
            given,
            eval_set,
            qid=eval_qid,
            group=eval_group,
            sample_weight=sample_weight_eval_set,
            base_margin=base_margin_eval_set,
        )
        training = _with_queries(given)
        evaluated = [training if rows is given else _with_queries(rows) for rows in evaluated]
        return self._fit(X, training, evaluated, xgb_model, verbose)

    def score(self, X: Any, y: Any, qid: Any = None) -> float:
        """The objective's own metric, such as the mean NDCG of the queries."""
        return float(next(iter(self.evaluate(X, y, qid=qid).values())))

    def _evaluate(self, X: Any, y: Any, report: str, **columns: Any) -> dict[str, float]:  # type: ignore[override]
        rows = _with_queries(Rows(X, columns))
        return super()._evaluate(rows.X, y, report, **rows.roles)
