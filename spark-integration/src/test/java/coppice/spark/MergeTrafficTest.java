package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.model.Model;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each way of merging sends, and how often. The model must always be that of threads. */
class MergeTrafficTest {
  private static final int WIDTH = 24;
  private static final List<Integer> ROWS = IntStream.range(0, 30_000).boxed().toList();
  private static final Header HEADER =
      new Header(IntStream.range(0, WIDTH).mapToObj(f -> Column.number("f" + f)).toList(), "y");

  private final Synthetic.Notes notes = new Synthetic.Notes();
  private SparkSession spark;

  @AfterEach
  void stop() {
    Sparks.awaitNoLeftovers(spark);
    spark.stop();
  }

  private static void write(int index, Row row) {
    SplittableRandom random = new SplittableRandom(index);
    double[] x = random.doubles(WIDTH, -1, 1).toArray();
    row.addAll(x).label(x[0] + x[1] + x[2] + x[3] + random.nextGaussian() > 0 ? 1 : 0);
  }

  /** The stages of the rounds after the first. */
  private List<StageInfo> stages(String settings, String execution) {
    try (Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      Model model =
          CoppiceSpark.train(
              Sparks.context(spark).parallelize(ROWS, 2),
              HEADER,
              MergeTrafficTest::write,
              options(settings + " execution=distributed " + execution).withListener(notes));
      Table table = Table.of(HEADER, List.of(RowSource.of(ROWS, MergeTrafficTest::write)));
      assertThat(file(model)).isEqualTo(file(Coppice.train(table, options(settings))));
      return stages.all().stream()
          .filter(stage -> stage.name().matches("Coppice round (?!1:).*"))
          .toList();
    }
  }

  private double bytes(String settings, String execution) {
    return stages("num_round=2 max_depth=4 eta=0.1 " + settings, execution).stream()
        .map(StageInfo::taskMetrics)
        .mapToDouble(own -> (double) (own.resultSize() + own.shuffleWriteMetrics().bytesWritten()))
        .sum();
  }

  @Test
  void bytesFollowTheDrawnFeaturesAndTheBuiltNodesButNotTheShards() {
    spark = Sparks.start("local[1]", "");
    double direct = bytes("", "merge=direct partitions=1");
    assertThat(direct).isGreaterThan(8 * WIDTH * 256 * 5);
    assertThat(bytes("", "merge=direct partitions=16") / direct).isBetween(0.9, 1.1);
    assertThat(bytes("colsample_bytree=0.5", "merge=direct") / direct).isBetween(0.45, 0.6);
    // Without subtraction there would be 15 histograms for 8.
    assertThat(bytes("", "merge=slice partitions=16") / direct).isBetween(0.9, 1.35);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sample_rows=3000", "subsample=0.1 grow_policy=lossguide max_leaves=40"})
  void aSampledTreeIsOneJob(String sampling) {
    spark = Sparks.start("local[2]", "");
    assertThat(stages("num_round=20 max_depth=7 " + sampling, "partitions=3"))
        .hasSizeBetween(20, 24);
    assertThat(notes.lines).anyMatch(line -> line.endsWith("the driver, which grows the trees"));
  }

  @Test
  void aSampleOverTheDriversLimitGivesWayToHistograms() {
    spark = Sparks.start("local[2]", "spark.driver.maxResultSize=600k");
    assertThat(stages("num_round=2 max_depth=2 max_bin=16 sample_rows=20000", "merge=sample"))
        .map(StageInfo::name)
        .contains("Coppice round 2: histograms")
        .doesNotContain("Coppice round 2: sample");
    assertThat(notes.lines).anyMatch(line -> line.contains("not fit spark.driver.maxResultSize"));
  }

  @Test
  void largeMetricsComeInAJobOfTheirOwn() {
    spark = Sparks.start("local[2]", "spark.driver.maxResultSize=8m");
    assertThat(stages("num_round=2 max_depth=2 sample_rows=3000 eval_metric=auc", "merge=sample"))
        .map(StageInfo::name)
        .contains("Coppice round 2: gradients", "Coppice round 2: sample")
        .doesNotContain("Coppice round 2: histograms");
  }

  @Test
  void kryoTakesASampleLargerThanItsBuffer() {
    spark =
        Sparks.start(
            "local[2]",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer spark.kryo.registrationRequired=true spark.kryoserializer.buffer.max=1m");
    assertThat(stages("num_round=2 max_depth=2 subsample=0.999", "merge=sample partitions=1"))
        .map(StageInfo::name)
        .contains("Coppice round 2: sample");
  }
}
