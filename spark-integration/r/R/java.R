# Calls to Coppice's Java, and the values that cross.

mistake <- function(...) {
  stop(errorCondition(paste0(...), class = "coppice_error"))
}

# A connection made before the package was loaded fails at the first of Coppice's classes.
needing_jar <- function(call) {
  withCallingHandlers(call, error = function(failure) {
    if (grepl("ClassNotFoundException:\\s+coppice", conditionMessage(failure))) {
      mistake("this connection lacks Coppice's jar; call library(coppice) before spark_connect()")
    }
  })
}

# Calls a method of RCalls, whose answer has a value, warnings, and the line about a mistake.
call_java <- function(sc, method, ...) {
  answer <- needing_jar(invoke_static(sc, "coppice.spark.bridge.RCalls", method, ...))
  for (line in answer[[2]]) {
    warning(line, call. = FALSE)
  }
  if (nzchar(answer[[3]])) {
    mistake(answer[[3]])
  }
  answer[[1]]
}

call_on <- function(stage, method, ...) {
  call_java(spark_connection(stage), method, spark_jobj(stage), ...)
}

# A Java map, which comes as its names and its values.
named <- function(pair) {
  stats::setNames(as.list(pair[[2]]), as.character(unlist(pair[[1]])))
}

# An argument's value in a form that sparklyr can send.
to_java <- function(value, name, sc) {
  if (inherits(value, "spark_jobj")) {
    value
  } else if (inherits(value, "tbl_spark")) {
    spark_dataframe(value)
  } else if (inherits(value, c("ml_model", "ml_transformer"))) {
    spark_jobj(coppice_stage(value))
  } else {
    data_to_java(value, name, sc)
  }
}

data_to_java <- function(value, name, sc) {
  if (!is.atomic(value) && !is.list(value)) {
    mistake(name, " cannot be an R ", class(value)[1])
  } else if (identical(name, "missing") && identical(is.na(value), TRUE)) {
    NaN
  } else if (is.atomic(value) && any(is.na(value) & !is.nan(value))) {
    mistake(name, " has NA; leave it out to get the default")
  } else if (is.matrix(value) && is.numeric(value)) {
    entries <- as.list(as.double(value))
    invoke_new(sc, "org.apache.spark.ml.linalg.DenseMatrix", nrow(value), ncol(value), entries)
  } else {
    vector_to_java(value, name, sc)
  }
}

# Names make pairs, as in monotone_constraints = c(age = 1), except where only a position counts.
vector_to_java <- function(value, name, sc) {
  by_position <- grepl("col$|cols$|names$|types$|intercepts$", name, ignore.case = TRUE)
  keys <- if (!by_position) names(value)
  if (is.atomic(value)) {
    value <- as.vector(value)
  }
  if (is.atomic(value) && length(value) == 1 && is.null(keys)) {
    return(value)
  }
  items <- lapply(unname(value), data_to_java, name, sc)
  if (is.null(keys)) {
    # An inner list of one, such as a group of interaction_constraints, must stay a list.
    if (is.list(value) && (any(lengths(value) > 1) || startsWith(name, "interaction"))) {
      items <- lapply(items, function(item) if (is.atomic(item)) list(item) else item)
    }
    return(items)
  }
  if (!all(nzchar(keys)) || anyDuplicated(keys) > 0) {
    mistake(name, " must have a name of its own for each element, or for none")
  }
  list2env(stats::setNames(items, keys))
}

# The JVM stays in the folder where it started, while R's may change.
path_for_java <- function(sc, path) {
  if (!is.character(path) || length(path) != 1 || is.na(path)) {
    mistake("path must be one string")
  }
  path <- path.expand(path)
  if (grepl("^([[:alpha:]][[:alnum:]+.-]*:|/)", path)) {
    return(path)
  }
  files <- invoke(invoke(spark_context(sc), "hadoopConfiguration"), "get", "fs.defaultFS")
  if (startsWith(files, "file:")) file.path(getwd(), path) else path
}

frame_of <- function(table, name) {
  if (!inherits(table, c("tbl_spark", "spark_jobj"))) {
    mistake(name, " must be a tbl_spark, not a ", class(table)[1], "; see copy_to()")
  }
  spark_dataframe(table)
}
