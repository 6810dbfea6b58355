# Grids for ml_cross_validator and ml_train_validation_split.
#
# sparklyr hands each point of a grid, mixed with the stage's other values, to validator_NAME. It
# then picks the grid's own names from the result with `[`, and puts those into a ParamMap as they
# are. So `[` is where each gets the name and the type that its Param has in Java.

# A validator is not told the connection, so this keeps that of the newest estimator.
tuning <- new.env()

validator <- function(class) {
  function(values) structure(values, stage = class, class = "coppice_grid_point")
}

validator_coppice_classifier <- validator("coppice.spark.CoppiceClassifier")
validator_coppice_regressor <- validator("coppice.spark.CoppiceRegressor")
validator_coppice_ranker <- validator("coppice.spark.CoppiceRanker")
validator_coppice_logit <- validator("coppice.spark.CoppiceLogit")

#' @export
`[.coppice_grid_point` <- function(x, i) {
  sc <- tuning$connection
  stage <- invoke_new(sc, attr(x, "stage"))
  point <- list()
  for (name in i) {
    entry <- call_java(sc, "gridEntry", stage, name, to_java(x[[name]], name, sc))
    # R has no 64-bit integer, so one stays in Java, and the grid holds a reference.
    point[[entry[[1]]]] <- if (entry[[3]]) {
      j_invoke(stage, "getOrDefault", invoke(stage, "getParam", entry[[1]]))
    } else if (length(entry[[2]]) > 1 && is.atomic(entry[[2]])) {
      as.list(entry[[2]])
    } else {
      entry[[2]]
    }
  }
  point
}
