"""The JVM lives in Python's process: signals, forks, notebooks and Spark's workers."""

import os
import subprocess
import sys
import types

import pandas
from numpy.testing import assert_array_equal
from pyspark.sql.functions import pandas_udf, struct

from coppice.sklearn import CoppiceClassifier

START = """
import numpy, os, signal, sys, threading
from coppice.sklearn import CoppiceRegressor
X = numpy.random.default_rng(0).random((2000, 4))
model = CoppiceRegressor(n_estimators=2).fit(X, X[:, 0])
"""
INTERRUPTED = """
import io, jpype
class Terminal(io.StringIO):
    def isatty(self):
        return True
    def write(self, text):
        if text.startswith("\\r") and not self.tell():
            os.kill(os.getpid(), signal.SIGINT)
            super().write(text)
sys.stderr = Terminal()
try:
    CoppiceRegressor(n_estimators=1_000_000).fit(X, X[:, 0])
except KeyboardInterrupt:
    print("interrupted", "coppice-" in str(jpype.JClass("java.lang.Thread").getAllStackTraces()))
print(len(model.fit(X, X[:, 1], verbose=False).predict(X)))
"""
FORKED = """
import gc
if os.fork() == 0:
    try:
        model.predict(X)
    except RuntimeError as error:
        print(error)
    del model
    gc.collect()
    sys.exit(0)
print(os.wait()[1], len(model.predict(X)))
"""


def lines_of(code, environment=None):
    command = [sys.executable, "-c", START + code]
    return subprocess.check_output(command, env=environment, text=True, timeout=120).splitlines()


def test_ctrl_c_ends_a_fit_and_leaves_python_usable():
    assert lines_of(INTERRUPTED) == ["interrupted False", "2000"]


def test_a_fork_is_refused_on_a_machine_with_no_java():
    bare = {"PATH": os.path.dirname(sys.executable)}
    refusal, parent = lines_of(FORKED, bare)
    assert "is a fork" in refusal and "spawn" in refusal
    assert parent == "0 2000"


def test_python_ends_though_other_threads_started_java():
    code = (
        "from concurrent.futures import ThreadPoolExecutor as Pool\n"
        "from coppice.sklearn import CoppiceRegressor\n"
        "fit = lambda y: CoppiceRegressor(n_estimators=0).fit([[0]], [y]).predict([[0]])[0]\n"
        "print(*Pool(3).map(fit, [1, 2, 3]))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=120)
    assert printed == "1.0 2.0 3.0\n"


def test_a_notebook_gets_a_bar_unless_it_asks_for_silence(customers, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", types.ModuleType("ipykernel"))
    CoppiceClassifier(n_estimators=2, verbosity=0).fit(*customers)
    assert capsys.readouterr().out == ""
    CoppiceClassifier(n_estimators=2).fit(*customers)
    assert "] 2/2  train-logloss 0." in capsys.readouterr().out


def test_a_pandas_udf_scores_with_a_pickled_model(churn, customers):
    X, y = customers
    model = CoppiceClassifier(n_estimators=5).fit(X, y)

    @pandas_udf("double")
    def risk(rows: pandas.DataFrame) -> pandas.Series:
        return pandas.Series(model.predict_proba(rows)[:, 1])

    scores = [row[0] for row in churn.select(risk(struct("*"))).collect()]
    assert_array_equal(scores, model.predict_proba(X)[:, 1])
