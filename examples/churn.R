# From an R data frame to a model for the scoring service. Run it in the repository's top folder,
# with SPARK_HOME set.
library(sparklyr)
library(coppice)

sc <- spark_connect("local")
churn <- copy_to(sc, read.csv("examples/churn.csv", na.strings = ""), "churn")
test <- copy_to(sc, read.csv("examples/churn-test.csv", na.strings = ""), "test")

model <- coppice_classifier(churn, churned ~ . - customer, num_round = 50, max_depth = 3)
ml_evaluate(model, test)
ml_predict(model, test) |> dplyr::select(customer, predicted_label, probability_yes)
coppice_save(model, "churn.json")
coppice_report(model, test, "churn.html")

logit <- coppice_logit(churn, churned ~ plan + months, reg_param = 0.01, handle_invalid = "keep")
summary(logit)$coefficients

spark_disconnect(sc)
