"""Says how to supply the jar when Spark cannot find one of Coppice's classes.

A pipeline that `mlflow.spark` logged is loaded by Java alone, so no code of this package runs
before that fails. MLflow imports its plug-ins at its start, which is why this module is one.
"""

from __future__ import annotations

from typing import Any

import coppice

HOW = "SparkSession.builder.config('spark.jars', coppice.jar_path()).getOrCreate()"


def missing_jar() -> RuntimeError:
    return RuntimeError(
        f"this SparkSession lacks Coppice's jar; restart Python and start it with {HOW}, "
        f"or give spark-submit --jars {coppice.jar_path()}"
    )


def explain_missing_classes(captured: Any) -> None:
    """Wraps the converter in PySpark's module `captured`. Other exceptions pass unchanged."""
    convert_others = captured.convert_exception

    def convert(failure: Any) -> Any:
        if failure.toString().startswith("java.lang.ClassNotFoundException: coppice."):
            return missing_jar()
        return convert_others(failure)

    captured.convert_exception = convert


class MlflowPlugin:
    """A provider of tags for runs, which provides none."""

    def __init__(self) -> None:
        from mlflow.utils.import_hooks import register_post_import_hook

        register_post_import_hook(explain_missing_classes, "pyspark.errors.exceptions.captured")

    def in_context(self) -> bool:
        return False
