#' Calibration, drift and refitting
#'
#' \code{coppice_calibrate} calibrates a classifier's probabilities on rows that it was not trained
#' on. \code{coppice_refit} keeps a model's splits, and renews its leaves from new rows.
#' \code{coppice_drift} compares a table, which needs no label, with the training rows.
#' \code{coppice_evaluate_by} gives the metrics for each value of a column.
#'
#' @param model A fitted model or stage, or a fitted pipeline that holds one.
#' @param data A \code{tbl_spark}.
#' @param cost_fn,cost_fp The costs of a false negative and of a false positive, which give the
#'   threshold of the least expected cost.
#' @param decay The share of its old value that a usual leaf keeps.
#' @param threshold The population stability index from which a feature has shifted.
#' @param report A path for an HTML page about the drift.
#' @param by The name of a column.
#' @return \code{coppice_calibrate} and \code{coppice_refit} give a new model of the same kind.
#'   \code{coppice_drift} gives a list of \code{moved}, and the tibbles \code{features}, with the
#'   worst first, and \code{scores}. \code{coppice_evaluate_by} gives a tibble.
#' @export
coppice_calibrate <- function(model, data, cost_fn = NULL, cost_fp = NULL) {
  costs <- lapply(list(cost_fn, cost_fp), function(cost) if (is.null(cost)) 0 else as.double(cost))
  remade(model, "calibrate", data, costs[[1]], costs[[2]])
}

#' @rdname coppice_calibrate
#' @export
coppice_refit <- function(model, data, decay = 0.9) {
  remade(model, "refit", data, as.double(decay))
}

#' @rdname coppice_calibrate
#' @export
coppice_drift <- function(model, data, threshold = 0.2, report = NULL) {
  stage <- coppice_stage(model)
  path <- if (is.null(report)) "" else path_for_java(spark_connection(stage), report)
  found <- call_on(stage, "drift", stage_input(model, data), as.double(threshold), path)
  list(moved = found[[1]], features = tibble_of(found[[2]]), scores = tibble_of(found[[3]]))
}

#' @rdname coppice_calibrate
#' @export
coppice_evaluate_by <- function(model, data, by) {
  tibble_of(call_on(coppice_stage(model), "evaluateBy", stage_input(model, data), by))
}

#' The trials of a search
#'
#' @param model A model that was fitted with \code{trials} or \code{space}.
#' @return A tibble with a row for each trial, the best first.
#' @export
coppice_trials <- function(model) {
  tibble_of(call_on(coppice_stage(model), "trials"))
}

tibble_of <- function(lines) {
  dplyr::bind_rows(lapply(lines, function(line) dplyr::as_tibble(named(line))))
}

# The model, with the stage that a method of RCalls makes of its own.
remade <- function(model, method, data, ...) {
  stage <- call_on(coppice_stage(model), method, stage_input(model, data), ...)
  pipeline <- if (inherits(model, "ml_model")) model$pipeline_model else model
  if (!inherits(pipeline, "ml_pipeline_model")) {
    return(ml_call_constructor(stage))
  }
  renewed <- ml_call_constructor(call_on(pipeline, "replacing", stage))
  if (inherits(model, "ml_model")) {
    new_model(renewed, model$pipeline, model$dataset, model$formula)
  } else {
    renewed
  }
}
