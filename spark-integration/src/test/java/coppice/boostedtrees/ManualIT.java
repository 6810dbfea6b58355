package coppice.boostedtrees;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.spark.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every command of the package's manual, with all its flags, under Spark's own spark-submit class.
 */
@Tag("slow")
@Tag("long")
class ManualIT {
  private static final String TRAINER =
      " --header-file @header.txt --data-file @split/train_data.txt --loss-function square --min-gain-fraction 0.01 --min-local-gain-fraction 1 --min-count 2 --min-weight 2.0"
          + " --feature-weights-file  --use-sample-weights 0 --use-cache 1 --use-global-quantiles 1 --fast-tree 1 --batch-size 16 --num-reducers-per-node 0 --max-num-reducers 0 --wait-time-ms 1"
          + " --use-encoded-data 0 --encoded-data-file @encoding/encoded_train_data.txt --dicts-dir @encoding/dicts --save-encoded-data 0 --max-num-quantiles 1000 --max-num-quantile-samples 100000 --rng-seed 42";
  private static final String TEST =
      " --header-file @header.txt --data-file @split/test_data.txt --binary-mode 0 --threshold 0.5";
  private static final String ANALYZER =
      TEST
          + " --full-auc 0 --max-num-summary-samples 100000 --use-cache 0 --rng-seed 42 --wait-time-ms 1";
  private static final String SCORER =
      TEST + " --output-file @test_data_with_scores.txt --num-reducers 10";

  @TempDir Path folder;

  /** Runs a program, and returns the lines of one of its outputs. */
  private List<String> submit(String master, String command, String output) {
    List<String> words =
        Pattern.compile(" ")
            .splitAsStream(command)
            .map(word -> word.replace("@", "file://" + folder + "/"))
            .toList();
    Shell.Result result =
        Shell.run(
            folder,
            Stream.concat(
                    Shell.submit(
                        master,
                        "--class",
                        "boosted_trees.spark.Spark" + words.get(0),
                        Shell.BUNDLE),
                    words.stream().skip(1))
                .toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isZero();
    return Shell.lines(folder.resolve(output));
  }

  private List<String> submit(String command, String output) {
    return submit("local[2]", command, output);
  }

  @Test
  void allTwelveProgramsRun() throws IOException {
    Files.write(folder.resolve("header.txt"), List.of("y", "x", "colour$"));
    Files.write(
        folder.resolve("data.txt"),
        IntStream.range(0, 2000)
            .mapToObj(i -> (i % 2 + 10 * (i % 3 / 2)) + "\t" + i % 2 + "\tc" + i % 3)
            .toList());
    Files.write(folder.resolve("weight_steps.txt"), List.of("0.5", "5", "1"));
    Files.write(folder.resolve("header-scores.txt"), List.of("score", "label"));
    Files.write(
        folder.resolve("scores_labels.txt"), List.of("0.9\t1", "0.6\t0", "0.4\t1", "0.1\t0"));

    assertThat(
            submit(
                "DataSampler --data-file @data.txt --sample-data-file @sample_data.txt --sample-fraction 0.01 --rng-seed 42",
                "sample_data.txt"))
        .hasSizeBetween(8, 35);
    assertThat(
            submit(
                "BinaryDataGenerator --data-file @data.txt --binary-data-file @binary_data.txt --threshold 0.5",
                "binary_data.txt"))
        .startsWith("0\t0\tc0", "1\t1\tc1", "1\t0\tc2");
    int rows =
        submit(
                "TrainTestSplitter --data-file @data.txt --train-data-file @split/train_data.txt --test-data-file @split/test_data.txt --train-fraction 0.8 --rng-seed 42",
                "split/train_data.txt")
            .size();
    assertThat(rows).isBetween(1530, 1670);
    String training = " --header-file @header.txt --data-file @split/train_data.txt";
    assertThat(
            submit(
                "DataEncoder"
                    + training
                    + " --dicts-dir @encoding/dicts --encoded-data-file @encoding/encoded_train_data.txt --generate-dicts 1 --encode-data 1 --max-num-quantiles 1000 --max-num-quantile-samples 100000 --rng-seed 42 --wait-time-ms 1",
                "encoding/dicts/colour_index.txt"))
        .hasSize(3);
    assertThat(
            submit(
                "WeightedDataGenerator"
                    + training
                    + " --weight-steps-file @weight_steps.txt --weighted-data-header-file @weighted_data_header.txt --weighted-data-file @weighted_train_data.txt",
                "weighted_train_data.txt"))
        .hasSize(rows)
        .allMatch(line -> line.endsWith(line.indexOf('\t') == 1 ? "\t0.5" : "\t1.0"));

    assertThat(
            submit(
                    "DecisionTreeModelTrainer --model-dir @tree --max-depth 5 --histograms-method array-aggregate"
                        + TRAINER,
                    "tree/tree.txt")
                .get(0))
        .contains("n = " + rows, "x = colour$");
    assertThat(
            submit(
                    "DecisionTreeErrorAnalyzer --model-dir @tree --error-dir @tree/error"
                        + ANALYZER,
                    "tree/error/error.txt")
                .get(0))
        .matches("RMSE = 0\\.[0-5]\\d+");
    assertThat(submit("DecisionTreeScorer --model-dir @tree" + SCORER, "test_data_with_scores.txt"))
        .hasSize(2000 - rows);
    assertThat(
            submit(
                "local-cluster[2,1,1024]",
                "GBDTModelTrainer --model-dir @forest --num-trees 5 --shrinkage 0.8 --max-depth 4 --histograms-method mapreduce --persist-interval 1"
                    + TRAINER,
                "forest/forest.txt"))
        .contains("m = 4");
    assertThat(
            submit(
                    "GBDTErrorAnalyzer --model-dir @forest --error-dir @forest/error" + ANALYZER,
                    "forest/error/error.txt")
                .get(0))
        .startsWith("RMSE = 0.0");
    assertThat(
            submit(
                "local-cluster[2,1,1024]",
                "GBDTScorer --model-dir @forest" + SCORER,
                "test_data_with_scores.txt"))
        .hasSize(2000 - rows)
        .allMatch(
            line ->
                Math.abs(
                        Double.parseDouble(line.replaceFirst("\t.*", ""))
                            - Double.parseDouble(line.replaceFirst(".*\t", "")))
                    < 0.1);
    assertThat(
            submit(
                "ClassificationErrorAnalyzer --header-file @header-scores.txt --data-file @scores_labels.txt --output-dir @error --score-field score --label-field label --threshold 0.5 --num-reducers 10 --wait-time-ms 1",
                "error/error.txt"))
        .contains("AUC = 0.75000");
  }
}
