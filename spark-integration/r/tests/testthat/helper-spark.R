# One real Spark, from SPARK_HOME, serves all the tests.
shared <- new.env()

spark <- function() {
  testthat::skip_if(Sys.getenv("SPARK_HOME") == "", "SPARK_HOME is not set")
  if (is.null(shared$sc)) {
    config <- sparklyr::spark_config()
    config$spark.ui.enabled <- "false"
    config$spark.sql.catalogImplementation <- "in-memory"
    config$sparklyr.connect.enablehivesupport <- FALSE
    config$`sparklyr.shell.driver-java-options` <- "-XX:TieredStopAtLevel=1"
    config$sparklyr.gateway.port <- 20000 + Sys.getpid() %% 10000
    # sparklyr's JVM opens and closes the port once, to see that it is free, and a client that
    # connects just then fails. Trying every two seconds, not every 50 ms, makes that rare.
    config$sparklyr.gateway.wait <- 2
    # sparklyr warns that there is no UI.
    shared$sc <- suppressWarnings(sparklyr::spark_connect("local[2]", config = config))
  }
  shared$sc
}

on_spark <- function(frame, name = deparse(substitute(frame))) {
  if (is.null(shared[[name]])) {
    shared[[name]] <- sparklyr::sdf_copy_to(spark(), frame, name, overwrite = TRUE)
  }
  shared[[name]]
}

in_repository <- function(...) {
  testthat::skip_if(Sys.getenv("COPPICE_ROOT") == "", "COPPICE_ROOT is not set")
  file.path(Sys.getenv("COPPICE_ROOT"), ...)
}

bytes_of <- function(model) {
  file <- coppice::coppice_save(model, tempfile())
  readBin(file, "raw", file.size(file))
}

expect_mistake <- function(call, text) {
  failure <- testthat::expect_error(call, text, class = "coppice_error")
  testthat::expect_no_match(conditionMessage(failure), "\n")
}

# Each column of an R type decides the label somewhere, and each has NA.
habits <- local({
  at <- 0:399
  rows <- data.frame(
    colour = factor(c("red", "green", "blue", NA)[at %% 4 + 1]),
    day = as.Date("2024-01-01") + ifelse(at %% 7 == 0, NA, at %% 50),
    flag = c(TRUE, FALSE, NA)[at %% 3 + 1],
    size = ifelse(at %% 5 == 0, NA, at %% 11)
  )
  rows$y <- is.na(rows$colour) + 2 * (rows$day > "2024-01-20" & !is.na(rows$day)) +
    4 * (rows$flag %in% TRUE) + 8 * is.na(rows$size)
  rows$high <- rows$y > 5
  rows
})
