package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Python package, from its wheel, on PySpark 3.5 and 4. */
@Tag("slow")
class PythonIT {
  private static final Path PACKAGE = Shell.ROOT.resolve("spark-integration/python");
  private static final String TRAINING = Shell.ROOT + "/examples/churn.csv";
  private static final String TEST = Shell.ROOT + "/examples/churn-test.csv";
  private static final String SCORE_SAVED =
      """
  import sys, coppice
  from pyspark.ml import PipelineModel
  from pyspark.sql import SparkSession
  spark = SparkSession.builder.config("spark.jars", coppice.jar_path()).getOrCreate()
  scored = PipelineModel.load(sys.argv[1]).transform(spark.read.csv(sys.argv[2], header=True, inferSchema=True))
  scored.select("customer", "predictedLabel", "probability").show(3, truncate=False)
  """;

  @TempDir static Path folder;
  private static Path spark3;
  private static Path spark4;

  /** Runs each command in a folder of its own, all at once, and returns what they printed. */
  @SafeVarargs
  private static List<String> together(List<String>... commands) throws IOException {
    Map<Path, Process> running = new LinkedHashMap<>();
    for (List<String> command : commands) {
      Path own = Files.createTempDirectory(folder, "run");
      running.put(own, Shell.start(own, command.toArray(String[]::new)));
    }
    List<Shell.Result> results =
        running.entrySet().stream().map(run -> Shell.finish(run.getKey(), run.getValue())).toList();
    results.forEach(result -> assertThat(result.status()).as(result.out() + result.err()).isZero());
    return results.stream().map(result -> result.out().replace("\n\n", "\n")).toList();
  }

  /** A command of an environment, on a JDK. */
  private static List<String> in(Path environment, Path jdk, Object... words) {
    return Stream.concat(
            Stream.of(
                "env",
                "-u",
                "SPARK_HOME",
                "-u",
                "SPARK_SCALA_VERSION",
                "JAVA_HOME=" + jdk,
                "COPPICE_OPTS=-XX:TieredStopAtLevel=1",
                "PATH=" + environment + "/bin:" + System.getenv("PATH"),
                "PYSPARK_SUBMIT_ARGS=--driver-java-options -XX:TieredStopAtLevel=1 --conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1 pyspark-shell"),
            Stream.of(words).map(Object::toString))
        .toList();
  }

  private static Path ownJdk() {
    return Path.of(System.getProperty("java.home"));
  }

  /** NEWER_JAVA_HOME, or else a JDK from 21 on beside this one. */
  private static Optional<Path> newerJdk() throws IOException {
    try (Stream<Path> others = Files.list(ownJdk().getParent())) {
      return Optional.ofNullable(System.getenv("NEWER_JAVA_HOME"))
          .map(Path::of)
          .or(
              () ->
                  others
                      .filter(
                          jdk ->
                              Files.exists(jdk.resolve("release"))
                                  && Shell.read(jdk.resolve("release"))
                                      .matches("(?s).*JAVA_VERSION=\"(2[1-9]|[3-9]\\d).*"))
                      .max(Comparator.naturalOrder()));
    }
  }

  @BeforeAll
  static void install() throws IOException {
    List<String> made =
        together(List.of(PACKAGE + "/environment", "3"), List.of(PACKAGE + "/environment", "4"));
    spark3 = Path.of(made.get(0).strip());
    spark4 = Path.of(made.get(1).strip());
  }

  @Test
  void pytestPassesOnBothAndSpark4HasTheNewerJdk() throws IOException {
    assertThat(
            together(
                in(spark3, ownJdk(), "pytest", PACKAGE + "/tests"),
                in(spark4, newerJdk().orElse(ownJdk()), "pytest", PACKAGE + "/tests")))
        .satisfiesExactly(
            out -> assertThat(out).contains(" passed").doesNotContain("skipped"),
            // The generated Params are compared with Spark 3.5's alone.
            out -> assertThat(out).contains(" passed, 1 skipped"));
  }

  @Test
  void theEstimatorsMlflowAndSparkConnectPassTheirTests() throws IOException {
    assertThat(
            together(
                in(spark4, ownJdk(), "pytest", PACKAGE + "/tests/serving"),
                in(spark4, ownJdk(), "pytest", PACKAGE + "/tests/connect")))
        .allMatch(out -> out.contains(" passed") && !out.contains("skipped"));
  }

  /** That version alone has other constructors for Param. */
  @Test
  @Tag("long")
  void theStagesWorkOnSpark400() throws IOException {
    Path spark400 = Path.of(together(List.of(PACKAGE + "/environment", "4.0")).get(0).strip());
    String chosen = "takes_bounds or java_loads or a_mistake or registered";
    assertThat(together(in(spark400, ownJdk(), "pytest", PACKAGE + "/tests", "-k", chosen)).get(0))
        .contains("4 passed");
  }

  @Test
  void executorsMayGetTheJarFromOneSessionAlone() throws IOException {
    String run =
        "export SPARK_HOME=$(python -c 'import pyspark; print(pyspark.__path__[0])') SPARK_SCALA_VERSION=2.13;"
            + " \"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 @\"$0/bin/spark.options\" -cp \"$SPARK_HOME/jars/*:$1:$0/spark-integration/target/test-classes\" coppice.spark.SessionJar \"$1\" \"$2\"";
    assertThat(
            together(in(spark4, ownJdk(), "sh", "-c", run, Shell.ROOT, Shell.BUNDLE, TRAINING))
                .get(0))
        .contains("the same model: true");
  }

  @Test
  void ruffAndMypyPass() throws IOException {
    String checks =
        "cd \"$0\" && ruff check . && ruff format --check . && ruff check --config pyproject.toml ../../examples && ruff format --check --config pyproject.toml ../../examples && mypy";
    assertThat(together(in(spark4, ownJdk(), "sh", "-c", checks, PACKAGE)).get(0))
        .contains("no issues found");
  }

  private static List<String> example(Path environment, Path jdk, String output) {
    return in(
        environment,
        jdk,
        "python",
        Shell.ROOT + "/examples/churn_pipeline.py",
        TRAINING,
        TEST,
        folder.resolve(output));
  }

  @Test
  void theExampleGivesOneModelEverywhereAndTheServiceServesIt(@TempDir Path own) throws Exception {
    List<String> first = together(example(spark3, ownJdk(), "3"), example(spark4, ownJdk(), "4"));
    List<String> crossed =
        together(
            in(spark4, ownJdk(), "python", "-c", SCORE_SAVED, folder.resolve("3/pipeline"), TEST),
            example(spark4, newerJdk().orElse(ownJdk()), "newer"));
    assertThat(first.get(0))
        .contains("|predictedLabel|")
        .isEqualTo(first.get(1))
        .startsWith(crossed.get(0));
    assertThat(folder.resolve("3/churn.json"))
        .hasSameBinaryContentAs(folder.resolve("4/churn.json"))
        .hasSameBinaryContentAs(folder.resolve("newer/churn.json"));

    List<String> names = List.of(Files.readAllLines(Path.of(TEST)).get(0).split(",", -1));
    List<String> values = List.of(Files.readAllLines(Path.of(TEST)).get(1).split(",", -1));
    String query =
        IntStream.range(1, names.size() - 1)
            .mapToObj(c -> names.get(c) + "=" + values.get(c))
            .collect(Collectors.joining("&"));
    try (Service service = new Service(own, folder.resolve("3/churn.json"))) {
      assertThat(first.get(0)).contains("," + service.get(query).replace("200 [", "").strip());
    }
  }
}
