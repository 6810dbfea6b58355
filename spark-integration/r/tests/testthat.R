library(testthat)
library(sparklyr)
library(coppice)

test_check("coppice")
