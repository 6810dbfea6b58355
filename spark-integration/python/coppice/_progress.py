"""Follows a fit that runs in the JVM: shows its rounds, and cancels it on Ctrl-C."""

from __future__ import annotations

import json
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any, TextIO

from coppice._interrupts import interrupts_held

_BAR_WIDTH = 24
_POLL_MILLISECONDS = 50


class _Bar:
    """One line that is redrawn."""

    def __init__(self, screen: TextIO | None) -> None:
        self._screen = screen
        self._values = self._waiting = ""
        self._drawn = 0.0
        self._width = 0

    def round(self, metrics: dict[str, float], last: int) -> None:
        done = int(metrics.pop("round"))
        if metrics:
            self._values = "".join(f"  {name} {value:.6g}" for name, value in metrics.items())
        filled = "#" * (_BAR_WIDTH * done // max(1, last))
        self.draw(f"[{filled:-<{_BAR_WIDTH}}] {done}/{last}{self._values}")

    def draw(self, line: str) -> None:
        """A fit that asks questions wakes its follower more often than a screen can follow."""
        self._waiting = line
        if time.monotonic() - self._drawn >= _POLL_MILLISECONDS / 1000:
            self._flush()

    def _flush(self) -> None:
        if self._waiting:
            self._write(f"\r{self._waiting:<{self._width}}")
            self._width, self._waiting, self._drawn = len(self._waiting), "", time.monotonic()

    def note(self, line: str) -> None:
        self.end()
        self._write(line + "\n")

    def end(self) -> None:
        self._flush()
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


def _show(events: list[Any], bar: _Bar, reword: Callable[[str], str]) -> None:
    for at, (kind, *rest) in enumerate(events):
        if kind == "warn":
            bar.end()
            warnings.warn(reword(rest[0]), stacklevel=2)
        elif kind == "note":
            bar.note(reword(rest[0]))
        elif at + 1 == len(events) or events[at + 1][0] != kind:
            (bar.draw if kind == "search" else bar.round)(*rest)


def follow(
    start: Callable[[], Any],
    silent: bool,
    answer: Callable[..., Any] | None = None,
    reword: Callable[[str], str] = str,
    on_end: Callable[[], None] = lambda: None,
) -> Any:
    """Starts a BackgroundFit, waits for it, and returns its Java model.

    `answer` gets the topic and the arguments of each question.
    `reword` is applied to notes and warnings. `on_end` is called once the fit's thread has ended.
    """
    bar = _Bar(None if silent else _screen())
    with interrupts_held() as was_interrupted:
        fit = start()
        done = False
        try:
            while not done:
                if was_interrupted():
                    raise InterruptedError("the fit was cancelled by Ctrl-C")
                done = fit.waitFor(_POLL_MILLISECONDS)
                events = json.loads(str(fit.eventsAsJson()))
                _show([own for own in events if own[0] not in ("ask", "tell")], bar, reword)
                for kind, *question in events:
                    reply = answer(*question) if answer and kind in ("ask", "tell") else None
                    if kind == "ask":
                        fit.answer(reply)
        finally:
            bar.end()
            if not done:
                fit.cancel()
            on_end()
    return fit.result()
