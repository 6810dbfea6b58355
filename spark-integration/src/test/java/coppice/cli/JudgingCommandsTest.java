package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.Flats;
import coppice.Reviews;
import coppice.model.Model;
import coppice.spark.Shell;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command line says of how good a model is, and the flags of derive and of survival. */
class JudgingCommandsTest {
  private static final String CHURN =
      " --data " + Shell.ROOT + "/examples/churn.csv --label churned --ignore customer";

  @TempDir Path folder;

  @Test
  void anAutomaticFitLeadsWithHeldOutFigures() {
    Cli cli = new Cli(folder);
    assertThat(cli.ok("train --model @m.json --report @r.html" + CHURN).err())
        .containsPattern(
            "held out: logloss 0\\.\\d+ \\(constant guess 0\\.\\d+\\), accuracy .*, auc .*flatter");
    assertThat(cli.ok("describe --model @m.json").out()).contains("held out     logloss");
    assertThat(Shell.read(folder.resolve("r.html")))
        .contains(
            "held-out auc",
            "Held-out curve: logloss",
            "each scored by a fit that did not see it",
            "Permutation importance",
            "Partial dependence",
            "By threshold")
        .doesNotContain("NaN");
  }

  @Test
  void theReportNamesASplitOfMissingValuesAsSuch() {
    Cli cli = new Cli(folder);
    cli.write("t.csv", "a,y\n" + ",1\n2,5\n3,5\n".repeat(10));
    cli.train("--data @t.csv --label y --num-round 1 --report @r.html");
    assertThat(Shell.read(folder.resolve("r.html"))).contains("a is missing");
  }

  /**
   * With labels of pure noise, a model is right more often than not only on rows that it has seen.
   */
  @Test
  void theReportsCurvesAreOfRowsThatTheirModelDidNotSee() {
    Cli cli = new Cli(folder);
    SplittableRandom random = new SplittableRandom(1);
    cli.write(
        "t.csv",
        "a,b,day,y\n"
            + Stream.generate(
                    () ->
                        random.nextDouble()
                            + ","
                            + random.nextDouble()
                            + ",2020-0"
                            + random.nextInt(1, 10)
                            + "-11,"
                            + random.nextInt(2)
                            + "\n")
                .limit(2000)
                .collect(Collectors.joining()));
    cli.train(
        "--data @t.csv --label y --effort quick --derive calendar --max-depth 30 --min-child-samples 1 --report @r.html");
    assertThat(cli.metric("error", "--data @t.csv")).isLessThan(0.3);
    String row =
        Shell.read(folder.resolve("r.html"))
            .replaceFirst("(?s).*?<tr><td>0\\.5</td>(.*?)</tr>.*", "$1");
    assertThat(Double.parseDouble(row.replaceFirst(".*<td>([\\d.]+)%</td>$", "$1")))
        .isBetween(44.0, 56.0);
  }

  @Test
  void cvPrintsMeansAndSpreadsAndTheSameOnSpark() {
    Cli cli = new Cli(folder);
    String cv = "cv --num-round 3 --max-depth 2 --folds 3" + CHURN;
    assertThat(cli.ok(cv).out()).containsPattern("auc +0\\.\\d+ +0\\.\\d+");
    for (String folds : List.of("", " --by-group region", " --by-time customer")) {
      String json = cli.ok(cv + folds + " --json").out();
      assertThat(json).contains("\"mean\":{\"logloss\":", "\"spread\":{", "\"folds\":[{\"rows\":");
      assertThat(
              cli.ok(
                      cv
                          + folds
                          + " --json --master local[2] --execution distributed --partitions 3")
                  .out())
          .isEqualTo(json);
    }
    assertThat(cli.run(cv + " --by-group region --by-time months").err())
        .contains("exclude each other");
  }

  @Test
  void trainHoldsRowsOutByAColumnOnThreadsAsOnSpark() {
    Cli cli = new Cli(folder);
    String fit =
        "--data "
            + Shell.ROOT
            + "/examples/churn.csv --label churned --effort quick --ignore customer --report @r.html ";
    Map.of(
            "--fold-column region",
            "whole values of 'region'",
            "--time-column customer",
            "the latest by 'customer'")
        .forEach(
            (folds, by) -> {
              String model = cli.train(fit + folds);
              assertThat(model)
                  .contains(by)
                  .doesNotContain("{\"name\":\"" + folds.split(" ", -1)[1]);
              assertThat(
                      cli.train(
                              fit
                                  + folds
                                  + " --master local[2] --execution distributed --partitions 3")
                          .equals(model))
                  .isTrue();
            });
  }

  /** Its search runs on the executors, and its features are learnt on the driver. */
  @Test
  void aTableLargerThanTheSampleGivesOneModelOnThreadsAndOnSpark() {
    Cli cli = new Cli(folder);
    cli.write(
        "large.csv",
        Flats.rows(55_000, 1).stream()
            .map(
                row ->
                    Stream.concat(row.values().stream().limit(6), Stream.of(row.label()))
                        .map(value -> Objects.toString(value, ""))
                        .collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining("", "rooms,people,street,floor,noise,x,y\n", "")));
    String fit =
        "--data @large.csv --label y --effort quick --derive arithmetic,linear --max-depth 1 --gamma 100";
    assertThat(
            cli.train(fit + " --master local[2] --execution distributed --partitions 2")
                .equals(cli.train(fit)))
        .isTrue();
  }

  @Test
  void cvGoesByAColumnThatIsNoFeatureHoweverItIsLeftOut() {
    Cli cli = new Cli(folder);
    cli.write(
        "t.csv",
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    i
                        + ","
                        + i * 7 % 11
                        + ","
                        + i * 5 % 13
                        + ","
                        + i / 10
                        + ","
                        + i * 7 % 11 * (i * 5 % 13) / 30
                        + "\n")
            .collect(Collectors.joining("", "t,a,b,q,y\n", "")));
    String cv = "cv --data @t.csv --num-round 3 --folds 2 --json --monotone-constraints 1,0 ";
    Shell.Result ignored = cli.ok(cv + "--by-time t --label y --ignore t,q");
    assertThat(ignored.err()).contains("2 number features ('a', 'b')").doesNotContain("'t'");
    assertThat(cli.ok(cv + "--by-time t --formula y~a+b").out()).isEqualTo(ignored.out());
    assertThat(cli.ok(cv + "--by-time t --formula y~.-t-q").out()).isEqualTo(ignored.out());
    cli.write(
        "t.svm",
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    i * 7 % 11 * (i * 5 % 13) / 30
                        + " 0:"
                        + i
                        + " 1:"
                        + i * 7 % 11
                        + " 2:"
                        + i * 5 % 13
                        + "\n")
            .collect(Collectors.joining()));
    assertThat(cli.ok(cv.replace("t.csv", "t.svm") + "--by-time f0 --ignore f0").out())
        .isEqualTo(ignored.out());
    String crossed = "cv --data @t.csv --num-round 3 --folds 2 --json --by-time t --formula y~a:b";
    assertThat(cli.ok(crossed).out()).containsPattern("\"mean\":\\{\"rmse\":0\\.[0-4]");
    assertThat(cli.ok(cv + "--label y --ignore t --group q --by-group q").out())
        .contains("\"rows\":300", "ndcg");
  }

  @Test
  void derivedFeaturesAreAdvisedByFlagAndScoredFromRawColumns() {
    Cli cli = new Cli(folder);
    cli.write(
        "t.csv",
        "sent,body,y\n"
            + Reviews.rows(600, 1).stream()
                .filter(row -> !row.values().contains(null))
                .map(
                    row ->
                        Instant.ofEpochSecond(((Double) row.values().get(0)).longValue())
                            + ",\""
                            + row.values().get(1)
                            + "\","
                            + row.label()
                            + "\n")
                .collect(Collectors.joining()));
    String fit = "--data @t.csv --label y --num-round 5";
    assertThat(cli.ok("train --model @m.json " + fit).err())
        .contains("--derive calendar adds", "--derive words adds");
    String model = cli.train(fit + " --derive all --report @r.html");
    assertThat(
            cli.train(
                fit + " --derive all --master local[2] --execution distributed --partitions 3"))
        .isEqualTo(model);
    Shell.Result scored = cli.ok("predict --model @m.json --data @t.csv --contributions");
    assertThat(scored.out()).startsWith("prediction,contribution_sent,contribution_body,bias");
    assertThat(scored.err()).doesNotContain("categor");
    assertThat(cli.ok("describe --model @m.json").out()).contains("hour(sent)");
  }

  @Test
  void evaluateFindsTheUpperBoundsThatTrainingHad() {
    Cli cli = new Cli(folder);
    cli.write(
        "t.csv",
        "x,from,to\n"
            + IntStream.range(0, 200)
                .mapToObj(
                    i ->
                        i % 10
                            + ","
                            + (i % 10 + i % 3)
                            + ","
                            + (i % 4 == 0 ? "" : i % 10 + i % 3 + 1 + i % 2)
                            + "\n")
                .collect(Collectors.joining()));
    cli.train(
        "--data @t.csv --label from --upper-bound to --objective survival:aft --num-round 5 --report @r.html");
    Model model = Coppice.load(folder.resolve("m.json"));
    assertThat(model.schema().inputNames()).containsExactly("x");
    assertThat(cli.metric("aft-nloglik", "--data @t.csv"))
        .isEqualTo(model.summary().history().get(4).training().get("aft-nloglik"));
  }
}
