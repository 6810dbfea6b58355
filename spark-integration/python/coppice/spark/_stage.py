"""What all estimators and all models share. Python holds the Params, and Java does the work."""

from __future__ import annotations

import math
import os
import re
from typing import Any, NamedTuple, NoReturn, TypeVar, Union

import numpy
from pyspark import SparkContext
from pyspark.ml.linalg import DenseVector, Vector
from pyspark.ml.param import Param
from pyspark.ml.param.shared import HasWeightCol
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame

from coppice.spark._interrupts import watch_interrupts
from coppice.spark._jvm import BadInputError, java_class, to_python
from coppice.spark._params import ALIASES
from coppice.spark._progress import follow

PathText = Union[str, "os.PathLike[str]"]
S = TypeVar("S", bound="Stage")
E = TypeVar("E", bound="EstimatorStage[Any]")
M = TypeVar("M", bound="ModelStage")

# What the peers' models offer that has another form here.
_ELSEWHERE = {
    "get_booster": "export(path, 'xgboost') writes a file that xgboost.Booster loads",
    "nativeBooster": "export(path, 'xgboost') writes a file that XGBoost loads",
    "saveNativeModel": "saveCoppice(path) writes the model as one file",
    "getNativeModel": "saveCoppice(path) writes the model as one file",
    "getFeatureShaps": "set contribPredictionCol, and call transform",
}


class TrainingSummary(NamedTuple):
    """By metric, its value after each round."""

    train_objective_history: dict[str, list[float]]
    validation_objective_history: dict[str, list[float]]


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        return java_class(clazz._java_name)


class Stage(JavaParams, HasWeightCol, JavaMLWritable, JavaMLReadable[Any]):
    """OneVsRest passes weights on only to a HasWeightCol."""

    _java_name: str

    @classmethod
    def read(cls: type[S]) -> JavaMLReader[S]:
        """A reader of saved stages."""
        return _Reader(cls)

    @classmethod
    def load(cls: type[S], path: PathText) -> S:
        """Reads a stage that Python or Java saved. A model may also be any supported model file."""
        own = _from_python(path)
        return cls.read().load(own if os.path.exists(own) else os.fspath(path))

    def __getattr__(self, name: str) -> Any:
        """Finds a Param, its getter or its setter by XGBoost's or LightGBM's name."""
        verb = name[:3] if re.match("[gs]et[A-Z]", name) else ""
        plain = re.sub("(?<=[a-z])(?=[A-Z])", "_", name[len(verb) :]).lower()
        camel = ALIASES.get(plain) or re.sub("_([a-z])", lambda word: word[1].upper(), plain)
        own = verb + camel[:1].upper() + camel[1:] if verb else camel
        is_param = isinstance(getattr(type(self), camel, None), Param)
        if own != name and is_param and not name.startswith("_"):
            return getattr(self, own)
        if name in _ELSEWHERE:
            raise AttributeError(f"{type(self).__name__} has no {name}; {_ELSEWHERE[name]}")
        return object.__getattribute__(self, name)

    @property
    def _java(self) -> Any:
        """The Java stage, with this one's Params."""
        return self._to_java()

    def _call_java(self, name: str, *args: Any) -> Any:
        self._transfer_params_to_java()
        return super()._call_java(name, *args)

    def _make_java_param_pair(self, param: Param[Any], value: Any) -> Any:
        if param.name == "initialModel" and isinstance(value, (str, os.PathLike)):
            raise TypeError(
                "initialModel takes a fitted stage, not a path; read the file first, "
                "as with CoppiceClassificationModel.load(path)"
            )
        plain = value._java.coppiceModel() if isinstance(value, ModelStage) else value
        return super()._make_java_param_pair(param, plain)

    def _transfer_params_to_java(self) -> None:
        """Sends only what is set: Java has the same defaults, and each Param costs three calls."""
        java: Any = self._java_obj
        for param, value in self._paramMap.items():
            java.set(self._make_java_param_pair(param, value))

    def _transfer_params_from_java(self) -> None:
        """A saved stage's defaults replace today's, as they do in Java."""
        java: Any = self._java_obj
        for pair in java.extractParamMap().toList():
            own = self._set if java.isSet(pair.param()) else self._setDefault
            own(**{pair.param().name(): to_python(pair.value())})


class EstimatorStage(Stage, JavaEstimator[M]):
    _model: type[M]

    def _start(self, given: dict[str, Any]) -> None:
        self._java_obj = java_class(self._java_name)(self.uid)
        watch_interrupts()
        self.setParams(**given)

    def setParams(self: E, **params: Any) -> E:
        """Sets Params by their own names, XGBoost's or LightGBM's. None is passed over."""
        given = {name: value for name, value in params.items() if value is not None}
        for name in ["featuresCol", "features_col"]:
            if not isinstance(given.get(name, ""), str):
                given["featuresCols"] = given.pop(name)
        names = java_class("coppice.spark.stage.ParameterMap")
        values: dict[str, Any] = {}
        for name, value in given.items():
            if self.hasParam(name):
                own = self.getParam(name).name
            else:
                own = names.resolve(self._java_obj, name, str(value))
            if own in values and values[own] != value:
                raise BadInputError(f"{own} is given twice, once by the name {name}")
            if own:
                values[own] = value
        before = dict(self._paramMap)
        try:
            self._set(**values)
            self._transfer_params_to_java()
        except (TypeError, ValueError):
            for param in self._paramMap.keys() - before.keys():
                self.clear(param)
            self._paramMap.update(before)
            raise
        return self

    def _create_model(self, java_model: Any) -> M:
        model = self._model(java_model)
        model._transfer_params_from_java()
        return model

    def _fit(self, dataset: DataFrame) -> M:
        start = java_class("coppice.spark.python.BackgroundFit")
        _check_frame(dataset)
        silent = self.hasParam("silent") and self.getOrDefault("silent") == 1
        return self._create_model(follow(lambda: start(self._java, dataset._jdf), silent))


class ModelStage(Stage, JavaModel):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        _check_frame(dataset)
        return super()._transform(dataset)

    def _call_java(self, name: str, *args: Any) -> Any:
        vectors = [_as_vector(value) for value in args] if name.startswith("predict") else args
        return super()._call_java(name, *vectors)

    def __copy__(self: M) -> M:
        """PySpark's `copy` starts with a shallow one, which must not pass for pickling."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self))
        return copy

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a fitted stage lives in Spark's JVM and cannot be pickled; score with transform, "
            "or write it with save, saveCoppice or export"
        )

    @property
    def history(self) -> list[dict[str, float]]:
        """For each round, `round` and metrics such as `train-logloss` and `valid-auc`."""
        fits = java_class("coppice.spark.python.BackgroundFit")
        return list(to_python(fits.history(self._java.coppiceModel())))

    @property
    def held_out(self) -> dict[str, dict[str, float]] | None:
        """After an automatic fit, its held-out `metrics` and those of a `constant` guess.

        The same rows chose the settings, which flatters them a little.
        """
        held = self._java.coppiceModel().summary().heldOut()
        if held is None:
            return None
        return {"metrics": to_python(held.metrics()), "constant": to_python(held.constant())}

    def importances(self, kind: str = "total_gain") -> dict[str, float]:
        """By feature name: `weight`, `gain`, `cover`, `total_gain` or `total_cover`."""
        chosen = _constant("coppice.model.Importance", "kind", kind)
        return dict(to_python(self._java.importances(chosen)))

    def saveCoppice(self, path: PathText) -> None:
        """Writes the one file that the embedded scorer and the command line read."""
        self._java.saveCoppice(_from_python(path))

    def export(self, path: PathText, format: str) -> list[str]:
        """Writes the model as `coppice`, `xgboost`, `pmml` or `onnx`.

        Returns a line for each way in which that format's runtime may score differently.
        """
        chosen = _constant("coppice.ModelFormat", "format", format)
        return list(self._java.export(_from_python(path), chosen))

    def report(self, frame: DataFrame, path: PathText) -> None:
        """Writes the HTML report on the model and a frame that has its label."""
        _check_frame(frame)
        self._java.report(frame._jdf, _from_python(path))


class TreeModelStage(ModelStage):
    @property
    def featureImportances(self) -> Vector:
        """Each feature's share of the gain of all splits."""
        shares: Vector = self._call_java("featureImportances")
        return shares

    def predictLeaf(self, value: Vector) -> Vector:
        """What the leaf column has for these features."""
        leaves: Vector = self._call_java("predictLeaf", value)
        return leaves

    def get_feature_importances(self, importance_type: str = "weight") -> dict[str, float]:
        """As in xgboost.spark: `importances`, of the features that some split uses."""
        return {name: size for name, size in self.importances(importance_type).items() if size}

    def getFeatureImportances(self, importance_type: str = "split") -> list[float]:
        """As in SynapseML: for each feature its splits (`split`) or their total `gain`."""
        kinds = {"split": "weight", "gain": "total_gain"}
        if importance_type not in kinds:
            raise BadInputError(f"importance_type is {importance_type!r} but must be split or gain")
        return list(self.importances(kinds[importance_type]).values())

    @property
    def training_summary(self) -> TrainingSummary:
        """As in xgboost.spark: `history` by metric. A round that was not measured has NaN."""
        rounds = self.history

        def metrics(rows: str) -> dict[str, list[float]]:
            names = dict.fromkeys(n for own in rounds for n in own if n.startswith(rows))
            return {n[len(rows) :]: [own.get(n, math.nan) for own in rounds] for n in names}

        return TrainingSummary(metrics("train-"), metrics("valid-"))


def _from_python(path: PathText) -> str:
    """The JVM stays in the folder where it started, while Python's may change."""
    text = os.fspath(path)
    spark: Any = SparkContext._active_spark_context
    is_relative = spark is not None and ":" not in text and not os.path.isabs(text)
    if is_relative and spark._jsc.hadoopConfiguration().get("fs.defaultFS").startswith("file:"):
        return os.path.abspath(text)
    return text


def _check_frame(frame: Any) -> None:
    if not hasattr(frame, "_jdf"):
        kind = f"{type(frame).__module__.split('.')[0]}.{type(frame).__name__}"
        raise TypeError(f"a Spark DataFrame is needed, not a {kind}; see spark.createDataFrame")


def _as_vector(features: Any) -> Vector:
    if isinstance(features, Vector):
        return features
    try:
        if numpy.ndim(features) == 1:
            return DenseVector(features)
    except ValueError:
        pass
    raise TypeError("one row of features is a Vector, or a list or an array of numbers")


def _constant(enum: str, what: str, word: str) -> Any:
    known = {value.name().lower(): value for value in java_class(enum).values()}
    if word not in known:
        raise BadInputError(f"{what} is {word!r} but must be one of {', '.join(known)}")
    return known[word]
