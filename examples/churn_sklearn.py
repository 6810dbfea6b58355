"""From pandas to a model file and an MLflow model, with no Spark.

Usage, in the repository's top folder: churn_sklearn.py
"""

import mlflow
import pandas

import coppice.mlflow
from coppice.sklearn import CoppiceClassifier

table = pandas.read_csv("examples/churn.csv")
X, y = table.drop(columns=["customer", "churned"]), table["churned"]
model = CoppiceClassifier(n_estimators=50, max_depth=3).fit(X, y)
print(model.predict_proba(X[:3]))
model.save_model("churn.json")

with mlflow.start_run():
    info = coppice.mlflow.log_model(model, predict_method="predict_proba")
print(mlflow.pyfunc.load_model(info.model_uri).predict(table[:3]))
