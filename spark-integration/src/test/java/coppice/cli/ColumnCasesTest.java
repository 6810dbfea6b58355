package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.spark.CoppiceRegressionModel;
import coppice.spark.CoppiceRegressor;
import coppice.spark.Frames;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import coppice.spark.stage.StageLog;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every front end in Java matches a table with a model as column-cases.txt says. */
class ColumnCasesTest {
  private static final int COPIES = 5;
  private static final String SETTINGS =
      " --label y --num-round 3 --eta 1 --lambda 0 --max-depth 12";
  private static final double[] LABELS =
      IntStream.rangeClosed(1, ColumnCase.ROWS).asDoubleStream().toArray();

  private static final Map<ColumnCase.Table, Model> FROM_TEXT = new HashMap<>();
  private static final Map<ColumnCase.Table, Model> FROM_FRAME = new HashMap<>();

  @TempDir static Path folder;
  private static SparkSession spark;
  private static Cli cli;

  @BeforeAll
  static void start() {
    // With the local relations folded, the driver's thread calls the functions and hears the
    // warnings.
    spark = Sparks.start("local[1]", "");
    cli = new Cli(folder);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  static List<ColumnCase> cases() {
    return ColumnCase.all();
  }

  private static CoppiceRegressor regressor() {
    return new CoppiceRegressor(Map.of("num_round", 3, "eta", 1, "lambda", 0, "max_depth", 12))
        .setFormula("y ~ .");
  }

  private static Model fromText(ColumnCase.Table table) {
    return FROM_TEXT.computeIfAbsent(
        table,
        own -> {
          cli.write("train.csv", own.csv(COPIES));
          cli.train("--data @train.csv" + SETTINGS);
          return Coppice.load(folder.resolve("m.json"));
        });
  }

  private static Model fromFrame(ColumnCase.Table table) {
    return FROM_FRAME.computeIfAbsent(
        table, own -> regressor().fit(own.frame(spark, COPIES)).coppiceModel());
  }

  /** {@code scoring} adds its warnings to the list. */
  private static void check(String outcome, Function<List<String>, double[]> scoring) {
    List<String> lines = new ArrayList<>();
    if (outcome.startsWith("refused ")) {
      Throwable failure = catchThrowable(() -> scoring.apply(lines));
      while (failure != null && !(failure instanceof BadInputException)) {
        failure = failure.getCause();
      }
      assertThat(failure).hasMessageFindingMatch(outcome.substring("refused ".length()));
    } else if (outcome.startsWith("warns ")) {
      assertThat(scoring.apply(lines)).hasSize(ColumnCase.ROWS);
      assertThat(String.join("\n", lines)).containsPattern(outcome.substring("warns ".length()));
    } else if (!outcome.equals("-")) {
      assertThat(outcome).isEqualTo("right");
      assertThat(scoring.apply(lines)).containsExactly(LABELS, within(1e-3));
      assertThat(lines).noneMatch(line -> line.contains("category"));
    }
  }

  private static double[] predict(Model model, String data, List<String> lines) {
    cli.write("scored.json", Synthetic.file(model));
    Shell.Result result = cli.run("predict --model @scored.json --data @" + data);
    if (result.status() == 2) {
      throw new BadInputException(result.err());
    }
    lines.add(result.err());
    return result.out().lines().skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  private static double[] hearing(List<String> lines, Supplier<Dataset<Row>> scored) {
    Synthetic.Notes notes = new Synthetic.Notes();
    double[] scores = StageLog.following(notes, () -> Frames.numbers(scored.get(), "prediction"));
    lines.addAll(notes.lines);
    return scores;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCommandLineOnText(ColumnCase own) {
    check(
        own.outcome("text"),
        lines -> {
          cli.write("score.csv", own.scoring().csv(1));
          return predict(fromText(own.training()), "score.csv", lines);
        });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCommandLineOnParquet(ColumnCase own) {
    check(
        own.outcome("parquet"),
        lines -> {
          own.scoring()
              .frame(spark, 1)
              .coalesce(1)
              .write()
              .mode("overwrite")
              .parquet(folder + "/score.parquet");
          return predict(fromFrame(own.training()), "score.parquet", lines);
        });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aStage(ColumnCase own) {
    check(
        own.outcome("stage"),
        lines -> {
          CoppiceRegressionModel stage = CoppiceRegressionModel.of(fromFrame(own.training()));
          return hearing(lines, () -> stage.transform(own.scoring().frame(spark, 1)));
        });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theSqlFunction(ColumnCase own) {
    check(
        own.outcome("sql"),
        lines -> {
          CoppiceRegressionModel.of(fromFrame(own.training())).register(spark, "score");
          return hearing(
              lines,
              () ->
                  own.scoring()
                      .frame(spark, 1)
                      .selectExpr("score(struct(*)).prediction as prediction"));
        });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theScorersMaps(ColumnCase own) {
    String outcome = own.outcome("map");
    check(
        outcome,
        lines -> {
          Scorer lenient = Coppice.scorer(fromText(own.training()));
          Scorer scorer = outcome.startsWith("refused lacks") ? lenient.strict() : lenient;
          return own.scoring().maps().stream().mapToDouble(scorer::score).toArray();
        });
  }

  @Test
  void timesAndDurationsGiveOneModelFromTextParquetAndAFrame() {
    ColumnCase.Table table =
        ColumnCase.Table.of(
            "iso:text:2024-03-##, first:text:20/##/2024, wait:duration:#, written:text:PT#H, y:double:#");
    table.frame(spark, COPIES).write().parquet(folder + "/times.parquet");
    assertThat(cli.train("--data @times.parquet" + SETTINGS))
        .isEqualTo(Synthetic.file(fromFrame(table)));
    assertThat(fromText(table).schema().features()).isEqualTo(fromFrame(table).schema().features());
    assertThat(fromText(table).trees()).isEqualTo(fromFrame(table).trees());
  }

  @Test
  void aValidationFrameAndAContinuedFitReadStringsAsTrainingDid() {
    Dataset<Row> text = ColumnCase.Table.of("day:text:20/##/2024, y:double:#").frame(spark, COPIES);
    Dataset<Row> dates =
        ColumnCase.Table.of("day:date:2024-##-20, y:double:#").frame(spark, COPIES);
    Model first = regressor().setEvalDataset(dates).fit(text).coppiceModel();
    Model second = regressor().setInitialModel(first).setEvalDataset(text).fit(text).coppiceModel();
    for (Model model : List.of(first, second)) {
      var history = model.summary().history();
      assertThat(history.get(history.size() - 1).validation().get("rmse")).isLessThan(1e-3);
    }
    Dataset<Row> days = ColumnCase.Table.of("a:int:#, y:double:#").frame(spark, COPIES);
    Dataset<Row> hours = ColumnCase.Table.of("a:duration:#, y:double:#").frame(spark, COPIES);
    assertThatThrownBy(() -> regressor().setEvalDataset(hours).fit(days))
        .hasMessageContaining("'a' takes numbers, but its column holds durations");
  }

  @Test
  void datesInAnOpenOrderAreRefusedUnlessTheyAreCategories() {
    Dataset<Row> frame =
        ColumnCase.Table.of("day:text:01/##/2024, y:double:#").frame(spark, COPIES);
    assertThatThrownBy(() -> regressor().fit(frame))
        .hasMessageMatching("'day' .* whether the day or the month comes first; .*categoricalCols");
    Model model = regressor().setCategoricalCols(new String[] {"day"}).fit(frame).coppiceModel();
    assertThat(model.schema().features().get(0).type()).isEqualTo(FeatureType.TEXT);
    frame.write().parquet(folder + "/open.parquet");
    assertThat(cli.run("train --model @open.json --data @open.parquet" + SETTINGS).err())
        .contains("--date-order");
    assertThat(cli.train("--data @open.parquet --date-order dmy" + SETTINGS)).contains("day_first");
  }

  @Test
  void anImportedModelTakesValuesByNameAndCodesFromLibsvm() {
    Path peer = Shell.ROOT.resolve("engine/src/test/resources/peers/lightgbm-4.7.0");
    Model model = Coppice.load(peer.resolve("pandas.booster"));
    // The first row, whose shop is the first of five and whose colour is the last of three.
    double expected =
        Double.parseDouble(
            Shell.read(peer.resolve("pandas.csv")).lines().toList().get(1).split(",", -1)[3]);
    assertThat(
            Coppice.scorer(model)
                .strict()
                .score(Map.of("unit price", 0, "shop", 10, "colour", "red")))
        .isCloseTo(expected, within(1e-9));
    cli.write("values.csv", "colour,shop,unit price\nred,10,0\n");
    cli.write("codes.libsvm", "0 0:0 1:0 2:2\n");
    for (String file : List.of("values.csv", "codes.libsvm")) {
      assertThat(predict(model, file, new ArrayList<>()))
          .containsExactly(new double[] {expected}, within(1e-9));
    }
  }

  @Test
  void aStageGoesByNameThoughItsColumnsOrSlotsAreListedOtherwise() {
    ColumnCase.Table table = ColumnCase.Table.of("f0:int:#, f1:int:0, f2:int:0, y:double:#");
    Dataset<Row> frame =
        table.frame(spark, 1).withColumn("id", org.apache.spark.sql.functions.lit(0));
    CoppiceRegressionModel stage = CoppiceRegressionModel.of(fromFrame(table));
    Dataset<Row> shifted =
        new VectorAssembler()
            .setInputCols(new String[] {"id", "f0", "f1"})
            .setOutputCol("features")
            .transform(frame);
    assertThatThrownBy(() -> stage.transform(shifted.select("features")))
        .hasMessageContaining("lacks 'f2'");
    stage.set("featuresCols", new String[] {"f2", "f0", "f1"});
    assertThat(Frames.numbers(stage.transform(frame), "prediction"))
        .containsExactly(LABELS, within(1e-3));
  }

  @Test
  void aModelThatDidNotMarkItsDurationsReadsThemAsSecondsWithAWarning() throws IOException {
    String file =
        Synthetic.file(fromFrame(ColumnCase.Table.of("wait:duration:#, y:double:#")))
            .replaceFirst("\"notations_edition\": ?2,", "")
            .replace("\"duration\"", "");
    Model old = Coppice.load(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)));
    Dataset<Row> frame = ColumnCase.Table.of("wait:duration:#").frame(spark, 1);
    List<String> lines = new ArrayList<>();
    assertThat(hearing(lines, () -> CoppiceRegressionModel.of(old).transform(frame)))
        .containsExactly(LABELS, within(1e-3));
    assertThat(lines).singleElement().asString().contains("does not record its unit");
  }
}
