import io
import os
import re
import signal
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor

import pytest

from coppice.spark import CoppiceClassifier


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.has_round = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if text.startswith("\r"):
            self.has_round.set()
        return super().write(text)


def classifier(**params):
    return CoppiceClassifier(formula="churned ~ months + plan", **params)


def test_a_terminal_and_a_notebook_get_a_bar_and_a_log_does_not(churn, monkeypatch, capsys):
    classifier(numRound=3).fit(churn)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(sys, "stderr", Terminal())
    classifier(numRound=3, silent=1).fit(churn)
    assert sys.stderr.getvalue() == ""
    classifier(numRound=3).fit(churn)
    assert f"\r[{24 * '#'}] 3/3  train-logloss 0." in sys.stderr.getvalue()
    monkeypatch.setitem(sys.modules, "ipykernel", types.ModuleType("ipykernel"))
    classifier(numRound=2).fit(churn)
    assert "] 2/2" in capsys.readouterr().out


@pytest.mark.parametrize("execution", ["single", "distributed"])
@pytest.mark.parametrize("in_pool", [False, True])
def test_ctrl_c_ends_a_fit_and_leaves_nothing(spark, churn, monkeypatch, execution, in_pool):
    churn.count()
    cached = spark._jsc.getPersistentRDDs().size()
    terminal = Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    endless = classifier(numRound=1_000_000, execution=execution)

    def press():
        if terminal.has_round.wait(120):
            os.kill(os.getpid(), signal.SIGINT)

    with ThreadPoolExecutor(2) as pool, pytest.raises(KeyboardInterrupt):
        pool.submit(press)
        pool.submit(endless.fit, churn).result() if in_pool else endless.fit(churn)
    threads = spark._jvm.Thread.getAllStackTraces()
    assert "coppice-" not in threads.toString()
    assert spark._jsc.getPersistentRDDs().size() == cached
    assert len(classifier(numRound=2).fit(churn).history) == 2


def test_the_search_is_drawn_before_the_bar(churn, monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    classifier(effort="quick").fit(churn)
    assert re.search(r"\rsearch: trial 1, round \d+ .*\nchose .*\n\r\[", sys.stderr.getvalue())
