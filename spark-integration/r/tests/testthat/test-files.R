test_that("a model's file, its exports and its report are one call each", {
  flowers <- on_spark(iris)
  model <- coppice_classifier(flowers, Species ~ ., num_round = 5)
  dir.create(folder <- tempfile())
  before <- setwd(folder)
  on.exit(setwd(before))
  coppice_save(model, "model.json")
  suppressWarnings(coppice_export(model, "model.pmml", "pmml"))
  coppice_report(model, flowers, "report.html")
  expect_match(readLines("model.pmml"), "<PMML", all = FALSE)
  expect_match(readLines("report.html", warn = FALSE), "Petal_Length", all = FALSE)
  loaded <- coppice_load(spark(), "model.json")
  expect_identical(predict(loaded, flowers, type = "prob"), predict(model, type = "prob"))
  expect_identical(predict(loaded, flowers), predict(model))
})

test_that("R, Java and Python make the same bytes, and load each other's pipelines", {
  file <- in_repository("examples", "churn.csv")
  churn <- read.csv(file, na.strings = "", stringsAsFactors = TRUE)
  rows <- on_spark(churn)
  formula <- churned ~ . - customer
  model <- coppice_classifier(rows, formula, num_round = 9, subsample = 0.7, seed = 3)
  in_java <- invoke_new(spark(), "coppice.spark.CoppiceClassifier") |>
    invoke("setFormula", "churned ~ . - customer") |>
    invoke("setNumRound", 9L) |>
    invoke("setSubsample", 0.7) |>
    invoke("setSeed", 3L) |>
    invoke("fit", spark_dataframe(rows))
  expect_identical(bytes_of(ml_call_constructor(in_java)), bytes_of(model))

  dir.create(folder <- tempfile())
  expect_message(ml_save(model, file.path(folder, "from-r")))
  script <- in_repository("spark-integration", "python", "tests", "meet_r.py")
  printed <- system2(Sys.getenv("COPPICE_PYTHON"), shQuote(c(script, file, folder)), stdout = TRUE)
  expect_identical(as.numeric(printed), predict(model, type = "prob")[1:5, "yes"])
  expect_identical(bytes_of(ml_load(spark(), file.path(folder, "from-python"))), bytes_of(model))
})

# With COPPICE_WRITE_DOCS=true this adds new entries to the listing. It never takes one out.
test_that("the listing in api holds", {
  listing <- in_repository("api", "r.txt")
  arguments <- function(name) {
    defaults <- vapply(formals(getExportedValue("coppice", name)), deparse1, "")
    # Arguments after the dots have no position.
    place <- seq_along(defaults)
    place <- ifelse(place > match("...", names(defaults), length(place)), "", paste0(place, ": "))
    trimws(paste0(name, " ", place, names(defaults), ifelse(nzchar(defaults), " = ", ""), defaults))
  }
  methods <- getNamespaceInfo("coppice", "S3methods")
  methods <- methods[!methods[, 2] %in% c("coppice_grid_point", "ml_estimator"), ]
  now <- c(
    unlist(lapply(getNamespaceExports("coppice"), arguments)),
    paste(methods[, 1], "of", methods[, 2])
  )
  expect_identical(setdiff(readLines(listing), now), character())
  if (nzchar(Sys.getenv("COPPICE_WRITE_DOCS"))) {
    writeLines(sort(now, method = "radix"), listing)
  }
  expect_identical(setdiff(now, readLines(listing)), character())
})
