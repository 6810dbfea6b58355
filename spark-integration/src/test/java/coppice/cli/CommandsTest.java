package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.spark.Shell;
import coppice.spark.Sparks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  private static final String CHURN = Shell.read(Shell.ROOT.resolve("examples/churn.csv"));
  private static final String TRAIN =
      "--data @t.csv --label churned --ignore customer --num-round 5 ";

  private Cli cli;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    cli = new Cli(folder);
    cli.write("t.csv", CHURN);
  }

  @Test
  void adultTrainsUntouched() {
    Shell.Result result =
        cli.ok(
            "train --data ~adult/adult.data --label c14 --model @m.json --num-round 200 --eta 0.1");
    assertThat(result.err())
        .contains(
            "comma-separated, no header",
            "32,561 rows",
            "8 categorical features",
            "\nround 10 of 200  train-logloss",
            "\nround 200 of 200");
    assertThat(result.out()).isEmpty();
    assertThat(cli.metric("auc", "--data ~adult/adult.test")).isGreaterThanOrEqualTo(0.925);
    assertThat(cli.ok("predict --model @m.json --data ~adult/adult.test").out().lines())
        .hasSize(16_282);
  }

  @Test
  void irisLibsvmAndQueryFilesTrainAsTheyAre() {
    cli.train("--data ~iris/iris.csv --label species");
    assertThat(cli.metric("merror", "--data ~iris/iris.csv")).isLessThan(0.04);
    cli.train("--data ~agaricus/agaricus.txt.train --num-round 10");
    assertThat(cli.metric("error", "--data ~agaricus/agaricus.txt.test")).isLessThan(0.005);
    assertThat(
            cli.train(
                "--data ~lambdarank/rank.train --valid ~lambdarank/rank.test --num-round 30 --eta 0.1"))
        .contains("\"rank:ndcg\"", "\"groups\":201");
    assertThat(cli.metric("ndcg@10", "--data ~lambdarank/rank.test")).isGreaterThan(0.7);
  }

  @Test
  void predictFindsColumnsByNameAndPrintsTheScorersBits() {
    cli.train(TRAIN);
    cli.write(
        "new.csv",
        "months,note,plan,support_calls,monthly_fee,region,age\n2,\"=1+1, \"\"x\"\"\",basic,4,20.5,mars,NA\n40,-5,gold,0,?,north,61\n");
    Scorer scorer = Coppice.scorer(Coppice.load(cli.folder().resolve("m.json")));
    double first =
        scorer.score(Map.of("months", 2, "plan", "basic", "support_calls", 4, "monthly_fee", 20.5));
    double second =
        scorer.score(
            Map.of("months", 40, "plan", "gold", "support_calls", 0, "region", "north", "age", 61));
    String expected =
        "note,prediction,probability_no,probability_yes\n\"'=1+1, \"\"x\"\"\",yes,"
            + Numbers.text(1 - first)
            + ","
            + Numbers.text(first)
            + "\n-5,no,"
            + Numbers.text(1 - second)
            + ","
            + Numbers.text(second)
            + "\n";
    assertThat(cli.ok("predict --model @m.json --data @new.csv --keep note").out())
        .isEqualTo(expected);
    cli.ok("predict --model @m.json --data @new.csv --keep note --raw-text --out @p.csv");
    assertThat(cli.folder().resolve("p.csv")).hasContent(expected.replace("'", ""));
    assertThat(cli.ok("predict --model @m.json --data @new.csv --keep all").out())
        .startsWith("months,note,plan,");
  }

  @Test
  void describeAndHelpShowWhatThereIs() {
    cli.train(TRAIN + "--valid @t.csv --max_depth 2 --learning-rate=0.2");
    assertThat(cli.ok("describe --model @m.json").out())
        .contains(
            "binary:logistic",
            "no, yes",
            "eta=0.2 max_depth=2 num_round=5",
            "validation   logloss=",
            "categorical (6)",
            "total_gain");
    assertThat(cli.ok("train --help").out())
        .contains(ParameterTable.all().stream().map(Parameter::flag).toList());
    assertThat(cli.ok("help").out()).contains("train", "predict", "evaluate", "describe");
  }

  @Test
  void everyRoleAndContinuingWorkFromFlags() {
    String roles =
        "--data @t.csv --label support_calls --categorical months --weight monthly_fee --ignore customer --objective count:poisson --subsample 0.8 --eta 0.1 --num-round ";
    String whole = cli.train(roles + 6);
    assertThat(whole).contains("\"type\":\"code\"");
    cli.train(roles + 3);
    assertThat(cli.train(roles + "3 --init-model @m.json")).isEqualTo(whole);
    assertThat(
            cli.train(
                "--data @t.csv --label support_calls --group region --valid-column churned --num-round 2"))
        .contains("\"groups\":6", "\"validation\":{\"ndcg@32\"");
    assertThat(cli.metric("ndcg@32", "--data @t.csv")).isBetween(0.0, 1.0);
    cli.write("o.csv", "x,o,y\n1,10,11\n1,20,21\n");
    cli.train("--data @o.csv --label y --base-margin o --num-round 1 --eta 1 --lambda 0");
    assertThat(cli.ok("predict --model @m.json --data @o.csv").out())
        .isEqualTo("prediction\n11\n21\n");
    cli.train(
        "--data @o.csv --label y --objective reg:quantileerror --quantile-alpha 0.1,0.9 --num-round 0");
    assertThat(cli.ok("predict --model @m.json --data @o.csv").out())
        .isEqualTo("prediction_0.1,prediction_0.9\n11,21\n11,21\n");
  }

  @Test
  void threadsRowOrderAndSparkGiveOneFile() {
    String arguments = TRAIN + "--num_round 5 --max-depth 2 --weight monthly_fee --subsample 0.8 ";
    String expected = cli.train(arguments + "--threads 1");
    List<String> lines = CHURN.lines().toList();
    cli.write(
        "t.csv",
        lines.get(0)
            + "\n"
            + String.join("\n", Synthetic.shuffled(lines.subList(1, lines.size()), 1)));
    assertThat(cli.train(arguments + "--threads 2")).isEqualTo(expected);
    double auc = cli.metric("auc", "--data @t.csv");
    String predictions = cli.ok("predict --model @m.json --data @t.csv").out();
    SparkSession spark = Sparks.start("local[2]", "");
    try {
      for (int partitions : new int[] {1, 7, 64}) {
        assertThat(
                cli.train(
                    arguments
                        + "--master local[2] --execution distributed --partitions "
                        + partitions))
            .isEqualTo(expected);
      }
      assertThat(cli.metric("auc", "--data @t.csv --master local[2]")).isEqualTo(auc);
      assertThat(cli.ok("predict --model @m.json --data @t.csv --master local[2]").out())
          .isEqualTo(predictions);
      assertThat(cli.folder().toFile().list()).containsExactlyInAnyOrder("m.json", "t.csv");
      cli.write("t.csv", CHURN + "1,2\n");
      assertThat(
              cli.run("train --model @m.json " + TRAIN + "--master local[2] --partitions 5").err())
          .isEqualTo("coppice: t.csv line 2002: the row has 2 fields, but the header has 8\n");
    } finally {
      spark.stop();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``                          | --label y                    | b.csv has no rows
      x,y/                        | --label y                    | b.csv has no rows
      x,y/1,0/2,1                 | --label z                    | b.csv has no column 'z'
      x,y/1,0/2,1                 | --label y --ignore xx        | has no column 'xx'; did you mean 'x'?
      x,y/1,0/2,1                 | --label y --weight y         | 'y' is given two roles
      x,y/1,0/2,1                 | --eta 0.1                    | --label must name the column
      x,y/1,0//2,1,3/4,1          | --label y                    | b.csv line 4: the row has 3 fields, but the header has 2
      x,y/1,0/2/4,1               | --label y                    | b.csv line 3: the row has 1 field
      x,y/1,0/"2,1/4,1            | --label y                    | b.csv line 3: a quote opens here and is never closed
      x,y/1,0/2,NA                | --label y                    | b.csv line 3: the label 'y' is missing; --skip-invalid-labels
      x,y/1,0/2,inf               | --label y                    | b.csv line 3: the label 'y' is infinite; --skip-invalid-labels
      x,w,y/1,1,0/2,-1,1          | --label y --weight w         | b.csv line 3: the weight is negative
      x,y/1,a/2,a                 | --label y                    | only one class, 'a'
            x;y/1,500;0/2;1             | --label y                    | give --decimal point or comma
      x,y/1,0/2,1                 | --label y --eta 7            | eta is '7' but must be a number in (0, 1]
      x,y/1,0/2,1                 | --label y --max-dept 3       | unknown option '--max-dept'; did you mean --max-depth?
      x,y/1,0/2,1                 | --label y --eta              | --eta
      x,y/1,0/2,1                 | --label y --valid @none.csv  | cannot read none.csv: no such file
      x,y/1,0/2,1                 | --label y --init-model @t.csv| t.csv is damaged, or is not a model of Coppice
      x,y/1,0/2,1                 | --label y --init-model @m.json| b.csv has no column 'age'
      1 1:2/0 1:3 x               | --eta 0.1                    | b.csv line 2: 'x' is not INDEX:VALUE
      """)
  void aMistakeIsOneLineAndLeavesTheOldModel(String table, String arguments, String message) {
    String old = cli.train(TRAIN);
    cli.write("b.csv", table.replace('/', '\n'));
    Shell.Result result = cli.run("train --model @m.json --data @b.csv " + arguments);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith("coppice: ").contains(message).hasLineCount(1);
    assertThat(cli.folder().resolve("m.json")).hasContent(old);
    assertThat(cli.folder().toFile().list()).hasSize(3);
  }

  @Test
  void otherMistakes() {
    String model = cli.train(TRAIN);
    cli.write("cut.json", model.substring(0, 900));
    cli.write("bad.csv", CHURN + "1,old,gold,north,1,1,1,no\n");
    cli.write("few.csv", "age,plan\n1,gold\n");
    Map.of(
            "describe --model @cut.json",
            "cut.json is a damaged model file: it ends too early",
            "predict --model @m.json --data @bad.csv --out @p.csv",
            "bad.csv line 2002: the feature 'age' takes numbers but is 'old'",
            "predict --model @m.json --data @few.csv",
            "few.csv has no column 'region'",
            "train --model @none/m.json " + TRAIN,
            "its folder does not exist",
            "train --model @t.csv " + TRAIN,
            "would replace an input",
            "trian",
            "unknown command 'trian'; did you mean train?")
        .forEach(
            (command, message) -> {
              Shell.Result result = cli.run(command);
              assertThat(result.status()).isEqualTo(2);
              assertThat(result.err()).contains(message).hasLineCount(1);
            });
    assertThat(cli.folder().resolve("p.csv")).doesNotExist();
    cli.write("t.csv", CHURN + "1,30,gold,north,1,1,1,\n");
    assertThat(cli.ok("train --model @m.json --skip-invalid-labels " + TRAIN).err())
        .contains("skipped 1 row with");
    assertThat(
            Shell.read(cli.folder().resolve("m.json"))
                .replace(",\"skip_invalid_labels\":\"true\"", ""))
        .isEqualTo(model);
  }

  @Test
  void savedFormsOfATableGiveTheCleanFilesModel() throws IOException {
    String clean = CHURN.replace("coast", "côte");
    cli.write("t.csv", clean);
    String expected = cli.train(TRAIN);
    ByteArrayOutputStream gzip = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(gzip)) {
      out.write(clean.getBytes(StandardCharsets.UTF_8));
    }
    Stream<String> texts =
        Stream.of(
            "\uFEFF" + clean,
            clean.replace("\n", "\r\n"),
            clean.replace('\n', '\r'),
            clean.replace(',', '\t'),
            clean.replace(',', ';'),
            "sep=|\n" + clean.replace(',', '|'),
            clean.replace(",", " , "),
            clean.replaceAll("[^,\n]+", "\"$0\""),
            clean.replace(",,", ",NA,"),
            clean.replace(",,", ",?,"),
            "Customers\n\n" + clean + "\n\n",
            "Customers,,,,,,,\n" + clean,
            clean.strip());
    Stream.concat(
            texts.map(text -> text.getBytes(StandardCharsets.UTF_8)),
            Stream.of(gzip.toByteArray(), clean.getBytes(StandardCharsets.UTF_16BE)))
        .forEach(
            bytes -> {
              cli.write("t.csv", bytes);
              assertThat(cli.trees(TRAIN)).isEqualTo(expected);
            });
  }

  @Test
  void libsvmAndCsvOfTheSameRowsGiveOneModel() {
    cli.write("a.csv", "label,qid,f0,f1,f2\n2,7,0,1.5,3\n0,7,1,0,0\n1,8,0,0,2\n0,8,0,4,0\n");
    cli.write(
        "a.svm",
        "# made by hand\n2 qid:7 2:3 1:1.5\n0 qid:7 0:1 # note\n1 qid:8\t2:2\n0 qid:8 1:4 \n");
    String csv =
        cli.train("--data @a.csv --label label --group qid --num-round 2 --min-child-weight 0");
    assertThat(cli.train("--data @a.svm --num-round 2 --min-child-weight 0"))
        .isEqualTo(csv.replace("\"group_column\":\"qid\",", ""))
        .contains("threshold");
    assertThat(cli.ok("predict --model @m.json --data @a.svm").out())
        .isEqualTo(cli.ok("predict --model @m.json --data @a.csv").out());
  }

  @Test
  void logitAndTrainTakeAFormula() {
    Path folder = cli.folder();
    String data = " --data ../examples/churn.csv";
    String logit =
        "logit --formula churned~.-customer+plan:months --reg-param 0.01 --thresholds 0.2 --model @m.json"
            + data;
    assertThat(cli.run(logit).err()).contains("churn.csv line", "is missing; set handle_invalid");
    assertThat(cli.ok(logit + " --handle-invalid keep").out())
        .contains("(Intercept)", "plan_basic:months");
    String model = Shell.read(folder.resolve("m.json"));
    assertThat(cli.metric("auc", data)).isGreaterThan(0.7);
    assertThat(cli.ok("describe --model @m.json").out())
        .contains("reg_param=0.01", "support_calls");
    assertThat(
            cli.ok("predict --model @m.json" + data)
                .out()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1)))
        .allMatch(cells -> cells[0].equals("yes") == Double.parseDouble(cells[2]) > 0.2);
    cli.ok(
        logit + " --handle-invalid keep --master local[2] --execution distributed --partitions 3");
    assertThat(folder.resolve("m.json")).hasContent(model);
    assertThat(cli.run(logit + " --overwrite false").err()).contains("m.json exists");
    assertThat(cli.train("--formula churned~.-customer --num-round 3" + data))
        .isEqualTo(cli.train("--label churned --ignore customer --num-round 3" + data));
    assertThat(cli.run("train --model @m.json --formula churned~age+" + data).err())
        .contains("position 13");
  }
}
