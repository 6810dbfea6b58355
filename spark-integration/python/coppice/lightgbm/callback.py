"""LightGBM's usual callbacks. Any function of a `CallbackEnv` serves too, as there."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple


class EvalResult(NamedTuple):
    """One metric of one set."""

    dataset_name: str
    metric_name: str
    metric_value: float
    maximize: bool

    @property
    def metric_std_dev(self) -> None:
        return None

    def is_cv_result(self) -> bool:
        return False


class CallbackEnv(NamedTuple):
    """What a callback is given. `model` has no trees until the fit has ended."""

    model: Any
    params: dict[str, Any]
    iteration: int
    begin_iteration: int
    end_iteration: int
    evaluation_result_list: list[EvalResult]


class EarlyStopException(Exception):
    """A callback raises it to end the fit, and to keep the rounds up to `best_iteration`."""

    def __init__(self, best_iteration: int, best_score: Sequence[Any]) -> None:
        super().__init__(best_iteration, best_score)
        self.best_iteration, self.best_score = best_iteration, best_score


def _line(env: CallbackEnv) -> str:
    parts = [f"\t{rows}'s {name}: {value:g}" for rows, name, value, _ in env.evaluation_result_list]
    return f"[{env.iteration + 1}]{''.join(parts)}"


def _ordered(callback: Any, order: int) -> Callable[[CallbackEnv], None]:
    callback.order = order
    return callback  # type: ignore[no-any-return]


def log_evaluation(period: int = 1, show_stdv: bool = True) -> Callable[[CallbackEnv], None]:
    """Prints the metrics every so many rounds. One fit has no deviations to show."""

    def log(env: CallbackEnv) -> None:
        if period > 0 and env.evaluation_result_list and (env.iteration + 1) % period == 0:
            print(_line(env))

    return _ordered(log, 10)


def record_evaluation(eval_result: dict[str, Any]) -> Callable[[CallbackEnv], None]:
    """Fills the dict with each set's metrics, round by round."""

    def record(env: CallbackEnv) -> None:
        if env.iteration == env.begin_iteration:
            eval_result.clear()
        for rows, name, value, _ in env.evaluation_result_list:
            eval_result.setdefault(rows, {}).setdefault(name, []).append(value)

    return _ordered(record, 20)


def early_stopping(
    stopping_rounds: int,
    first_metric_only: bool = False,
    verbose: bool = True,
    min_delta: float | Sequence[float] = 0.0,
) -> Callable[[CallbackEnv], None]:
    """Ends the fit once any metric of any validation set has not improved for so many rounds."""
    deltas = list(min_delta) if isinstance(min_delta, Sequence) else [min_delta]
    best: dict[int, CallbackEnv] = {}

    def followed(env: CallbackEnv) -> Iterator[tuple[int, float]]:
        """The place of each result that counts, and the least gain for it."""
        names = list(dict.fromkeys(result[1] for result in env.evaluation_result_list))
        if len(deltas) not in (0, 1, len(names)):
            raise ValueError(f"min_delta has {len(deltas)} values, but the metrics are {names}")
        for at, (rows, name, _, _) in enumerate(env.evaluation_result_list):
            if rows != env.model._train_data_name and (name == names[0] or not first_metric_only):
                yield at, deltas[names.index(name) % len(deltas)] if deltas else 0

    def stop(env: CallbackEnv) -> None:
        if not env.evaluation_result_list:
            raise ValueError("early stopping needs a metric, and rows to validate on in eval_set")
        is_dart = env.params["boosting_type"] == "dart"
        if env.iteration == env.begin_iteration:
            best.clear()
            if is_dart or not any(followed(env)):
                reason = "with dart" if is_dart else "on the training rows alone"
                warnings.warn(f"early stopping has no effect {reason}", stacklevel=2)
        for at, delta in followed(env) if stopping_rounds > 0 and not is_dart else []:
            _, _, value, higher = env.evaluation_result_list[at]
            gain = value - best.setdefault(at, env).evaluation_result_list[at][2]
            if (gain if higher else -gain) > delta:
                best[at] = env
            kept = best[at]
            if env.iteration in (kept.iteration + stopping_rounds, env.end_iteration - 1):
                if verbose:
                    print(f"Stopped after round {env.iteration + 1}. The best is:\n{_line(kept)}")
                raise EarlyStopException(kept.iteration, kept.evaluation_result_list)

    return _ordered(stop, 30)
