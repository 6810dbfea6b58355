test_that("the manual's classifier runs, and gives sparkxgb's columns", {
  flowers <- on_spark(iris)
  expect_no_warning(
    model <- xgboost_classifier(flowers, Species ~ ., num_class = 3, num_round = 50, max_depth = 4)
  )
  scored <- ml_predict(model, flowers)
  expect_setequal(
    setdiff(colnames(scored), colnames(flowers)),
    c(
      "features", "label", "rawPrediction", "probability", "prediction", "predicted_label",
      paste0("probability_", levels(iris$Species))
    )
  )
  rows <- dplyr::collect(scored)
  expect_identical(rows$predicted_label, rows$Species)
  expect_true(all(rows$probability_virginica[rows$Species == "virginica"] > 0.5))
  expect_equal(ml_multiclass_classification_evaluator(scored), 1)
  expect_equal(ml_evaluate(model, flowers)$Accuracy, 1)
  expect_match(ml_feature_importances(model)$feature[1], "^Petal")
  expect_warning(coppice_save(model, tempfile()), "the Coppice stage alone")
})

test_that("the manual's regressor has sparkxgb's defaults", {
  cars <- on_spark(mtcars)
  model <- xgboost_regressor(cars, mpg ~ .)
  expect_identical(colnames(ml_predict(model, cars)), c(names(mtcars), "prediction"))
  expect_equal(glance(model)$num_trees, 1)
  stump <- xgboost_regressor(cars, response = "mpg", features = "am", lambda = 0)
  manual <- mtcars$mpg[mtcars$am == 1]
  leaf <- 0.5 + 0.3 * sum(manual - 0.5) / length(manual)
  expect_equal(predict(stump)[1], leaf, tolerance = 1e-5)
})

test_that("every argument is taken, and a default that is not sent is Coppice's too", {
  for (make in c(xgboost_classifier, xgboost_regressor)) {
    defaults <- lapply(formals(make)[setdiff(names(formals(make)), c("x", "uid", "..."))], eval)
    given <- do.call(make, c(list(spark()), defaults))$param_map
    plain <- make(spark())$param_map
    differs <- !mapply(identical, given, plain[names(given)])
    expect_setequal(
      names(given)[differs],
      c(
        "partitions", "threads", "sketch_eps", "checkpoint_interval",
        "objective_type", "maximize_evaluation_metrics", "max_delta_step"
      )
    )
  }
  arguments <- c(list(on_spark(mtcars), mpg ~ .), defaults[-1])
  said <- capture_warnings(model <- do.call(xgboost_regressor, arguments))
  expect_match(said, "has no effect")
  expect_identical(predict(model), predict(xgboost_regressor(on_spark(mtcars), mpg ~ .)))
})

test_that("an argument with no effect warns once", {
  expect_warning(
    xgboost_regressor(spark(), use_external_memory = TRUE),
    "^use_external_memory has no effect"
  )
  expect_no_warning(xgboost_regressor(spark(), use_external_memory = TRUE))
})

test_that("a pipeline is tuned by sparkxgb's names, saved and loaded", {
  flowers <- on_spark(iris)
  pipeline <- ml_pipeline(spark()) |>
    ft_r_formula(Species ~ .) |>
    xgboost_classifier(num_class = 3)
  grid <- list(xgboost = list(num_round = c(0, 5), max_bins = 8, seed = 3))
  tuned <- ml_cross_validator(
    flowers, pipeline, grid, ml_multiclass_classification_evaluator(spark()),
    num_folds = 2, seed = 1
  )
  metrics <- ml_validation_metrics(tuned)
  expect_equal(metrics$num_round_1, c(0, 5))
  expect_gt(metrics$f1[2], metrics$f1[1] + 0.5)
  best <- ml_stage(tuned$best_model, "xgboost")
  expect_equal(ml_params(best, c("max_bin", "seed")), list(max_bin = 8, seed = 3))
  expect_message(ml_save(tuned, folder <- tempfile()))
  expect_identical(
    dplyr::pull(ml_transform(ml_load(spark(), folder), flowers), "prediction"),
    dplyr::pull(ml_transform(tuned, flowers), "prediction")
  )
})

test_that("factors, dates, logicals and NA are taken", {
  rows <- on_spark(habits)
  model <- xgboost_regressor(rows, y ~ . - high, num_round = 40, max_bins = 64, derive = "none")
  expect_equal(predict(model), habits$y, tolerance = 0.01)
  model <- xgboost_classifier(rows, high ~ colour + size, num_round = 20)
  expect_true(all(predict(model)[is.na(habits$size)] == 1))
  expect_mistake(xgboost_classifier(rows, colour ~ size), "'colour' is NA in 100 rows")
})
