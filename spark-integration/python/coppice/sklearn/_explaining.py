"""The estimators' methods that say why a model predicts what it does."""

from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy
import scipy.sparse
from numpy.typing import NDArray

from coppice._history import by_metric
from coppice.sklearn import _plots
from coppice.sklearn._jvm import BadInputError, in_java
from coppice.sklearn._model import Model
from coppice.sklearn._tables import is_frame

# LightGBM's name for one kind of importance, and for another a name that no peer reads otherwise.
_IMPORTANCES = {"split": "weight", "mean_gain": "gain"}


class Explaining:
    @property
    def _fitted(self) -> Model:
        raise NotImplementedError

    def _score(
        self, X: Any, output: str, offset: dict[str, Any], iteration_range: tuple[int, int] | None
    ) -> NDArray[Any]:
        raise NotImplementedError

    def _in_order(self, margins: NDArray[Any]) -> NDArray[Any]:
        """From the engine's order of the outputs to scikit-learn's."""
        return margins

    def _output_names(self) -> list[Any]:
        return list(self._fitted.ask("outputs"))

    def _contributions(self, X: Any, offset: dict[str, Any]) -> NDArray[Any]:
        values, outputs = self._score(X, "CONTRIBUTIONS", offset, None), self._outputs()
        return self._in_order(values.reshape(len(values), *outputs, len(self._credited()) + 1))

    def _outputs(self) -> list[int]:
        """The axis of the outputs, which one output does without."""
        return [count for count in [self._fitted.outline["outputs"]] if count > 1]

    def _credited(self) -> list[str]:
        return list(self._fitted.outline["credited"])

    def contributions(self, X: Any, *, base_margin: Any = None, exposure: Any = None) -> Any:
        """Exact TreeSHAP values: for each row, one for each feature and then the bias.

        Together they are its margin. For a frame they are a frame of its kind, whose columns go by
        output if there are several. Otherwise the shape is then (rows, outputs, values).
        """
        values = self._contributions(X, {"base_margin": base_margin, "exposure": exposure})
        if not is_frame(X):
            return values
        names, outputs = self._credited(), self._output_names() if self._outputs() else []
        names.append(next(own for k in range(99) if (own := "bias" + "_" * k) not in names))
        flat = values.reshape(len(values), len(names) * max(1, len(outputs)))
        if hasattr(X, "iloc"):
            pandas = sys.modules["pandas"]
            columns = pandas.MultiIndex.from_product([outputs, names]) if outputs else names
            return pandas.DataFrame(flat, X.index, columns)
        names = [f"{output}:{name}" for output in outputs for name in names] or names
        make = type(X).from_pydict if hasattr(X, "from_pydict") else type(X)
        return make(dict(zip(names, flat.T)))

    def explain(self, X: Any, **offset: Any) -> Any:
        """The `contributions` as a `shap.Explanation`, for shap's plots. It needs shap.

        With several outputs, the shape is (rows, features, outputs).
        """
        import pandas
        import shap

        values = numpy.moveaxis(self._contributions(X, offset), -1, 1)
        if is_frame(X):
            frame = X if hasattr(X, "iloc") else X.to_pandas()
            with in_java():
                places = list(self._fitted.java.places([str(name) for name in frame.columns]))
            frame = frame.set_axis(range(frame.shape[1]), axis=1).reindex(columns=places)
        else:
            frame = pandas.DataFrame(X.toarray() if scipy.sparse.issparse(X) else X).infer_objects()
        frame = frame.set_axis(self._fitted.outline["inputs"], axis=1)
        frame = frame.reindex(columns=self._credited())
        numbers = {
            name: own if own.dtype.kind in "iufb" else own.rank(method="dense")
            for name, own in frame.astype(
                {name: object for name, own in frame.items() if own.dtype == "category"}
            ).items()
        }
        data = pandas.DataFrame(numbers).to_numpy(float, na_value=numpy.nan)
        shown = {
            name: own if own.dtype.kind in "iuf" else own.map(str)
            for name, own in frame.astype(object).infer_objects().items()
        }
        is_plain = all(own.kind in "iuf" for own in frame.dtypes)
        return shap.Explanation(
            values[:, :-1],
            base_values=values[:, -1],
            data=data,
            display_data=None if is_plain else pandas.DataFrame(shown).to_numpy(object),
            feature_names=self._credited(),
            output_names=[str(name) for name in self._output_names()] if self._outputs() else None,
        )

    def interactions(self, X: Any, **offset: Any) -> NDArray[Any]:
        """SHAP interaction values: for each row, a square whose lines sum to its `contributions`.

        With several outputs, the shape is (rows, outputs, values, values).
        """
        values, width = self._score(X, "INTERACTIONS", offset, None), len(self._credited()) + 1
        return self._in_order(values.reshape(len(values), *self._outputs(), width, width))

    def reasons(self, X: Any, count: int = 3, **offset: Any) -> list[Any]:
        """For each row, the features that move its prediction most: (name, contribution) pairs.

        Of over two classes they are the predicted one's. Several labels give a dict by label.
        """
        rows = self._fitted.on_rows("reasons", X, offset, count)["reasons"]
        labels = self._fitted.outline["labels"]

        def pairs(row: list[Any], output: int | None) -> list[tuple[str, float]]:
            return [(name, size) for name, size, own in row if output in (None, own)]

        if labels:
            return [{label: pairs(row, k) for k, label in enumerate(labels)} for row in rows]
        return [pairs(row, None) for row in rows]

    def importances(self, kind: str = "total_gain") -> dict[str, float]:
        """By feature name: `weight`, `gain`, `cover`, `total_gain` or `total_cover`."""
        return dict(self._fitted.ask("importances", _IMPORTANCES.get(kind, kind)))

    @property
    def feature_importances_(self) -> NDArray[Any]:
        """Each input's share of the importance of the kind `importance_type`."""
        kind = vars(self)["importance_type"] or "total_gain"
        if kind == "gain":
            warnings.warn(
                "importance_type='gain' is the mean gain of a split, as in XGBoost; give "
                "'total_gain' for what LightGBM calls gain, or 'mean_gain' to keep the mean",
                stacklevel=2,
            )
        sizes = list(self.importances(kind).values())
        shares: NDArray[Any] = numpy.array(sizes[: len(self._fitted.outline["inputs"])])
        shares /= shares.sum() or 1
        return shares

    def plot_importance(self, kind: str = "total_gain", most: int = 20, ax: Any = None) -> Any:
        """Draws the largest `importances` with matplotlib, and returns the axes."""
        return _plots.importances(self.importances(kind), kind, most, ax)

    def plot_history(self, metric: str | None = None, ax: Any = None) -> Any:
        """Draws the learning curves of a metric, by default the last, and returns the axes."""
        rounds = self._fitted.ask("history")
        sides = {rows: by_metric(rounds, rows + "-") for rows in ("train", "valid")}
        known = list({**sides["train"], **sides["valid"]})
        if not known or metric not in [None, *known]:
            raise BadInputError(f"the model's history has {', '.join(known) or 'no metric'}")
        metric = metric or known[-1]
        curves = {rows: own[metric] for rows, own in sides.items() if metric in own}
        return _plots.curves(curves, metric, ax)

    def plot_tree(self, index: int = 0, max_depth: int = 4, ax: Any = None) -> Any:
        """Draws the top of one tree, and returns the axes."""
        if self._fitted.ask("groups"):
            raise BadInputError("each group has its own trees; choose one with of_group first")
        file = self._fitted.as_json()
        trees = file.get("trees", [])
        if not -len(trees) <= index < len(trees):
            raise BadInputError(f"the model has {len(trees)} trees, so none has the index {index}")
        return _plots.tree(trees[index]["nodes"], file["schema"]["features"], max_depth, ax)
