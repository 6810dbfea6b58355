"""Follows a fit that runs in the JVM: shows its rounds, and cancels it on Ctrl-C."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable
from typing import Any, TextIO

from coppice.spark._interrupts import interrupts_held
from coppice.spark._jvm import to_python

_BAR_WIDTH = 24
_FIRST_PAUSE = 0.005
_LONGEST_PAUSE = 0.05


class _Bar:
    """One line that is redrawn."""

    def __init__(self, screen: TextIO | None) -> None:
        self._screen = screen
        self._values = ""
        self._width = 0

    def round(self, metrics: dict[str, float], last: int) -> None:
        done = int(metrics.pop("round"))
        if metrics:
            self._values = "".join(f"  {name} {value:.6g}" for name, value in metrics.items())
        filled = "#" * (_BAR_WIDTH * done // max(1, last))
        line = f"[{filled:-<{_BAR_WIDTH}}] {done}/{last}{self._values}"
        self._write(f"\r{line:<{self._width}}")
        self._width = len(line)

    def note(self, line: str) -> None:
        self.end()
        self._write(line + "\n")

    def end(self) -> None:
        if self._width:
            self._write("\n")
        self._width = 0

    def _write(self, text: str) -> None:
        if self._screen is not None:
            self._screen.write(text)
            self._screen.flush()


def _screen() -> TextIO | None:
    if "ipykernel" in sys.modules:
        return sys.stdout  # A notebook shows standard error in red.
    return sys.stderr if sys.stderr.isatty() else None


def _show(events: list[Any], bar: _Bar) -> None:
    for at, (kind, *rest) in enumerate(events):
        if kind == "warn":
            bar.end()
            warnings.warn(rest[0], stacklevel=2)
        elif kind == "note":
            bar.note(rest[0])
        elif at + 1 == len(events) or events[at + 1][0] != "round":
            bar.round(*rest)


def follow(start: Callable[[], Any], silent: bool) -> Any:
    """Starts a BackgroundFit, waits for it, and returns its Java model."""
    bar = _Bar(None if silent else _screen())
    pause = _FIRST_PAUSE
    with interrupts_held() as was_interrupted:
        fit = start()
        done = False
        try:
            while not done:
                time.sleep(pause)
                pause = min(_LONGEST_PAUSE, 1.1 * pause)
                if was_interrupted():
                    raise InterruptedError("the fit was cancelled by Ctrl-C")
                done = fit.isDone()
                _show(to_python(fit.events()), bar)
        finally:
            bar.end()
            if not done:
                fit.cancel()
    return fit.result()
