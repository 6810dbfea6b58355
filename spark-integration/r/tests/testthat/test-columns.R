# The table's own header explains its fields.
frame_of_case <- function(text, copies) {
  k <- rep(1:12, copies)
  columns <- list()
  for (column in strsplit(text, ", ", fixed = TRUE)[[1]]) {
    parts <- regmatches(column, regexec("^([^:]*):([^:]*):\"?([^\"]*)\"?$", column))[[1]]
    cells <- vapply(k, function(own) gsub("#", own, gsub("##", sprintf("%02d", own), parts[4])), "")
    cells[!nzchar(cells)] <- NA
    convert <- switch(parts[3], int = as.integer, double = as.numeric, date = as.Date, identity)
    columns[[parts[2]]] <- convert(cells)
  }
  list2DF(columns)
}

test_that("a table meets a model as the shared cases say", {
  lines <- readLines(in_repository("spark-integration/src/test/column-cases.txt"))
  cases <- strsplit(grep("^[^#]", lines, value = TRUE), " +\\| ")
  copied <- function(...) on_spark(frame_of_case(...), basename(tempfile("case")))
  models <- list()
  for (case in Filter(function(case) !"r=-" %in% case, cases)) {
    if (is.null(models[[case[2]]])) {
      models[[case[2]]] <- suppressMessages(suppressWarnings(coppice_regressor(
        copied(paste0(case[2], ", y:double:#"), 5), y ~ .,
        num_round = 3, eta = 1, lambda = 0, max_depth = 12
      )))
    }
    scored <- function() predict(models[[case[2]]], copied(case[3], 1))
    if (case[4] == "right") {
      expect_equal(scored(), 1:12, tolerance = 1e-3, label = case[1])
    } else if (startsWith(case[4], "warns ")) {
      expect_warning(scored(), sub("^warns ", "", case[4]), label = case[1])
    } else {
      expect_error(scored(), sub("^refused ", "", case[4]), label = case[1])
    }
  }
})
