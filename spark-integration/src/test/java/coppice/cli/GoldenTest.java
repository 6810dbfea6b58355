package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.spark.CoppiceClassifier;
import coppice.spark.CoppiceLogit;
import coppice.spark.CoppiceRanker;
import coppice.spark.CoppiceRegressor;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import coppice.spark.mllib.GBTClassifier;
import coppice.spark.mllib.GBTRegressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What each release stored still opens, and scores the same. With -Dcoppice.writeGolden=true a file
 * that is absent is made; none is ever replaced.
 */
class GoldenTest {
  private static final Path GOLDEN = Shell.ROOT.resolve("spark-integration/src/test/golden");
  private static final Path FIRST = GOLDEN.resolve("1");

  private static final List<String> COMPACT =
      List.of("3/models/learnt", "3/models/labels", "3/models/groups");

  private static final String ROWS = " --data " + GOLDEN + "/rows.csv";
  private static final String TREES =
      "train --num-round 3 --max-depth 3 --ignore yes,grade,amount,query --label ";

  /** Those that need a later version than the first. */
  private static final Map<String, String> LATER =
      Map.of(
          "2/models/written.json", "train --num-round 6 --max-depth 3 --label y",
          "2/models/derived.json",
              "train --num-round 12 --max-depth 3 --derive all --min-cat-count 2 --label y",
          "3/models/exposure.json",
              "train --num-round 3 --max-depth 3 --formula grade~x+colour --exposure years",
          "3/models/learnt.json",
              "train --num-round 12 --max-depth 3 --derive arithmetic,linear --label y",
          "3/models/labels.json",
              TREES + "amount,grade --multi-strategy multi_output_tree --coverage 0.8",
          "3/models/groups.json", TREES + "amount --model-per colour --min-rows-per-model 10",
          "3/models/normal.json", TREES + "amount --objective reg:normal");

  private static final Map<String, String> MODELS =
      Map.of(
          "regression",
          TREES + "amount --missing -1 --base-margin x",
          "binary",
          TREES + "yes --categorical shop",
          "multiclass",
          TREES + "grade --categorical grade",
          "quantiles",
          TREES + "amount --objective reg:quantileerror --quantile-alpha 0.2,0.8",
          "poisson-dart",
          TREES + "grade --objective count:poisson --booster dart --rate-drop 0.5",
          "forest",
          TREES + "yes --num-parallel-tree 2 --subsample 0.7 --objective binary:hinge",
          "ranking",
          TREES + "grade --group query",
          "gblinear",
          "train --num-round 3 --booster gblinear --formula amount~x+colour",
          "logit",
          "logit --formula yes~x*colour+x:gappy --handle-invalid keep --reg-param 0.1 --thresholds 0.3",
          "multinomial",
          "logit --formula grade~x+colour --handle-invalid keep --max-iter 5");
  private static final String CHECKPOINTED =
      "train --num-round 4 --max-depth 2 --subsample 0.8 --formula amount~x+colour --checkpoint-interval 3 --model @m.json"
          + ROWS
          + " --checkpoint-path ";

  private static SparkSession spark;
  private static Dataset<Row> frame;

  @TempDir static Path folder;

  @BeforeAll
  static void start() throws IOException {
    spark = Sparks.start("local[2]", "");
    Dataset<Row> raw =
        spark
            .read()
            .option("header", true)
            .schema(
                "x double, gappy double, colour string, shop int, day date, yes string, grade double, amount double, query int")
            .csv(GOLDEN + "/rows.csv");
    frame = raw.selectExpr("*", "array(x, double(shop)) features", "double(yes = 'yes') label");
    if (Boolean.getBoolean("coppice.writeGolden")) {
      writeAbsent();
    }
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static void writeAbsent() throws IOException {
    Cli cli = new Cli(folder);
    Map<String, String> commands = new HashMap<>(LATER);
    MODELS.forEach((name, command) -> commands.put("1/models/" + name + ".json", command));
    for (Map.Entry<String, String> model : commands.entrySet()) {
      Path file = GOLDEN.resolve(model.getKey());
      if (!Files.exists(file)) {
        Files.createDirectories(file.getParent());
        cli.ok(model.getValue() + rowsOf(file) + " --model " + file);
        Files.writeString(scoresOf(file), predict(file));
      }
    }
    for (String name : COMPACT) {
      if (!Files.exists(GOLDEN.resolve(name + ".bin"))) {
        cli.ok(
            "export --format compact --model %1$s.json --out %1$s.bin"
                .formatted(GOLDEN.resolve(name)));
      }
    }
    if (!Files.exists(FIRST.resolve("checkpoint"))) {
      cli.ok(CHECKPOINTED + FIRST.resolve("checkpoint"));
    }
    CoppiceClassifier classifier =
        new CoppiceClassifier(
            Map.of("num_round", 2, "max_depth", 2, "formula", "yes ~ x + colour + day"));
    Map<String, Estimator<?>> stages =
        Map.of(
            "classifier",
            classifier,
            "regressor",
            new CoppiceRegressor(
                Map.of(
                    "num_round",
                    2,
                    "max_depth",
                    2,
                    "label_col",
                    "amount",
                    "eval_metric",
                    "mae,rmse")),
            "ranker",
            new CoppiceRanker(
                Map.of("num_round", 2, "max_depth", 2, "label_col", "grade", "group_col", "query")),
            "logit",
            new CoppiceLogit()
                .setLowerBoundsOnCoefficients(
                    Matrices.dense(1, 2, new double[] {Double.NEGATIVE_INFINITY, 0})),
            "gbt-classifier",
            new GBTClassifier().setMaxIter(2).setMaxDepth(2),
            "gbt-regressor",
            new GBTRegressor().setMaxIter(2).setMaxDepth(2),
            "pipeline",
            new Pipeline()
                .setStages(
                    new PipelineStage[] {
                      new SQLTransformer().setStatement("select * from __THIS__ where x > 0"),
                      classifier
                    }));
    for (Map.Entry<String, Estimator<?>> stage : stages.entrySet()) {
      Path path = FIRST.resolve("stages").resolve(stage.getKey());
      if (!Files.exists(path)) {
        Transformer model = stage.getValue().fit(frame);
        ((MLWritable) stage.getValue()).save(path + "/estimator");
        ((MLWritable) model).save(path + "/model");
        Files.writeString(path.resolve("scores.csv"), transform(model));
      }
    }
  }

  private static Path scoresOf(Path model) {
    return Path.of(model.toString().replaceFirst("json$", "csv"));
  }

  private static String predict(Path model) {
    return new Cli(folder).ok("predict --model " + model + rowsOf(model)).out();
  }

  /** A model has its own rows beside it, or else the common ones. */
  private static String rowsOf(Path model) {
    Path own = Path.of(model.toString().replaceFirst("json$", "rows"));
    return Files.exists(own) ? " --data " + own : ROWS;
  }

  private static String transform(Transformer model) {
    return model.transform(frame).drop(frame.columns()).collectAsList().stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(
                        c ->
                            row.get(c) instanceof Vector vector
                                ? Arrays.stream(vector.toArray())
                                    .mapToObj(Numbers::text)
                                    .collect(Collectors.joining(","))
                                : row.get(c) instanceof Double number
                                    ? Numbers.text(number)
                                    : row.getString(c))
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }

  private static List<Path> stored(String pattern) throws IOException {
    try (Stream<Path> files = Files.walk(GOLDEN)) {
      return files
          .filter(path -> GOLDEN.relativize(path).toString().matches("\\d+/" + pattern))
          .sorted()
          .toList();
    }
  }

  @Test
  void everyModelScoresAsItDidAndLosesNothing() throws IOException {
    assertThat(stored("models/.*\\.json"))
        .hasSizeGreaterThanOrEqualTo(MODELS.size())
        .allSatisfy(
            file -> {
              assertThat(predict(file)).isEqualTo(Shell.read(scoresOf(file)));
              assertThat(Synthetic.file(Coppice.load(file))).isEqualTo(Shell.read(file));
            });
  }

  @Test
  void theCompactFileHoldsItsModel() {
    assertThat(COMPACT)
        .allSatisfy(
            name ->
                assertThat(Synthetic.file(Coppice.load(GOLDEN.resolve(name + ".bin"))))
                    .isEqualTo(Shell.read(GOLDEN.resolve(name + ".json"))));
  }

  /** Loads a stage as a pipeline does, by the class that its metadata names. */
  private static Object load(Path stage) throws ReflectiveOperationException {
    String name =
        Shell.read(stage.resolve("metadata/part-00000"))
            .replaceFirst("(?s).*?\"class\":\"([^\"]+)\".*", "$1");
    return Class.forName(name).getMethod("load", String.class).invoke(null, stage.toString());
  }

  @Test
  void everySavedStageScoresAsItDidAndEveryEstimatorFits() throws IOException {
    assertThat(stored("stages/[^/]+"))
        .hasSizeGreaterThanOrEqualTo(7)
        .allSatisfy(
            stage -> {
              Transformer model = (Transformer) load(stage.resolve("model"));
              assertThat(transform(model)).isEqualTo(Shell.read(stage.resolve("scores.csv")));
              Estimator<?> estimator = (Estimator<?>) load(stage.resolve("estimator"));
              assertThat(estimator.fit(frame).transform(frame).schema().catalogString())
                  .isEqualTo(model.transform(frame).schema().catalogString());
            });
  }

  /** Its thresholds are of bins that held equal numbers of rows, whatever their weights. */
  @Test
  void aCheckpointOnOtherBinsIsResumedFromItsOwnMargins(@TempDir Path copy) throws IOException {
    Path file = stored("weighted-checkpoint/.*\\.json").get(0);
    Files.copy(file, copy.resolve(file.getFileName()));
    Cli cli = new Cli(folder);
    String fit = " --max-depth 2 --max-bin 5 --formula amount~x --weight query" + ROWS;
    assertThat(
            cli.ok(
                    "train --model @m.json --num-round 4 --checkpoint-interval 3 --checkpoint-path "
                        + copy
                        + fit)
                .err())
        .contains("resuming after round 3");
    List<Tree> resumed = Coppice.load(folder.resolve("m.json")).trees();
    cli.train("--num-round 1 --init-model " + file + fit);
    assertThat(resumed).isEqualTo(Coppice.load(folder.resolve("m.json")).trees());
  }

  @Test
  void everyCheckpointIsResumed(@TempDir Path copies) throws IOException {
    assertThat(stored("checkpoint/.*\\.json"))
        .isNotEmpty()
        .allSatisfy(
            file -> {
              Path copy =
                  Files.copy(
                      file,
                      Files.createTempDirectory(copies, "checkpoint").resolve(file.getFileName()));
              assertThat(new Cli(folder).ok(CHECKPOINTED + copy.getParent()).err())
                  .contains("resuming after round 3");
              assertThat(Coppice.load(folder.resolve("m.json")).trees())
                  .hasSize(4)
                  .startsWith(Coppice.load(file).trees().toArray(Tree[]::new));
            });
  }
}
