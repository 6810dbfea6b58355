from surface import check

import coppice.mlflow
import coppice.sklearn


def test_the_listing_holds(root):
    check(root / "api/python-sklearn.txt", [coppice.mlflow, coppice.sklearn])
