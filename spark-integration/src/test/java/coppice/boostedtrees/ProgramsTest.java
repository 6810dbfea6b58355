package coppice.boostedtrees;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.Coppice;
import coppice.read.value.Numbers;
import coppice.spark.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgramsTest {
  private static final Path AUTO_MPG =
      Shell.ROOT.resolveSibling("shared/data/boosted_trees_auto_mpg");

  @TempDir Path folder;

  /** "@" stands for the folder and "~" for the package's own example. */
  private Shell.Result run(Program program, String flags) {
    assumeTrue(
        !flags.contains("~") || Files.isDirectory(AUTO_MPG),
        "needs the public data sets in ../shared/data");
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        program.run(
            Pattern.compile(" ")
                .splitAsStream(flags)
                .map(word -> word.replace("@", folder + "/").replace("~", AUTO_MPG + "/"))
                .toArray(String[]::new),
            OutputStream.nullOutputStream(),
            new PrintStream(err, true, UTF_8));
    return new Shell.Result(status, "", err.toString(UTF_8));
  }

  private String ok(Program program, String flags) {
    Shell.Result result = run(program, flags);
    assertThat(result.status()).as(result.err()).isZero();
    return result.err();
  }

  private List<String> lines(String name) {
    return Shell.lines(folder.resolve(name));
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text.replace(' ', '\t').replace('/', '\n') + "\n");
  }

  private double rmse(Program analyzer, String model) {
    ok(
        analyzer,
        "--header-file ~header.txt --data-file ~split/test_data.txt --model-dir "
            + model
            + " --error-dir @error");
    return Double.parseDouble(lines("error/error.txt").get(0).replace("RMSE = ", ""));
  }

  @Test
  void thePackagesOwnForestHasItsPublishedErrors() throws IOException {
    assertThat(rmse(Program.FOREST_ANALYZER, "~forest")).isEqualTo(7.11018);
    assertThat(lines("error/error.txt"))
        .isEqualTo(Files.readAllLines(AUTO_MPG.resolve("forest/error/error.txt")));
    assertThat(Coppice.load(AUTO_MPG.resolve("forest/forest.json")).trees()).hasSize(5);
  }

  @Test
  void theManualsTrainersComeWithinTwoPercentOfThePublishedErrors() {
    String data = "--header-file ~header.txt --data-file ~split/train_data.txt --model-dir @model";
    ok(Program.FOREST_TRAINER, data + " --num-trees 5 --shrinkage 0.8 --max-depth 4");
    assertThat(rmse(Program.FOREST_ANALYZER, "@model")).isCloseTo(7.11018, withinPercentage(2));
    ok(Program.TREE_TRAINER, data + " --max-depth 5");
    assertThat(rmse(Program.TREE_ANALYZER, "@model")).isCloseTo(8.016, withinPercentage(2));
  }

  /** Colour explains 200 of the error of 208, and x the other 8. */
  private String smallTable() throws IOException {
    write("header", "y/x/note#/colour$");
    write(
        "data",
        "0 1 a red/2 2 b red/0 1 c red/2 2 d red/10 1 e blue/12 2 f blue/10 1 g blue/12 2 h blue");
    return "--header-file @header --data-file @data --model-dir @model";
  }

  private List<String> scores(Program scorer) {
    ok(scorer, "--header-file @header --data-file @data --model-dir @model --output-file @scored");
    return lines("scored").stream()
        .map(line -> line.replaceFirst(".*\t", ""))
        .map(Double::parseDouble)
        .map(Numbers::text)
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
  --max-depth 5 | 0 2 10 12
  --max-depth 1 | 1 11
  --max-depth 0 | 6
  --min-gain-fraction 0.05 | 1 11
  --min-gain-fraction 0.05 --min-local-gain-fraction 0.9 | 0 2 10 12
  --min-count 5 | 1 11
  --min-weight 4.5 | 1 11
  --feature-weights-file @weights | 5 7
  --use-global-quantiles 0 --fast-tree 0 --histograms-method map-reduce | 0 2 10 12
  """)
  void aTreeFollowsItsStoppingRules(String flags, String expected) throws IOException {
    write("weights", "1/1/1/0");
    ok(Program.TREE_TRAINER, smallTable() + " " + flags);
    assertThat(String.join(" ", scores(Program.TREE_SCORER))).isEqualTo(expected);
  }

  @Test
  void aForestShrinksEveryTreeAndLoadsAnywhere() throws IOException {
    ok(Program.FOREST_TRAINER, smallTable() + " --num-trees 2 --shrinkage 0.5");
    assertThat(scores(Program.FOREST_SCORER)).containsExactly("0", "1.5", "7.5", "9");
    assertThat(lines("model/feature_importances.txt"))
        .containsExactly("colour$\t100.00", "x\t4.00", "note#\t0.00");
    assertThat(lines("model/forest.txt"))
        .startsWith("m = 0", "  i = 1, y = 3.0000, n = 8, x = colour$, t = {red} : {blue}");
    assertThat(
            Coppice.scorer(Coppice.load(folder.resolve("model/forest.json")))
                .score(Map.of("x", 2, "colour$", "blue")))
        .isEqualTo(9);
  }

  @Test
  void encodedDataGivesTheSameTree() throws IOException {
    String places = " --dicts-dir @dicts --encoded-data-file @encoded";
    ok(Program.TREE_TRAINER, smallTable() + places + " --save-encoded-data 1");
    List<String> tree = lines("model/tree_ext.json");
    List<String> encoded = lines("encoded");
    assertThat(encoded.get(0)).matches("0\\.0\t1\\.0\t-1\t[01]");
    ok(Program.ENCODER, "--header-file @header --data-file @data --generate-dicts 0" + places);
    assertThat(lines("encoded")).isEqualTo(encoded);
    ok(
        Program.TREE_TRAINER,
        "--header-file @header --model-dir @model --use-encoded-data 1" + places);
    assertThat(lines("model/tree_ext.json")).isEqualTo(tree);
  }

  @Test
  void sampleWeightsFromTheGeneratorMoveTheMean() throws IOException {
    smallTable();
    write("steps", "1/5/3");
    ok(
        Program.WEIGHTER,
        "--header-file @header --data-file @data --weight-steps-file @steps --weighted-data-header-file @header2 --weighted-data-file @data2");
    assertThat(lines("header2")).endsWith("colour$", "sample_weight");
    ok(
        Program.TREE_TRAINER,
        "--header-file @header2 --data-file @data2 --model-dir @model --use-sample-weights 1 --max-depth 0");
    assertThat(scores(Program.TREE_SCORER)).containsExactly("8.5");
  }

  @Test
  void entropyTrainsOnBinaryDataAndTheAnalyzerCountsItsErrors() throws IOException {
    smallTable();
    ok(Program.BINARIZER, "--data-file @data --binary-data-file @binary --threshold 2");
    String data = "--header-file @header --data-file @binary --model-dir @model";
    ok(Program.TREE_TRAINER, data + " --loss-function entropy --max-depth 1");
    ok(
        Program.TREE_ANALYZER,
        data + " --error-dir @error --binary-mode 1 --full-auc 1 --threshold 0.6");
    assertThat(lines("error/error.txt"))
        .contains(
            "TPR = Recall = 4/6 = 0.66667",
            "FPR = 0/2 = 0.00000",
            "AUC = 0.83333",
            "NLL = 0.50000");
  }

  @Test
  void theClassificationAnalyzerMeasuresScores() throws IOException {
    write("scores", "0.9 1/0.6 0/0.4 1/0.1 0");
    ok(Program.CLASSIFICATION_ANALYZER, "--data-file @scores --output-dir @error");
    assertThat(lines("error/error.txt"))
        .contains(
            "Precision = 1/2 = 0.50000",
            "A = 2/4 = 0.50000",
            "AUC = 0.75000",
            "NLL = 0.73697",
            "RIG = 0.26303");
    assertThat(lines("error/roc.txt")).hasSize(4).startsWith("0.00000\t0.50000\t0.90000");
  }

  @Test
  void rowsThatDoNotFitAreCountedAndMistakesAreRefused() throws IOException {
    String flags = smallTable();
    write("data", "0 1 a red/2 2/10 1 e blue/12 2 f blue extra");
    assertThat(ok(Program.TREE_TRAINER, flags + " --wait-time-ms 5"))
        .contains("2 rows", "line 2", "without effect: --wait-time-ms");
    Map.of(
            " --max-dept 3",
            "--max-depth",
            " --loss-function huber",
            "entropy",
            " --max-depth",
            "has no value")
        .forEach(
            (more, cause) -> {
              Shell.Result result = run(Program.TREE_TRAINER, flags + more);
              assertThat(result.status()).isEqualTo(2);
              assertThat(result.err()).hasLineCount(1).contains(cause);
            });
  }
}
