#' Model files and the report
#'
#' \code{coppice_save} writes the one file that the embedded scorer and the command line read, and
#' \code{coppice_export} one for another runtime, with a warning for each way in which that may
#' score differently. \code{coppice_report} writes the HTML report. Each replaces an existing file.
#'
#' \code{coppice_load} reads a model file of Coppice, XGBoost or LightGBM, or what \code{ml_save}
#' wrote of a fitted model.
#'
#' @param model A fitted model or stage, or a fitted pipeline or validator that holds one.
#' @param path A path on any file system that Spark reads.
#' @param format One of "xgboost", "pmml", "onnx", "compact" and "coppice".
#' @param data A \code{tbl_spark} that has the label.
#' @param by A column, for each of whose values the report is to have the metrics.
#' @param sc A \code{spark_connection}.
#' @return \code{coppice_load} gives an \link[=ml_model_coppice]{ml_model}, and the others the path.
#' @export
coppice_save <- function(model, path) {
  coppice_export(model, path, "coppice")
}

#' @rdname coppice_save
#' @export
coppice_export <- function(model, path, format) {
  parts <- parts_of(model)
  if (missing(format) || !is.character(format) || length(format) != 1) {
    mistake("format must be one of coppice, xgboost, pmml, onnx, compact")
  }
  call_on(parts$stage, "export", path_for_java(spark_connection(parts$stage), path), format)
  if (length(parts$before) > 0) {
    warning(
      "the file has the Coppice stage alone, so it takes what the stages before it make",
      call. = FALSE
    )
  }
  invisible(path)
}

#' @rdname coppice_save
#' @export
coppice_report <- function(model, data, path, by = NULL) {
  stage <- coppice_stage(model)
  file <- path_for_java(spark_connection(stage), path)
  call_on(stage, "report", stage_input(model, data), file, if (is.null(by)) "" else by)
  invisible(path)
}

#' @rdname coppice_save
#' @export
coppice_load <- function(sc, path) {
  stage <- call_java(sc, "load", path_for_java(sc, path))
  loaded <- if (isFALSE(stage)) ml_load(sc, path) else ml_call_constructor(stage)
  if (!inherits(loaded, "ml_pipeline_model")) {
    coppice_stage(loaded) # Refuses what is not fitted.
    loaded <- ml_call_constructor(call_on(loaded, "pipelineOf"))
  }
  new_model(loaded)
}
