"""From pandas to a model file and an MLflow model, with no Spark.

Usage, in the repository's top folder: churn_sklearn.py
"""

import mlflow
import pandas

import coppice.lightgbm as lgb
import coppice.mlflow
from coppice.sklearn import CoppiceClassifier, CoppiceRegressor

table = pandas.read_csv("examples/churn.csv")
X, y = table.drop(columns=["customer", "churned"]), table["churned"]
model = CoppiceClassifier(n_estimators=50, max_depth=3).fit(X, y)
print(model.predict_proba(X[:3]))
model.save_model("churn.json")

with mlflow.start_run():
    info = coppice.mlflow.log_model(model, predict_method="predict_proba")
print(mlflow.pyfunc.load_model(info.model_uri).predict(table[:3]))


def asymmetric(y, margins):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN201
    weights = 1.0 + 3 * (margins < y)
    return weights * (margins - y), weights


rounds: list[dict[str, float]] = []
fees = CoppiceRegressor(n_estimators=20, objective=asymmetric, callbacks=[rounds.append])
fees.fit(X[["plan", "age"]], X["monthly_fee"])

ported = lgb.LGBMClassifier(n_estimators=500, num_leaves=7)
ported.fit(X[:1500], y[:1500], eval_set=[(X[1500:], y[1500:])], callbacks=[lgb.early_stopping(20)])
