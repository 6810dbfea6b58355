#' @param x A \code{spark_connection}, an \code{ml_pipeline} or a \code{tbl_spark}.
#' @param formula A formula or its text, such as \code{y ~ . - id + a:b}, over raw columns.
#' @param ... Parameters by any of their other names, such as XGBoost's or LightGBM's.
#' @param uid The stage's name in a pipeline.
#' @return For a connection, the estimator; for a pipeline, the pipeline with the estimator at its
#'   end; for a table, the fitted stage, or with a formula an \code{ml_model}.
#' @seealso \link{ml_model_coppice} for what a fitted model does.
