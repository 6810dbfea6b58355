"""Writes coppice/spark/_params.py from the Java stages. Run it after a Param changes.

Each Java interface of Params becomes a mixin, and each stage a class of its mixins.
"""

from __future__ import annotations

import keyword
import math
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

from pyspark.ml.common import _java2py
from pyspark.sql import SparkSession

HERE = Path(__file__).resolve().parent
MODELS = {
    "CoppiceClassifier": "CoppiceClassificationModel",
    "CoppiceRegressor": "CoppiceRegressionModel",
    "CoppiceRanker": "CoppiceRankingModel",
    "CoppiceLogit": "CoppiceLogitModel",
    "mllib.GBTClassifier": "GBTClassificationModel",
    "mllib.GBTRegressor": "GBTRegressionModel",
}
# PySpark's base classes have these.
INHERITED = "featuresCol labelCol predictionCol rawPredictionCol probabilityCol thresholds".split()
# By a word of the Java type: what the Param holds, and its converter.
TYPES = {
    "IntParam": ("int", "TypeConverters.toInt"),
    "LongParam": ("int", "TypeConverters.toInt"),
    "DoubleParam": ("float", "TypeConverters.toFloat"),
    "BooleanParam": ("bool", "TypeConverters.toBoolean"),
    "StringArrayParam": ("list[str]", "TypeConverters.toListString"),
    "DoubleArrayParam": ("list[float]", "TypeConverters.toListFloat"),
    "String>": ("str", "TypeConverters.toString"),
    "Matrix>": ("Matrix", "TypeConverters.toMatrix"),
    "Vector>": ("Vector", "TypeConverters.toVector"),
    "Dataset<": ("DataFrame", "TypeConverters.identity"),
    "": ("Any", "TypeConverters.identity"),
}
HEAD = '''"""The stages' Params. write_params.py generates this file from the Java stages."""

from __future__ import annotations

import math
from typing import Any, TypeVar

from pyspark import keyword_only
from pyspark.ml.linalg import Matrix, Vector
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.sql import DataFrame

from coppice._convert import ListLike, to_list_text

P = TypeVar("P", bound=Params)
'''


def literal(value: Any) -> str:
    return "math.nan" if isinstance(value, float) and math.isnan(value) else repr(value)


class JavaParam:
    def __init__(self, spark: Any, stage: Any, param: Any) -> None:
        self.name: str = param.name()
        self.word = self.name + "_" if keyword.iskeyword(self.name) else self.name
        self.doc: str = param.doc()
        method = stage.getClass().getMethod(self.name, None)
        self.owner = method.getDeclaringClass().getSimpleName().removesuffix("Params") + "Mixin"
        java_type = method.toGenericString()
        self.type, self.converter = next(own for word, own in TYPES.items() if word in java_type)
        self.given = self.type
        if spark._jvm.coppice.spark.stage.TableParams.isList(param):
            self.given, self.converter = "ListLike", "to_list_text"
        default = stage.getDefault(param)
        self.default = _java2py(spark._sc, default.get()) if default.isDefined() else None
        if isinstance(self.default, tuple):
            self.default = list(self.default)

    def argument(self) -> str:
        if self.default is None or self.default == []:
            return f"{self.word}: {self.given}{'' if self.given == 'Any' else ' | None'} = None"
        return f"{self.word}: {self.given} = {literal(self.default)}"

    def members(self) -> str:
        name, title = self.name, self.name[0].upper() + self.name[1:]
        doc = " ".join(map(repr, textwrap.wrap(self.doc, 84, drop_whitespace=False)))
        help_text = "\n        ".join(textwrap.wrap(self.doc, 84))
        made = f'Param(Params._dummy(), "{name}", {doc}, {self.converter})'
        declaration = f"{name}: Param[{self.type}] = {made}"
        if self.word != name:
            declaration = f'''vars()["{name}"] = {made}

    @property
    def {self.word}(self) -> Param[{self.type}]:
        """The Param `{name}`, whose name Python reserves."""
        return self.getParam("{name}")'''
        return f'''
    {declaration}


    def get{title}(self) -> {self.type}:
        """The value of `{name}`."""
        value: {self.type} = self.getOrDefault("{name}")
        return value

    def set{title}(self: P, value: {self.given}) -> P:
        """{help_text}"""
        return self._set(**{{"{name}": value}})
'''


def defaults(params: list[JavaParam]) -> str:
    pairs = (f'"{p.name}": {literal(p.default)}' for p in params if p.default is not None)
    return f"self._setDefault(**{{{', '.join(pairs)}}})"


def stage_classes(estimator: str, model: str, params: list[JavaParam]) -> str:
    mixins = sorted({p.owner for p in params if p.name not in INHERITED})
    of_estimator = [mixin for mixin in mixins if mixin in ("ListenerMixin", "ObjectMixin")]
    shared = [mixin for mixin in mixins if mixin not in of_estimator]
    arguments = ", ".join(p.argument() for p in params)
    return f'''

class {model}Params({", ".join(shared)}):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        {defaults([p for p in params if p.name not in INHERITED])}


class {estimator}Params({", ".join([*of_estimator, model + "Params"])}):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(self, *, {arguments}, **others: Any) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)
'''


def source(spark: Any) -> str:
    mixins: dict[str, dict[str, str]] = {}
    classes = ""
    for estimator, model in MODELS.items():
        stage = getattr(spark._jvm, "coppice.spark." + estimator)()
        params = [JavaParam(spark, stage, param) for param in stage.params()]
        for param in params:
            if param.name not in INHERITED:
                mixins.setdefault(param.owner, {})[param.name] = param.members()
        classes += stage_classes(estimator.removeprefix("mllib."), model, params)
    aliases = dict(spark._jvm.coppice.spark.stage.ParameterMap.aliases())
    text = HEAD + "\n# XGBoost's and LightGBM's names, and the Param that each means.\n"
    text += f"ALIASES = {aliases!r}\n"
    idle = dict(spark._jvm.coppice.fit.parameter.PeerWords.idleNames())
    text += f"\n# The peers' names that have no effect here, and why.\nIDLE = {idle!r}\n"
    for name, members in sorted(mixins.items()):
        text += f"\n\nclass {name}(Params):"
        text += "".join(members.values())
    ruff = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(HERE / "params.py")]
    return subprocess.check_output(ruff, input=text + classes, text=True)


if __name__ == "__main__":
    builder = SparkSession.builder.master("local").config("spark.driver.host", "127.0.0.1")
    builder.config("spark.ui.enabled", "false")
    session = builder.config("spark.jars", str(HERE.parent / "target/coppice-spark.jar"))
    (HERE / "coppice/spark/_params.py").write_text(source(session.getOrCreate()))
