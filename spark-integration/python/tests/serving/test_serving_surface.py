from surface import check

import coppice.lightgbm
import coppice.mlflow
import coppice.sklearn
import coppice.xgboost


def test_the_listing_holds(root):
    modules = [coppice.mlflow, coppice.sklearn, coppice.lightgbm, coppice.xgboost]
    check(root / "api/python-sklearn.txt", modules)
