package coppice.cli;

import static coppice.cli.OrdinaryFilesTest.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Coppice;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.spark.CoppiceRegressionModel;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A value means at scoring what it meant in training, whatever stands around it. */
class NotationsTest {
  private static final String FIT = " --label y --num-round 8 --eta 0.8 --lambda 0 ";
  private static SparkSession spark;

  @TempDir Path folder;
  private Cli cli;

  @BeforeAll
  static void startSpark() {
    spark = Sparks.start("local[1]", "");
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private static Arguments column(
      String name, String options, int version, IntFunction<String> cell) {
    return Arguments.of(name, options, version, cell);
  }

  private static String day(int i, String pattern) {
    return LocalDate.of(1940 + i, 1 + i % 12, i < 50 ? 1 + i % 7 : 25)
        .format(DateTimeFormatter.ofPattern(pattern));
  }

  /** In each, only a few rows show how the column is written. */
  static Stream<Arguments> columns() {
    return Stream.of(
        column("decimal comma", "", 2, i -> (i + 1) + ".250" + (i > 55 ? ",5" : "")),
        column("thousands", "", 1, i -> (i + 1) + ",250" + (i > 55 ? ".5" : "")),
        column("day first", "", 1, i -> day(i, "dd/MM/yyyy")),
        column("month first", "", 1, i -> day(i, "MM/dd/yyyy")),
        column("century", "", 2, i -> day(i, "dd/MM/yy")),
        column("given century", "--century-start 1901", 2, i -> day(i / 3, "d MMM yy")),
        column("percent", "", 1, i -> i + "%"),
        column("durations", "", 1, i -> i < 58 ? i + ":30" : "1:0" + (i - 58) + ":00"),
        column("dashes", "--dash zero", 2, i -> i == 7 ? "-" : i == 8 ? "" : "" + (i - 30)),
        column("stray words", "--stray-words missing", 1, i -> i == 7 ? "refused" : "" + i),
        column(
            "missing words",
            "--missing-words nil,unknown",
            1,
            i -> i % 9 == 0 ? "unknown" : "k" + i % 9),
        column("NA", "", 2, i -> List.of("NA", "EU", "", "APAC").get(i / 15)),
        column("padding", "", 1, i -> " k" + i / 10),
        column("one truth", "", 1, i -> i < 30 ? "" : i % 2 == 0 ? "TRUE" : "True"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("columns")
  void aRowScoresAloneAndEverywhereAsAmongTheTrainingRows(
      String name, String options, int version, IntFunction<String> cell) {
    cli.write("t.tsv", "v\ty\n" + rows(60, i -> cell.apply(i) + "\t" + i));
    assertThat(cli.train("--data @t.tsv" + FIT + options))
        .contains("\"format_version\":" + version);
    List<String> expected = cli.predictions("--data @t.tsv");
    assertThat(cli.metric("rmse", "--data @t.tsv"))
        .isEqualTo(
            Coppice.load(folder.resolve("m.json"))
                .summary()
                .history()
                .get(7)
                .training()
                .get("rmse"));
    Scorer scorer = Coppice.scorer(Coppice.load(folder.resolve("m.json")));
    for (int i : new int[] {0, 5, 7, 20, 33, 59}) {
      cli.write("one.tsv", "unused\tv\twhen\n0,5\t" + cell.apply(i) + "\t13/01/2020\n");
      assertThat(cli.predictions("--data @one.tsv")).containsExactly(expected.get(i));
      assertThat(Numbers.text(scorer.score(Map.of("v", cell.apply(i))))).isEqualTo(expected.get(i));
    }
    assertThat(
            CoppiceRegressionModel.load(folder + "/m.json")
                .transform(
                    spark
                        .createDataset(
                            IntStream.range(0, 60).mapToObj(cell).toList(), Encoders.STRING())
                        .toDF("v"))
                .collectAsList())
        .map(row -> Numbers.text(row.getDouble(1)))
        .isEqualTo(expected);
  }

  private void trainOnCommas() {
    cli.write(
        "t.tsv", "income\trate\ty\n" + rows(60, i -> (i + 10) + ".250\t0," + i % 9 + "\t" + i));
    cli.train("--data @t.tsv" + FIT);
  }

  @Test
  void aFileThatContradictsTheModelIsReadItsOwnWayWithANote() {
    trainOnCommas();
    cli.write("own.tsv", "income\trate\n60.250\t0,5\n");
    cli.write("plain.tsv", "income\trate\n60250.0\t0.5\n");
    cli.write("thousands.tsv", "income\trate\n60,250\t0.5\n");
    for (String file : List.of("plain.tsv", "thousands.tsv")) {
      assertThat(cli.predictions("--data @" + file)).isEqualTo(cli.predictions("--data @own.tsv"));
      assertThat(cli.ok("predict --model @m.json --data @" + file).err())
          .contains("'income' is read with a decimal point, as this file is written");
    }
  }

  @Test
  void validationAndContinuedFitsReadAsTheTrainingRowsDo() {
    trainOnCommas();
    cli.write("open.tsv", "income\trate\ty\n" + rows(60, i -> (i + 10) + ".250\t1\t" + i));
    cli.write("plain.tsv", "income\trate\ty\n" + rows(60, i -> (i + 10) + "250\t1\t" + i));
    assertThat(cli.train("--data @t.tsv --valid @open.tsv" + FIT))
        .isEqualTo(cli.train("--data @t.tsv --valid @plain.tsv" + FIT));
    cli.ok("export --model @m.json --format coppice --out @first.json");
    assertThat(cli.train("--data @open.tsv --init-model @first.json" + FIT))
        .isEqualTo(cli.train("--data @plain.tsv --init-model @first.json" + FIT))
        .contains("decimal_comma");
  }

  @Test
  void percentagesWithoutTheirSignAreNeverGuessed() {
    cli.write("t.csv", "rate,y\n" + rows(99, i -> i + "%," + i));
    cli.train("--data @t.csv" + FIT);
    cli.write("signed.csv", "rate\n15%\n90%\n");
    cli.write("points.csv", "rate\n15\n90\n");
    cli.write("fractions.csv", "rate\n0.15\n0.9\n");
    List<String> expected = cli.predictions("--data @signed.csv");
    Shell.Result refusal = cli.run("predict --model @m.json --data @points.csv");
    assertThat(refusal.status()).isEqualTo(2);
    assertThat(refusal.err()).contains("--percent points");
    assertThat(cli.predictions("--data @points.csv --percent points")).isEqualTo(expected);
    assertThat(cli.predictions("--data @fractions.csv")).isEqualTo(expected);
    assertThatThrownBy(
            () ->
                Coppice.scorer(Coppice.load(folder.resolve("m.json"))).score(Map.of("rate", "15")))
        .isInstanceOf(BadInputException.class);

    cli.write("t.csv", "rate,y\n" + rows(99, i -> i + "," + i));
    cli.train("--data @t.csv" + FIT);
    assertThat(cli.ok("predict --model @m.json --data @signed.csv").err())
        .contains("unlike in training");
    assertThat(cli.predictions("--data @signed.csv --percent points")).isEqualTo(expected);
  }

  @Test
  void anotherCurrencyIsRefused() {
    cli.write("t.csv", "price,y\n" + rows(99, i -> "$" + i + "," + i));
    cli.train("--data @t.csv" + FIT);
    cli.write("same.csv", "price\n$90\nUSD 90\n90\n");
    assertThat(Set.copyOf(cli.predictions("--data @same.csv"))).hasSize(1);
    cli.write("yen.csv", "price\n¥90\n");
    assertThat(cli.run("predict --model @m.json --data @yen.csv").err())
        .contains("in $ in training");
    assertThatThrownBy(
            () ->
                Coppice.scorer(Coppice.load(folder.resolve("m.json")))
                    .score(Map.of("price", "EUR 90")))
        .hasMessageContaining("in $ in training");
  }

  @Test
  void minutesAloneAreDurationsAmongDurationsAndPlainNumbersGetANote() {
    cli.write(
        "t.csv", "length,y\n" + rows(199, i -> (i < 60 ? "" : i / 60 + "h ") + i % 60 + "m," + i));
    cli.train("--data @t.csv" + FIT);
    cli.write("minutes.csv", "length\n5m\n150m\n");
    cli.write("seconds.csv", "length\n300\n9000\n");
    assertThat(cli.predictions("--data @minutes.csv"))
        .doesNotHaveDuplicates()
        .isEqualTo(cli.predictions("--data @seconds.csv"));
    assertThat(cli.ok("predict --model @m.json --data @seconds.csv").err()).contains("as seconds");
  }

  @Test
  void aPostalCodeIsFoundWithoutItsZeros() {
    cli.write(
        "t.csv", "zip,y\n" + rows(40, i -> (i % 2 == 0 ? "02134" : "10001") + "," + i % 2 * 5));
    cli.train("--data @t.csv" + FIT);
    cli.write("new.csv", "zip\n2134\n10001.0\n");
    assertThat(cli.predictions("--data @new.csv"))
        .isEqualTo(cli.predictions("--data @t.csv").subList(0, 2));
  }

  @Test
  void categoriesOfAModelFromSparkAreFoundAsItSpellsThem() {
    spark
        .range(60)
        .selectExpr("elt(int(id % 5) + 1, 'NA', ' a', 'a', 'b ', null) as k", "id % 5 * 10 as y")
        .write()
        .parquet(folder + "/t.parquet");
    cli.train("--data @t.parquet" + FIT);
    cli.write("new.csv", "k,other\nNA,1\n a,1\na,1\nb,1\n,1\n");
    assertThat(cli.predictions("--data @new.csv"))
        .isEqualTo(cli.predictions("--data @t.parquet").subList(0, 5));
  }

  @Test
  void unknownCategoriesAreCountedOnEveryWay() {
    cli.write("t.csv", "k,code,y\n" + rows(40, i -> "k" + i % 2 + "," + i % 3 + "," + i % 6));
    cli.train("--data @t.csv --categorical code" + FIT);
    cli.ok("export --model @m.json --format xgboost --out @x.json");
    cli.write("new.csv", "k,code,y\nk0,1,1\nk7,1,1\nk1,9,1\n,,1\n");
    spark
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(folder + "/new.csv")
        .write()
        .parquet(folder + "/new.parquet");
    for (String command :
        List.of(
            "predict --model @m.json --data @new.csv",
            "predict --model @x.json --data @new.csv",
            "predict --model @m.json --data @new.parquet",
            "predict --model @m.json --data @new.csv --out @out.parquet",
            "evaluate --model @m.json --data @new.csv")) {
      assertThat(cli.ok(command).err()).as(command).contains("2 rows had a category that is new");
    }
  }

  @Test
  void parquetTimesInNanosecondsOrStringsAreThoseOfTheText() throws IOException {
    cli.write(
        "t.csv",
        "at,day,y\n"
            + rows(
                60,
                i ->
                    day(i * 7 % 60, "yyyy-MM-dd")
                        + " 00:00:00.000001,"
                        + day(i, "dd/MM/yyyy")
                        + ","
                        + i));
    MessageType type =
        MessageTypeParser.parseMessageType(
            "message m { required int64 at (TIMESTAMP(NANOS,false)); required binary day (STRING); required double y; }");
    try (ParquetWriter<Group> out =
        ExampleParquetWriter.builder(
                HadoopOutputFile.fromPath(
                    new org.apache.hadoop.fs.Path(folder + "/t.parquet"), new Configuration()))
            .withType(type)
            .build()) {
      for (int i = 0; i < 60; i++) {
        long nanos =
            LocalDate.parse(day(i * 7 % 60, "yyyy-MM-dd")).toEpochDay() * 86_400_000_000_000L
                + 1999;
        out.write(
            new SimpleGroup(type)
                .append("at", nanos)
                .append("day", day(i, "dd/MM/yyyy"))
                .append("y", (double) i));
      }
    }
    assertThat(cli.train("--data @t.parquet" + FIT)).isEqualTo(cli.train("--data @t.csv" + FIT));
    assertThat(Coppice.load(folder.resolve("m.json")).schema().features())
        .allMatch(feature -> feature.type() == FeatureType.TIME);
    assertThat(cli.predictions("--data @t.parquet")).isEqualTo(cli.predictions("--data @t.csv"));
  }
}
