# Puts Coppice's jar into the package. In the repository, Maven builds it first if it is absent or
# stale; a source package already has it. pkgbuild runs this before it builds, and so does
# configure.
local({
  root <- file.path("..", "..")
  jar <- file.path("inst", "java", "coppice-spark.jar")
  bundle <- file.path(root, "spark-integration", "target", "coppice-spark.jar")
  if (file.exists(file.path(root, "engine", "pom.xml"))) {
    folders <- file.path(root, c("engine", "spark-integration"))
    sources <- c(
      file.path(c(root, folders), "pom.xml"),
      list.files(file.path(folders, "src", "main"), recursive = TRUE, full.names = TRUE)
    )
    if (!file.exists(bundle) || any(file.mtime(sources) > file.mtime(bundle))) {
      quick <- c("-B", "-q", "-Dquick", "-DskipTests", "-pl", "spark-integration", "-am")
      if (system2("mvn", c("-f", file.path(root, "pom.xml"), quick, "package")) != 0) {
        stop("Maven could not build Coppice's jar; it needs a JDK, 17 or newer", call. = FALSE)
      }
    }
    dir.create(dirname(jar), showWarnings = FALSE)
    stopifnot(file.copy(bundle, jar, overwrite = TRUE))
  } else if (!file.exists(jar)) {
    stop(
      "this source package lacks Coppice's jar; make it with spark-integration/r/build, ",
      "or install from git with build = FALSE",
      call. = FALSE
    )
  }
})
