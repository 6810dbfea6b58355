"""Spark 4's interrupts of a classic session."""

import io
import sys

import pytest

from coppice.spark import CoppiceClassifier


@pytest.mark.parametrize("execution", ["single", "distributed"])
@pytest.mark.parametrize("way", ["tag", "all"])
def test_an_interrupt_of_the_session_ends_a_fit(spark, churn, monkeypatch, execution, way):
    class Terminal(io.StringIO):
        """The bar is drawn by the thread that has the tag."""

        def isatty(self):
            return True

        def write(self, text):
            if text.startswith("\r"):
                spark.interruptTag("mine") if way == "tag" else spark.interruptAll()
            return len(text)

    stage = CoppiceClassifier(formula="churned ~ months", numRound=30_000, execution=execution)
    monkeypatch.setattr(sys, "stderr", Terminal())
    spark.addTag("mine")
    try:
        with pytest.raises(Exception, match="the fit was cancelled"):
            stage.fit(churn)
    finally:
        spark.clearTags()
    assert len(stage.setNumRound(2).setSilent(1).fit(churn).history) == 2
