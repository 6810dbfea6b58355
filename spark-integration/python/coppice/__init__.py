"""Gradient-boosted trees: `coppice.spark` for PySpark, `coppice.sklearn` without it."""

from pathlib import Path

__all__ = ["jar_path"]


def jar_path() -> str:
    """The path of Coppice's jar, for the setting `spark.jars`."""
    return str(Path(__file__).resolve().parent / "lib" / "coppice-spark.jar")
