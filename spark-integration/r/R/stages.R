# Makes estimators, and wraps Java's stages. sparklyr finds each new_NAME by class_mapping.json.

# The arguments that the calling function was given, except those that are no Params. Only these
# go to Java, since a setting that is given holds in the automatic mode, even at its default.
given_arguments <- function(frame = parent.frame(), caller = sys.function(sys.parent())) {
  names <- setdiff(names(formals(caller)), c("x", "formula", "uid", "..."))
  absent <- vapply(names, function(name) eval(call("missing", as.name(name)), frame), NA)
  mget(names[!absent], envir = frame)
}

formula_text <- function(formula) {
  if (inherits(formula, "formula")) {
    paste(trimws(deparse(formula, width.cutoff = 500)), collapse = " ")
  } else if (is.null(formula) || (is.character(formula) && length(formula) == 1)) {
    formula
  } else {
    mistake("formula must be a formula or its text, not a ", class(formula)[1])
  }
}

# sparklyr's models take response and features in place of a formula.
formula_from <- function(formula, values) {
  if (is.null(values[["response"]])) {
    return(formula_text(formula))
  }
  features <- if (is.null(values[["features"]])) "." else values[["features"]]
  ml_standardize_formula(formula, values[["response"]], features)
}

connection_of <- function(x) {
  if (!inherits(x, c("spark_connection", "ml_pipeline", "tbl_spark"))) {
    mistake(
      "x must be a spark_connection, an ml_pipeline or a tbl_spark, not a ", class(x)[1],
      "; see copy_to()"
    )
  }
  spark_connection(x)
}

new_estimator <- function(sc, class, values, uid) {
  if (length(values) > 0 && (is.null(names(values)) || !all(nzchar(names(values))))) {
    mistake("every argument after formula needs its name")
  }
  if (anyDuplicated(names(values)) > 0) {
    mistake(names(values)[anyDuplicated(names(values))], " is given twice")
  }
  values <- Filter(Negate(is.null), values[setdiff(names(values), c("response", "features"))])
  stage <- needing_jar(invoke_new(sc, paste0("coppice.spark.", class), uid))
  sent <- list2env(Map(to_java, values, names(values), list(sc)), parent = emptyenv())
  ml_call_constructor(call_java(sc, "configure", stage, sent))
}

# What each of the package's estimator functions does with x.
make_stage <- function(x, class, formula, values, uid) {
  if (missing(x)) { # spark.logit calls it data.
    x <- values[["data"]]
    values$data <- NULL
  }
  sc <- connection_of(x)
  values$formula <- formula_from(formula, values)
  makes_model <- inherits(x, "tbl_spark") && !is.null(values[["formula"]])
  if (makes_model && class %in% c("CoppiceClassifier", "CoppiceLogit")) {
    # sparklyr's own models write the label's number there, for the evaluators.
    is_given <- any(c("label_index_col", "labelIndexCol") %in% names(values))
    if (!is_given && !"label" %in% colnames(x)) {
      values$label_index_col <- "label"
    }
  }
  stage <- new_estimator(sc, class, values, uid)
  if (inherits(x, "spark_connection")) {
    stage
  } else if (inherits(x, "ml_pipeline")) {
    ml_add_stage(x, stage)
  } else if (makes_model) {
    fit_model(ml_pipeline(stage), x, values[["formula"]])
  } else {
    ml_fit(stage, x)
  }
}

estimator_of <- function(wrap, jobj, class) {
  tuning$connection <- spark_connection(jobj)
  wrap(jobj, class = c(class, "coppice_estimator"))
}

new_coppice_classifier <- function(jobj) {
  estimator_of(new_ml_probabilistic_classifier, jobj, "coppice_classifier")
}

new_coppice_regressor <- function(jobj) {
  estimator_of(new_ml_predictor, jobj, "coppice_regressor")
}

new_coppice_ranker <- function(jobj) {
  estimator_of(new_ml_predictor, jobj, "coppice_ranker")
}

new_coppice_logit <- function(jobj) {
  estimator_of(new_ml_probabilistic_classifier, jobj, "coppice_logit")
}

classifier_of <- function(jobj, class) {
  new_ml_probabilistic_classification_model(
    jobj,
    classes = unlist(invoke(jobj, "classes")),
    class = c(class, "coppice_model")
  )
}

new_coppice_classification_model <- function(jobj) {
  classifier_of(jobj, "coppice_classification_model")
}

new_coppice_logit_model <- function(jobj) {
  classifier_of(jobj, "coppice_logit_model")
}

new_coppice_regression_model <- function(jobj) {
  new_ml_prediction_model(jobj, class = c("coppice_regression_model", "coppice_model"))
}

new_coppice_ranking_model <- function(jobj) {
  new_ml_prediction_model(jobj, class = c("coppice_ranking_model", "coppice_model"))
}

# The stages that something holds, in order, with pipelines and validators opened.
stages_in <- function(x) {
  inner <- if (inherits(x, "ml_model")) {
    list(x$pipeline_model)
  } else if (inherits(x, c("ml_pipeline", "ml_pipeline_model"))) {
    ml_stages(x)
  } else if (inherits(x, "ml_tuning_model")) {
    list(x$best_model)
  } else if (inherits(x, "ml_tuning")) {
    list(x$estimator)
  } else {
    return(list(x))
  }
  unlist(lapply(inner, stages_in), recursive = FALSE)
}

# The one fitted Coppice stage of a model, and the stages that make its input.
parts_of <- function(model) {
  stages <- stages_in(model)
  at <- which(vapply(stages, inherits, NA, "coppice_model"))
  if (length(at) != 1) {
    mistake("this ", class(model)[1], " holds ", length(at), " fitted Coppice stages, not one")
  }
  list(stage = stages[[at]], before = stages[seq_len(at - 1)])
}

coppice_stage <- function(model) {
  parts_of(model)$stage
}

# A table as the model's Coppice stage gets it.
stage_input <- function(model, table) {
  step <- function(frame, stage) call_on(stage, "transform", frame)
  Reduce(step, parts_of(model)$before, frame_of(table, "the data"))
}
