package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several labels, intervals, calibration, slices, drift and refits, on threads and on Spark. */
class UpkeepCommandsTest {
  private static final String EXAMPLES = " --data " + Shell.ROOT + "/examples/";
  private static final String SPARK = " --master local[2] --execution distributed --partitions 3";
  private static final String FORECAST =
      EXAMPLES
          + "sales.csv --label next_day,next_week --time-column day --coverage 0.9 --num-round 8 --max-depth 3";

  @TempDir Path folder;

  @Test
  void aForecastHasBoundsAndReasonsAndIsRefittedOnItsLatestRows() {
    Cli cli = new Cli(folder);
    String vector = FORECAST + " --multi-strategy multi_output_tree";
    assertThat(cli.train(vector + SPARK)).isEqualTo(cli.train(vector));
    String later = " --model @m.json" + EXAMPLES + "sales-test.csv";
    assertThat(cli.ok("predict --reasons 1" + later).out())
        .startsWith(
            "prediction_next_day,prediction_next_week,lower_next_day,upper_next_day,lower_next_week,upper_next_week,reason_next_day_1,");
    assertThat(cli.ok("evaluate --json --by store" + later).out())
        .contains("\"harbour\"", "\"coverage\"", "\"rmse[next_week]\"")
        .isEqualTo(cli.ok("evaluate --json --by store --master local[2]" + later).out());
    assertThat(cli.ok("refit --out @a.json" + later).err()).contains("did not see, the latest");
    cli.ok("refit --out @b.json" + later + SPARK);
    assertThat(folder.resolve("a.json")).hasSameBinaryContentAs(folder.resolve("b.json"));
  }

  @Test
  void driftHasAStatusAndAPageInWhichTextStaysText() {
    Cli cli = new Cli(folder);
    cli.write("old.csv", "<u>,b,y\n" + "<q>,1,5\nk,2,1\nk,1,1\n".repeat(50));
    cli.write("new.csv", "b,<u>\n" + "1,<q>\n2,new\n1,\n".repeat(50));
    cli.train("--data @old.csv --label y --num-round 3");
    cli.ok("drift --model @m.json --data @old.csv");
    String drift = "drift --model @m.json --data @new.csv --json --report @d.html";
    Shell.Result moved = cli.run(drift);
    assertThat(moved.status()).isEqualTo(3);
    assertThat(moved.out())
        .contains("\"features\":[{\"name\":\"<u>\"")
        .isEqualTo(cli.run(drift + " --master local[2]").out());
    assertThat(Shell.read(folder.resolve("d.html")))
        .contains("&lt;q&gt;", "(unseen)")
        .doesNotContain("<q>", "<u>");
  }

  @Test
  void theCostsDecideTheClassInEveryLaterCommand() {
    Cli cli = new Cli(folder);
    cli.train(
        EXAMPLES
            + "churn.csv --label churned --ignore customer --num-round 8 --class-weight balanced");
    String test = EXAMPLES + "churn-test.csv";
    double before = cli.metric("logloss", test);
    String calibrate = "calibrate --model @m.json --cost-fn 4 --cost-fp 1" + test;
    cli.ok(calibrate + " --out @spark.json --master local[2]");
    cli.ok(calibrate + " --out @m.json");
    assertThat(folder.resolve("m.json")).hasSameBinaryContentAs(folder.resolve("spark.json"));
    assertThat(cli.metric("logloss", test)).isLessThan(before);
    assertThat(cli.predictions(test))
        .allMatch(
            line -> line.startsWith("yes") == Double.parseDouble(line.split(",", -1)[2]) > 0.2);
    assertThat(cli.run("calibrate --model @m.json --out @x.json --cost-fn 4" + test).status())
        .isEqualTo(2);
  }

  @Test
  void countsGetALiftChart() {
    Cli cli = new Cli(folder);
    cli.train(
        EXAMPLES
            + "sales.csv --label next_day --ignore next_week --objective count:poisson --num-round 8");
    assertThat(
            cli.ok(
                    "evaluate --model @m.json --by store --report @r.html"
                        + EXAMPLES
                        + "sales-test.csv")
                .out())
        .contains("poisson-deviance", "wape");
    assertThat(Shell.read(folder.resolve("r.html")))
        .contains("Lift", "ctual over expected", "By store")
        .doesNotContain("NaN");
  }
}
