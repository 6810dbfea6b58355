"""Spark Connect, where a model lives on the server and answers only through `transform`.

Java's StageRequests describes the requests.
"""

from __future__ import annotations

import functools
import importlib
import json
import os
import re
import tempfile
from pathlib import Path
from typing import Any

import pyspark
import pyspark.ml.linalg
from pyspark.sql import DataFrame, SparkSession, functions

import coppice
from coppice.spark._jvm import BadInputError

# The Params that hold objects, which the protocol cannot carry, and what to do instead.
_UNSENDABLE = {
    "customObj": "give loss",
    "customEval": "use a classic session",
    "listener": "read the model's history after the fit",
}
_VALIDATION = "__coppice_validation"
_MISTAKE = re.compile(r"coppice\.error\.BadInputException[):]? ?(.*)")


@functools.cache
def prepare() -> None:
    """Checks PySpark's version, and has the client raise Coppice's errors as one line."""
    if pyspark.__version__.startswith("3."):
        raise RuntimeError(
            "Coppice needs Spark 4 for Spark Connect; with 3.5, start a classic session, "
            "with .master(...) in place of .remote(...) and SPARK_REMOTE"
        )
    client: Any = importlib.import_module("pyspark.sql.connect.client.core")
    convert_others = client.convert_exception

    def convert(*arguments: Any, **more: Any) -> Exception:
        failure: Exception = convert_others(*arguments, **more)
        text = f"{failure}\n{getattr(failure, '_stacktrace', '')}"
        if mistake := _MISTAKE.search(text):  # The outermost has its message before the trace.
            return BadInputError(mistake[1] or text.splitlines()[0])
        if re.search(r"Unsupported .*coppice\.spark\.", text):
            return RuntimeError(
                "the Spark Connect server lacks Coppice's jar; "
                f"start it with --jars and a copy of {coppice.jar_path()}"
            )
        return failure

    client.convert_exception = convert


def check_sendable(stage: Any) -> None:
    for param in stage._paramMap:
        if param.name in _UNSENDABLE:
            raise BadInputError(
                f"{param.name} cannot be sent over Spark Connect; {_UNSENDABLE[param.name]}"
            )


def _given(stage: Any, name: str) -> Any:
    return stage.getOrDefault(name) if stage.hasParam(name) and stage.isSet(name) else None


def with_objects(stage: Any, frame: DataFrame) -> tuple[Any, DataFrame]:
    """A copy of the stage without evalDataset and initialModel, and a frame that carries them."""
    held, initial = _given(stage, "evalDataset"), _given(stage, "initialModel")
    plain = stage.copy()  # Its `clear` does nothing over Spark Connect.
    if held is not None:
        if _given(stage, "validationIndicatorCol"):
            raise BadInputError("evalDataset and validationIndicatorCol are both given; give one")
        ours = {field.name: field.metadata for field in frame.schema}
        shared = [field for field in held.schema if field.name in ours]
        for field in shared:
            if field.metadata and field.metadata != ours[field.name]:
                raise BadInputError(
                    f"{field.name!r} has other metadata in evalDataset; over Spark Connect, "
                    "transform both frames with the same fitted stages"
                )
        columns = ["`" + field.name.replace("`", "``") + "`" for field in shared]
        marked = held.select(*columns, functions.lit(True).alias(_VALIDATION))
        frame = frame.withColumn(_VALIDATION, functions.lit(False)).unionByName(marked, True)
        plain._paramMap.pop(plain.evalDataset, None)
        plain._set(validationIndicatorCol=_VALIDATION)
    if initial is not None:
        if not hasattr(initial, "_ask"):
            raise TypeError("initialModel takes a fitted stage; load a file with its class's load")
        file = {"model": initial._ask("export", "compact")["file"]}
        frame = frame.select("*", functions.lit(0).alias("__coppice_initial", metadata=file))
        plain._paramMap.pop(plain.initialModel, None)
    return plain, frame


def check_validation(stage: Any, frame: DataFrame, model: Any) -> None:
    """A feature that evalDataset lacks was null in its rows, and only the model knows its own."""
    held = _given(stage, "evalDataset")
    if held is not None:
        model._paramMap.pop(model.validationIndicatorCol, None)
        for name in set(frame.columns).difference(held.columns):
            if name in model._ask("outline")["inputs"]:
                raise BadInputError(f"evalDataset lacks the column {name!r}")


def ask(model: Any, request: list[str], frame: DataFrame | None = None) -> Any:
    """The answer of a fitted stage on the server."""
    rows = SparkSession.active().range(0) if frame is None else frame
    marker = functions.lit(0).alias("__coppice_request", metadata={"request": request})
    pieces = sorted(model.transform(rows.select("*", marker)).collect())
    return json.loads("".join(text for _, text in pieces))


def call(model: Any, method: str, *arguments: Any) -> Any:
    """Calls a method of the Java stage that is not on the server's own list."""
    frames = [value for value in arguments if isinstance(value, DataFrame)]
    texts = [value for value in arguments if isinstance(value, str)]
    for value in arguments:
        if isinstance(value, pyspark.ml.linalg.Vector):
            texts += map(json.dumps, value.toArray().tolist())
    result = ask(model, ["call", method, *texts], *frames)
    if isinstance(result, dict):
        [(kind, parts)] = result.items()
        return getattr(pyspark.ml.linalg, kind)(*parts)
    return result


def write(path: str | os.PathLike[str], content: bytes) -> None:
    """Writes a file on the client's machine, which appears whole or not at all."""
    if re.match(r"\w\w+:/", os.fspath(path)):
        raise BadInputError(
            f"over Spark Connect the file is written on this machine, so {path} cannot be reached; "
            "give a local path, or write the stage on the server with save"
        )
    with tempfile.TemporaryDirectory(dir=Path(path).absolute().parent) as folder:
        Path(folder, "new").write_bytes(content)
        Path(folder, "new").replace(path)
