# Follows a fit that runs on a thread of the JVM: shows its rounds, notes and warnings, and cancels
# it on an interrupt.

first_pause <- 0.005
longest_pause <- 0.2
bar_width <- 24

progress_line <- function(round) {
  metrics <- unlist(round[setdiff(names(round), c("round", "last"))])
  filled <- min(bar_width, (bar_width * round$round) %/% max(1, round$last))
  paste0(
    "[", strrep("#", filled), strrep("-", bar_width - filled), "] ", round$round, "/", round$last,
    paste0(sprintf("  %s %.6g", names(metrics), metrics), collapse = "")
  )
}

# A console gets one line that is redrawn, and a log a new one every few seconds.
new_progress <- function(silent) {
  every <- getOption("coppice.progress", if (interactive()) 0.5 else 10)
  shown <- Sys.time()
  is_open <- FALSE
  said <- character()
  end <- function() {
    if (is_open) message("")
    is_open <<- FALSE
  }
  draw <- function(text) {
    if (!silent && difftime(Sys.time(), shown, units = "secs") >= every) {
      is_open <<- interactive()
      message(if (is_open) "\r", text, appendLF = !is_open)
      shown <<- Sys.time()
    }
  }
  list(
    end = end,
    round = function(round) draw(progress_line(round)),
    # A validator's many fits would each say the same.
    line = function(kind, text) {
      if (kind == "search") {
        draw(text)
      } else if (!text %in% said) {
        said <<- c(said, text)
        end()
        if (kind == "warn") warning(text, call. = FALSE) else if (!silent) message(text)
      }
    }
  )
}

follow_fit <- function(estimator, dataset, silent) {
  sc <- spark_connection(estimator)
  frame <- frame_of(dataset, "dataset")
  progress <- new_progress(silent)
  calls <- "coppice.spark.bridge.StageCalls"
  fit <- invoke_static(sc, calls, "startFit", spark_jobj(estimator), frame, FALSE)
  done <- FALSE
  on.exit({
    progress$end()
    if (!done) invoke(fit, "cancel")
  })
  pause <- first_pause
  while (!done) {
    Sys.sleep(pause)
    pause <- min(longest_pause, 1.2 * pause)
    news <- call_java(sc, "poll", fit)
    done <- news[[1]]
    for (line in news[[2]]) {
      progress$line(line[[1]], line[[2]])
    }
    if (length(news[[3]][[1]]) > 0) {
      progress$round(named(news[[3]]))
    }
  }
  ml_call_constructor(call_java(sc, "result", fit))
}

# This is for every estimator, so that Coppice's are followed inside pipelines and validators too.
#' @export
ml_fit.ml_estimator <- function(x, dataset, ...) {
  own <- Filter(function(stage) inherits(stage, "coppice_estimator"), stages_in(x))
  if (length(own) == 0) {
    return(NextMethod())
  }
  follow_fit(x, dataset, silent = isTRUE(own[[1]]$param_map[["silent"]] == 1))
}
