"""Brings Ctrl-C to every running fit. Python tells only the main thread, and at any moment."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any


class _Watcher:
    """Counts the signals, and passes them on to the handler before it unless they are held."""

    count = 0

    def __init__(self, handler: Any) -> None:
        self.handler = handler
        self.holding = False

    def __call__(self, number: int, frame: FrameType | None) -> None:
        _Watcher.count += 1
        if self.holding:
            self.holding = False  # A second Ctrl-C does not wait.
        else:
            self.handler(number, frame)


def watch_interrupts() -> _Watcher | None:
    """Has an effect only in the main thread, and only if Python handles the signal."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        return None
    watcher = handler if isinstance(handler, _Watcher) else _Watcher(handler)
    signal.signal(signal.SIGINT, watcher)
    return watcher


@contextmanager
def interrupts_held() -> Iterator[Callable[[], bool]]:
    """Gives a test for Ctrl-C, and delays its exception, which would break a call to the JVM."""
    before = _Watcher.count
    watcher = watch_interrupts()
    if watcher is not None:
        watcher.holding = True
    try:
        yield lambda: _Watcher.count != before
    finally:
        if watcher is not None:
            watcher.holding = False
            if _Watcher.count != before:
                watcher.handler(signal.SIGINT, None)
