#' Boosted trees with sparkxgb's arguments
#'
#' These stand in for sparkxgb's functions, with their arguments, defaults and output columns. On a
#' table, a formula goes through Spark's \code{RFormula} as it does there, so text becomes indicator
#' columns and the commonest class comes first. \code{RFormula} takes no dates, so a formula that
#' has one is Coppice's own, as is one on a connection or a pipeline.
#'
#' @inheritParams coppice_classifier
#' @param max_bins The most bins of a feature.
#' @param num_workers,nthread Coppice's \code{partitions} and \code{threads}. They never change the
#'   model, so unless they are given a fit uses all the cores that it has.
#' @param num_early_stopping_rounds Stop after this many rounds without a better validation metric;
#'   0 for never.
#' @param custom_obj,custom_eval A Java object that implements \code{CustomObjective} or
#'   \code{CustomMetric}.
#' @param ... Any other parameter of \code{\link{coppice_classifier}}.
#' @param response,features The names of the label's and the features' columns, in place of a
#'   formula.
#' @inherit coppice_classifier return seealso
#' @export
xgboost_classifier <- function(
  x, formula = NULL, eta = 0.3, gamma = 0, max_depth = 6, min_child_weight = 1,
  max_delta_step = 0, grow_policy = "depthwise", max_bins = 16, subsample = 1,
  colsample_bytree = 1, colsample_bylevel = 1, lambda = 1, alpha = 0, tree_method = "auto",
  sketch_eps = 0.03, scale_pos_weight = 1, sample_type = "uniform", normalize_type = "tree",
  rate_drop = 0, skip_drop = 0, lambda_bias = 0, tree_limit = 0, num_round = 1, num_workers = 1,
  nthread = 1, use_external_memory = FALSE, silent = 0, custom_obj = NULL, custom_eval = NULL,
  missing = NaN, seed = 0, timeout_request_workers = 30 * 60 * 1000, checkpoint_path = "",
  checkpoint_interval = -1, objective = "multi:softprob", base_score = 0.5, train_test_ratio = 1,
  num_early_stopping_rounds = 0, objective_type = "classification", eval_metric = NULL,
  maximize_evaluation_metrics = FALSE, num_class = NULL, base_margin_col = NULL,
  thresholds = NULL, weight_col = NULL, features_col = "features", label_col = "label",
  prediction_col = "prediction", probability_col = "probability",
  raw_prediction_col = "rawPrediction", uid = random_string("xgboost_classifier_"), ...,
  response = NULL, features = NULL
) {
  values <- c(sparkxgb_arguments(given_arguments(), environment()), list(...))
  make_sparkxgb_stage(x, "CoppiceClassifier", formula, values, uid)
}

#' @rdname xgboost_classifier
#' @export
xgboost_regressor <- function(
  x, formula = NULL, eta = 0.3, gamma = 0, max_depth = 6, min_child_weight = 1,
  max_delta_step = 0, grow_policy = "depthwise", max_bins = 16, subsample = 1,
  colsample_bytree = 1, colsample_bylevel = 1, lambda = 1, alpha = 0, tree_method = "auto",
  sketch_eps = 0.03, scale_pos_weight = 1, sample_type = "uniform", normalize_type = "tree",
  rate_drop = 0, skip_drop = 0, lambda_bias = 0, tree_limit = 0, num_round = 1, num_workers = 1,
  nthread = 1, use_external_memory = FALSE, silent = 0, custom_obj = NULL, custom_eval = NULL,
  missing = NaN, seed = 0, timeout_request_workers = 30 * 60 * 1000, checkpoint_path = "",
  checkpoint_interval = -1, objective = "reg:linear", base_score = 0.5, train_test_ratio = 1,
  num_early_stopping_rounds = 0, objective_type = "regression", eval_metric = NULL,
  maximize_evaluation_metrics = FALSE, base_margin_col = NULL, weight_col = NULL,
  features_col = "features", label_col = "label", prediction_col = "prediction",
  uid = random_string("xgboost_regressor_"), ..., response = NULL, features = NULL
) {
  values <- c(sparkxgb_arguments(given_arguments(), environment()), list(...))
  make_sparkxgb_stage(x, "CoppiceRegressor", formula, values, uid)
}

# What was given, and the defaults that would otherwise be Coppice's different ones.
sparkxgb_arguments <- function(given, frame) {
  always <- c("eta", "num_round", "objective", "max_bins")
  if (is.null(given$base_margin_col)) {
    always <- c(always, "base_score")
  }
  c(given, mget(setdiff(always, names(given)), envir = frame))
}

make_sparkxgb_stage <- function(x, class, formula, values, uid) {
  formula <- formula_from(formula, values)
  values[c("response", "features")] <- NULL
  if (!inherits(x, "tbl_spark") || is.null(formula)) {
    return(make_stage(x, class, formula, values, uid))
  }
  types <- vapply(sdf_schema(x), function(column) column$type, "")
  blank <- as.data.frame(lapply(types, function(type) 0), check.names = FALSE)
  terms <- stats::terms(stats::as.formula(formula), data = blank, simplify = TRUE)
  used <- all.vars(stats::formula(terms))
  if (any(grepl("^(Date|Timestamp)", types[used]))) {
    return(make_stage(x, class, formula, values, uid))
  }
  if (isTRUE(types[used[1]] == "StringType")) {
    check_has_labels(x, used[1])
  }
  sc <- spark_connection(x)
  stage <- new_estimator(sc, class, values, uid)
  encoder <- ft_r_formula(sc, formula, stage$features_col, stage$label_col)
  # A missing number then becomes NaN, and missing or new text a row of zeros.
  invoke(spark_jobj(encoder), "setHandleInvalid", "keep")
  if (class == "CoppiceClassifier" && isTRUE(types[used[1]] == "StringType")) {
    invoke(spark_jobj(stage), "setPredictedLabelCol", stage$param_map$predicted_label_col)
  }
  fit_model(ml_pipeline(encoder, stage), x, formula)
}

# RFormula would make a class of the missing labels.
check_has_labels <- function(table, label) {
  lacking <- paste0("`", gsub("`", "``", label, fixed = TRUE), "` IS NULL")
  rows <- invoke(spark_dataframe(table), "%>%", list("where", lacking), list("count"))
  if (rows > 0) {
    mistake("the label '", label, "' is NA in ", rows, " rows; filter them out")
  }
}
