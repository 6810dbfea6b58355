#' Gradient-boosted trees for Spark
#'
#' Load the package before \code{spark_connect}, which then takes Coppice's jar along.
#'
#' @import sparklyr
#' @importFrom stats coef fitted predict
#' @examples
#' \donttest{
#' if (nzchar(Sys.getenv("SPARK_HOME"))) {
#'   library(sparklyr)
#'   sc <- spark_connect("local")
#'   flowers <- copy_to(sc, iris)
#'   model <- coppice_classifier(flowers, Species ~ ., num_round = 20)
#'   print(ml_evaluate(model, flowers))
#'   spark_disconnect(sc)
#' }
#' }
"_PACKAGE"

# sparklyr looks this up by its name. One jar serves every version of Spark and Scala.
spark_dependencies <- function(spark_version, scala_version, ...) {
  spark_dependency(jars = system.file("java", "coppice-spark.jar", package = "coppice"))
}

.onLoad <- function(libname, pkgname) {
  sparklyr::register_extension(pkgname)
}
