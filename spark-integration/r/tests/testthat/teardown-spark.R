if (!is.null(shared$sc)) {
  spark_disconnect(shared$sc)
}
