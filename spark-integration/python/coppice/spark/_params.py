"""The stages' Params. write_params.py generates this file from the Java stages."""

from __future__ import annotations

import math
from typing import Any, TypeVar

from pyspark import keyword_only
from pyspark.ml.linalg import Matrix, Vector
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.sql import DataFrame

from coppice._convert import ListLike, to_list_text

P = TypeVar("P", bound=Params)

# XGBoost's and LightGBM's names, and the Param that each means.
ALIASES = {
    "bagging_fraction": "subsample",
    "boosting": "booster",
    "boosting_type": "booster",
    "categorical_slot_names": "categoricalCols",
    "class_weights": "classWeight",
    "drop_rate": "rateDrop",
    "early_stopping_round": "earlyStoppingRounds",
    "extra_tree": "extraTrees",
    "feature_fraction": "colsampleBytree",
    "feature_fraction_by_node": "colsampleBynode",
    "feature_fraction_bynode": "colsampleBynode",
    "features_shap_col": "contribPredictionCol",
    "fold_col": "foldCol",
    "fold_column": "foldCol",
    "init_score_col": "baseMarginCol",
    "lambda_l1": "alpha",
    "lambda_l2": "lambda",
    "learning_rate": "eta",
    "max_bins": "maxBin",
    "metric": "evalMetric",
    "min_data_in_leaf": "minChildSamples",
    "min_gain_to_split": "gamma",
    "min_samples_leaf": "minChildSamples",
    "min_split_gain": "gamma",
    "min_split_loss": "gamma",
    "min_sum_hessian_in_leaf": "minChildWeight",
    "n_estimators": "numRound",
    "n_jobs": "threads",
    "nthread": "threads",
    "num_boost_round": "numRound",
    "num_early_stopping_rounds": "earlyStoppingRounds",
    "num_iterations": "numRound",
    "num_leaves": "maxLeaves",
    "num_tasks": "partitions",
    "num_threads": "threads",
    "num_workers": "partitions",
    "pred_contrib_col": "contribPredictionCol",
    "qid_col": "groupCol",
    "random_seed": "seed",
    "random_state": "seed",
    "refit_decay_rate": "refitDecay",
    "reg_alpha": "alpha",
    "reg_lambda": "lambda",
    "shrinkage_rate": "eta",
    "slot_names": "featureNames",
    "time_col": "timeCol",
    "time_column": "timeCol",
    "xgb_model": "initialModel",
}

# The peers' names that have no effect here, and why.
IDLE = {
    "allow_non_zero_for_missing": "an absent entry of a vector is always 0",
    "cache_training_set": "the binned rows are always cached",
    "coll_cfg": "there is no tracker",
    "data_transfer_mode": "there is no native data set",
    "default_listen_port": "there is no network of workers",
    "driver_listen_port": "there is no network of workers",
    "enable_categorical": "categories are always on",
    "enable_sparse_data_optim": "sparse vectors always stay sparse",
    "force_repartition": "rows are always spread evenly",
    "infer_batch_size": "transform needs no batches",
    "kill_spark_context_on_worker_failure": "Spark repeats a failed task",
    "launch_tracker_on_driver": "there is no tracker",
    "rabit_tracker_host_ip": "there is no tracker",
    "rabit_tracker_port": "there is no tracker",
    "rabit_tracker_timeout": "there is no tracker",
    "repartition_random_shuffle": "rows are always spread evenly",
    "use_barrier_execution_mode": "a fit is ordinary jobs",
    "use_single_dataset_mode": "there is no native data set",
    "verbose": "silent, or in scikit-learn verbosity=0, makes a fit quiet",
    "verbosity": "silent, or in scikit-learn verbosity=0, makes a fit quiet",
}


class BoostingMixin(Params):
    baseMarginCol: Param[str] = Param(
        Params._dummy(),
        "baseMarginCol",
        "The column of offsets, which are added to the margins in fit and in transform.",
        TypeConverters.toString,
    )

    def getBaseMarginCol(self) -> str:
        """The value of `baseMarginCol`."""
        value: str = self.getOrDefault("baseMarginCol")
        return value

    def setBaseMarginCol(self: P, value: str) -> P:
        """The column of offsets, which are added to the margins in fit and in transform."""
        return self._set(**{"baseMarginCol": value})

    exposureCol: Param[str] = Param(
        Params._dummy(),
        "exposureCol",
        "The column whose logarithm is the offset, in fit and in transform. A regressor's "
        "objective is then count:poisson by default.",
        TypeConverters.toString,
    )

    def getExposureCol(self) -> str:
        """The value of `exposureCol`."""
        value: str = self.getOrDefault("exposureCol")
        return value

    def setExposureCol(self: P, value: str) -> P:
        """The column whose logarithm is the offset, in fit and in transform. A regressor's
        objective is then count:poisson by default."""
        return self._set(**{"exposureCol": value})

    handleInvalid: Param[str] = Param(
        Params._dummy(),
        "handleInvalid",
        "What transform does with a category that training never saw: fail, leave the row "
        "out, or take it as missing. It is one of error, skip, keep.",
        TypeConverters.toString,
    )

    def getHandleInvalid(self) -> str:
        """The value of `handleInvalid`."""
        value: str = self.getOrDefault("handleInvalid")
        return value

    def setHandleInvalid(self: P, value: str) -> P:
        """What transform does with a category that training never saw: fail, leave the row
        out, or take it as missing. It is one of error, skip, keep."""
        return self._set(**{"handleInvalid": value})

    interactionsCol: Param[str] = Param(
        Params._dummy(),
        "interactionsCol",
        "If not empty, the output column of SHAP interaction values: for each output, a "
        "square as wide as its contributions.",
        TypeConverters.toString,
    )

    def getInteractionsCol(self) -> str:
        """The value of `interactionsCol`."""
        value: str = self.getOrDefault("interactionsCol")
        return value

    def setInteractionsCol(self: P, value: str) -> P:
        """If not empty, the output column of SHAP interaction values: for each output, a
        square as wide as its contributions."""
        return self._set(**{"interactionsCol": value})

    leafPredictionCol: Param[str] = Param(
        Params._dummy(),
        "leafPredictionCol",
        "If not empty, the output column of the node that a row reaches in each tree.",
        TypeConverters.toString,
    )

    def getLeafPredictionCol(self) -> str:
        """The value of `leafPredictionCol`."""
        value: str = self.getOrDefault("leafPredictionCol")
        return value

    def setLeafPredictionCol(self: P, value: str) -> P:
        """If not empty, the output column of the node that a row reaches in each tree."""
        return self._set(**{"leafPredictionCol": value})

    numReasons: Param[int] = Param(
        Params._dummy(),
        "numReasons",
        "The most reasons of a row, or of each of its labels. It is a whole number >= 1.",
        TypeConverters.toInt,
    )

    def getNumReasons(self) -> int:
        """The value of `numReasons`."""
        value: int = self.getOrDefault("numReasons")
        return value

    def setNumReasons(self: P, value: int) -> P:
        """The most reasons of a row, or of each of its labels. It is a whole number >= 1."""
        return self._set(**{"numReasons": value})

    objectiveType: Param[str] = Param(
        Params._dummy(),
        "objectiveType",
        "The stage's class decides this; a value that disagrees is an error. It is one of "
        "classification, regression.",
        TypeConverters.toString,
    )

    def getObjectiveType(self) -> str:
        """The value of `objectiveType`."""
        value: str = self.getOrDefault("objectiveType")
        return value

    def setObjectiveType(self: P, value: str) -> P:
        """The stage's class decides this; a value that disagrees is an error. It is one of
        classification, regression."""
        return self._set(**{"objectiveType": value})

    reasonsCol: Param[str] = Param(
        Params._dummy(),
        "reasonsCol",
        "If not empty, the output column of the features that move the prediction most: an "
        "array of feature, contribution and output.",
        TypeConverters.toString,
    )

    def getReasonsCol(self) -> str:
        """The value of `reasonsCol`."""
        value: str = self.getOrDefault("reasonsCol")
        return value

    def setReasonsCol(self: P, value: str) -> P:
        """If not empty, the output column of the features that move the prediction most: an
        array of feature, contribution and output."""
        return self._set(**{"reasonsCol": value})

    silent: Param[int] = Param(
        Params._dummy(),
        "silent",
        "With 1, the fit logs only warnings. It is a whole number from 0 to 1.",
        TypeConverters.toInt,
    )

    def getSilent(self) -> int:
        """The value of `silent`."""
        value: int = self.getOrDefault("silent")
        return value

    def setSilent(self: P, value: int) -> P:
        """With 1, the fit logs only warnings. It is a whole number from 0 to 1."""
        return self._set(**{"silent": value})

    timeoutRequestWorkers: Param[int] = Param(
        Params._dummy(),
        "timeoutRequestWorkers",
        "Has no effect: a fit runs on whatever executors there are, and waits for none. It is"
        " a 64-bit whole number.",
        TypeConverters.toInt,
    )

    def getTimeoutRequestWorkers(self) -> int:
        """The value of `timeoutRequestWorkers`."""
        value: int = self.getOrDefault("timeoutRequestWorkers")
        return value

    def setTimeoutRequestWorkers(self: P, value: int) -> P:
        """Has no effect: a fit runs on whatever executors there are, and waits for none. It is
        a 64-bit whole number."""
        return self._set(**{"timeoutRequestWorkers": value})

    treeLimit: Param[int] = Param(
        Params._dummy(),
        "treeLimit",
        "Score with the trees of only this many rounds; 0 for all. It is a whole number >= 0.",
        TypeConverters.toInt,
    )

    def getTreeLimit(self) -> int:
        """The value of `treeLimit`."""
        value: int = self.getOrDefault("treeLimit")
        return value

    def setTreeLimit(self: P, value: int) -> P:
        """Score with the trees of only this many rounds; 0 for all. It is a whole number >= 0."""
        return self._set(**{"treeLimit": value})

    upperBoundCol: Param[str] = Param(
        Params._dummy(),
        "upperBoundCol",
        "For survival:aft, the column of the latest time of each event; the label is then the"
        " earliest. Null means that it had not come.",
        TypeConverters.toString,
    )

    def getUpperBoundCol(self) -> str:
        """The value of `upperBoundCol`."""
        value: str = self.getOrDefault("upperBoundCol")
        return value

    def setUpperBoundCol(self: P, value: str) -> P:
        """For survival:aft, the column of the latest time of each event; the label is then the
        earliest. Null means that it had not come."""
        return self._set(**{"upperBoundCol": value})

    useExternalMemory: Param[bool] = Param(
        Params._dummy(),
        "useExternalMemory",
        "Has no effect: binned rows spill to disk whenever memory is short. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getUseExternalMemory(self) -> bool:
        """The value of `useExternalMemory`."""
        value: bool = self.getOrDefault("useExternalMemory")
        return value

    def setUseExternalMemory(self: P, value: bool) -> P:
        """Has no effect: binned rows spill to disk whenever memory is short. It is true or
        false."""
        return self._set(**{"useExternalMemory": value})

    validationIndicatorCol: Param[str] = Param(
        Params._dummy(),
        "validationIndicatorCol",
        "The column that is true in the rows to validate on.",
        TypeConverters.toString,
    )

    def getValidationIndicatorCol(self) -> str:
        """The value of `validationIndicatorCol`."""
        value: str = self.getOrDefault("validationIndicatorCol")
        return value

    def setValidationIndicatorCol(self: P, value: str) -> P:
        """The column that is true in the rows to validate on."""
        return self._set(**{"validationIndicatorCol": value})


class FeatureMixin(Params):
    aggregationDepth: Param[int] = Param(
        Params._dummy(),
        "aggregationDepth",
        "In a distributed fit, add results in a tree of stages of this depth. By default "
        "their size decides. It is a whole number from 2 to 30.",
        TypeConverters.toInt,
    )

    def getAggregationDepth(self) -> int:
        """The value of `aggregationDepth`."""
        value: int = self.getOrDefault("aggregationDepth")
        return value

    def setAggregationDepth(self: P, value: int) -> P:
        """In a distributed fit, add results in a tree of stages of this depth. By default
        their size decides. It is a whole number from 2 to 30."""
        return self._set(**{"aggregationDepth": value})

    categoricalCols: Param[list[str]] = Param(
        Params._dummy(),
        "categoricalCols",
        "Features whose numbers are category codes.",
        TypeConverters.toListString,
    )

    def getCategoricalCols(self) -> list[str]:
        """The value of `categoricalCols`."""
        value: list[str] = self.getOrDefault("categoricalCols")
        return value

    def setCategoricalCols(self: P, value: list[str]) -> P:
        """Features whose numbers are category codes."""
        return self._set(**{"categoricalCols": value})

    contribPredictionCol: Param[str] = Param(
        Params._dummy(),
        "contribPredictionCol",
        "If not empty, the output column of contributions: for each output, one for each "
        "feature and then the bias.",
        TypeConverters.toString,
    )

    def getContribPredictionCol(self) -> str:
        """The value of `contribPredictionCol`."""
        value: str = self.getOrDefault("contribPredictionCol")
        return value

    def setContribPredictionCol(self: P, value: str) -> P:
        """If not empty, the output column of contributions: for each output, one for each
        feature and then the bias."""
        return self._set(**{"contribPredictionCol": value})

    execution: Param[str] = Param(
        Params._dummy(),
        "execution",
        "On Spark, whether trees grow in the driver's JVM or on the executors. auto takes the"
        " faster one that fits. It is one of auto, single, distributed.",
        TypeConverters.toString,
    )

    def getExecution(self) -> str:
        """The value of `execution`."""
        value: str = self.getOrDefault("execution")
        return value

    def setExecution(self: P, value: str) -> P:
        """On Spark, whether trees grow in the driver's JVM or on the executors. auto takes the
        faster one that fits. It is one of auto, single, distributed."""
        return self._set(**{"execution": value})

    featureNames: Param[list[str]] = Param(
        Params._dummy(),
        "featureNames",
        "A name for each feature, in place of those of the columns and the metadata.",
        TypeConverters.toListString,
    )

    def getFeatureNames(self) -> list[str]:
        """The value of `featureNames`."""
        value: list[str] = self.getOrDefault("featureNames")
        return value

    def setFeatureNames(self: P, value: list[str]) -> P:
        """A name for each feature, in place of those of the columns and the metadata."""
        return self._set(**{"featureNames": value})

    featureTypes: Param[list[str]] = Param(
        Params._dummy(),
        "featureTypes",
        "For each feature, c for a category, or q, i, int or float for a number. By default "
        "the types and the metadata decide.",
        TypeConverters.toListString,
    )

    def getFeatureTypes(self) -> list[str]:
        """The value of `featureTypes`."""
        value: list[str] = self.getOrDefault("featureTypes")
        return value

    def setFeatureTypes(self: P, value: list[str]) -> P:
        """For each feature, c for a category, or q, i, int or float for a number. By default
        the types and the metadata decide."""
        return self._set(**{"featureTypes": value})

    featuresCols: Param[list[str]] = Param(
        Params._dummy(),
        "featuresCols",
        "Raw columns to take as the features, in place of featuresCol.",
        TypeConverters.toListString,
    )

    def getFeaturesCols(self) -> list[str]:
        """The value of `featuresCols`."""
        value: list[str] = self.getOrDefault("featuresCols")
        return value

    def setFeaturesCols(self: P, value: list[str]) -> P:
        """Raw columns to take as the features, in place of featuresCol."""
        return self._set(**{"featuresCols": value})

    formula: Param[str] = Param(
        Params._dummy(),
        "formula",
        "An R formula, such as y ~ . - id + a:b, in place of labelCol and featuresCol.",
        TypeConverters.toString,
    )

    def getFormula(self) -> str:
        """The value of `formula`."""
        value: str = self.getOrDefault("formula")
        return value

    def setFormula(self: P, value: str) -> P:
        """An R formula, such as y ~ . - id + a:b, in place of labelCol and featuresCol."""
        return self._set(**{"formula": value})

    missing: Param[float] = Param(
        Params._dummy(),
        "missing",
        "A number that counts as missing, beside NaN. The model keeps it. It is a number or NaN.",
        TypeConverters.toFloat,
    )

    def getMissing(self) -> float:
        """The value of `missing`."""
        value: float = self.getOrDefault("missing")
        return value

    def setMissing(self: P, value: float) -> P:
        """A number that counts as missing, beside NaN. The model keeps it. It is a number or
        NaN."""
        return self._set(**{"missing": value})

    partitions: Param[int] = Param(
        Params._dummy(),
        "partitions",
        "On Spark, the partitions of a distributed fit; 0 for one on each core, or more if "
        "the rows need it. It is a whole number from 0 to 100000.",
        TypeConverters.toInt,
    )

    def getPartitions(self) -> int:
        """The value of `partitions`."""
        value: int = self.getOrDefault("partitions")
        return value

    def setPartitions(self: P, value: int) -> P:
        """On Spark, the partitions of a distributed fit; 0 for one on each core, or more if
        the rows need it. It is a whole number from 0 to 100000."""
        return self._set(**{"partitions": value})

    threads: Param[int] = Param(
        Params._dummy(),
        "threads",
        "The threads of a fit in one JVM, or of the Spark driver; 0 for one on each core. It "
        "is a whole number from 0 to 4096.",
        TypeConverters.toInt,
    )

    def getThreads(self) -> int:
        """The value of `threads`."""
        value: int = self.getOrDefault("threads")
        return value

    def setThreads(self: P, value: int) -> P:
        """The threads of a fit in one JVM, or of the Spark driver; 0 for one on each core. It
        is a whole number from 0 to 4096."""
        return self._set(**{"threads": value})


class GBTClassifierMixin(Params):
    lossType: Param[str] = Param(
        Params._dummy(),
        "lossType",
        "The loss to minimise. It is logistic.",
        TypeConverters.toString,
    )

    def getLossType(self) -> str:
        """The value of `lossType`."""
        value: str = self.getOrDefault("lossType")
        return value

    def setLossType(self: P, value: str) -> P:
        """The loss to minimise. It is logistic."""
        return self._set(**{"lossType": value})


class GBTMixin(Params):
    cacheNodeIds: Param[bool] = Param(
        Params._dummy(),
        "cacheNodeIds",
        "Has no effect: each row's node is always kept. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getCacheNodeIds(self) -> bool:
        """The value of `cacheNodeIds`."""
        value: bool = self.getOrDefault("cacheNodeIds")
        return value

    def setCacheNodeIds(self: P, value: bool) -> P:
        """Has no effect: each row's node is always kept. It is true or false."""
        return self._set(**{"cacheNodeIds": value})

    checkpointInterval: Param[int] = Param(
        Params._dummy(),
        "checkpointInterval",
        "Has no effect: the lineage never grows, so there is nothing to cut. It is a whole "
        "number >= -1.",
        TypeConverters.toInt,
    )

    def getCheckpointInterval(self) -> int:
        """The value of `checkpointInterval`."""
        value: int = self.getOrDefault("checkpointInterval")
        return value

    def setCheckpointInterval(self: P, value: int) -> P:
        """Has no effect: the lineage never grows, so there is nothing to cut. It is a whole
        number >= -1."""
        return self._set(**{"checkpointInterval": value})

    featureSubsetStrategy: Param[str] = Param(
        Params._dummy(),
        "featureSubsetStrategy",
        "How many features each node draws. It is auto, all, onethird, sqrt, log2, a count, "
        "or a share in (0, 1].",
        TypeConverters.toString,
    )

    def getFeatureSubsetStrategy(self) -> str:
        """The value of `featureSubsetStrategy`."""
        value: str = self.getOrDefault("featureSubsetStrategy")
        return value

    def setFeatureSubsetStrategy(self: P, value: str) -> P:
        """How many features each node draws. It is auto, all, onethird, sqrt, log2, a count,
        or a share in (0, 1]."""
        return self._set(**{"featureSubsetStrategy": value})

    impurity: Param[str] = Param(
        Params._dummy(), "impurity", "What a split lowers. It is variance.", TypeConverters.toString
    )

    def getImpurity(self) -> str:
        """The value of `impurity`."""
        value: str = self.getOrDefault("impurity")
        return value

    def setImpurity(self: P, value: str) -> P:
        """What a split lowers. It is variance."""
        return self._set(**{"impurity": value})

    leafCol: Param[str] = Param(
        Params._dummy(),
        "leafCol",
        "If not empty, the output column of the leaf that a row reaches in each tree, counted"
        " from the left.",
        TypeConverters.toString,
    )

    def getLeafCol(self) -> str:
        """The value of `leafCol`."""
        value: str = self.getOrDefault("leafCol")
        return value

    def setLeafCol(self: P, value: str) -> P:
        """If not empty, the output column of the leaf that a row reaches in each tree, counted
        from the left."""
        return self._set(**{"leafCol": value})

    maxBins: Param[int] = Param(
        Params._dummy(),
        "maxBins",
        "The most bins of a continuous feature, up to 65,534. It need not cover a feature's "
        "categories. It is a whole number >= 2.",
        TypeConverters.toInt,
    )

    def getMaxBins(self) -> int:
        """The value of `maxBins`."""
        value: int = self.getOrDefault("maxBins")
        return value

    def setMaxBins(self: P, value: int) -> P:
        """The most bins of a continuous feature, up to 65,534. It need not cover a feature's
        categories. It is a whole number >= 2."""
        return self._set(**{"maxBins": value})

    maxDepth: Param[int] = Param(
        Params._dummy(),
        "maxDepth",
        "The most splits on a path; with 0 a tree is one leaf. It is a whole number from 0 to 30.",
        TypeConverters.toInt,
    )

    def getMaxDepth(self) -> int:
        """The value of `maxDepth`."""
        value: int = self.getOrDefault("maxDepth")
        return value

    def setMaxDepth(self: P, value: int) -> P:
        """The most splits on a path; with 0 a tree is one leaf. It is a whole number from 0 to
        30."""
        return self._set(**{"maxDepth": value})

    maxIter: Param[int] = Param(
        Params._dummy(),
        "maxIter",
        "The number of trees. It is a whole number from 0 to 1000000.",
        TypeConverters.toInt,
    )

    def getMaxIter(self) -> int:
        """The value of `maxIter`."""
        value: int = self.getOrDefault("maxIter")
        return value

    def setMaxIter(self: P, value: int) -> P:
        """The number of trees. It is a whole number from 0 to 1000000."""
        return self._set(**{"maxIter": value})

    maxMemoryInMB: Param[int] = Param(
        Params._dummy(),
        "maxMemoryInMB",
        "If it is set, the memory for a level's histograms; otherwise that follows the heap. "
        "It is a whole number >= 0.",
        TypeConverters.toInt,
    )

    def getMaxMemoryInMB(self) -> int:
        """The value of `maxMemoryInMB`."""
        value: int = self.getOrDefault("maxMemoryInMB")
        return value

    def setMaxMemoryInMB(self: P, value: int) -> P:
        """If it is set, the memory for a level's histograms; otherwise that follows the heap.
        It is a whole number >= 0."""
        return self._set(**{"maxMemoryInMB": value})

    minInfoGain: Param[float] = Param(
        Params._dummy(),
        "minInfoGain",
        "The least fall in variance that a split must bring. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getMinInfoGain(self) -> float:
        """The value of `minInfoGain`."""
        value: float = self.getOrDefault("minInfoGain")
        return value

    def setMinInfoGain(self: P, value: float) -> P:
        """The least fall in variance that a split must bring. It is a number >= 0."""
        return self._set(**{"minInfoGain": value})

    minInstancesPerNode: Param[int] = Param(
        Params._dummy(),
        "minInstancesPerNode",
        "The fewest rows in a child. It is a whole number >= 1.",
        TypeConverters.toInt,
    )

    def getMinInstancesPerNode(self) -> int:
        """The value of `minInstancesPerNode`."""
        value: int = self.getOrDefault("minInstancesPerNode")
        return value

    def setMinInstancesPerNode(self: P, value: int) -> P:
        """The fewest rows in a child. It is a whole number >= 1."""
        return self._set(**{"minInstancesPerNode": value})

    minWeightFractionPerNode: Param[float] = Param(
        Params._dummy(),
        "minWeightFractionPerNode",
        "The least share of all training weight in a child. It is a number in [0, 0.5).",
        TypeConverters.toFloat,
    )

    def getMinWeightFractionPerNode(self) -> float:
        """The value of `minWeightFractionPerNode`."""
        value: float = self.getOrDefault("minWeightFractionPerNode")
        return value

    def setMinWeightFractionPerNode(self: P, value: float) -> P:
        """The least share of all training weight in a child. It is a number in [0, 0.5)."""
        return self._set(**{"minWeightFractionPerNode": value})

    seed: Param[int] = Param(
        Params._dummy(),
        "seed",
        "Decides the samples of rows and features. It is a 64-bit whole number.",
        TypeConverters.toInt,
    )

    def getSeed(self) -> int:
        """The value of `seed`."""
        value: int = self.getOrDefault("seed")
        return value

    def setSeed(self: P, value: int) -> P:
        """Decides the samples of rows and features. It is a 64-bit whole number."""
        return self._set(**{"seed": value})

    stepSize: Param[float] = Param(
        Params._dummy(),
        "stepSize",
        "The weight of every tree but the first. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getStepSize(self) -> float:
        """The value of `stepSize`."""
        value: float = self.getOrDefault("stepSize")
        return value

    def setStepSize(self: P, value: float) -> P:
        """The weight of every tree but the first. It is a number in (0, 1]."""
        return self._set(**{"stepSize": value})

    subsamplingRate: Param[float] = Param(
        Params._dummy(),
        "subsamplingRate",
        "The share of the rows that grows each tree. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getSubsamplingRate(self) -> float:
        """The value of `subsamplingRate`."""
        value: float = self.getOrDefault("subsamplingRate")
        return value

    def setSubsamplingRate(self: P, value: float) -> P:
        """The share of the rows that grows each tree. It is a number in (0, 1]."""
        return self._set(**{"subsamplingRate": value})

    validationIndicatorCol: Param[str] = Param(
        Params._dummy(),
        "validationIndicatorCol",
        "The column that is true in the rows to validate on.",
        TypeConverters.toString,
    )

    def getValidationIndicatorCol(self) -> str:
        """The value of `validationIndicatorCol`."""
        value: str = self.getOrDefault("validationIndicatorCol")
        return value

    def setValidationIndicatorCol(self: P, value: str) -> P:
        """The column that is true in the rows to validate on."""
        return self._set(**{"validationIndicatorCol": value})

    validationTol: Param[float] = Param(
        Params._dummy(),
        "validationTol",
        "With validationIndicatorCol, stop at the first tree that lowers the validation loss "
        "by less than this share. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getValidationTol(self) -> float:
        """The value of `validationTol`."""
        value: float = self.getOrDefault("validationTol")
        return value

    def setValidationTol(self: P, value: float) -> P:
        """With validationIndicatorCol, stop at the first tree that lowers the validation loss
        by less than this share. It is a number >= 0."""
        return self._set(**{"validationTol": value})


class GBTRegressorMixin(Params):
    lossType: Param[str] = Param(
        Params._dummy(),
        "lossType",
        "The loss to minimise. It is squared or absolute.",
        TypeConverters.toString,
    )

    def getLossType(self) -> str:
        """The value of `lossType`."""
        value: str = self.getOrDefault("lossType")
        return value

    def setLossType(self: P, value: str) -> P:
        """The loss to minimise. It is squared or absolute."""
        return self._set(**{"lossType": value})


class GroupMixin(Params):
    groupCol: Param[str] = Param(
        Params._dummy(),
        "groupCol",
        "The column of query ids, of any type.",
        TypeConverters.toString,
    )

    def getGroupCol(self) -> str:
        """The value of `groupCol`."""
        value: str = self.getOrDefault("groupCol")
        return value

    def setGroupCol(self: P, value: str) -> P:
        """The column of query ids, of any type."""
        return self._set(**{"groupCol": value})


class IntervalMixin(Params):
    deviationCol: Param[str] = Param(
        Params._dummy(),
        "deviationCol",
        "For reg:normal, the output column of the standard deviation.",
        TypeConverters.toString,
    )

    def getDeviationCol(self) -> str:
        """The value of `deviationCol`."""
        value: str = self.getOrDefault("deviationCol")
        return value

    def setDeviationCol(self: P, value: str) -> P:
        """For reg:normal, the output column of the standard deviation."""
        return self._set(**{"deviationCol": value})

    lowerCol: Param[str] = Param(
        Params._dummy(),
        "lowerCol",
        "With coverage, the output column of the interval's lower bound; a vector for several"
        " labels.",
        TypeConverters.toString,
    )

    def getLowerCol(self) -> str:
        """The value of `lowerCol`."""
        value: str = self.getOrDefault("lowerCol")
        return value

    def setLowerCol(self: P, value: str) -> P:
        """With coverage, the output column of the interval's lower bound; a vector for several
        labels."""
        return self._set(**{"lowerCol": value})

    upperCol: Param[str] = Param(
        Params._dummy(), "upperCol", "The same for its upper bound.", TypeConverters.toString
    )

    def getUpperCol(self) -> str:
        """The value of `upperCol`."""
        value: str = self.getOrDefault("upperCol")
        return value

    def setUpperCol(self: P, value: str) -> P:
        """The same for its upper bound."""
        return self._set(**{"upperCol": value})


class LabelMixin(Params):
    classesCol: Param[str] = Param(
        Params._dummy(),
        "classesCol",
        "With coverage, the output column of the classes in the row's set, as text.",
        TypeConverters.toString,
    )

    def getClassesCol(self) -> str:
        """The value of `classesCol`."""
        value: str = self.getOrDefault("classesCol")
        return value

    def setClassesCol(self: P, value: str) -> P:
        """With coverage, the output column of the classes in the row's set, as text."""
        return self._set(**{"classesCol": value})

    labelIndexCol: Param[str] = Param(
        Params._dummy(),
        "labelIndexCol",
        "If not empty, the output column of the label as the number that predictionCol has "
        "for it, which Spark's evaluators need.",
        TypeConverters.toString,
    )

    def getLabelIndexCol(self) -> str:
        """The value of `labelIndexCol`."""
        value: str = self.getOrDefault("labelIndexCol")
        return value

    def setLabelIndexCol(self: P, value: str) -> P:
        """If not empty, the output column of the label as the number that predictionCol has
        for it, which Spark's evaluators need."""
        return self._set(**{"labelIndexCol": value})

    predictedLabelCol: Param[str] = Param(
        Params._dummy(),
        "predictedLabelCol",
        "The output column of the predicted class as text. It is written if the label is "
        "text, or if this is set.",
        TypeConverters.toString,
    )

    def getPredictedLabelCol(self) -> str:
        """The value of `predictedLabelCol`."""
        value: str = self.getOrDefault("predictedLabelCol")
        return value

    def setPredictedLabelCol(self: P, value: str) -> P:
        """The output column of the predicted class as text. It is written if the label is
        text, or if this is set."""
        return self._set(**{"predictedLabelCol": value})


class LearnerMixin(Params):
    aftLossDistribution: Param[str] = Param(
        Params._dummy(),
        "aftLossDistribution",
        "How the logarithm of the time scatters around the margin, in survival:aft. It is one"
        " of normal, logistic, extreme.",
        TypeConverters.toString,
    )

    def getAftLossDistribution(self) -> str:
        """The value of `aftLossDistribution`."""
        value: str = self.getOrDefault("aftLossDistribution")
        return value

    def setAftLossDistribution(self: P, value: str) -> P:
        """How the logarithm of the time scatters around the margin, in survival:aft. It is one
        of normal, logistic, extreme."""
        return self._set(**{"aftLossDistribution": value})

    aftLossDistributionScale: Param[float] = Param(
        Params._dummy(),
        "aftLossDistributionScale",
        "The width of that scatter. It is a number > 0.",
        TypeConverters.toFloat,
    )

    def getAftLossDistributionScale(self) -> float:
        """The value of `aftLossDistributionScale`."""
        value: float = self.getOrDefault("aftLossDistributionScale")
        return value

    def setAftLossDistributionScale(self: P, value: float) -> P:
        """The width of that scatter. It is a number > 0."""
        return self._set(**{"aftLossDistributionScale": value})

    alpha: Param[float] = Param(
        Params._dummy(),
        "alpha",
        "The L1 penalty on the same. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getAlpha(self) -> float:
        """The value of `alpha`."""
        value: float = self.getOrDefault("alpha")
        return value

    def setAlpha(self: P, value: float) -> P:
        """The L1 penalty on the same. It is a number >= 0."""
        return self._set(**{"alpha": value})

    averageWith: Param[str] = Param(
        Params._dummy(),
        "averageWith",
        "Further fits, each with these changes to eta and to the settings of the trees, and a"
        " seed of its own. The model is the mean of all their margins. It is lists of "
        "parameter:value pairs, such as [[max_depth:3],[extra_trees:true,eta:0.1]].",
        to_list_text,
    )

    def getAverageWith(self) -> str:
        """The value of `averageWith`."""
        value: str = self.getOrDefault("averageWith")
        return value

    def setAverageWith(self: P, value: ListLike) -> P:
        """Further fits, each with these changes to eta and to the settings of the trees, and a
        seed of its own. The model is the mean of all their margins. It is lists of
        parameter:value pairs, such as [[max_depth:3],[extra_trees:true,eta:0.1]]."""
        return self._set(**{"averageWith": value})

    baseScore: Param[float] = Param(
        Params._dummy(),
        "baseScore",
        "The prediction before the first tree, to which a row's offset is added in the "
        "margin. By default the constant with the least loss. It is a finite number.",
        TypeConverters.toFloat,
    )

    def getBaseScore(self) -> float:
        """The value of `baseScore`."""
        value: float = self.getOrDefault("baseScore")
        return value

    def setBaseScore(self: P, value: float) -> P:
        """The prediction before the first tree, to which a row's offset is added in the
        margin. By default the constant with the least loss. It is a finite number."""
        return self._set(**{"baseScore": value})

    booster: Param[str] = Param(
        Params._dummy(),
        "booster",
        "dart leaves some trees out while it grows each new one. gblinear fits a linear "
        "model, for which eta is 0.5 and lambda 0 by default. It is one of gbtree, dart, "
        "gblinear.",
        TypeConverters.toString,
    )

    def getBooster(self) -> str:
        """The value of `booster`."""
        value: str = self.getOrDefault("booster")
        return value

    def setBooster(self: P, value: str) -> P:
        """dart leaves some trees out while it grows each new one. gblinear fits a linear
        model, for which eta is 0.5 and lambda 0 by default. It is one of gbtree, dart,
        gblinear."""
        return self._set(**{"booster": value})

    catPenalty: Param[float] = Param(
        Params._dummy(),
        "catPenalty",
        "A set of categories competes with its gain less this many times the gain that such a"
        " set has by chance. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getCatPenalty(self) -> float:
        """The value of `catPenalty`."""
        value: float = self.getOrDefault("catPenalty")
        return value

    def setCatPenalty(self: P, value: float) -> P:
        """A set of categories competes with its gain less this many times the gain that such a
        set has by chance. It is a number >= 0."""
        return self._set(**{"catPenalty": value})

    catSmooth: Param[float] = Param(
        Params._dummy(),
        "catSmooth",
        "Pulls each category toward its node before categories are sorted, as this many "
        "average rows would. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getCatSmooth(self) -> float:
        """The value of `catSmooth`."""
        value: float = self.getOrDefault("catSmooth")
        return value

    def setCatSmooth(self: P, value: float) -> P:
        """Pulls each category toward its node before categories are sorted, as this many
        average rows would. It is a number >= 0."""
        return self._set(**{"catSmooth": value})

    checkpointInterval: Param[int] = Param(
        Params._dummy(),
        "checkpointInterval",
        "The rounds between checkpoints; -1 for none. It is a whole number >= -1.",
        TypeConverters.toInt,
    )

    def getCheckpointInterval(self) -> int:
        """The value of `checkpointInterval`."""
        value: int = self.getOrDefault("checkpointInterval")
        return value

    def setCheckpointInterval(self: P, value: int) -> P:
        """The rounds between checkpoints; -1 for none. It is a whole number >= -1."""
        return self._set(**{"checkpointInterval": value})

    checkpointPath: Param[str] = Param(
        Params._dummy(),
        "checkpointPath",
        "A folder in which the fit saves its progress, and from which the same fit resumes. "
        "On Spark it may be on any Hadoop file system. It is a folder.",
        TypeConverters.toString,
    )

    def getCheckpointPath(self) -> str:
        """The value of `checkpointPath`."""
        value: str = self.getOrDefault("checkpointPath")
        return value

    def setCheckpointPath(self: P, value: str) -> P:
        """A folder in which the fit saves its progress, and from which the same fit resumes.
        On Spark it may be on any Hadoop file system. It is a folder."""
        return self._set(**{"checkpointPath": value})

    classWeight: Param[str] = Param(
        Params._dummy(),
        "classWeight",
        "Multiplies each class's weight; balanced gives all classes the same total. Metrics "
        "ignore it. It is balanced, class:weight pairs, or a weight for each class.",
        to_list_text,
    )

    def getClassWeight(self) -> str:
        """The value of `classWeight`."""
        value: str = self.getOrDefault("classWeight")
        return value

    def setClassWeight(self: P, value: ListLike) -> P:
        """Multiplies each class's weight; balanced gives all classes the same total. Metrics
        ignore it. It is balanced, class:weight pairs, or a weight for each class."""
        return self._set(**{"classWeight": value})

    colsampleBylevel: Param[float] = Param(
        Params._dummy(),
        "colsampleBylevel",
        "The share of the tree's features that a level may use. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getColsampleBylevel(self) -> float:
        """The value of `colsampleBylevel`."""
        value: float = self.getOrDefault("colsampleBylevel")
        return value

    def setColsampleBylevel(self: P, value: float) -> P:
        """The share of the tree's features that a level may use. It is a number in (0, 1]."""
        return self._set(**{"colsampleBylevel": value})

    colsampleBynode: Param[float] = Param(
        Params._dummy(),
        "colsampleBynode",
        "The share of the level's features that a node may use. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getColsampleBynode(self) -> float:
        """The value of `colsampleBynode`."""
        value: float = self.getOrDefault("colsampleBynode")
        return value

    def setColsampleBynode(self: P, value: float) -> P:
        """The share of the level's features that a node may use. It is a number in (0, 1]."""
        return self._set(**{"colsampleBynode": value})

    colsampleBytree: Param[float] = Param(
        Params._dummy(),
        "colsampleBytree",
        "The share of the features that a tree may use. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getColsampleBytree(self) -> float:
        """The value of `colsampleBytree`."""
        value: float = self.getOrDefault("colsampleBytree")
        return value

    def setColsampleBytree(self: P, value: float) -> P:
        """The share of the features that a tree may use. It is a number in (0, 1]."""
        return self._set(**{"colsampleBytree": value})

    coverage: Param[float] = Param(
        Params._dummy(),
        "coverage",
        "The chance that a new row's label lies in its interval, or its class in its set. The"
        " fit keeps some rows apart, usually up to a fifth, to size those. It is a number in "
        "(0, 1).",
        TypeConverters.toFloat,
    )

    def getCoverage(self) -> float:
        """The value of `coverage`."""
        value: float = self.getOrDefault("coverage")
        return value

    def setCoverage(self: P, value: float) -> P:
        """The chance that a new row's label lies in its interval, or its class in its set. The
        fit keeps some rows apart, usually up to a fifth, to size those. It is a number in
        (0, 1)."""
        return self._set(**{"coverage": value})

    derive: Param[str] = Param(
        Params._dummy(),
        "derive",
        "Features for the model to make of its inputs: parts of times, the words of free "
        "text, pairs of categories, sums, products and ratios of numbers, and a linear score."
        " By default the automatic mode makes those that held-out rows gain by, and any other"
        " fit none. It is any of calendar, weekly, monthly, yearly, words, pairs, arithmetic "
        "and linear; or all, or none.",
        to_list_text,
    )

    def getDerive(self) -> str:
        """The value of `derive`."""
        value: str = self.getOrDefault("derive")
        return value

    def setDerive(self: P, value: ListLike) -> P:
        """Features for the model to make of its inputs: parts of times, the words of free
        text, pairs of categories, sums, products and ratios of numbers, and a linear score.
        By default the automatic mode makes those that held-out rows gain by, and any other
        fit none. It is any of calendar, weekly, monthly, yearly, words, pairs, arithmetic
        and linear; or all, or none."""
        return self._set(**{"derive": value})

    earlyStoppingRounds: Param[int] = Param(
        Params._dummy(),
        "earlyStoppingRounds",
        "Stop this many rounds after the best validation metric, and keep the best round's "
        "model; 0 never stops. It is a whole number >= 0.",
        TypeConverters.toInt,
    )

    def getEarlyStoppingRounds(self) -> int:
        """The value of `earlyStoppingRounds`."""
        value: int = self.getOrDefault("earlyStoppingRounds")
        return value

    def setEarlyStoppingRounds(self: P, value: int) -> P:
        """Stop this many rounds after the best validation metric, and keep the best round's
        model; 0 never stops. It is a whole number >= 0."""
        return self._set(**{"earlyStoppingRounds": value})

    effort: Param[str] = Param(
        Params._dummy(),
        "effort",
        "How far the automatic mode searches. quick is one fit with good defaults; normal "
        "also tries more derived features and other settings of the trees, and averages the "
        "best; best tries more of them. It is one of quick, normal, best.",
        TypeConverters.toString,
    )

    def getEffort(self) -> str:
        """The value of `effort`."""
        value: str = self.getOrDefault("effort")
        return value

    def setEffort(self: P, value: str) -> P:
        """How far the automatic mode searches. quick is one fit with good defaults; normal
        also tries more derived features and other settings of the trees, and averages the
        best; best tries more of them. It is one of quick, normal, best."""
        return self._set(**{"effort": value})

    eta: Param[float] = Param(
        Params._dummy(),
        "eta",
        "The factor on each new tree. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getEta(self) -> float:
        """The value of `eta`."""
        value: float = self.getOrDefault("eta")
        return value

    def setEta(self: P, value: float) -> P:
        """The factor on each new tree. It is a number in (0, 1]."""
        return self._set(**{"eta": value})

    evalMetric: Param[str] = Param(
        Params._dummy(),
        "evalMetric",
        "What to measure each round, by default the objective's own metric. Early stopping "
        "follows the last. It is metric names, separated by commas.",
        to_list_text,
    )

    def getEvalMetric(self) -> str:
        """The value of `evalMetric`."""
        value: str = self.getOrDefault("evalMetric")
        return value

    def setEvalMetric(self: P, value: ListLike) -> P:
        """What to measure each round, by default the objective's own metric. Early stopping
        follows the last. It is metric names, separated by commas."""
        return self._set(**{"evalMetric": value})

    extraTrees: Param[bool] = Param(
        Params._dummy(),
        "extraTrees",
        "A node tries one random threshold of each number feature, not all. That smooths the "
        "model, and often helps on small tables. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getExtraTrees(self) -> bool:
        """The value of `extraTrees`."""
        value: bool = self.getOrDefault("extraTrees")
        return value

    def setExtraTrees(self: P, value: bool) -> P:
        """A node tries one random threshold of each number feature, not all. That smooths the
        model, and often helps on small tables. It is true or false."""
        return self._set(**{"extraTrees": value})

    featureWeights: Param[str] = Param(
        Params._dummy(),
        "featureWeights",
        "How likely column sampling is to draw each feature; 1 for a feature that is not "
        "named, and 0 means never. It is feature:weight pairs, or a weight for each feature.",
        to_list_text,
    )

    def getFeatureWeights(self) -> str:
        """The value of `featureWeights`."""
        value: str = self.getOrDefault("featureWeights")
        return value

    def setFeatureWeights(self: P, value: ListLike) -> P:
        """How likely column sampling is to draw each feature; 1 for a feature that is not
        named, and 0 means never. It is feature:weight pairs, or a weight for each feature."""
        return self._set(**{"featureWeights": value})

    foldCol: Param[str] = Param(
        Params._dummy(),
        "foldCol",
        "A column, such as a customer, whose rows with one value are held out together: in "
        "the automatic mode, a cross-validation and trainTestRatio. It is no feature. It is a"
        " column.",
        TypeConverters.toString,
    )

    def getFoldCol(self) -> str:
        """The value of `foldCol`."""
        value: str = self.getOrDefault("foldCol")
        return value

    def setFoldCol(self: P, value: str) -> P:
        """A column, such as a customer, whose rows with one value are held out together: in
        the automatic mode, a cross-validation and trainTestRatio. It is no feature. It is a
        column."""
        return self._set(**{"foldCol": value})

    gamma: Param[float] = Param(
        Params._dummy(),
        "gamma",
        "The least gain of a split. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getGamma(self) -> float:
        """The value of `gamma`."""
        value: float = self.getOrDefault("gamma")
        return value

    def setGamma(self: P, value: float) -> P:
        """The least gain of a split. It is a number >= 0."""
        return self._set(**{"gamma": value})

    growPolicy: Param[str] = Param(
        Params._dummy(),
        "growPolicy",
        "Which leaf is split next until maxLeaves is reached: the shallowest, or the one with"
        " the most gain. It is one of depthwise, lossguide.",
        TypeConverters.toString,
    )

    def getGrowPolicy(self) -> str:
        """The value of `growPolicy`."""
        value: str = self.getOrDefault("growPolicy")
        return value

    def setGrowPolicy(self: P, value: str) -> P:
        """Which leaf is split next until maxLeaves is reached: the shallowest, or the one with
        the most gain. It is one of depthwise, lossguide."""
        return self._set(**{"growPolicy": value})

    huberSlope: Param[float] = Param(
        Params._dummy(),
        "huberSlope",
        "The residual at which reg:pseudohubererror and mphe turn from square to linear. "
        "Unless it is given, that objective takes the labels' median distance from their "
        "median. It is a number > 0.",
        TypeConverters.toFloat,
    )

    def getHuberSlope(self) -> float:
        """The value of `huberSlope`."""
        value: float = self.getOrDefault("huberSlope")
        return value

    def setHuberSlope(self: P, value: float) -> P:
        """The residual at which reg:pseudohubererror and mphe turn from square to linear.
        Unless it is given, that objective takes the labels' median distance from their
        median. It is a number > 0."""
        return self._set(**{"huberSlope": value})

    interactionConstraints: Param[str] = Param(
        Params._dummy(),
        "interactionConstraints",
        "The features on a path must all be in one of the lists. A feature in no list meets "
        "only itself. It is lists of features, such as [[a,b],[c,d,e]].",
        to_list_text,
    )

    def getInteractionConstraints(self) -> str:
        """The value of `interactionConstraints`."""
        value: str = self.getOrDefault("interactionConstraints")
        return value

    def setInteractionConstraints(self: P, value: ListLike) -> P:
        """The features on a path must all be in one of the lists. A feature in no list meets
        only itself. It is lists of features, such as [[a,b],[c,d,e]]."""
        return self._set(**{"interactionConstraints": value})

    labelLimits: Param[str] = Param(
        Params._dummy(),
        "labelLimits",
        "In a regression, a training label beyond these counts as the nearer one. The "
        "automatic mode sets them if a few labels lie far from all others and nothing "
        "predicts them. It is two ascending numbers.",
        to_list_text,
    )

    def getLabelLimits(self) -> str:
        """The value of `labelLimits`."""
        value: str = self.getOrDefault("labelLimits")
        return value

    def setLabelLimits(self: P, value: ListLike) -> P:
        """In a regression, a training label beyond these counts as the nearer one. The
        automatic mode sets them if a few labels lie far from all others and nothing
        predicts them. It is two ascending numbers."""
        return self._set(**{"labelLimits": value})

    vars()["lambda"] = Param(
        Params._dummy(),
        "lambda",
        "The L2 penalty on leaf values, or for each unit of weight on gblinear's "
        "coefficients. The default follows the unit of the weights and labels where that is "
        "far from 1. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    @property
    def lambda_(self) -> Param[float]:
        """The Param `lambda`, whose name Python reserves."""
        return self.getParam("lambda")

    def getLambda(self) -> float:
        """The value of `lambda`."""
        value: float = self.getOrDefault("lambda")
        return value

    def setLambda(self: P, value: float) -> P:
        """The L2 penalty on leaf values, or for each unit of weight on gblinear's
        coefficients. The default follows the unit of the weights and labels where that is
        far from 1. It is a number >= 0."""
        return self._set(**{"lambda": value})

    lambdaBias: Param[float] = Param(
        Params._dummy(),
        "lambdaBias",
        "The L2 penalty on gblinear's bias. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getLambdaBias(self) -> float:
        """The value of `lambdaBias`."""
        value: float = self.getOrDefault("lambdaBias")
        return value

    def setLambdaBias(self: P, value: float) -> P:
        """The L2 penalty on gblinear's bias. It is a number >= 0."""
        return self._set(**{"lambdaBias": value})

    lambdarankNormalization: Param[bool] = Param(
        Params._dummy(),
        "lambdarankNormalization",
        "Damp the gradients of groups that have many pairs. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getLambdarankNormalization(self) -> bool:
        """The value of `lambdarankNormalization`."""
        value: bool = self.getOrDefault("lambdarankNormalization")
        return value

    def setLambdarankNormalization(self: P, value: bool) -> P:
        """Damp the gradients of groups that have many pairs. It is true or false."""
        return self._set(**{"lambdarankNormalization": value})

    lambdarankNumPairPerSample: Param[int] = Param(
        Params._dummy(),
        "lambdarankNumPairPerSample",
        "The number of top rows (by default 32), or of partners (by default 1). It is a whole"
        " number >= 1.",
        TypeConverters.toInt,
    )

    def getLambdarankNumPairPerSample(self) -> int:
        """The value of `lambdarankNumPairPerSample`."""
        value: int = self.getOrDefault("lambdarankNumPairPerSample")
        return value

    def setLambdarankNumPairPerSample(self: P, value: int) -> P:
        """The number of top rows (by default 32), or of partners (by default 1). It is a whole
        number >= 1."""
        return self._set(**{"lambdarankNumPairPerSample": value})

    lambdarankPairMethod: Param[str] = Param(
        Params._dummy(),
        "lambdarankPairMethod",
        "Pair each of a group's top rows with all rows below it (topk), or each row with "
        "random partners (mean). It is one of topk, mean.",
        TypeConverters.toString,
    )

    def getLambdarankPairMethod(self) -> str:
        """The value of `lambdarankPairMethod`."""
        value: str = self.getOrDefault("lambdarankPairMethod")
        return value

    def setLambdarankPairMethod(self: P, value: str) -> P:
        """Pair each of a group's top rows with all rows below it (topk), or each row with
        random partners (mean). It is one of topk, mean."""
        return self._set(**{"lambdarankPairMethod": value})

    lambdarankScoreNormalization: Param[bool] = Param(
        Params._dummy(),
        "lambdarankScoreNormalization",
        "Divide a pair's weight by the distance between its scores. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getLambdarankScoreNormalization(self) -> bool:
        """The value of `lambdarankScoreNormalization`."""
        value: bool = self.getOrDefault("lambdarankScoreNormalization")
        return value

    def setLambdarankScoreNormalization(self: P, value: bool) -> P:
        """Divide a pair's weight by the distance between its scores. It is true or false."""
        return self._set(**{"lambdarankScoreNormalization": value})

    loss: Param[str] = Param(
        Params._dummy(),
        "loss",
        "A row's loss, such as abs(margin - label)^1.5, to minimise in place of the "
        "objective's. The objective still decides the classes and the link. It is arithmetic "
        "on label, margin and weight.",
        TypeConverters.toString,
    )

    def getLoss(self) -> str:
        """The value of `loss`."""
        value: str = self.getOrDefault("loss")
        return value

    def setLoss(self: P, value: str) -> P:
        """A row's loss, such as abs(margin - label)^1.5, to minimise in place of the
        objective's. The objective still decides the classes and the link. It is arithmetic
        on label, margin and weight."""
        return self._set(**{"loss": value})

    maxBin: Param[int] = Param(
        Params._dummy(),
        "maxBin",
        "The most bins of a number feature, one of them for missing values. It is a whole "
        "number from 2 to 65535.",
        TypeConverters.toInt,
    )

    def getMaxBin(self) -> int:
        """The value of `maxBin`."""
        value: int = self.getOrDefault("maxBin")
        return value

    def setMaxBin(self: P, value: int) -> P:
        """The most bins of a number feature, one of them for missing values. It is a whole
        number from 2 to 65535."""
        return self._set(**{"maxBin": value})

    maxCatThreshold: Param[int] = Param(
        Params._dummy(),
        "maxCatThreshold",
        "The most categories that a split picks by their gradients. Splits between common and"
        " rare categories have no limit. It is a whole number >= 1.",
        TypeConverters.toInt,
    )

    def getMaxCatThreshold(self) -> int:
        """The value of `maxCatThreshold`."""
        value: int = self.getOrDefault("maxCatThreshold")
        return value

    def setMaxCatThreshold(self: P, value: int) -> P:
        """The most categories that a split picks by their gradients. Splits between common and
        rare categories have no limit. It is a whole number >= 1."""
        return self._set(**{"maxCatThreshold": value})

    maxCatToOnehot: Param[int] = Param(
        Params._dummy(),
        "maxCatToOnehot",
        "A feature with fewer categories than this is split one category against the rest. It"
        " is a whole number >= 1.",
        TypeConverters.toInt,
    )

    def getMaxCatToOnehot(self) -> int:
        """The value of `maxCatToOnehot`."""
        value: int = self.getOrDefault("maxCatToOnehot")
        return value

    def setMaxCatToOnehot(self: P, value: int) -> P:
        """A feature with fewer categories than this is split one category against the rest. It
        is a whole number >= 1."""
        return self._set(**{"maxCatToOnehot": value})

    maxDeltaStep: Param[float] = Param(
        Params._dummy(),
        "maxDeltaStep",
        "The largest size of a leaf value before eta. By default 0, which leaves the limit to"
        " the objective. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getMaxDeltaStep(self) -> float:
        """The value of `maxDeltaStep`."""
        value: float = self.getOrDefault("maxDeltaStep")
        return value

    def setMaxDeltaStep(self: P, value: float) -> P:
        """The largest size of a leaf value before eta. By default 0, which leaves the limit to
        the objective. It is a number >= 0."""
        return self._set(**{"maxDeltaStep": value})

    maxDepth: Param[int] = Param(
        Params._dummy(),
        "maxDepth",
        "The most splits on a path; 0 leaves the limit to maxLeaves. It is a whole number "
        "from 0 to 1000.",
        TypeConverters.toInt,
    )

    def getMaxDepth(self) -> int:
        """The value of `maxDepth`."""
        value: int = self.getOrDefault("maxDepth")
        return value

    def setMaxDepth(self: P, value: int) -> P:
        """The most splits on a path; 0 leaves the limit to maxLeaves. It is a whole number
        from 0 to 1000."""
        return self._set(**{"maxDepth": value})

    maxHistogramMb: Param[float] = Param(
        Params._dummy(),
        "maxHistogramMb",
        "The memory for a level's histograms; a level that needs more is built in batches. By"
        " default an eighth of the heap, and on Spark at most a quarter of a task's share of "
        "its executor's. It is a number > 0.",
        TypeConverters.toFloat,
    )

    def getMaxHistogramMb(self) -> float:
        """The value of `maxHistogramMb`."""
        value: float = self.getOrDefault("maxHistogramMb")
        return value

    def setMaxHistogramMb(self: P, value: float) -> P:
        """The memory for a level's histograms; a level that needs more is built in batches. By
        default an eighth of the heap, and on Spark at most a quarter of a task's share of
        its executor's. It is a number > 0."""
        return self._set(**{"maxHistogramMb": value})

    maxLeaves: Param[int] = Param(
        Params._dummy(),
        "maxLeaves",
        "The most leaves of a tree; 0 leaves the limit to maxDepth. It is a whole number >= 0.",
        TypeConverters.toInt,
    )

    def getMaxLeaves(self) -> int:
        """The value of `maxLeaves`."""
        value: int = self.getOrDefault("maxLeaves")
        return value

    def setMaxLeaves(self: P, value: int) -> P:
        """The most leaves of a tree; 0 leaves the limit to maxDepth. It is a whole number >=
        0."""
        return self._set(**{"maxLeaves": value})

    maxModelMb: Param[float] = Param(
        Params._dummy(),
        "maxModelMb",
        "The largest size of the model's JSON file, in millions of bytes. The automatic mode "
        "plans for it, and any fit leaves out the last rounds that do not fit. It is a number"
        " > 0.",
        TypeConverters.toFloat,
    )

    def getMaxModelMb(self) -> float:
        """The value of `maxModelMb`."""
        value: float = self.getOrDefault("maxModelMb")
        return value

    def setMaxModelMb(self: P, value: float) -> P:
        """The largest size of the model's JSON file, in millions of bytes. The automatic mode
        plans for it, and any fit leaves out the last rounds that do not fit. It is a number
        > 0."""
        return self._set(**{"maxModelMb": value})

    maximizeEvaluationMetrics: Param[bool] = Param(
        Params._dummy(),
        "maximizeEvaluationMetrics",
        "Whether early stopping takes higher values as better. By default the metric decides."
        " It is true or false.",
        TypeConverters.toBoolean,
    )

    def getMaximizeEvaluationMetrics(self) -> bool:
        """The value of `maximizeEvaluationMetrics`."""
        value: bool = self.getOrDefault("maximizeEvaluationMetrics")
        return value

    def setMaximizeEvaluationMetrics(self: P, value: bool) -> P:
        """Whether early stopping takes higher values as better. By default the metric decides.
        It is true or false."""
        return self._set(**{"maximizeEvaluationMetrics": value})

    merge: Param[str] = Param(
        Params._dummy(),
        "merge",
        "On Spark, where histograms are added: at the driver, in a tree of stages, or by "
        "slices of the features on the executors, which then search the splits. With sample, "
        "the rows drawn for a tree come to the driver in their place, if they fit. auto takes"
        " the cheapest. It is one of auto, direct, tree, slice, sample.",
        TypeConverters.toString,
    )

    def getMerge(self) -> str:
        """The value of `merge`."""
        value: str = self.getOrDefault("merge")
        return value

    def setMerge(self: P, value: str) -> P:
        """On Spark, where histograms are added: at the driver, in a tree of stages, or by
        slices of the features on the executors, which then search the splits. With sample,
        the rows drawn for a tree come to the driver in their place, if they fit. auto takes
        the cheapest. It is one of auto, direct, tree, slice, sample."""
        return self._set(**{"merge": value})

    minCatCount: Param[int] = Param(
        Params._dummy(),
        "minCatCount",
        "In a feature with over 32 categories, those with fewer training rows are pooled with"
        " the missing values. It is a whole number >= 1.",
        TypeConverters.toInt,
    )

    def getMinCatCount(self) -> int:
        """The value of `minCatCount`."""
        value: int = self.getOrDefault("minCatCount")
        return value

    def setMinCatCount(self: P, value: int) -> P:
        """In a feature with over 32 categories, those with fewer training rows are pooled with
        the missing values. It is a whole number >= 1."""
        return self._set(**{"minCatCount": value})

    minChildSamples: Param[int] = Param(
        Params._dummy(),
        "minChildSamples",
        "The least number of rows in a leaf, among those that grow its tree, whatever their "
        "weights. It is a whole number from 0 to 16777216.",
        TypeConverters.toInt,
    )

    def getMinChildSamples(self) -> int:
        """The value of `minChildSamples`."""
        value: int = self.getOrDefault("minChildSamples")
        return value

    def setMinChildSamples(self: P, value: int) -> P:
        """The least number of rows in a leaf, among those that grow its tree, whatever their
        weights. It is a whole number from 0 to 16777216."""
        return self._set(**{"minChildSamples": value})

    minChildWeight: Param[float] = Param(
        Params._dummy(),
        "minChildWeight",
        "The least sum of hessians in a child. The default follows the unit of the weights "
        "and labels where that is far from 1. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getMinChildWeight(self) -> float:
        """The value of `minChildWeight`."""
        value: float = self.getOrDefault("minChildWeight")
        return value

    def setMinChildWeight(self: P, value: float) -> P:
        """The least sum of hessians in a child. The default follows the unit of the weights
        and labels where that is far from 1. It is a number >= 0."""
        return self._set(**{"minChildWeight": value})

    minRowsPerModel: Param[int] = Param(
        Params._dummy(),
        "minRowsPerModel",
        "With modelPer, the training rows that a value needs to get a model of its own. It is"
        " a whole number >= 1.",
        TypeConverters.toInt,
    )

    def getMinRowsPerModel(self) -> int:
        """The value of `minRowsPerModel`."""
        value: int = self.getOrDefault("minRowsPerModel")
        return value

    def setMinRowsPerModel(self: P, value: int) -> P:
        """With modelPer, the training rows that a value needs to get a model of its own. It is
        a whole number >= 1."""
        return self._set(**{"minRowsPerModel": value})

    modelPer: Param[str] = Param(
        Params._dummy(),
        "modelPer",
        "A column, such as a store, each of whose values gets a model of its own rows. A "
        "value that is new, missing or too rare gets a model of all rows, to which the column"
        " is a feature. It is a column.",
        TypeConverters.toString,
    )

    def getModelPer(self) -> str:
        """The value of `modelPer`."""
        value: str = self.getOrDefault("modelPer")
        return value

    def setModelPer(self: P, value: str) -> P:
        """A column, such as a store, each of whose values gets a model of its own rows. A
        value that is new, missing or too rare gets a model of all rows, to which the column
        is a feature. It is a column."""
        return self._set(**{"modelPer": value})

    monotoneConstraints: Param[str] = Param(
        Params._dummy(),
        "monotoneConstraints",
        "With direction 1 the margin never falls as the feature grows; with -1 it never "
        "rises; 0 is free. A feature is a name or an index from 0. It is feature:direction "
        "pairs, or a direction for each feature.",
        to_list_text,
    )

    def getMonotoneConstraints(self) -> str:
        """The value of `monotoneConstraints`."""
        value: str = self.getOrDefault("monotoneConstraints")
        return value

    def setMonotoneConstraints(self: P, value: ListLike) -> P:
        """With direction 1 the margin never falls as the feature grows; with -1 it never
        rises; 0 is free. A feature is a name or an index from 0. It is feature:direction
        pairs, or a direction for each feature."""
        return self._set(**{"monotoneConstraints": value})

    multiStrategy: Param[str] = Param(
        Params._dummy(),
        "multiStrategy",
        "With several classes, quantiles or labels, multiOutputTree grows one tree a round, "
        "whose leaves have a value for each. Unless this is given, the automatic mode tries "
        "both. It is one of one_output_per_tree, multi_output_tree.",
        TypeConverters.toString,
    )

    def getMultiStrategy(self) -> str:
        """The value of `multiStrategy`."""
        value: str = self.getOrDefault("multiStrategy")
        return value

    def setMultiStrategy(self: P, value: str) -> P:
        """With several classes, quantiles or labels, multiOutputTree grows one tree a round,
        whose leaves have a value for each. Unless this is given, the automatic mode tries
        both. It is one of one_output_per_tree, multi_output_tree."""
        return self._set(**{"multiStrategy": value})

    ndcgExpGain: Param[bool] = Param(
        Params._dummy(),
        "ndcgExpGain",
        "A row's gain in NDCG is 2^label - 1, for labels up to 31; if false, the label "
        "itself. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getNdcgExpGain(self) -> bool:
        """The value of `ndcgExpGain`."""
        value: bool = self.getOrDefault("ndcgExpGain")
        return value

    def setNdcgExpGain(self: P, value: bool) -> P:
        """A row's gain in NDCG is 2^label - 1, for labels up to 31; if false, the label
        itself. It is true or false."""
        return self._set(**{"ndcgExpGain": value})

    normalizeType: Param[str] = Param(
        Params._dummy(),
        "normalizeType",
        "Whether a new tree weighs as much as one of the trees left out, or as all of them. "
        "It is one of tree, forest.",
        TypeConverters.toString,
    )

    def getNormalizeType(self) -> str:
        """The value of `normalizeType`."""
        value: str = self.getOrDefault("normalizeType")
        return value

    def setNormalizeType(self: P, value: str) -> P:
        """Whether a new tree weighs as much as one of the trees left out, or as all of them.
        It is one of tree, forest."""
        return self._set(**{"normalizeType": value})

    normalizeWeights: Param[bool] = Param(
        Params._dummy(),
        "normalizeWeights",
        "Divide the weights by their mean, so that their unit changes nothing. By default the"
        " automatic mode does, unless lambda, alpha, gamma or minChildWeight is given. It is "
        "true or false.",
        TypeConverters.toBoolean,
    )

    def getNormalizeWeights(self) -> bool:
        """The value of `normalizeWeights`."""
        value: bool = self.getOrDefault("normalizeWeights")
        return value

    def setNormalizeWeights(self: P, value: bool) -> P:
        """Divide the weights by their mean, so that their unit changes nothing. By default the
        automatic mode does, unless lambda, alpha, gamma or minChildWeight is given. It is
        true or false."""
        return self._set(**{"normalizeWeights": value})

    numClass: Param[int] = Param(
        Params._dummy(),
        "numClass",
        "The number of classes, by default those in the data. Labels from 0 to numClass - 1 "
        "need not all occur. It is a whole number from 2 to 1000.",
        TypeConverters.toInt,
    )

    def getNumClass(self) -> int:
        """The value of `numClass`."""
        value: int = self.getOrDefault("numClass")
        return value

    def setNumClass(self: P, value: int) -> P:
        """The number of classes, by default those in the data. Labels from 0 to numClass - 1
        need not all occur. It is a whole number from 2 to 1000."""
        return self._set(**{"numClass": value})

    numParallelTree: Param[int] = Param(
        Params._dummy(),
        "numParallelTree",
        "Trees grown from the same gradients and averaged, each round. With sampling this "
        "makes a random forest. It is a whole number from 1 to 100000.",
        TypeConverters.toInt,
    )

    def getNumParallelTree(self) -> int:
        """The value of `numParallelTree`."""
        value: int = self.getOrDefault("numParallelTree")
        return value

    def setNumParallelTree(self: P, value: int) -> P:
        """Trees grown from the same gradients and averaged, each round. With sampling this
        makes a random forest. It is a whole number from 1 to 100000."""
        return self._set(**{"numParallelTree": value})

    numRound: Param[int] = Param(
        Params._dummy(),
        "numRound",
        "The number of rounds. If neither this nor eta is given, the automatic mode chooses "
        "both, and the settings of the trees that are not given. It is a whole number from 0 "
        "to 1000000.",
        TypeConverters.toInt,
    )

    def getNumRound(self) -> int:
        """The value of `numRound`."""
        value: int = self.getOrDefault("numRound")
        return value

    def setNumRound(self: P, value: int) -> P:
        """The number of rounds. If neither this nor eta is given, the automatic mode chooses
        both, and the settings of the trees that are not given. It is a whole number from 0
        to 1000000."""
        return self._set(**{"numRound": value})

    objective: Param[str] = Param(
        Params._dummy(),
        "objective",
        "The loss to minimise. By default rank:ndcg for rows with groups; count:poisson for "
        "numbers with an exposure; binary:logistic or multi:softprob for a label of text, of "
        "only 0 and 1, or of a few whole numbers that is named like a class; else "
        "reg:squarederror. It is one of reg:squarederror, reg:linear, reg:squaredlogerror, "
        "reg:absoluteerror, reg:pseudohubererror, reg:quantileerror, reg:normal, "
        "reg:logistic, reg:gamma, reg:tweedie, count:poisson, binary:logistic, "
        "binary:logitraw, binary:hinge, multi:softmax, multi:softprob, rank:pairwise, "
        "rank:ndcg, rank:map, survival:aft, survival:cox.",
        TypeConverters.toString,
    )

    def getObjective(self) -> str:
        """The value of `objective`."""
        value: str = self.getOrDefault("objective")
        return value

    def setObjective(self: P, value: str) -> P:
        """The loss to minimise. By default rank:ndcg for rows with groups; count:poisson for
        numbers with an exposure; binary:logistic or multi:softprob for a label of text, of
        only 0 and 1, or of a few whole numbers that is named like a class; else
        reg:squarederror. It is one of reg:squarederror, reg:linear, reg:squaredlogerror,
        reg:absoluteerror, reg:pseudohubererror, reg:quantileerror, reg:normal,
        reg:logistic, reg:gamma, reg:tweedie, count:poisson, binary:logistic,
        binary:logitraw, binary:hinge, multi:softmax, multi:softprob, rank:pairwise,
        rank:ndcg, rank:map, survival:aft, survival:cox."""
        return self._set(**{"objective": value})

    oneDrop: Param[bool] = Param(
        Params._dummy(),
        "oneDrop",
        "Leave at least one tree out, unless skipDrop applies. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getOneDrop(self) -> bool:
        """The value of `oneDrop`."""
        value: bool = self.getOrDefault("oneDrop")
        return value

    def setOneDrop(self: P, value: bool) -> P:
        """Leave at least one tree out, unless skipDrop applies. It is true or false."""
        return self._set(**{"oneDrop": value})

    quantileAlpha: Param[str] = Param(
        Params._dummy(),
        "quantileAlpha",
        "The quantiles that reg:quantileerror predicts, an output for each. It is ascending "
        "numbers in (0, 1).",
        to_list_text,
    )

    def getQuantileAlpha(self) -> str:
        """The value of `quantileAlpha`."""
        value: str = self.getOrDefault("quantileAlpha")
        return value

    def setQuantileAlpha(self: P, value: ListLike) -> P:
        """The quantiles that reg:quantileerror predicts, an output for each. It is ascending
        numbers in (0, 1)."""
        return self._set(**{"quantileAlpha": value})

    rateDrop: Param[float] = Param(
        Params._dummy(),
        "rateDrop",
        "The share of the trees that a round leaves out. It is a number in [0, 1].",
        TypeConverters.toFloat,
    )

    def getRateDrop(self) -> float:
        """The value of `rateDrop`."""
        value: float = self.getOrDefault("rateDrop")
        return value

    def setRateDrop(self: P, value: float) -> P:
        """The share of the trees that a round leaves out. It is a number in [0, 1]."""
        return self._set(**{"rateDrop": value})

    refitDecay: Param[float] = Param(
        Params._dummy(),
        "refitDecay",
        "Beside an initial model, renews its leaves from the new rows and adds no trees. A "
        "usual leaf keeps this share of its old value. It is a number in [0, 1].",
        TypeConverters.toFloat,
    )

    def getRefitDecay(self) -> float:
        """The value of `refitDecay`."""
        value: float = self.getOrDefault("refitDecay")
        return value

    def setRefitDecay(self: P, value: float) -> P:
        """Beside an initial model, renews its leaves from the new rows and adds no trees. A
        usual leaf keeps this share of its old value. It is a number in [0, 1]."""
        return self._set(**{"refitDecay": value})

    sampleRows: Param[int] = Param(
        Params._dummy(),
        "sampleRows",
        "About the most rows that grow each tree; beside subsample, the smaller sample "
        "counts. 0 is all rows, and keeps the automatic mode from sampling a large table. It "
        "is a whole number >= 0.",
        TypeConverters.toInt,
    )

    def getSampleRows(self) -> int:
        """The value of `sampleRows`."""
        value: int = self.getOrDefault("sampleRows")
        return value

    def setSampleRows(self: P, value: int) -> P:
        """About the most rows that grow each tree; beside subsample, the smaller sample
        counts. 0 is all rows, and keeps the automatic mode from sampling a large table. It
        is a whole number >= 0."""
        return self._set(**{"sampleRows": value})

    sampleType: Param[str] = Param(
        Params._dummy(),
        "sampleType",
        "weighted leaves trees out in proportion to their weights. It is one of uniform, weighted.",
        TypeConverters.toString,
    )

    def getSampleType(self) -> str:
        """The value of `sampleType`."""
        value: str = self.getOrDefault("sampleType")
        return value

    def setSampleType(self: P, value: str) -> P:
        """weighted leaves trees out in proportion to their weights. It is one of uniform,
        weighted."""
        return self._set(**{"sampleType": value})

    samplingMethod: Param[str] = Param(
        Params._dummy(),
        "samplingMethod",
        "gradient_based prefers rows with large gradients and weights the others up to make "
        "good. It is the default beside sampleRows. It is one of uniform, gradient_based.",
        TypeConverters.toString,
    )

    def getSamplingMethod(self) -> str:
        """The value of `samplingMethod`."""
        value: str = self.getOrDefault("samplingMethod")
        return value

    def setSamplingMethod(self: P, value: str) -> P:
        """gradient_based prefers rows with large gradients and weights the others up to make
        good. It is the default beside sampleRows. It is one of uniform, gradient_based."""
        return self._set(**{"samplingMethod": value})

    scalePosWeight: Param[float] = Param(
        Params._dummy(),
        "scalePosWeight",
        "Multiplies the weight of the positive class in the binary objectives and "
        "reg:logistic. Metrics ignore it. It is a number > 0.",
        TypeConverters.toFloat,
    )

    def getScalePosWeight(self) -> float:
        """The value of `scalePosWeight`."""
        value: float = self.getOrDefault("scalePosWeight")
        return value

    def setScalePosWeight(self: P, value: float) -> P:
        """Multiplies the weight of the positive class in the binary objectives and
        reg:logistic. Metrics ignore it. It is a number > 0."""
        return self._set(**{"scalePosWeight": value})

    seed: Param[int] = Param(
        Params._dummy(),
        "seed",
        "Decides every random draw: sampling, dart, ranking pairs and held-out rows. It is a "
        "64-bit whole number.",
        TypeConverters.toInt,
    )

    def getSeed(self) -> int:
        """The value of `seed`."""
        value: int = self.getOrDefault("seed")
        return value

    def setSeed(self: P, value: int) -> P:
        """Decides every random draw: sampling, dart, ranking pairs and held-out rows. It is a
        64-bit whole number."""
        return self._set(**{"seed": value})

    sketchEps: Param[float] = Param(
        Params._dummy(),
        "sketchEps",
        "With treeMethod approx, the share of the rows in a bin. By default maxBin decides. "
        "It is a number in [0.00002, 1).",
        TypeConverters.toFloat,
    )

    def getSketchEps(self) -> float:
        """The value of `sketchEps`."""
        value: float = self.getOrDefault("sketchEps")
        return value

    def setSketchEps(self: P, value: float) -> P:
        """With treeMethod approx, the share of the rows in a bin. By default maxBin decides.
        It is a number in [0.00002, 1)."""
        return self._set(**{"sketchEps": value})

    skipDrop: Param[float] = Param(
        Params._dummy(),
        "skipDrop",
        "The chance that a round leaves no tree out. It is a number in [0, 1].",
        TypeConverters.toFloat,
    )

    def getSkipDrop(self) -> float:
        """The value of `skipDrop`."""
        value: float = self.getOrDefault("skipDrop")
        return value

    def setSkipDrop(self: P, value: float) -> P:
        """The chance that a round leaves no tree out. It is a number in [0, 1]."""
        return self._set(**{"skipDrop": value})

    skipInvalidLabels: Param[bool] = Param(
        Params._dummy(),
        "skipInvalidLabels",
        "Skip and count the rows whose label is missing or infinite, instead of stopping. It "
        "is true or false.",
        TypeConverters.toBoolean,
    )

    def getSkipInvalidLabels(self) -> bool:
        """The value of `skipInvalidLabels`."""
        value: bool = self.getOrDefault("skipInvalidLabels")
        return value

    def setSkipInvalidLabels(self: P, value: bool) -> P:
        """Skip and count the rows whose label is missing or infinite, instead of stopping. It
        is true or false."""
        return self._set(**{"skipInvalidLabels": value})

    space: Param[str] = Param(
        Params._dummy(),
        "space",
        "What the trials search, in place of the usual space. It is parameter:range pairs, "
        "such as max_depth:3..10,lambda:0.1..100,extra_trees:true|false.",
        to_list_text,
    )

    def getSpace(self) -> str:
        """The value of `space`."""
        value: str = self.getOrDefault("space")
        return value

    def setSpace(self: P, value: ListLike) -> P:
        """What the trials search, in place of the usual space. It is parameter:range pairs,
        such as max_depth:3..10,lambda:0.1..100,extra_trees:true|false."""
        return self._set(**{"space": value})

    subsample: Param[float] = Param(
        Params._dummy(),
        "subsample",
        "The share of the rows that grows each tree. It is a number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getSubsample(self) -> float:
        """The value of `subsample`."""
        value: float = self.getOrDefault("subsample")
        return value

    def setSubsample(self: P, value: float) -> P:
        """The share of the rows that grows each tree. It is a number in (0, 1]."""
        return self._set(**{"subsample": value})

    timeCol: Param[str] = Param(
        Params._dummy(),
        "timeCol",
        "A time or a number, by which the latest rows are held out: in the automatic mode, a "
        "cross-validation and trainTestRatio. By default the automatic mode looks for one; "
        "none says that the rows have no order. It is a column.",
        TypeConverters.toString,
    )

    def getTimeCol(self) -> str:
        """The value of `timeCol`."""
        value: str = self.getOrDefault("timeCol")
        return value

    def setTimeCol(self: P, value: str) -> P:
        """A time or a number, by which the latest rows are held out: in the automatic mode, a
        cross-validation and trainTestRatio. By default the automatic mode looks for one;
        none says that the rows have no order. It is a column."""
        return self._set(**{"timeCol": value})

    trainTestRatio: Param[float] = Param(
        Params._dummy(),
        "trainTestRatio",
        "The share of the rows, or of the groups, to train on; the others validate. It is a "
        "number in (0, 1].",
        TypeConverters.toFloat,
    )

    def getTrainTestRatio(self) -> float:
        """The value of `trainTestRatio`."""
        value: float = self.getOrDefault("trainTestRatio")
        return value

    def setTrainTestRatio(self: P, value: float) -> P:
        """The share of the rows, or of the groups, to train on; the others validate. It is a
        number in (0, 1]."""
        return self._set(**{"trainTestRatio": value})

    treeMethod: Param[str] = Param(
        Params._dummy(),
        "treeMethod",
        "Where numbers may be split: at maxBin quantiles (auto, hist), at 1 / sketchEps "
        "quantiles (approx), or between any two values (exact, for up to 65,534 distinct "
        "values a feature). It is one of auto, hist, approx, exact.",
        TypeConverters.toString,
    )

    def getTreeMethod(self) -> str:
        """The value of `treeMethod`."""
        value: str = self.getOrDefault("treeMethod")
        return value

    def setTreeMethod(self: P, value: str) -> P:
        """Where numbers may be split: at maxBin quantiles (auto, hist), at 1 / sketchEps
        quantiles (approx), or between any two values (exact, for up to 65,534 distinct
        values a feature). It is one of auto, hist, approx, exact."""
        return self._set(**{"treeMethod": value})

    treesPerPass: Param[int] = Param(
        Params._dummy(),
        "treesPerPass",
        "The rounds that grow on one sample, for each pass over the rows. Metrics, early "
        "stopping and checkpoints come at the end of a pass. The automatic mode sets it for a"
        " large table. It is a whole number from 1 to 1000.",
        TypeConverters.toInt,
    )

    def getTreesPerPass(self) -> int:
        """The value of `treesPerPass`."""
        value: int = self.getOrDefault("treesPerPass")
        return value

    def setTreesPerPass(self: P, value: int) -> P:
        """The rounds that grow on one sample, for each pass over the rows. Metrics, early
        stopping and checkpoints come at the end of a pass. The automatic mode sets it for a
        large table. It is a whole number from 1 to 1000."""
        return self._set(**{"treesPerPass": value})

    trials: Param[int] = Param(
        Params._dummy(),
        "trials",
        "Searches so many settings of the trees on held-out rows, and fits the best; 32 if "
        "only space is given. Beside it, eta holds in every trial and numRound is the most "
        "rounds. It is a whole number from 1 to 10000.",
        TypeConverters.toInt,
    )

    def getTrials(self) -> int:
        """The value of `trials`."""
        value: int = self.getOrDefault("trials")
        return value

    def setTrials(self: P, value: int) -> P:
        """Searches so many settings of the trees on held-out rows, and fits the best; 32 if
        only space is given. Beside it, eta holds in every trial and numRound is the most
        rounds. It is a whole number from 1 to 10000."""
        return self._set(**{"trials": value})

    tweedieVariancePower: Param[float] = Param(
        Params._dummy(),
        "tweedieVariancePower",
        "Places reg:tweedie between Poisson (1) and gamma (2). It is a number in (1, 2).",
        TypeConverters.toFloat,
    )

    def getTweedieVariancePower(self) -> float:
        """The value of `tweedieVariancePower`."""
        value: float = self.getOrDefault("tweedieVariancePower")
        return value

    def setTweedieVariancePower(self: P, value: float) -> P:
        """Places reg:tweedie between Poisson (1) and gamma (2). It is a number in (1, 2)."""
        return self._set(**{"tweedieVariancePower": value})

    withheldFeatures: Param[str] = Param(
        Params._dummy(),
        "withheldFeatures",
        "Features that no tree splits on, though others may be derived from them. The "
        "automatic mode adds a time or a running number that only memorises the rows. It is "
        "features, separated by commas.",
        to_list_text,
    )

    def getWithheldFeatures(self) -> str:
        """The value of `withheldFeatures`."""
        value: str = self.getOrDefault("withheldFeatures")
        return value

    def setWithheldFeatures(self: P, value: ListLike) -> P:
        """Features that no tree splits on, though others may be derived from them. The
        automatic mode adds a time or a running number that only memorises the rows. It is
        features, separated by commas."""
        return self._set(**{"withheldFeatures": value})


class ListenerMixin(Params):
    listener: Param[Any] = Param(
        Params._dummy(),
        "listener",
        "Gets each round and note of a fit, and can end it.",
        TypeConverters.identity,
    )

    def getListener(self) -> Any:
        """The value of `listener`."""
        value: Any = self.getOrDefault("listener")
        return value

    def setListener(self: P, value: Any) -> P:
        """Gets each round and note of a fit, and can end it."""
        return self._set(**{"listener": value})


class LogitMixin(Params):
    classOrder: Param[str] = Param(
        Params._dummy(),
        "classOrder",
        "The order of the classes, of two the positive one last. frequency puts the commonest"
        " first, as spark.logit does. It is one of sorted, frequency.",
        TypeConverters.toString,
    )

    def getClassOrder(self) -> str:
        """The value of `classOrder`."""
        value: str = self.getOrDefault("classOrder")
        return value

    def setClassOrder(self: P, value: str) -> P:
        """The order of the classes, of two the positive one last. frequency puts the commonest
        first, as spark.logit does. It is one of sorted, frequency."""
        return self._set(**{"classOrder": value})

    elasticNetParam: Param[float] = Param(
        Params._dummy(),
        "elasticNetParam",
        "The share of the penalty that is L1; the rest is L2. It is a number in [0, 1].",
        TypeConverters.toFloat,
    )

    def getElasticNetParam(self) -> float:
        """The value of `elasticNetParam`."""
        value: float = self.getOrDefault("elasticNetParam")
        return value

    def setElasticNetParam(self: P, value: float) -> P:
        """The share of the penalty that is L1; the rest is L2. It is a number in [0, 1]."""
        return self._set(**{"elasticNetParam": value})

    family: Param[str] = Param(
        Params._dummy(),
        "family",
        "One output, or one for each class. auto is multinomial for more than two classes. It"
        " is one of auto, binomial, multinomial.",
        TypeConverters.toString,
    )

    def getFamily(self) -> str:
        """The value of `family`."""
        value: str = self.getOrDefault("family")
        return value

    def setFamily(self: P, value: str) -> P:
        """One output, or one for each class. auto is multinomial for more than two classes. It
        is one of auto, binomial, multinomial."""
        return self._set(**{"family": value})

    fitIntercept: Param[bool] = Param(
        Params._dummy(),
        "fitIntercept",
        "Whether there is an intercept; - 1 in a formula takes it out too. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getFitIntercept(self) -> bool:
        """The value of `fitIntercept`."""
        value: bool = self.getOrDefault("fitIntercept")
        return value

    def setFitIntercept(self: P, value: bool) -> P:
        """Whether there is an intercept; - 1 in a formula takes it out too. It is true or
        false."""
        return self._set(**{"fitIntercept": value})

    handleInvalid: Param[str] = Param(
        Params._dummy(),
        "handleInvalid",
        "What a missing value, or in a Spark stage an unseen category, does: stop, leave the "
        "row out, or add nothing to the margin. With keep every category has a term, and rows"
        " without a label are left out. It is one of error, skip, keep.",
        TypeConverters.toString,
    )

    def getHandleInvalid(self) -> str:
        """The value of `handleInvalid`."""
        value: str = self.getOrDefault("handleInvalid")
        return value

    def setHandleInvalid(self: P, value: str) -> P:
        """What a missing value, or in a Spark stage an unseen category, does: stop, leave the
        row out, or add nothing to the margin. With keep every category has a term, and rows
        without a label are left out. It is one of error, skip, keep."""
        return self._set(**{"handleInvalid": value})

    lowerBoundsOnCoefficients: Param[Matrix] = Param(
        Params._dummy(),
        "lowerBoundsOnCoefficients",
        "The least value of each coefficient, with a column for each term.",
        TypeConverters.toMatrix,
    )

    def getLowerBoundsOnCoefficients(self) -> Matrix:
        """The value of `lowerBoundsOnCoefficients`."""
        value: Matrix = self.getOrDefault("lowerBoundsOnCoefficients")
        return value

    def setLowerBoundsOnCoefficients(self: P, value: Matrix) -> P:
        """The least value of each coefficient, with a column for each term."""
        return self._set(**{"lowerBoundsOnCoefficients": value})

    lowerBoundsOnIntercepts: Param[Vector] = Param(
        Params._dummy(),
        "lowerBoundsOnIntercepts",
        "The least value of each intercept.",
        TypeConverters.toVector,
    )

    def getLowerBoundsOnIntercepts(self) -> Vector:
        """The value of `lowerBoundsOnIntercepts`."""
        value: Vector = self.getOrDefault("lowerBoundsOnIntercepts")
        return value

    def setLowerBoundsOnIntercepts(self: P, value: Vector) -> P:
        """The least value of each intercept."""
        return self._set(**{"lowerBoundsOnIntercepts": value})

    maxIter: Param[int] = Param(
        Params._dummy(),
        "maxIter",
        "The most iterations. It is a whole number >= 0.",
        TypeConverters.toInt,
    )

    def getMaxIter(self) -> int:
        """The value of `maxIter`."""
        value: int = self.getOrDefault("maxIter")
        return value

    def setMaxIter(self: P, value: int) -> P:
        """The most iterations. It is a whole number >= 0."""
        return self._set(**{"maxIter": value})

    regParam: Param[float] = Param(
        Params._dummy(),
        "regParam",
        "The strength of the penalty on the coefficients. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getRegParam(self) -> float:
        """The value of `regParam`."""
        value: float = self.getOrDefault("regParam")
        return value

    def setRegParam(self: P, value: float) -> P:
        """The strength of the penalty on the coefficients. It is a number >= 0."""
        return self._set(**{"regParam": value})

    standardization: Param[bool] = Param(
        Params._dummy(),
        "standardization",
        "Penalise each coefficient times its term's standard deviation. Coefficients are "
        "always reported on the terms' own scale. It is true or false.",
        TypeConverters.toBoolean,
    )

    def getStandardization(self) -> bool:
        """The value of `standardization`."""
        value: bool = self.getOrDefault("standardization")
        return value

    def setStandardization(self: P, value: bool) -> P:
        """Penalise each coefficient times its term's standard deviation. Coefficients are
        always reported on the terms' own scale. It is true or false."""
        return self._set(**{"standardization": value})

    threshold: Param[float] = Param(
        Params._dummy(),
        "threshold",
        "Of two classes, the last is predicted if its probability is above this. It is a "
        "number in [0, 1].",
        TypeConverters.toFloat,
    )

    def getThreshold(self) -> float:
        """The value of `threshold`."""
        value: float = self.getOrDefault("threshold")
        return value

    def setThreshold(self: P, value: float) -> P:
        """Of two classes, the last is predicted if its probability is above this. It is a
        number in [0, 1]."""
        return self._set(**{"threshold": value})

    tol: Param[float] = Param(
        Params._dummy(),
        "tol",
        "The fit has converged once the slope, or the fall over ten iterations, is at most "
        "this share of the objective. It is a number >= 0.",
        TypeConverters.toFloat,
    )

    def getTol(self) -> float:
        """The value of `tol`."""
        value: float = self.getOrDefault("tol")
        return value

    def setTol(self: P, value: float) -> P:
        """The fit has converged once the slope, or the fall over ten iterations, is at most
        this share of the objective. It is a number >= 0."""
        return self._set(**{"tol": value})

    upperBoundsOnCoefficients: Param[Matrix] = Param(
        Params._dummy(),
        "upperBoundsOnCoefficients",
        "The greatest value of each coefficient, with a column for each term.",
        TypeConverters.toMatrix,
    )

    def getUpperBoundsOnCoefficients(self) -> Matrix:
        """The value of `upperBoundsOnCoefficients`."""
        value: Matrix = self.getOrDefault("upperBoundsOnCoefficients")
        return value

    def setUpperBoundsOnCoefficients(self: P, value: Matrix) -> P:
        """The greatest value of each coefficient, with a column for each term."""
        return self._set(**{"upperBoundsOnCoefficients": value})

    upperBoundsOnIntercepts: Param[Vector] = Param(
        Params._dummy(),
        "upperBoundsOnIntercepts",
        "The greatest value of each intercept.",
        TypeConverters.toVector,
    )

    def getUpperBoundsOnIntercepts(self) -> Vector:
        """The value of `upperBoundsOnIntercepts`."""
        value: Vector = self.getOrDefault("upperBoundsOnIntercepts")
        return value

    def setUpperBoundsOnIntercepts(self: P, value: Vector) -> P:
        """The greatest value of each intercept."""
        return self._set(**{"upperBoundsOnIntercepts": value})


class ObjectMixin(Params):
    customEval: Param[Any] = Param(
        Params._dummy(),
        "customEval",
        "A metric to measure after the others.",
        TypeConverters.identity,
    )

    def getCustomEval(self) -> Any:
        """The value of `customEval`."""
        value: Any = self.getOrDefault("customEval")
        return value

    def setCustomEval(self: P, value: Any) -> P:
        """A metric to measure after the others."""
        return self._set(**{"customEval": value})

    customObj: Param[Any] = Param(
        Params._dummy(),
        "customObj",
        "A loss that replaces the gradients of the objective.",
        TypeConverters.identity,
    )

    def getCustomObj(self) -> Any:
        """The value of `customObj`."""
        value: Any = self.getOrDefault("customObj")
        return value

    def setCustomObj(self: P, value: Any) -> P:
        """A loss that replaces the gradients of the objective."""
        return self._set(**{"customObj": value})

    evalDataset: Param[DataFrame] = Param(
        Params._dummy(), "evalDataset", "A frame to validate on.", TypeConverters.identity
    )

    def getEvalDataset(self) -> DataFrame:
        """The value of `evalDataset`."""
        value: DataFrame = self.getOrDefault("evalDataset")
        return value

    def setEvalDataset(self: P, value: DataFrame) -> P:
        """A frame to validate on."""
        return self._set(**{"evalDataset": value})

    initialModel: Param[Any] = Param(
        Params._dummy(), "initialModel", "A model to add rounds to.", TypeConverters.identity
    )

    def getInitialModel(self) -> Any:
        """The value of `initialModel`."""
        value: Any = self.getOrDefault("initialModel")
        return value

    def setInitialModel(self: P, value: Any) -> P:
        """A model to add rounds to."""
        return self._set(**{"initialModel": value})


class SeveralLabelsMixin(Params):
    labelCols: Param[list[str]] = Param(
        Params._dummy(),
        "labelCols",
        "Several columns to predict, in place of labelCol: numbers, or for a classifier 0 and"
        " 1. The prediction is then a vector.",
        TypeConverters.toListString,
    )

    def getLabelCols(self) -> list[str]:
        """The value of `labelCols`."""
        value: list[str] = self.getOrDefault("labelCols")
        return value

    def setLabelCols(self: P, value: list[str]) -> P:
        """Several columns to predict, in place of labelCol: numbers, or for a classifier 0 and
        1. The prediction is then a vector."""
        return self._set(**{"labelCols": value})


class WeightMixin(Params):
    weightCol: Param[str] = Param(
        Params._dummy(), "weightCol", "The column of row weights.", TypeConverters.toString
    )

    def getWeightCol(self) -> str:
        """The value of `weightCol`."""
        value: str = self.getOrDefault("weightCol")
        return value

    def setWeightCol(self: P, value: str) -> P:
        """The column of row weights."""
        return self._set(**{"weightCol": value})


class CoppiceClassificationModelParams(
    BoostingMixin, FeatureMixin, LabelMixin, LearnerMixin, SeveralLabelsMixin, WeightMixin
):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(
            **{
                "aftLossDistribution": "normal",
                "aftLossDistributionScale": 1.0,
                "alpha": 0.0,
                "averageWith": "",
                "baseMarginCol": "",
                "booster": "gbtree",
                "catPenalty": 1.0,
                "catSmooth": 5.0,
                "checkpointInterval": 10,
                "checkpointPath": "",
                "classWeight": "",
                "classesCol": "classes",
                "colsampleBylevel": 1.0,
                "colsampleBynode": 1.0,
                "colsampleBytree": 1.0,
                "contribPredictionCol": "",
                "derive": "none",
                "earlyStoppingRounds": 0,
                "effort": "normal",
                "eta": 0.3,
                "evalMetric": "",
                "execution": "auto",
                "exposureCol": "",
                "extraTrees": False,
                "featureWeights": "",
                "featuresCols": [],
                "foldCol": "",
                "formula": "",
                "gamma": 0.0,
                "growPolicy": "depthwise",
                "handleInvalid": "keep",
                "huberSlope": 1.0,
                "interactionConstraints": "",
                "interactionsCol": "",
                "labelCols": [],
                "labelIndexCol": "",
                "labelLimits": "",
                "lambda": 1.0,
                "lambdaBias": 0.0,
                "lambdarankNormalization": True,
                "lambdarankPairMethod": "topk",
                "lambdarankScoreNormalization": True,
                "leafPredictionCol": "",
                "loss": "",
                "maxBin": 256,
                "maxCatThreshold": 64,
                "maxCatToOnehot": 4,
                "maxDepth": 6,
                "maxLeaves": 0,
                "merge": "auto",
                "minCatCount": 3,
                "minChildSamples": 1,
                "minChildWeight": 1.0,
                "minRowsPerModel": 100,
                "missing": math.nan,
                "modelPer": "",
                "monotoneConstraints": "",
                "multiStrategy": "one_output_per_tree",
                "ndcgExpGain": True,
                "normalizeType": "tree",
                "numParallelTree": 1,
                "numReasons": 3,
                "numRound": 100,
                "oneDrop": False,
                "partitions": 0,
                "predictedLabelCol": "predictedLabel",
                "quantileAlpha": "0.5",
                "rateDrop": 0.0,
                "reasonsCol": "",
                "sampleType": "uniform",
                "samplingMethod": "uniform",
                "scalePosWeight": 1.0,
                "seed": 0,
                "silent": 0,
                "skipDrop": 0.0,
                "skipInvalidLabels": False,
                "space": "",
                "subsample": 1.0,
                "threads": 0,
                "timeCol": "",
                "timeoutRequestWorkers": 1800000,
                "trainTestRatio": 1.0,
                "treeLimit": 0,
                "treeMethod": "auto",
                "treesPerPass": 1,
                "tweedieVariancePower": 1.5,
                "useExternalMemory": False,
                "withheldFeatures": "",
            }
        )


class CoppiceClassifierParams(ListenerMixin, ObjectMixin, CoppiceClassificationModelParams):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        aftLossDistribution: str = "normal",
        aftLossDistributionScale: float = 1.0,
        aggregationDepth: int | None = None,
        alpha: float = 0.0,
        averageWith: ListLike = "",
        baseMarginCol: str = "",
        baseScore: float | None = None,
        booster: str = "gbtree",
        catPenalty: float = 1.0,
        catSmooth: float = 5.0,
        categoricalCols: list[str] | None = None,
        checkpointInterval: int = 10,
        checkpointPath: str = "",
        classWeight: ListLike = "",
        classesCol: str = "classes",
        colsampleBylevel: float = 1.0,
        colsampleBynode: float = 1.0,
        colsampleBytree: float = 1.0,
        contribPredictionCol: str = "",
        coverage: float | None = None,
        customEval: Any = None,
        customObj: Any = None,
        derive: ListLike = "none",
        earlyStoppingRounds: int = 0,
        effort: str = "normal",
        eta: float = 0.3,
        evalDataset: DataFrame | None = None,
        evalMetric: ListLike = "",
        execution: str = "auto",
        exposureCol: str = "",
        extraTrees: bool = False,
        featureNames: list[str] | None = None,
        featureTypes: list[str] | None = None,
        featureWeights: ListLike = "",
        featuresCol: str = "features",
        featuresCols: list[str] | None = None,
        foldCol: str = "",
        formula: str = "",
        gamma: float = 0.0,
        growPolicy: str = "depthwise",
        handleInvalid: str = "keep",
        huberSlope: float = 1.0,
        initialModel: Any = None,
        interactionConstraints: ListLike = "",
        interactionsCol: str = "",
        labelCol: str = "label",
        labelCols: list[str] | None = None,
        labelIndexCol: str = "",
        labelLimits: ListLike = "",
        lambda_: float = 1.0,
        lambdaBias: float = 0.0,
        lambdarankNormalization: bool = True,
        lambdarankNumPairPerSample: int | None = None,
        lambdarankPairMethod: str = "topk",
        lambdarankScoreNormalization: bool = True,
        leafPredictionCol: str = "",
        listener: Any = None,
        loss: str = "",
        maxBin: int = 256,
        maxCatThreshold: int = 64,
        maxCatToOnehot: int = 4,
        maxDeltaStep: float | None = None,
        maxDepth: int = 6,
        maxHistogramMb: float | None = None,
        maxLeaves: int = 0,
        maxModelMb: float | None = None,
        maximizeEvaluationMetrics: bool | None = None,
        merge: str = "auto",
        minCatCount: int = 3,
        minChildSamples: int = 1,
        minChildWeight: float = 1.0,
        minRowsPerModel: int = 100,
        missing: float = math.nan,
        modelPer: str = "",
        monotoneConstraints: ListLike = "",
        multiStrategy: str = "one_output_per_tree",
        ndcgExpGain: bool = True,
        normalizeType: str = "tree",
        normalizeWeights: bool | None = None,
        numClass: int | None = None,
        numParallelTree: int = 1,
        numReasons: int = 3,
        numRound: int = 100,
        objective: str | None = None,
        objectiveType: str | None = None,
        oneDrop: bool = False,
        partitions: int = 0,
        predictedLabelCol: str = "predictedLabel",
        predictionCol: str = "prediction",
        probabilityCol: str = "probability",
        quantileAlpha: ListLike = "0.5",
        rateDrop: float = 0.0,
        rawPredictionCol: str = "rawPrediction",
        reasonsCol: str = "",
        refitDecay: float | None = None,
        sampleRows: int | None = None,
        sampleType: str = "uniform",
        samplingMethod: str = "uniform",
        scalePosWeight: float = 1.0,
        seed: int = 0,
        silent: int = 0,
        sketchEps: float | None = None,
        skipDrop: float = 0.0,
        skipInvalidLabels: bool = False,
        space: ListLike = "",
        subsample: float = 1.0,
        threads: int = 0,
        thresholds: list[float] | None = None,
        timeCol: str = "",
        timeoutRequestWorkers: int = 1800000,
        trainTestRatio: float = 1.0,
        treeLimit: int = 0,
        treeMethod: str = "auto",
        treesPerPass: int = 1,
        trials: int | None = None,
        tweedieVariancePower: float = 1.5,
        upperBoundCol: str | None = None,
        useExternalMemory: bool = False,
        validationIndicatorCol: str | None = None,
        weightCol: str | None = None,
        withheldFeatures: ListLike = "",
        **others: Any,
    ) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)


class CoppiceRegressionModelParams(
    BoostingMixin, FeatureMixin, IntervalMixin, LearnerMixin, SeveralLabelsMixin, WeightMixin
):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(
            **{
                "aftLossDistribution": "normal",
                "aftLossDistributionScale": 1.0,
                "alpha": 0.0,
                "averageWith": "",
                "baseMarginCol": "",
                "booster": "gbtree",
                "catPenalty": 1.0,
                "catSmooth": 5.0,
                "checkpointInterval": 10,
                "checkpointPath": "",
                "classWeight": "",
                "colsampleBylevel": 1.0,
                "colsampleBynode": 1.0,
                "colsampleBytree": 1.0,
                "contribPredictionCol": "",
                "derive": "none",
                "deviationCol": "deviation",
                "earlyStoppingRounds": 0,
                "effort": "normal",
                "eta": 0.3,
                "evalMetric": "",
                "execution": "auto",
                "exposureCol": "",
                "extraTrees": False,
                "featureWeights": "",
                "featuresCols": [],
                "foldCol": "",
                "formula": "",
                "gamma": 0.0,
                "growPolicy": "depthwise",
                "handleInvalid": "keep",
                "huberSlope": 1.0,
                "interactionConstraints": "",
                "interactionsCol": "",
                "labelCols": [],
                "labelLimits": "",
                "lambda": 1.0,
                "lambdaBias": 0.0,
                "lambdarankNormalization": True,
                "lambdarankPairMethod": "topk",
                "lambdarankScoreNormalization": True,
                "leafPredictionCol": "",
                "loss": "",
                "lowerCol": "lower",
                "maxBin": 256,
                "maxCatThreshold": 64,
                "maxCatToOnehot": 4,
                "maxDepth": 6,
                "maxLeaves": 0,
                "merge": "auto",
                "minCatCount": 3,
                "minChildSamples": 1,
                "minChildWeight": 1.0,
                "minRowsPerModel": 100,
                "missing": math.nan,
                "modelPer": "",
                "monotoneConstraints": "",
                "multiStrategy": "one_output_per_tree",
                "ndcgExpGain": True,
                "normalizeType": "tree",
                "numParallelTree": 1,
                "numReasons": 3,
                "numRound": 100,
                "oneDrop": False,
                "partitions": 0,
                "quantileAlpha": "0.5",
                "rateDrop": 0.0,
                "reasonsCol": "",
                "sampleType": "uniform",
                "samplingMethod": "uniform",
                "scalePosWeight": 1.0,
                "seed": 0,
                "silent": 0,
                "skipDrop": 0.0,
                "skipInvalidLabels": False,
                "space": "",
                "subsample": 1.0,
                "threads": 0,
                "timeCol": "",
                "timeoutRequestWorkers": 1800000,
                "trainTestRatio": 1.0,
                "treeLimit": 0,
                "treeMethod": "auto",
                "treesPerPass": 1,
                "tweedieVariancePower": 1.5,
                "upperCol": "upper",
                "useExternalMemory": False,
                "withheldFeatures": "",
            }
        )


class CoppiceRegressorParams(ListenerMixin, ObjectMixin, CoppiceRegressionModelParams):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        aftLossDistribution: str = "normal",
        aftLossDistributionScale: float = 1.0,
        aggregationDepth: int | None = None,
        alpha: float = 0.0,
        averageWith: ListLike = "",
        baseMarginCol: str = "",
        baseScore: float | None = None,
        booster: str = "gbtree",
        catPenalty: float = 1.0,
        catSmooth: float = 5.0,
        categoricalCols: list[str] | None = None,
        checkpointInterval: int = 10,
        checkpointPath: str = "",
        classWeight: ListLike = "",
        colsampleBylevel: float = 1.0,
        colsampleBynode: float = 1.0,
        colsampleBytree: float = 1.0,
        contribPredictionCol: str = "",
        coverage: float | None = None,
        customEval: Any = None,
        customObj: Any = None,
        derive: ListLike = "none",
        deviationCol: str = "deviation",
        earlyStoppingRounds: int = 0,
        effort: str = "normal",
        eta: float = 0.3,
        evalDataset: DataFrame | None = None,
        evalMetric: ListLike = "",
        execution: str = "auto",
        exposureCol: str = "",
        extraTrees: bool = False,
        featureNames: list[str] | None = None,
        featureTypes: list[str] | None = None,
        featureWeights: ListLike = "",
        featuresCol: str = "features",
        featuresCols: list[str] | None = None,
        foldCol: str = "",
        formula: str = "",
        gamma: float = 0.0,
        growPolicy: str = "depthwise",
        handleInvalid: str = "keep",
        huberSlope: float = 1.0,
        initialModel: Any = None,
        interactionConstraints: ListLike = "",
        interactionsCol: str = "",
        labelCol: str = "label",
        labelCols: list[str] | None = None,
        labelLimits: ListLike = "",
        lambda_: float = 1.0,
        lambdaBias: float = 0.0,
        lambdarankNormalization: bool = True,
        lambdarankNumPairPerSample: int | None = None,
        lambdarankPairMethod: str = "topk",
        lambdarankScoreNormalization: bool = True,
        leafPredictionCol: str = "",
        listener: Any = None,
        loss: str = "",
        lowerCol: str = "lower",
        maxBin: int = 256,
        maxCatThreshold: int = 64,
        maxCatToOnehot: int = 4,
        maxDeltaStep: float | None = None,
        maxDepth: int = 6,
        maxHistogramMb: float | None = None,
        maxLeaves: int = 0,
        maxModelMb: float | None = None,
        maximizeEvaluationMetrics: bool | None = None,
        merge: str = "auto",
        minCatCount: int = 3,
        minChildSamples: int = 1,
        minChildWeight: float = 1.0,
        minRowsPerModel: int = 100,
        missing: float = math.nan,
        modelPer: str = "",
        monotoneConstraints: ListLike = "",
        multiStrategy: str = "one_output_per_tree",
        ndcgExpGain: bool = True,
        normalizeType: str = "tree",
        normalizeWeights: bool | None = None,
        numClass: int | None = None,
        numParallelTree: int = 1,
        numReasons: int = 3,
        numRound: int = 100,
        objective: str | None = None,
        objectiveType: str | None = None,
        oneDrop: bool = False,
        partitions: int = 0,
        predictionCol: str = "prediction",
        quantileAlpha: ListLike = "0.5",
        rateDrop: float = 0.0,
        reasonsCol: str = "",
        refitDecay: float | None = None,
        sampleRows: int | None = None,
        sampleType: str = "uniform",
        samplingMethod: str = "uniform",
        scalePosWeight: float = 1.0,
        seed: int = 0,
        silent: int = 0,
        sketchEps: float | None = None,
        skipDrop: float = 0.0,
        skipInvalidLabels: bool = False,
        space: ListLike = "",
        subsample: float = 1.0,
        threads: int = 0,
        timeCol: str = "",
        timeoutRequestWorkers: int = 1800000,
        trainTestRatio: float = 1.0,
        treeLimit: int = 0,
        treeMethod: str = "auto",
        treesPerPass: int = 1,
        trials: int | None = None,
        tweedieVariancePower: float = 1.5,
        upperBoundCol: str | None = None,
        upperCol: str = "upper",
        useExternalMemory: bool = False,
        validationIndicatorCol: str | None = None,
        weightCol: str | None = None,
        withheldFeatures: ListLike = "",
        **others: Any,
    ) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)


class CoppiceRankingModelParams(BoostingMixin, FeatureMixin, GroupMixin, LearnerMixin, WeightMixin):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(
            **{
                "aftLossDistribution": "normal",
                "aftLossDistributionScale": 1.0,
                "alpha": 0.0,
                "averageWith": "",
                "baseMarginCol": "",
                "booster": "gbtree",
                "catPenalty": 1.0,
                "catSmooth": 5.0,
                "checkpointInterval": 10,
                "checkpointPath": "",
                "classWeight": "",
                "colsampleBylevel": 1.0,
                "colsampleBynode": 1.0,
                "colsampleBytree": 1.0,
                "contribPredictionCol": "",
                "derive": "none",
                "earlyStoppingRounds": 0,
                "effort": "normal",
                "eta": 0.3,
                "evalMetric": "",
                "execution": "auto",
                "exposureCol": "",
                "extraTrees": False,
                "featureWeights": "",
                "featuresCols": [],
                "foldCol": "",
                "formula": "",
                "gamma": 0.0,
                "groupCol": "group",
                "growPolicy": "depthwise",
                "handleInvalid": "keep",
                "huberSlope": 1.0,
                "interactionConstraints": "",
                "interactionsCol": "",
                "labelLimits": "",
                "lambda": 1.0,
                "lambdaBias": 0.0,
                "lambdarankNormalization": True,
                "lambdarankPairMethod": "topk",
                "lambdarankScoreNormalization": True,
                "leafPredictionCol": "",
                "loss": "",
                "maxBin": 256,
                "maxCatThreshold": 64,
                "maxCatToOnehot": 4,
                "maxDepth": 6,
                "maxLeaves": 0,
                "merge": "auto",
                "minCatCount": 3,
                "minChildSamples": 1,
                "minChildWeight": 1.0,
                "minRowsPerModel": 100,
                "missing": math.nan,
                "modelPer": "",
                "monotoneConstraints": "",
                "multiStrategy": "one_output_per_tree",
                "ndcgExpGain": True,
                "normalizeType": "tree",
                "numParallelTree": 1,
                "numReasons": 3,
                "numRound": 100,
                "oneDrop": False,
                "partitions": 0,
                "quantileAlpha": "0.5",
                "rateDrop": 0.0,
                "reasonsCol": "",
                "sampleType": "uniform",
                "samplingMethod": "uniform",
                "scalePosWeight": 1.0,
                "seed": 0,
                "silent": 0,
                "skipDrop": 0.0,
                "skipInvalidLabels": False,
                "space": "",
                "subsample": 1.0,
                "threads": 0,
                "timeCol": "",
                "timeoutRequestWorkers": 1800000,
                "trainTestRatio": 1.0,
                "treeLimit": 0,
                "treeMethod": "auto",
                "treesPerPass": 1,
                "tweedieVariancePower": 1.5,
                "useExternalMemory": False,
                "withheldFeatures": "",
            }
        )


class CoppiceRankerParams(ListenerMixin, ObjectMixin, CoppiceRankingModelParams):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        aftLossDistribution: str = "normal",
        aftLossDistributionScale: float = 1.0,
        aggregationDepth: int | None = None,
        alpha: float = 0.0,
        averageWith: ListLike = "",
        baseMarginCol: str = "",
        baseScore: float | None = None,
        booster: str = "gbtree",
        catPenalty: float = 1.0,
        catSmooth: float = 5.0,
        categoricalCols: list[str] | None = None,
        checkpointInterval: int = 10,
        checkpointPath: str = "",
        classWeight: ListLike = "",
        colsampleBylevel: float = 1.0,
        colsampleBynode: float = 1.0,
        colsampleBytree: float = 1.0,
        contribPredictionCol: str = "",
        coverage: float | None = None,
        customEval: Any = None,
        customObj: Any = None,
        derive: ListLike = "none",
        earlyStoppingRounds: int = 0,
        effort: str = "normal",
        eta: float = 0.3,
        evalDataset: DataFrame | None = None,
        evalMetric: ListLike = "",
        execution: str = "auto",
        exposureCol: str = "",
        extraTrees: bool = False,
        featureNames: list[str] | None = None,
        featureTypes: list[str] | None = None,
        featureWeights: ListLike = "",
        featuresCol: str = "features",
        featuresCols: list[str] | None = None,
        foldCol: str = "",
        formula: str = "",
        gamma: float = 0.0,
        groupCol: str = "group",
        growPolicy: str = "depthwise",
        handleInvalid: str = "keep",
        huberSlope: float = 1.0,
        initialModel: Any = None,
        interactionConstraints: ListLike = "",
        interactionsCol: str = "",
        labelCol: str = "label",
        labelLimits: ListLike = "",
        lambda_: float = 1.0,
        lambdaBias: float = 0.0,
        lambdarankNormalization: bool = True,
        lambdarankNumPairPerSample: int | None = None,
        lambdarankPairMethod: str = "topk",
        lambdarankScoreNormalization: bool = True,
        leafPredictionCol: str = "",
        listener: Any = None,
        loss: str = "",
        maxBin: int = 256,
        maxCatThreshold: int = 64,
        maxCatToOnehot: int = 4,
        maxDeltaStep: float | None = None,
        maxDepth: int = 6,
        maxHistogramMb: float | None = None,
        maxLeaves: int = 0,
        maxModelMb: float | None = None,
        maximizeEvaluationMetrics: bool | None = None,
        merge: str = "auto",
        minCatCount: int = 3,
        minChildSamples: int = 1,
        minChildWeight: float = 1.0,
        minRowsPerModel: int = 100,
        missing: float = math.nan,
        modelPer: str = "",
        monotoneConstraints: ListLike = "",
        multiStrategy: str = "one_output_per_tree",
        ndcgExpGain: bool = True,
        normalizeType: str = "tree",
        normalizeWeights: bool | None = None,
        numClass: int | None = None,
        numParallelTree: int = 1,
        numReasons: int = 3,
        numRound: int = 100,
        objective: str | None = None,
        objectiveType: str | None = None,
        oneDrop: bool = False,
        partitions: int = 0,
        predictionCol: str = "prediction",
        quantileAlpha: ListLike = "0.5",
        rateDrop: float = 0.0,
        reasonsCol: str = "",
        refitDecay: float | None = None,
        sampleRows: int | None = None,
        sampleType: str = "uniform",
        samplingMethod: str = "uniform",
        scalePosWeight: float = 1.0,
        seed: int = 0,
        silent: int = 0,
        sketchEps: float | None = None,
        skipDrop: float = 0.0,
        skipInvalidLabels: bool = False,
        space: ListLike = "",
        subsample: float = 1.0,
        threads: int = 0,
        timeCol: str = "",
        timeoutRequestWorkers: int = 1800000,
        trainTestRatio: float = 1.0,
        treeLimit: int = 0,
        treeMethod: str = "auto",
        treesPerPass: int = 1,
        trials: int | None = None,
        tweedieVariancePower: float = 1.5,
        upperBoundCol: str | None = None,
        useExternalMemory: bool = False,
        validationIndicatorCol: str | None = None,
        weightCol: str | None = None,
        withheldFeatures: ListLike = "",
        **others: Any,
    ) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)


class CoppiceLogitModelParams(FeatureMixin, LabelMixin, LogitMixin, WeightMixin):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(
            **{
                "classOrder": "sorted",
                "classesCol": "classes",
                "contribPredictionCol": "",
                "elasticNetParam": 0.0,
                "execution": "auto",
                "family": "auto",
                "featuresCols": [],
                "fitIntercept": True,
                "formula": "",
                "handleInvalid": "error",
                "labelIndexCol": "",
                "maxIter": 100,
                "missing": math.nan,
                "partitions": 0,
                "predictedLabelCol": "predictedLabel",
                "regParam": 0.0,
                "standardization": True,
                "threads": 0,
                "threshold": 0.5,
                "tol": 1e-06,
            }
        )


class CoppiceLogitParams(ListenerMixin, CoppiceLogitModelParams):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        aggregationDepth: int | None = None,
        categoricalCols: list[str] | None = None,
        classOrder: str = "sorted",
        classesCol: str = "classes",
        contribPredictionCol: str = "",
        elasticNetParam: float = 0.0,
        execution: str = "auto",
        family: str = "auto",
        featureNames: list[str] | None = None,
        featureTypes: list[str] | None = None,
        featuresCol: str = "features",
        featuresCols: list[str] | None = None,
        fitIntercept: bool = True,
        formula: str = "",
        handleInvalid: str = "error",
        labelCol: str = "label",
        labelIndexCol: str = "",
        listener: Any = None,
        lowerBoundsOnCoefficients: Matrix | None = None,
        lowerBoundsOnIntercepts: Vector | None = None,
        maxIter: int = 100,
        missing: float = math.nan,
        partitions: int = 0,
        predictedLabelCol: str = "predictedLabel",
        predictionCol: str = "prediction",
        probabilityCol: str = "probability",
        rawPredictionCol: str = "rawPrediction",
        regParam: float = 0.0,
        standardization: bool = True,
        threads: int = 0,
        threshold: float = 0.5,
        thresholds: list[float] | None = None,
        tol: float = 1e-06,
        upperBoundsOnCoefficients: Matrix | None = None,
        upperBoundsOnIntercepts: Vector | None = None,
        weightCol: str | None = None,
        **others: Any,
    ) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)


class GBTClassificationModelParams(GBTClassifierMixin, GBTMixin, WeightMixin):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(
            **{
                "cacheNodeIds": False,
                "checkpointInterval": 10,
                "featureSubsetStrategy": "all",
                "impurity": "variance",
                "leafCol": "",
                "lossType": "logistic",
                "maxBins": 32,
                "maxDepth": 5,
                "maxIter": 20,
                "maxMemoryInMB": 256,
                "minInfoGain": 0.0,
                "minInstancesPerNode": 1,
                "minWeightFractionPerNode": 0.0,
                "seed": -1287390502,
                "stepSize": 0.1,
                "subsamplingRate": 1.0,
                "validationTol": 0.01,
            }
        )


class GBTClassifierParams(GBTClassificationModelParams):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        cacheNodeIds: bool = False,
        checkpointInterval: int = 10,
        featureSubsetStrategy: str = "all",
        featuresCol: str = "features",
        impurity: str = "variance",
        labelCol: str = "label",
        leafCol: str = "",
        lossType: str = "logistic",
        maxBins: int = 32,
        maxDepth: int = 5,
        maxIter: int = 20,
        maxMemoryInMB: int = 256,
        minInfoGain: float = 0.0,
        minInstancesPerNode: int = 1,
        minWeightFractionPerNode: float = 0.0,
        predictionCol: str = "prediction",
        probabilityCol: str = "probability",
        rawPredictionCol: str = "rawPrediction",
        seed: int = -1287390502,
        stepSize: float = 0.1,
        subsamplingRate: float = 1.0,
        thresholds: list[float] | None = None,
        validationIndicatorCol: str | None = None,
        validationTol: float = 0.01,
        weightCol: str | None = None,
        **others: Any,
    ) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)


class GBTRegressionModelParams(GBTMixin, GBTRegressorMixin, WeightMixin):
    def __init__(self, *java_model: Any) -> None:
        super().__init__(*java_model)
        self._setDefault(
            **{
                "cacheNodeIds": False,
                "checkpointInterval": 10,
                "featureSubsetStrategy": "all",
                "impurity": "variance",
                "leafCol": "",
                "lossType": "squared",
                "maxBins": 32,
                "maxDepth": 5,
                "maxIter": 20,
                "maxMemoryInMB": 256,
                "minInfoGain": 0.0,
                "minInstancesPerNode": 1,
                "minWeightFractionPerNode": 0.0,
                "seed": -131597770,
                "stepSize": 0.1,
                "subsamplingRate": 1.0,
                "validationTol": 0.01,
            }
        )


class GBTRegressorParams(GBTRegressionModelParams):
    _start: Any
    _input_kwargs: dict[str, Any]

    @keyword_only
    def __init__(
        self,
        *,
        cacheNodeIds: bool = False,
        checkpointInterval: int = 10,
        featureSubsetStrategy: str = "all",
        featuresCol: str = "features",
        impurity: str = "variance",
        labelCol: str = "label",
        leafCol: str = "",
        lossType: str = "squared",
        maxBins: int = 32,
        maxDepth: int = 5,
        maxIter: int = 20,
        maxMemoryInMB: int = 256,
        minInfoGain: float = 0.0,
        minInstancesPerNode: int = 1,
        minWeightFractionPerNode: float = 0.0,
        predictionCol: str = "prediction",
        seed: int = -131597770,
        stepSize: float = 0.1,
        subsamplingRate: float = 1.0,
        validationIndicatorCol: str | None = None,
        validationTol: float = 0.01,
        weightCol: str | None = None,
        **others: Any,
    ) -> None:
        """`explainParams` describes the Params. `others` are the peers' names for them."""
        super().__init__()
        self._start(self._input_kwargs)
