"""XGBoost's usual callbacks. Its own classes, and those of Optuna for it, serve too."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from coppice._peers import refuse

EvalsLog = dict[str, dict[str, list[float]]]

_ADVICE = {
    "LearningRateScheduler": "fit some rounds, and go on with another learning_rate and xgb_model",
    "TrainingCheckPoint": "give the estimator checkpoint_path",
}


class TrainingCallback:
    """The base of a callback. `model` has no trees until `after_training`."""

    EvalsLog = EvalsLog

    def before_training(self, model: Any) -> Any:
        return model

    def after_training(self, model: Any) -> Any:
        return model

    def before_iteration(self, model: Any, epoch: int, evals_log: Any) -> bool:
        """True ends the fit."""
        return False

    def after_iteration(self, model: Any, epoch: int, evals_log: Any) -> bool:
        """True ends the fit."""
        return False


class EarlyStopping(TrainingCallback):
    """Follows one metric of one set, by default the last of each."""

    def __init__(
        self,
        *,
        rounds: int,
        metric_name: str | None = None,
        data_name: str | None = None,
        maximize: bool | None = None,
        save_best: bool | None = False,
        min_delta: float = 0.0,
    ) -> None:
        self.rounds, self.metric_name, self.data = rounds, metric_name, data_name
        self.maximize, self.save_best, self.min_delta = maximize, save_best, min_delta
        self.stopping_history: EvalsLog = {}

    def before_training(self, model: Any) -> Any:
        self._first, self._best = model.num_boosted_rounds(), 0
        return model

    def after_iteration(self, model: Any, epoch: int, evals_log: Any) -> bool:
        if not evals_log:
            raise ValueError("early stopping needs rows to validate on; give eval_set")
        rows = self.data or list(evals_log)[-1]
        name = self.metric_name or list(evals_log.get(rows, [""]))[-1]
        if name not in evals_log.get(rows, {}):
            known = {own: list(metrics) for own, metrics in evals_log.items()}
            raise ValueError(f"early stopping finds no {name} of {rows}; there are {known}")
        values = evals_log[rows][name]
        self.stopping_history = {rows: {name: values}}
        higher = model.higher_is_better[name] if self.maximize is None else self.maximize
        gain = values[-1] - values[self._best]
        if (gain if higher else -gain) > self.min_delta:
            self._best = epoch
        model.set_attr(best_iteration=self._first + self._best, best_score=values[self._best])
        return epoch - self._best >= self.rounds

    def after_training(self, model: Any) -> Any:
        return model[: model.best_iteration + 1] if self.save_best else model


class EvaluationMonitor(TrainingCallback):
    """Prints the metrics every so many rounds, and after the last."""

    def __init__(self, period: int = 1, logger: Callable[[str], Any] = print) -> None:
        self.period, self._logger, self._waiting = period, logger, ""

    def after_iteration(self, model: Any, epoch: int, evals_log: Any) -> bool:
        parts = [
            f"\t{rows}-{name}:{values[-1]:.5f}"
            for rows, metrics in evals_log.items()
            for name, values in metrics.items()
        ]
        self._waiting = f"[{epoch}]{''.join(parts)}" if parts else ""
        if epoch % self.period == 0:
            self.after_training(model)
        return False

    def after_training(self, model: Any) -> Any:
        if self._waiting:
            self._logger(self._waiting)
        self._waiting = ""
        return model


def __getattr__(name: str) -> Any:
    refuse(__name__, name, _ADVICE)
