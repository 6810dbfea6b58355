package coppice.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each documented benchmark at a small size, and checks its output but none of its times. */
@Tag("slow")
class BenchmarksIT {
  @TempDir Path folder;

  private String run(String... arguments) throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    // In runs this short, the optimising compiler costs more than it saves.
    Stream<String> launcher =
        Stream.of("env", "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1", "../bin/benchmark");
    Process process =
        new ProcessBuilder(Stream.concat(launcher, Stream.of(arguments)).toList())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    int status = process.waitFor();
    assumeTrue(
        !Files.readString(err).contains("needs Linux's unshare"), "needs a network namespace");
    assertThat(status).as(Files.readString(err)).isZero();
    return Files.readString(out);
  }

  @Test
  void jmhCoversEveryStage() throws Exception {
    assertThat(
            run("jmh", "-f", "0", "-wi", "0", "-i", "1", "-r", "1ms", "-foe", "true")
                .lines()
                .filter(line -> line.matches("\\w+\\.\\w+ .*avgt.*ns/op"))
                .map(line -> line.replaceAll("^\\w+\\.| .*", ""))
                .distinct())
        .containsExactlyInAnyOrder(
            "sketch",
            "bin",
            "build",
            "search",
            "partition",
            "score",
            "batch",
            "measure",
            "merge",
            "categories",
            "smallNodes",
            "counting",
            "sorting");
  }

  @Test
  void trainingRunsBesideThePeers() throws Exception {
    assertThat(run("training", "rare,multiclass", "1", "0.01"))
        .containsPattern("\\| multiclass( \\| [\\d.]+ \\([01]\\.\\d+\\)){3}")
        .contains("| split search |");
  }

  @Test
  @Tag("long")
  void denseAndRankingRunBesideBothPeers() throws Exception {
    assertThat(run("training", "dense,ranking", "1", "0.01"))
        .containsPattern("\\| dense( \\| [\\d.]+ \\([01]\\.\\d+\\)){3}");
  }

  @Test
  @Tag("long")
  void theSweepRunsBesideBothPeers() throws Exception {
    assertThat(run("sweep", "weights,monotone,absolute", "1", "0.01").lines())
        .filteredOn(line -> line.matches("\\| [\\w.-]+( \\| [\\d.]+ \\([\\d.]+\\)){3}.*"))
        .hasSize(3);
  }

  @Test
  void firstFitsRunBesideThePeers() throws Exception {
    assertThat(run("first", "300", "1"))
        .contains("| 300 rows, the process |", "| 300 rows, `fit` alone |");
  }

  @Test
  @Tag("long")
  void limitsAreMeasured() throws Exception {
    assertThat(run("limits", "1", "0.001")).contains("Ten times the features", "| 500 MB |");
  }

  @Test
  @Tag("long")
  void scoringRunsBesideBothPeers() throws Exception {
    assertThat(run("scoring", "2000", "1", "10"))
        .contains("| XGBoost ", "| XGBoost4J", "| LightGBM ", "0 bytes");
  }

  @Test
  @Tag("long")
  void accuracyRunsBesideThreePeers() throws Exception {
    for (String part : List.of("train", "test")) {
      String table =
          Files.readString(
              Path.of(
                  part.equals("train") ? "../examples/churn.csv" : "../examples/churn-test.csv"));
      Files.writeString(
          folder.resolve("churn-" + part + ".csv"),
          table.replace("churned", "label").replaceAll("(?m)^\\w+,", ""));
    }
    assertThat(run("accuracy", folder.toString()))
        .containsPattern("\\| churn( \\| 0\\.[3-9]\\d*){6} \\|")
        .contains("over CatBoost");
  }

  @Test
  @Tag("long")
  void quantilesRunBesideTwoPeers() throws Exception {
    assertThat(run("quantiles", "1", "50")).containsPattern("\\| Sales( \\| [01]\\.\\d\\d){3} \\|");
  }

  @Test
  @Tag("long")
  void automaticRunsBesideCatboost() throws Exception {
    assertThat(run("automatic", "quick,words", "pima,courses"))
        .contains(
            "| pima | 200 |",
            "| quick, tuning, all | 2 |",
            "| derive=words, over text_features | 1 |");
  }

  @Test
  @Tag("long")
  void clusterRunsBesideXgboostOnSpark() throws Exception {
    assertThat(run("cluster", "20000", "1", "8", "4"))
        .contains("| XGBoost4J-Spark", "Sampled: 0.", "Jobs a tree, at depth 6: 6.", "Ten times");
  }

  @Test
  @Tag("long")
  void samplingRunsBesideThePeers() throws Exception {
    assertThat(run("sampling", "1", "0.001").lines())
        .filteredOn(line -> line.matches("\\| (XGBoost|LightGBM|Coppice).* [+-][\\d.]+% .*"))
        .hasSize(9);
  }

  @Test
  void trafficIsCountedAndTheDocsHaveTheModelsProjections() throws Exception {
    assertThat(run("traffic", "0.002", "1,4,4,28,2,1"))
        .containsPattern("\\| slice \\| 3.0 \\(3\\) \\| 5.0 \\(5\\)")
        .contains("| direct |", "| tree |", "| sample |", Projections.table());
    assertThat(Files.readString(Path.of("../docs/clusters.md"))).contains(Projections.table());
  }

  @Test
  @Tag("long")
  void aFitOnSmallHeapsIsMeasured() throws Exception {
    assertThat(run("spill", "20000", "3", "600", "2000")).contains("executors of 600 MB");
  }

  @Test
  @Tag("long")
  void stagesRunBesideXgboostAndMllib() throws Exception {
    assertThat(run("stages", "5000", "1", "2"))
        .contains(
            "as fast as XGBoostClassifier, transform",
            "as fast as MLlib's GBTClassifier",
            "as fast as LogisticRegression");
  }

  @Test
  @Tag("long")
  void readingRunsBesidePandas() throws Exception {
    assertThat(run("reading", "3", "1")).contains("| pandas ", "| Coppice", "times as fast");
  }

  @Test
  @Tag("long")
  void pysparkRunsBesideJava() throws Exception {
    assertThat(run("pyspark", "2000", "1")).contains("| From Java", "| From Python");
  }

  @Test
  @Tag("long")
  void estimatorsRunBesideXgboostAndTheEngine() throws Exception {
    assertThat(run("estimators", "2000", "1"))
        .contains("| `fit`, seconds", "| One row as an array");
  }

  @Test
  @Tag("long")
  void vectorLeavesSearchesAndIntervalsRunBesideThePeers() throws Exception {
    assertThat(run("outputs", "0.5", "1000")).contains("| LightGBM ", "| XGBoost ", "| Coppice |");
    assertThat(run("tuning", "pima", "2")).contains("| Geometric mean |");
    assertThat(run("intervals", "pima,cars"))
        .contains("2 tables, split at random", "width over LightGBM's");
  }

  @Test
  @Tag("long")
  void contributionsRunBesideThePeers() throws Exception {
    assertThat(run("explaining", "3", "100")).contains("| 127 leaves, contributions |");
  }

  @Test
  @Tag("long")
  void groupsRunBesideLightgbm() throws Exception {
    assertThat(run("groups", "4", "200")).contains("| Coppice, `model_per` |", "applyInPandas");
  }

  @Test
  @Tag("long")
  void aGridAndSlowLinksAreMeasured() throws Exception {
    assertThat(run("grid", "5000", "2")).contains("| XGBoost4J-Spark", "| Coppice, one call");
    assertThat(run("network", "2", "0.01")).contains("| direct |", "| sample |");
  }
}
