"""XGBoost's estimators for scikit-learn, with its names and defaults, on Coppice's engine."""

from __future__ import annotations

from typing import Any

from coppice._peers import refuse
from coppice.xgboost import callback
from coppice.xgboost._booster import Booster, plot_importance, plot_tree
from coppice.xgboost._estimators import (
    XGBClassifier,
    XGBModel,
    XGBRanker,
    XGBRegressor,
    XGBRFClassifier,
    XGBRFRegressor,
)

__all__ = [
    "Booster",
    "XGBClassifier",
    "XGBModel",
    "XGBRFClassifier",
    "XGBRFRegressor",
    "XGBRanker",
    "XGBRegressor",
    "callback",
    "plot_importance",
    "plot_tree",
]

_ADVICE = {
    "train DMatrix QuantileDMatrix": "give X and y to an estimator's fit, and X to predict",
    "cv": "use scikit-learn's cross_validate",
    "to_graphviz": "use plot_tree",
    "dask spark": "on a cluster, use coppice.spark",
    "set_config config_context get_config": "there are no global settings",
}


def __getattr__(name: str) -> Any:
    refuse(__name__, name, _ADVICE)
