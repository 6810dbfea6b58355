"""LightGBM's estimators for scikit-learn, with its names and defaults, on Coppice's engine."""

from __future__ import annotations

from typing import Any

from coppice._peers import refuse
from coppice.lightgbm import callback
from coppice.lightgbm._booster import Booster, plot_importance, plot_metric, plot_tree
from coppice.lightgbm._estimators import LGBMClassifier, LGBMModel, LGBMRanker, LGBMRegressor
from coppice.lightgbm.callback import (
    EarlyStopException,
    early_stopping,
    log_evaluation,
    record_evaluation,
)

__all__ = [
    "Booster",
    "EarlyStopException",
    "LGBMClassifier",
    "LGBMModel",
    "LGBMRanker",
    "LGBMRegressor",
    "callback",
    "early_stopping",
    "log_evaluation",
    "plot_importance",
    "plot_metric",
    "plot_tree",
    "record_evaluation",
]

_ADVICE = {
    "train Dataset Sequence": "give X and y to an estimator's fit, and valid_sets as eval_set",
    "cv CVBooster": "use scikit-learn's cross_validate",
    "reset_parameter": "fit some rounds, and go on with other settings and init_model",
    "create_tree_digraph plot_split_value_histogram": "use plot_tree",
    "DaskLGBMClassifier DaskLGBMRegressor DaskLGBMRanker": "on a cluster, use coppice.spark",
    "register_logger": "warnings go through Python's warnings, and callbacks print",
}


def __getattr__(name: str) -> Any:
    refuse(__name__, name, _ADVICE)
