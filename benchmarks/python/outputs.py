"""Vector leaves beside the peers' tree for each class, on 50 classes, all with early stopping.

Usage: outputs.py [ETA [ROWS]]

The table is scikit-learn's make_classification with 50 features. Beside the training rows, a fifth
as many stop the fits, and two fifths are scored. Coppice's second line stops as soon as it has the
better peer's loss on the former.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import lightgbm
import xgboost
from coppice.sklearn import CoppiceClassifier
from sklearn.datasets import make_classification
from sklearn.metrics import log_loss

CLASSES, PATIENCE, MOST_ROUNDS = 50, 20, 5000


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def main(eta: str = "0.3", rows: str = "50000") -> None:
    n = int(rows)
    shape = {"n_informative": 20, "n_redundant": 10, "n_classes": CLASSES, "class_sep": 2}
    X, y = make_classification(n * 8 // 5, 50, random_state=0, **shape)
    fit, stop, test = slice(0, n), slice(n, n * 6 // 5), slice(n * 6 // 5, None)
    print("| | Rounds | Test loss | Training, s | Scoring, µs a row |\n|---|---|---|---|---|")

    def run(name: str, model: Any, **more: Any) -> float:
        """Gives the loss on the rows that stop it."""
        training = seconds(lambda: model.fit(X[fit], y[fit], eval_set=[(X[stop], y[stop])], **more))
        scoring = min(seconds(lambda: model.predict_proba(X[test])) for _ in range(2))
        rounds = getattr(model, "best_iteration_", None) or model.best_iteration + 1
        loss = log_loss(y[test], model.predict_proba(X[test]))
        cells = [
            name,
            rounds,
            f"{loss:.3f}",
            f"{training:.1f}",
            f"{1e6 * scoring / len(y[test]):.1f}",
        ]
        print("|", " | ".join(map(str, cells)), "|", flush=True)
        return float(log_loss(y[stop], model.predict_proba(X[stop])))

    common: dict[str, Any] = {
        "n_estimators": MOST_ROUNDS,
        "learning_rate": float(eta),
        "early_stopping_rounds": PATIENCE,
    }
    # With its own default for min_child_weight, LightGBM diverges here.
    leafwise = lightgbm.LGBMClassifier(min_child_weight=1, verbose=-1, **common)
    wanted = min(
        run(f"LightGBM {lightgbm.__version__}", leafwise),
        run(f"XGBoost {xgboost.__version__}", xgboost.XGBClassifier(**common), verbose=False),
    )
    ours = CoppiceClassifier(multi_strategy="multi_output_tree", verbosity=0, **common)
    run("Coppice", ours)
    enough = next((own["round"] for own in ours.history if own["valid-mlogloss"] <= wanted), None)
    if enough:
        run("Coppice, to the better peer's loss", ours.set_params(n_estimators=enough))


if __name__ == "__main__":
    main(*sys.argv[1:])
