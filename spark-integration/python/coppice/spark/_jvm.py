"""Reaches Coppice's classes in Spark's JVM, and brings their errors back as one line."""

from __future__ import annotations

from typing import Any

import pyspark
from pyspark.errors import IllegalArgumentException
from pyspark.errors.exceptions import captured
from pyspark.ml.common import _java2py

from coppice._missing_jar import HOW, explain_missing_classes, missing_jar

_MOST_CAUSES = 20


class BadInputError(IllegalArgumentException, ValueError):
    """A mistake in the data, a parameter or a file. The message names the cause and the way out."""


def spark_context() -> Any:
    """None without a classic session. The package pyspark-client has no such class."""
    return getattr(getattr(pyspark, "SparkContext", None), "_active_spark_context", None)


def java_class(name: str) -> Any:
    """A class in Spark's JVM; says what to do if this session cannot have Coppice's."""
    if spark_context() is None:
        raise RuntimeError(f"there is no SparkSession yet; start one with {HOW}")
    from py4j.java_gateway import JavaClass

    found = getattr(spark_context()._jvm, name)
    if not isinstance(found, JavaClass):
        raise missing_jar()
    return found


def to_python(value: Any) -> Any:
    """A Java number, vector, array or list as Python's own."""
    return _java2py(spark_context(), value)


explain_missing_classes(captured)
_convert_others = captured.convert_exception


def _convert(failure: Any) -> Any:
    cause = failure
    for _ in range(_MOST_CAUSES):
        if cause is None:
            break
        if cause.getClass().getName() == "coppice.error.BadInputException":
            return BadInputError(cause.getMessage())
        cause = cause.getCause()
    return _convert_others(failure)


# `transform` is lazy, so its errors surface in the user's own calls, such as `collect`. Only
# PySpark's converter sees those. Every exception that is not Coppice's passes through unchanged.
captured.convert_exception = _convert  # type: ignore[assignment]
