# What print, summary and broom's generics say of a model.

#' @export
coef.coppice_logit_model <- function(object, ...) {
  by_term <- named(call_on(object, "coefficients"))
  coefficients <- do.call(rbind, lapply(by_term, unlist))
  colnames(coefficients) <- if (ncol(coefficients) == 1) "Estimate" else object$classes
  coefficients
}

#' @export
coef.ml_model_coppice_logit <- function(object, ...) {
  coef(object$model)
}

#' @export
summary.coppice_logit_model <- function(object, ...) {
  converged <- invoke(spark_jobj(object), "%>%", list("summary"), list("converged"))
  structure(
    list(coefficients = coef(object), classes = object$classes, converged = converged),
    class = "coppice_logit_summary"
  )
}

#' @export
summary.ml_model_coppice_logit <- function(object, ...) {
  summary(object$model)
}

#' @export
print.coppice_logit_summary <- function(x, ...) {
  odds <- if (ncol(x$coefficients) == 1) paste0(", for ", x$classes[2], " over ", x$classes[1])
  cat("Coefficients", odds, ":\n", sep = "")
  print(x$coefficients, ...)
  if (!x$converged) {
    cat("The fit did not converge.\n")
  }
  invisible(x)
}

#' @export
summary.ml_model_coppice <- function(object, ...) {
  list(fit = glance(object), importances = ml_feature_importances(object))
}

#' @export
print.ml_model_coppice <- function(x, ...) {
  facts <- glance(x)
  if (!is.null(x$formula)) {
    cat("Formula: ", x$formula, "\n\n", sep = "")
  }
  cat(sprintf("%s %s\n", format(names(facts)), vapply(facts, format, "", digits = 5)), sep = "")
  if (inherits(x, "ml_model_coppice_logit")) {
    cat("\n")
    print(summary(x))
  }
  invisible(x)
}

#' @export
glance.ml_model_coppice <- function(x, ...) {
  facts <- named(call_on(x$model, "facts"))
  if (inherits(x, "ml_model_coppice_logit")) {
    facts$num_trees <- NULL
  } else {
    facts <- append(facts, x$model$param_map[c("eta", "max_depth")], after = 4)
  }
  names(facts) <- sub("-", "_", names(facts), fixed = TRUE)
  dplyr::as_tibble(facts)
}

#' @export
tidy.ml_model_coppice <- function(x, ...) {
  dplyr::as_tibble(ml_feature_importances(x))
}

# The columns are those of sparklyr's own logistic regression.
#' @export
tidy.ml_model_coppice_logit <- function(x, ...) {
  coefficients <- coef(x)
  binomial <- ncol(coefficients) == 1
  colnames(coefficients) <- if (binomial) "coefficients" else paste0(x$model$classes, "_coef")
  dplyr::as_tibble(coefficients, rownames = "features")
}

#' @export
augment.ml_model_coppice <- function(x, newdata = NULL, ...) {
  table <- table_for(x, newdata)
  scored <- ml_predict(x, table)
  text <- x$model$param_map[["predicted_label_col"]]
  added <- if (isTRUE(text %in% colnames(scored))) {
    c(.predicted_label = text)
  } else {
    c(.prediction = x$model$prediction_col)
  }
  dplyr::select(scored, dplyr::all_of(colnames(table)), dplyr::all_of(added))
}
