#' Fitted models
#'
#' A fit on a table with a formula gives an \code{ml_model}, which works as sparklyr's own do.
#'
#' \describe{
#'   \item{\code{ml_predict}}{The table with \code{prediction}. A classifier adds
#'     \code{predicted_label} if its classes are text, and \code{probability_CLASS} for each.}
#'   \item{\code{predict}, \code{fitted}}{The predictions as a vector. A classifier's are its
#'     classes, or with \code{type = "prob"} a matrix of their probabilities.}
#'   \item{\code{ml_evaluate}}{Coppice's metrics on a table, by XGBoost's names.}
#'   \item{\code{ml_feature_importances}}{Each feature's share of the gain of all splits.}
#'   \item{\code{summary}, \code{coef}}{Of a logistic regression, its coefficients.}
#'   \item{\code{tidy}, \code{glance}, \code{augment}}{The importances or coefficients; one row
#'     about the fit; the table with its predictions.}
#' }
#'
#' A long fit shows its rounds. The option \code{coppice.progress} gives the seconds between two.
#'
#' @name ml_model_coppice
NULL

fit_model <- function(pipeline, dataset, formula) {
  new_model(ml_fit(pipeline, dataset), pipeline, dataset, formula)
}

# sparklyr's own constructor needs a stage before the predictor.
new_model <- function(pipeline_model, pipeline = NULL, dataset = NULL, formula = NULL) {
  stage <- coppice_stage(pipeline_model)
  kind <- if (is.null(stage$classes)) "ml_model_regression" else "ml_model_classification"
  structure(
    list(
      pipeline_model = pipeline_model, pipeline = pipeline, model = stage, dataset = dataset,
      formula = formula, label_col = stage$label_col, features_col = stage$features_col
    ),
    class = c(
      paste0("ml_model_", sub("_model$", "", class(stage)[1])),
      "ml_model_coppice", kind, "ml_model_prediction", "ml_model"
    )
  )
}

table_for <- function(model, table) {
  if (!is.null(table)) {
    table
  } else if (is.null(model$dataset)) {
    mistake("a loaded model has no table of its own; give one")
  } else {
    model$dataset
  }
}

# After an indexer, the stage's classes are numbers, and the metadata has their names.
class_names <- function(stage, scored) {
  levels <- call_java(
    spark_connection(stage), "levels", spark_dataframe(scored), stage$prediction_col
  )
  if (length(levels) > 0) unlist(levels) else stage$classes
}

#' @export
ml_transform.coppice_model <- function(x, dataset, ...) {
  sdf_register(call_on(x, "transform", frame_of(dataset, "dataset")))
}

#' @export
ml_predict.ml_model_coppice <- function(x, dataset = NULL, probability_prefix = "probability_",
                                        ...) {
  table <- table_for(x, dataset)
  scored <- sdf_register(call_on(x$pipeline_model, "transform", frame_of(table, "dataset")))
  stage <- x$model
  probabilities <- stage$param_map[["probability_col"]]
  if (is.null(stage$classes)) {
    # As in sparklyr's regressions, what a formula's stage made is left out.
    made <- c(x$features_col, x$label_col)
    dplyr::select(scored, !dplyr::any_of(setdiff(made, colnames(table))))
  } else if (nzchar(probabilities)) {
    plain <- gsub("[^[:alnum:]_]+", "_", class_names(stage, scored))
    # Spark's names ignore case.
    clashes <- duplicated(tolower(plain))
    plain[clashes] <- paste0(plain[clashes], "_", which(clashes))
    sdf_separate_column(scored, probabilities, paste0(probability_prefix, plain))
  } else {
    scored
  }
}

column_of <- function(table, name) {
  values <- dplyr::collect(dplyr::select(table, dplyr::all_of(name)))[[1]]
  if (is.list(values)) do.call(rbind, lapply(values, unlist)) else values
}

#' @export
predict.ml_model_coppice <- function(object, newdata = NULL, type = c("response", "prob"), ...) {
  # spark.logit calls it newData.
  table <- table_for(object, if (is.null(newdata)) list(...)[["newData"]] else newdata)
  scored <- sdf_register(call_on(object$pipeline_model, "transform", frame_of(table, "newdata")))
  stage <- object$model
  call_on(stage, "tryFirstRows", stage_input(object, table))
  text <- stage$param_map[["predicted_label_col"]]
  if (match.arg(type) == "prob") {
    if (is.null(stage$classes)) {
      mistake("only a classifier has probabilities")
    }
    probabilities <- column_of(scored, stage$param_map[["probability_col"]])
    colnames(probabilities) <- class_names(stage, scored)
    probabilities
  } else if (isTRUE(text %in% colnames(scored))) {
    classes <- column_of(scored, text)
    if (identical(stage$classes, c("false", "true"))) classes == "true" else classes
  } else {
    column_of(scored, stage$prediction_col)
  }
}

#' @export
fitted.ml_model_coppice <- function(object, ...) {
  predict(object)
}

#' @export
ml_evaluate.coppice_model <- function(x, dataset) {
  metrics <- named(call_on(coppice_stage(x), "evaluate", stage_input(x, dataset)))
  error <- unlist(metrics[intersect(c("error", "merror"), names(metrics))], use.names = FALSE)
  # sparklyr's classifiers give Accuracy.
  dplyr::as_tibble(c(if (length(error) > 0) list(Accuracy = 1 - error[1]), metrics))
}

#' @export
ml_evaluate.ml_model_coppice <- ml_evaluate.coppice_model

gain_shares <- function(stage) {
  if (inherits(stage, "coppice_logit_model")) {
    mistake("a logistic regression has no importances; see summary() for its coefficients")
  }
  gains <- unlist(named(call_on(stage, "gains")))
  if (sum(gains) > 0) gains / sum(gains) else gains
}

#' @export
ml_feature_importances.coppice_model <- function(model, ...) {
  gain_shares(model)
}

#' @export
ml_feature_importances.ml_model_coppice <- function(model, ...) {
  shares <- sort(gain_shares(model$model), decreasing = TRUE)
  data.frame(feature = names(shares), importance = unname(shares))
}
