from surface import check

import coppice
import coppice.spark.mllib


def test_the_listing_holds(root):
    check(root / "api/python.txt", [coppice, coppice.spark, coppice.spark.mllib])
