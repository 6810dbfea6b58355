"""What all estimators and all models share. Python holds the Params, and Java does the work."""

from __future__ import annotations

import base64
import inspect
import json
import os
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, NoReturn, TypeVar, Union

import numpy
from pyspark.ml.linalg import DenseVector, Vector
from pyspark.ml.param import Param
from pyspark.ml.param.shared import HasWeightCol
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, MLReader
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote

from coppice._callbacks import Callback, Round, checked, goes_on
from coppice._history import by_metric
from coppice._interrupts import watch_interrupts
from coppice._progress import follow
from coppice.spark import _connect
from coppice.spark._jvm import BadInputError, java_class, spark_context, to_python
from coppice.spark._params import ALIASES, IDLE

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
_NO_FUNCTIONS = (
    "{} cannot be a Python function, since the executors run no Python; "
    "give the loss as arithmetic, as in loss='abs(margin - label)^1.5', or use coppice.sklearn"
)

# The methods of a model that a Spark Connect server lets a client call.
_SERVERS_OWN = {
    "predict",
    "predictRaw",
    "predictProbability",
    "numFeatures",
    "numClasses",
    "toString",
}


class TrainingSummary(NamedTuple):
    """By metric, its value after each round."""

    train_objective_history: dict[str, list[float]]
    validation_objective_history: dict[str, list[float]]


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        return java_class(clazz._java_name)


class _RemoteReader(MLReader[Any]):
    def __init__(self, reader: MLReader[Any]) -> None:
        super().__init__()
        self._reader = reader

    def load(self, path: str) -> Any:
        stage = self._reader.load(path)
        if isinstance(stage, ModelStage):
            stage._fetch_params()
        return stage


class Stage(JavaParams, HasWeightCol, JavaMLWritable, JavaMLReadable[Any]):
    """OneVsRest passes weights on only to a HasWeightCol."""

    _java_name: str

    @classmethod
    def read(cls: type[S]) -> MLReader[S]:  # type: ignore[override]
        """A reader of saved stages."""
        if is_remote():
            _connect.prepare()
            return _RemoteReader(super().read())
        return _Reader(cls)

    @classmethod
    def load(cls: type[S], path: PathText) -> S:
        """Reads a stage that Python or Java saved. A model may also be any supported model file."""
        own = _from_python(path)
        return cls.read().load(own if os.path.exists(own) else os.fspath(path))

    def __getattr__(self, name: str) -> Any:
        """Finds a Param, its getter or its setter by XGBoost's or LightGBM's name."""
        verb = name[:3] if re.match("[gs]et[A-Z]", name) else ""
        camel = _param_name(name[len(verb) :])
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
        if not is_remote():
            self._transfer_params_to_java()
        return super()._call_java(name, *args)

    def _make_java_param_pair(self, param: Param[Any], value: Any) -> Any:
        if param.name == "initialModel" and isinstance(value, (str, os.PathLike)):
            raise TypeError(
                "initialModel takes a fitted stage, not a path; read the file first, "
                "as with CoppiceClassificationModel.load(path)"
            )
        if inspect.isroutine(value):
            raise TypeError(_NO_FUNCTIONS.format(param.name))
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
    _callbacks: Sequence[Callback] = ()

    def setCallbacks(self: E, callbacks: Sequence[Callback]) -> E:
        """Each gets a dict of each round's metrics on the driver, and returns True to end the fit.

        They are not saved with the stage.
        """
        if callbacks and is_remote():
            raise BadInputError("callbacks cannot run over Spark Connect; read the model's history")
        self._callbacks = checked(callbacks)
        return self

    def _start(self, given: dict[str, Any]) -> None:
        if is_remote():
            _connect.prepare()
            self._java_obj = self._java_name
        else:
            self._java_obj = java_class(self._java_name)(self.uid)
            watch_interrupts()
        self.setParams(**given)

    def setParams(self: E, **params: Any) -> E:
        """Sets Params by their own names, XGBoost's or LightGBM's. None is passed over."""
        given = {name: value for name, value in params.items() if value is not None}
        self.setCallbacks(given.pop("callbacks", self._callbacks))
        for name, value in given.items():
            if inspect.isroutine(value):
                raise TypeError(_NO_FUNCTIONS.format(name))
        for name in ["featuresCol", "features_col"]:
            if not isinstance(given.get(name, ""), str):
                given["featuresCols"] = given.pop(name)
        values: dict[str, Any] = {}
        for name, value in given.items():
            own = self.getParam(name).name if self.hasParam(name) else self._resolve(name, value)
            if own in values and values[own] != value:
                raise BadInputError(f"{own} is given twice, once by the name {name}")
            if own:
                values[own] = value
        before = dict(self._paramMap)
        try:
            self._set(**values)
            if is_remote():
                _connect.check_sendable(self)
            else:
                self._transfer_params_to_java()
        except (TypeError, ValueError):
            for param in self._paramMap.keys() - before.keys():
                self.clear(param)
            self._paramMap.update(before)
            raise
        return self

    def _resolve(self, name: str, value: Any) -> str:
        """The Param that a peer's name means, or empty if that has no effect."""
        if not is_remote():
            names = java_class("coppice.spark.stage.ParameterMap")
            return str(names.resolve(self._java_obj, name, str(value)))
        if _plain(name) in IDLE or (_plain(name), value) in [("device", "cpu"), ("use_gpu", False)]:
            reason = IDLE.get(_plain(name), "Coppice runs on CPUs only")
            warnings.warn(f"{name} has no effect: {reason}", stacklevel=3)
            return ""
        if not self.hasParam(_param_name(name)):
            raise BadInputError(f"unknown parameter {name!r}; explainParams lists them all")
        return _param_name(name)

    def _create_model(self, java_model: Any) -> M:
        model = self._model(java_model)
        if not is_remote():
            model._transfer_params_from_java()
        return model

    def _fit(self, dataset: DataFrame) -> M:
        _check_frame(dataset)
        if is_remote():
            _connect.check_sendable(self)
            stage, frame = _connect.with_objects(self, dataset)
            model: M = JavaEstimator._fit(stage, frame)
            for line in model._fetch_params():
                warnings.warn(line, stacklevel=3)
            _connect.check_validation(self, dataset, model)
            return model
        calls = java_class("coppice.spark.bridge.StageCalls")
        java = follow(
            lambda: calls.startFit(self._java, dataset._jdf, bool(self._callbacks)),
            self._is_silent(),
            lambda _, row, last: goes_on(self._callbacks, Round(row)),
        )
        return self._create_model(java)

    def _is_silent(self) -> bool:
        return self.hasParam("silent") and bool(self.getOrDefault("silent") == 1)

    def fitMultiple(self, dataset: DataFrame, paramMaps: Sequence[Any]) -> Iterator[tuple[int, M]]:
        """Fits all the settings at once, on one binned table and in shared jobs."""
        if is_remote() or self._callbacks:
            return super().fitMultiple(dataset, paramMaps)
        _check_frame(dataset)
        copies = [self.copy(own) for own in paramMaps]
        start = java_class("coppice.spark.bridge.StageCalls").startFits
        fitted = follow(
            lambda: start([own._java for own in copies], dataset._jdf), self._is_silent()
        )
        return enumerate([own._copyValues(own._create_model(m)) for own, m in zip(copies, fitted)])


class ModelStage(Stage, JavaModel):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        _check_frame(dataset)
        return super()._transform(dataset)

    def _call_java(self, name: str, *args: Any) -> Any:
        values = [_as_vector(value) for value in args] if name.startswith("predict") else args
        if is_remote() and name not in _SERVERS_OWN:
            return _connect.call(self, name, *values)
        return super()._call_java(name, *values)

    def _ask(self, *request: str) -> Any:
        """The topics are those of Java's ModelFacts."""
        if is_remote():
            return _connect.ask(self, list(request))
        calls = java_class("coppice.spark.bridge.StageCalls")
        return json.loads(calls.answer(self._java, list(request)))

    def _fetch_params(self) -> list[str]:
        """Takes the Params of the stage on a Connect server, and returns its fit's warnings."""
        fit = _connect.ask(self, ["fit"])
        self._setDefault(**fit["defaults"])
        self._set(**fit["set"])
        return list(fit["warnings"])

    def __copy__(self: M) -> M:
        """PySpark's `copy` starts with a shallow one, which must not pass for pickling."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self))
        return copy

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a fitted stage lives in Spark's JVM and cannot be pickled, but its to_sklearn() can; "
            "or score with transform, or write it with save, saveCoppice or export"
        )

    @property
    def history(self) -> list[dict[str, float]]:
        """For each round, `round` and metrics such as `train-logloss` and `valid-auc`."""
        return list(self._ask("history"))

    @property
    def held_out(self) -> dict[str, dict[str, float]] | None:
        """After an automatic fit, its held-out `metrics` and those of a `constant` guess.

        The same rows chose the settings, which flatters them.
        """
        held: dict[str, dict[str, float]] | None = self._ask("held_out")
        return held

    @property
    def trial_table(self) -> list[dict[str, Any]]:
        """After a fit with `trials` or `space`, a dict for each trial, the best first."""
        return list(self._ask("trials"))

    def importances(self, kind: str = "total_gain") -> dict[str, float]:
        """By feature name: `weight`, `gain`, `cover`, `total_gain` or `total_cover`."""
        return dict(self._ask("importances", kind))

    def saveCoppice(self, path: PathText) -> None:
        """Writes the one file that the embedded scorer and the command line read."""
        self.export(path, "coppice")

    def export(self, path: PathText, format: str) -> list[str]:
        """Writes the model as `coppice`, `compact`, `xgboost`, `pmml` or `onnx`.

        Returns a line for each way in which that format's runtime may score differently.
        """
        if is_remote():
            exported = self._ask("export", format)
            _connect.write(path, base64.b64decode(exported["file"]))
            return list(exported["caveats"])
        calls = java_class("coppice.spark.bridge.StageCalls")
        return list(json.loads(calls.export(self._java, _from_python(path), format)))

    def evaluate(self, frame: DataFrame, by: str | None = None) -> dict[str, Any]:
        """The metrics on a frame that has the label; or those for each value of the column `by`."""
        _check_frame(frame)
        if is_remote():
            return dict(_connect.ask(self, ["evaluate", by or ""], frame))
        calls = java_class("coppice.spark.bridge.StageCalls")
        return dict(json.loads(calls.evaluate(self._java, frame._jdf, by or "")))

    def report(self, frame: DataFrame, path: PathText, by: str | None = None) -> None:
        """Writes the HTML report on the model and a frame, given as for `evaluate`."""
        _check_frame(frame)
        if is_remote():
            _connect.write(path, _connect.ask(self, ["report", by or ""], frame).encode())
        else:
            self._java.report(frame._jdf, _from_python(path), by)

    def drift(
        self, frame: DataFrame, threshold: float = 0.2, report: PathText | None = None
    ) -> dict[str, Any]:
        """Compares a frame with the training rows: `moved`, and `features` with the worst first.

        `report` is where to write an HTML page about it.
        """
        _check_frame(frame)
        if is_remote():
            answer = _connect.ask(self, ["drift", str(threshold)], frame)
            if report:
                _connect.write(report, answer["page"].encode())
            return dict(answer["drift"])
        calls = java_class("coppice.spark.bridge.StageCalls")
        path = _from_python(report) if report else ""
        return dict(json.loads(calls.drift(self._java, frame._jdf, float(threshold), path)))

    def _remade(self: M, method: str, frame: DataFrame, *numbers: float) -> M:
        """The stage that a method of StageCalls makes of this one."""
        _check_frame(frame)
        if is_remote():
            raise BadInputError(
                f"Spark Connect cannot make a new model by {method}; call it on to_sklearn(), "
                "or use a classic session"
            )
        make = getattr(java_class("coppice.spark.bridge.StageCalls"), method)
        stage = type(self)(make(self._java, frame._jdf, *map(float, numbers)))
        stage._transfer_params_from_java()
        return stage

    def register(self, spark: SparkSession, name: str) -> None:
        """Makes the stage a function in this session's SQL, as in `name(struct(*)).prediction`.

        It gives a struct of the columns that `transform` adds, with arrays for vectors.
        """
        if is_remote():
            _connect.ask(self, ["register", name], spark.range(0))
        else:
            self._java.register(spark._jsparkSession, name)

    def to_sklearn(self) -> Any:
        """The model as a fitted estimator of `coppice.sklearn`, which needs no Spark."""
        from coppice.sklearn import _holding
        from coppice.sklearn._model import Model

        return _holding(Model(file=base64.b64decode(self._ask("export", "coppice")["file"])))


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
        return TrainingSummary(by_metric(rounds, "train-"), by_metric(rounds, "valid-"))


def _plain(name: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower()


def _param_name(name: str) -> str:
    """What a stage calls a parameter that has this name, here or among the peers."""
    return ALIASES.get(_plain(name)) or re.sub("_([a-z])", lambda w: w[1].upper(), _plain(name))


def _from_python(path: PathText) -> str:
    """The JVM stays in the folder where it started, while Python's may change."""
    text = os.fspath(path)
    spark = spark_context()
    is_relative = spark is not None and ":" not in text and not os.path.isabs(text)
    if is_relative and spark._jsc.hadoopConfiguration().get("fs.defaultFS").startswith("file:"):
        return os.path.abspath(text)
    return text


def _check_frame(frame: Any) -> None:
    if not isinstance(frame, DataFrame):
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
