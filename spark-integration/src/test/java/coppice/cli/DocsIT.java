package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.score.Scorer;
import coppice.spark.Shell;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the README and the docs, and holds their Java to the files in examples. */
class DocsIT {
  private static final Pattern BLOCK = Pattern.compile("```(\\w+)\n(.*?)```", Pattern.DOTALL);

  private static List<String> blocks(String language) throws IOException {
    try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Shell.ROOT.resolve("README.md")),
              docs.sorted()
                  .filter(page -> page.toString().endsWith(".md") && !page.endsWith("install.md")))
          .flatMap(page -> BLOCK.matcher(Shell.read(page)).results())
          .filter(block -> block.group(1).equals(language))
          .map(block -> block.group(2))
          .toList();
    }
  }

  /**
   * Maven is what runs this test. BenchmarksIT runs the benchmarks, and PackagesIT the page on
   * installing.
   */
  @Test
  @Tag("slow")
  void everyCommandSucceeds(@TempDir Path folder) throws IOException {
    for (String name : List.of("bin", "examples", "engine", "spark-integration")) {
      Files.createSymbolicLink(folder.resolve(name), Shell.ROOT.resolve(name));
    }
    Files.createSymbolicLink(folder.resolve("launcher"), Shell.ROOT.resolve("bin/coppice"));
    String submit =
        "spark-submit() { java -XX:TieredStopAtLevel=1 @bin/spark.options -cp \"$SPARK_HOME/jars/*\" org.apache.spark.deploy.SparkSubmit \"$@\"; }; ";
    List<String> commands =
        Stream.concat(blocks("sh").stream(), blocks("shell").stream().map(DocsIT::madeLocal))
            .flatMap(block -> block.replace("\\\n", " ").lines())
            .filter(line -> !line.startsWith("mvn ") && !line.startsWith("bin/benchmark "))
            .toList();
    assertThat(commands).hasSizeGreaterThan(8);
    for (String command : commands) {
      Shell.Result result =
          Shell.run(
              folder,
              "bash",
              "-o",
              "pipefail",
              "-c",
              "export COPPICE_OPTS=-XX:TieredStopAtLevel=1; "
                  + submit
                  + command.replace("bin/coppice", "./launcher"));
      assertThat(result.status()).as(command + "\n" + result.err()).isZero();
      assertThat(result.err()).doesNotContain("building the jars");
    }
    // JUnit would warn of each link.
    Shell.run(folder, "find", ".", "-type", "l", "-delete");
    assertThat(folder.resolve("on-spark.json"))
        .hasSameBinaryContentAs(folder.resolve("on-threads.json"));
    assertThat(folder.resolve("submitted.json"))
        .hasSameBinaryContentAs(folder.resolve("on-threads.json"));
  }

  /** A command for a cluster, with a local master and local files. */
  private static String madeLocal(String command) {
    return command
        .replaceAll(
            "--master \\S+ --deploy-mode cluster",
            "--master local[2] --conf spark.ui.enabled=false")
        .replaceAll("\\S*coppice-spark.jar", Shell.BUNDLE)
        .replaceAll("\\S+/churn.csv", "examples/churn.csv")
        .replaceAll("(hdfs|s3a)://\\S*/", "$1-");
  }

  @Test
  void everyLineOfJavaIsInAnExample() throws IOException {
    String examples =
        Shell.read(Shell.ROOT.resolve("examples/Embedding.java"))
            + Shell.read(Shell.ROOT.resolve("examples/SparkTraining.java"));
    assertThat(examples)
        .contains(blocks("java").stream().flatMap(String::lines).map(String::strip).toList());
  }

  @Test
  void theFormatsExampleScoresAsItsPageSays() throws IOException {
    Scorer scorer =
        Coppice.scorer(
            Coppice.load(
                new ByteArrayInputStream(blocks("json").get(0).getBytes(StandardCharsets.UTF_8))));
    assertThat(scorer.score(Map.of("plan", "gold"))).isEqualTo(12);
    assertThat(scorer.score(Map.of("plan", "tin"))).isEqualTo(9);
  }

  @Test
  void everyLineOfPythonAndRIsInAnExample() throws IOException {
    assertThat(
            Shell.read(Shell.ROOT.resolve("examples/churn_pyspark.py"))
                + Shell.read(Shell.ROOT.resolve("examples/churn_sklearn.py")))
        .contains(blocks("python").stream().flatMap(String::lines).toList());
    assertThat(Shell.read(Shell.ROOT.resolve("examples/churn.R")))
        .contains(blocks("r").stream().flatMap(String::lines).toList());
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Shell.ROOT.resolve("README.md")),
                  docs.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        Pattern.compile("]\\(([^)#]*)#?([^)]*)\\)")
            .matcher(Shell.read(page))
            .results()
            .forEach(
                link -> {
                  Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                  assertThat(target).as(page.toString()).exists();
                  if (!link.group(2).isEmpty()) {
                    assertThat(
                            Shell.read(target)
                                .lines()
                                .filter(line -> line.startsWith("#"))
                                .map(
                                    line ->
                                        line.toLowerCase(Locale.ROOT)
                                            .replaceAll("^#+ |[^\\w -]", "")
                                            .replace(' ', '-')))
                        .as(page.toString())
                        .contains(link.group(2));
                  }
                });
      }
    }
  }
}
