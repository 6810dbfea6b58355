passengers <- as.data.frame(Titanic)
two_species <- iris[iris$Species != "setosa", ]

test_that("with no penalty the coefficients are glm's", {
  model <- coppice_logit(on_spark(two_species), Species ~ ., tol = 1e-12, max_iter = 1000)
  oracle <- glm(Species == "virginica" ~ ., binomial, two_species)
  names <- sub(".", "_", names(coef(oracle)), fixed = TRUE)
  expected <- matrix(coef(oracle), dimnames = list(names, "Estimate"))
  expect_equal(summary(model)$coefficients, expected, tolerance = 1e-5)
  expect_equal(predict(model, type = "prob")[, 2], unname(fitted(oracle)), tolerance = 1e-5)
  expect_equal(tidy(model), dplyr::tibble(features = names, coefficients = c(coef(model))))
  expect_output(print(model), "for virginica over versicolor")
})

test_that("so they are with weights and factors", {
  model <- coppice_logit(on_spark(passengers), Survived ~ ., weightCol = "Freq", tol = 1e-12)
  oracle <- glm(Survived ~ . - Freq, binomial, passengers, weights = Freq)
  expect_equal(predict(model, type = "prob")[, "Yes"], unname(fitted(oracle)), tolerance = 1e-5)
})

test_that("the manual's binary model is saved, loaded and predicts", {
  training <- on_spark(passengers)
  model <- coppice_logit(data = training, formula = Survived ~ ., regParam = 0.5)
  expect_identical(rownames(summary(model)$coefficients)[1], "(Intercept)")
  expect_setequal(predict(model, newData = training), c("No", "Yes"))
  expect_message(ml_save(model, path <- tempfile()))
  expect_error(ml_save(model, path), "already exists")
  saved <- coppice_load(spark(), path)
  expect_identical(summary(saved), summary(model))
  expect_identical(predict(saved, training), predict(model))
  strict <- coppice_logit(training, Survived ~ ., regParam = 0.5, thresholds = 0.99)
  expect_setequal(predict(strict), "No")
})

test_that("the manual's upper bounds hold", {
  bounds <- matrix(c(1.0, 0.0, 1.0, 0.0), nrow = 1, ncol = 4)
  model <- coppice_logit(
    on_spark(two_species), Species ~ .,
    upperBoundsOnCoefficients = bounds, upperBoundsOnIntercepts = 1.0
  )
  x <- cbind(1, as.matrix(two_species[1:4]))
  sign <- ifelse(two_species$Species == "virginica", 1, -1)
  loss <- function(beta) mean(log1p(exp(-sign * x %*% beta)))
  oracle <- nlminb(rep(-0.1, 5), loss, upper = c(1, bounds))
  expect_equal(c(coef(model)), oracle$par, tolerance = 1e-3)
})

test_that("the manual's multinomial models have a column for each class", {
  model <- coppice_logit(on_spark(passengers), Class ~ ., regParam = 0.5)
  expect_identical(colnames(summary(model)$coefficients), levels(passengers$Class))
  bounds <- matrix(c(0.0, -1.0, 0.0, -1.0, 0.0, -1.0, 0.0, -1.0), nrow = 2, ncol = 4)
  model <- coppice_logit(
    on_spark(two_species), Species ~ .,
    family = "multinomial",
    lowerBoundsOnCoefficients = bounds, lowerBoundsOnIntercepts = as.array(c(0.0, 0.0))
  )
  lowest <- rbind(0, t(bounds))
  expect_true(all(coef(model) >= lowest))
  # Adding to both classes' coefficients changes nothing, so lower bounds cost no fit.
  oracle <- glm(Species == "virginica" ~ ., binomial, two_species)
  loss <- ml_evaluate(model, on_spark(two_species))$mlogloss
  expect_equal(loss, deviance(oracle) / 200, tolerance = 0.01)
  expect_identical(names(tidy(model)), c("features", "versicolor_coef", "virginica_coef"))
  expect_mistake(
    coppice_logit(on_spark(two_species), Species ~ ., lower_bounds_on_coefficients = bounds),
    "lower_bounds_on_coefficients"
  )
})
