test_that("factors, dates, logicals and NA work as they are", {
  rows <- on_spark(habits)
  expect_warning(
    model <- coppice_regressor(rows, y ~ . - high, num_round = 40, seed = 3, sample_rows = 1e6),
    "weekday"
  )
  expect_equal(predict(model), habits$y, tolerance = 0.01)
  expect_equal(fitted(model), predict(model, rows))
  expect_identical(tidy(model)$feature, c("size", "flag", "day", "colour"))
  expect_equal(sum(tidy(model)$importance), 1)
  expect_identical(colnames(augment(model)), c(names(habits), ".prediction"))
  scored <- ml_predict(model, rows)
  expect_equal(ml_evaluate(model, rows)$rmse, ml_regression_evaluator(scored, label_col = "y"))
  expect_equal(glance(model)$train_rmse, ml_evaluate(model, rows)$rmse, tolerance = 1e-4)

  classifier <- coppice_classifier(rows, high ~ . - y, num_round = 20, derive = "none")
  expect_identical(predict(classifier), habits$high)
  expect_identical(predict(classifier, type = "prob")[, "true"] > 0.5, habits$high)
  expect_equal(ml_binary_classification_evaluator(ml_predict(classifier, rows)), 1)
  expect_identical(colnames(augment(classifier)), c(names(habits), ".predicted_label"))
})

test_that("with no settings the fit chooses, says so and shows its rounds", {
  before <- options(coppice.progress = 0)
  on.exit(options(before))
  said <- capture_messages(model <- coppice_classifier(on_spark(iris), Species ~ .))
  expect_match(said, "num_round", all = FALSE)
  expect_match(said, "^\\[#+-*] \\d+/\\d+", all = FALSE)
  expect_gt(glance(model)$held_out_accuracy, 0.9)
  expect_output(print(model), "Formula: Species ~ .*held_out_mlogloss")
  expect_output(print(model$model), "coppice_classification_model|CoppiceClassificationModel")
  expect_silent(coppice_classifier(on_spark(iris), Species ~ ., num_round = 2, silent = 1))
})

test_that("vectors, named vectors, lists, tables and models are arguments", {
  cars <- on_spark(mtcars)
  model <- coppice_regressor(
    cars,
    features_cols = c("wt", "hp", "qsec"), label_col = "mpg", n_estimators = 3,
    monotone_constraints = c(wt = -1), interaction_constraints = list(c("wt", "hp"), "qsec"),
    objective = "reg:quantileerror", quantile_alpha = c(0.1, 0.9), eval_dataset = cars
  )
  expect_identical(
    ml_params(model, c("monotone_constraints", "interaction_constraints", "quantile_alpha")),
    list(
      monotone_constraints = "wt:-1", interaction_constraints = "[[wt,hp],[qsec]]",
      quantile_alpha = "0.1,0.9"
    )
  )
  expect_length(dplyr::pull(ml_transform(model, cars), "prediction")[[1]], 2)
  first <- coppice_regressor(cars, mpg ~ wt, num_round = 2, missing = NA)
  more <- coppice_regressor(cars, mpg ~ wt, num_round = 3, initial_model = first)
  expect_equal(predict(more), predict(coppice_regressor(cars, mpg ~ wt, num_round = 5)))
  apart <- coppice_regressor(spark(), interaction_constraints = list("wt", "hp"))
  expect_identical(ml_param(apart, "interaction_constraints"), "[[wt],[hp]]")
})

test_that("a ranker orders each query", {
  queries <- data.frame(query = rep(1:20, each = 5), grade = rep(0:4, 20))
  queries$x <- queries$grade + queries$query / 50
  model <- coppice_ranker(on_spark(queries), grade ~ x, group_col = "query", num_round = 10)
  expect_identical(order(predict(model)[1:5]), 1:5)
  expect_equal(ml_evaluate(model, on_spark(queries))[[1]], 1)
})

test_that("a formula's stage is tuned by itself", {
  stage <- coppice_classifier(spark(), Species ~ ., label_index_col = "label", uid = "trees")
  grid <- list(trees = list(num_round = c(0, 3), learning_rate = 0.5))
  evaluator <- ml_multiclass_classification_evaluator(spark())
  tuned <- ml_train_validation_split(on_spark(iris), stage, grid, evaluator, seed = 1)
  expect_equal(ml_param(tuned$best_model, "num_round"), 3)
  expect_error(
    ml_cross_validator(spark(), stage, list(trees = list(max_depth = 2.5)), evaluator),
    "max_depth is '2.5' but must be a whole number"
  )
})

test_that("a warning is R's, in a pipeline too", {
  people <- data.frame(name = paste0("n", 1:200), x = 1:200 %% 7, y = 1:200 %% 14)
  pipeline <- coppice_regressor(ml_pipeline(spark()), y ~ ., num_round = 1)
  expect_warning(ml_fit(pipeline, on_spark(people)), "'name'")
})

test_that("a mistake is one line, in R's names", {
  cars <- on_spark(mtcars)
  expect_mistake(coppice_regressor(cars, mpg ~ ., max_dpth = 2), "did you mean 'max_depth'")
  expect_mistake(coppice_regressor(cars, mpg ~ ., max_depth = -1), "^max_depth is '-1'")
  expect_mistake(coppice_regressor(cars, mpg ~ ., eta = NA), "^eta has NA")
  expect_mistake(coppice_regressor(cars, mpg ~ ., eta = 1, learning_rate = 0.5), "given twice")
  expect_mistake(coppice_regressor(cars, mpg ~ ., 5), "needs its name")
  expect_mistake(coppice_regressor(cars, mpg ~ wtt), "'wtt'")
  expect_mistake(coppice_regressor(cars, mpg ~ ., custom_obj = sum), "cannot be an R function")
  expect_mistake(coppice_regressor(mtcars, mpg ~ .), "not a data.frame; see copy_to")
  expect_mistake(coppice_regressor(on_spark(iris), Species ~ .), "coppice_classifier takes text")
  expect_mistake(xgboost_regressor(cars, mpg ~ wtt), "wtt")
  model <- coppice_regressor(cars, mpg ~ wt, num_round = 1)
  expect_mistake(ml_predict(model, on_spark(iris)), "'wt'")
  expect_mistake(coppice_export(model, tempfile(), "csv"), "must be one of")
  expect_mistake(coppice_load(spark(), tempfile()), "exist|no such")
})

test_that("an interrupt ends the fit in Java too", {
  before <- options(coppice.progress = 0)
  on.exit(options(before))
  ctrl_c <- structure(list(), class = c("interrupt", "condition"))
  rounds <- tryCatch(
    withCallingHandlers(
      coppice_regressor(on_spark(mtcars), mpg ~ ., num_round = 2e5, eta = 1e-6),
      message = function(shown) signalCondition(ctrl_c)
    ),
    interrupt = function(condition) "interrupted"
  )
  expect_identical(rounds, "interrupted")
  threads <- j_invoke_static(spark(), "java.lang.Thread", "getAllStackTraces")
  expect_no_match(invoke(threads, "toString"), "coppice-fit")
})

test_that("sparklyr's own models still fit", {
  model <- ml_linear_regression(on_spark(mtcars), mpg ~ wt)
  expect_equal(model$coefficients, coef(lm(mpg ~ wt, mtcars)))
})

test_that("rows are held out by a column, which is then no feature", {
  model <- coppice_regressor(
    on_spark(iris), Sepal_Length ~ .,
    fold_col = "Species", effort = "quick", max_model_mb = 0.05, silent = 1
  )
  expect_false("Species" %in% tidy(model)$feature)
  file <- coppice_export(model, tempfile(), "compact")
  expect_lt(file.size(file), 20000)
})

test_that("intervals, calibration, slices, drift and a refit work on a table", {
  rows <- on_spark(habits)
  model <- coppice_regressor(rows, y ~ size + flag, num_round = 9, coverage = 0.8)
  scored <- dplyr::collect(dplyr::select(ml_predict(model, rows), y, lower, upper))
  expect_equal(mean(scored$lower <= scored$y & scored$y <= scored$upper), 0.8, tolerance = 0.2)
  expect_false(coppice_drift(model, rows)$moved)
  moved <- coppice_drift(model, dplyr::mutate(rows, size = size + 100))
  expect_identical(moved$features$name[1], "size")
  expect_identical(nrow(coppice_evaluate_by(model, rows, "colour")), 4L)
  raised <- coppice_refit(model, dplyr::mutate(rows, y = y + 10), decay = 0)
  expect_gt(mean(predict(raised, rows) - predict(model, rows)), 9)

  classifier <- coppice_classifier(rows, high ~ flag + colour, num_round = 5)
  decided <- coppice_calibrate(classifier, rows, cost_fn = 3, cost_fp = 1)
  expect_identical(predict(decided), predict(decided, type = "prob")[, "true"] > 0.25)
})

test_that("a search gives its trials", {
  model <- coppice_regressor(on_spark(habits), y ~ size + flag, space = "max_depth:1|3")
  expect_setequal(coppice_trials(model)$max_depth, c(1, 3))
})
