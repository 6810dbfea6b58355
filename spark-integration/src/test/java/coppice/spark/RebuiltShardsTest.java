package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Model;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.RDDInfo;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A shard is lost, and the input that it is made from again is not in its old order. */
class RebuiltShardsTest {
  private static final List<Sample> ROWS = Synthetic.rows(3000, "binary:logistic", 1);
  private static SparkSession spark;

  /** Spark is local, so its tasks see this field. */
  private static volatile boolean lost;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @BeforeEach
  void nothingIsLostYet() {
    lost = false;
  }

  private static Model trainThroughALoss(JavaRDD<Sample> rows, String parameters) {
    Runnable lose =
        () -> {
          lost = true;
          Sparks.dropBlocks(spark, "Coppice", 0);
          Sparks.dropMapOutputs();
        };
    return CoppiceSpark.train(
        rows,
        Synthetic.HEADER,
        Sample::write,
        options(parameters + " execution=distributed partitions=2")
            .withListener(Sparks.after(2, lose)));
  }

  private static JavaRDD<Sample> reversedOnceLost() {
    return Sparks.context(spark)
        .parallelize(ROWS, 3)
        .mapPartitions(
            part -> {
              List<Sample> rows = new ArrayList<>();
              part.forEachRemaining(rows::add);
              if (lost) {
                Collections.reverse(rows);
              }
              return rows.iterator();
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"subsample=0.99", "booster=gblinear train_test_ratio=0.8"})
  void workingStateNeverMeetsRowsInAnotherOrder(String settings) {
    String parameters = settings + " num_round=5";
    assertThat(file(trainThroughALoss(reversedOnceLost(), parameters)))
        .isEqualTo(Sparks.expected(ROWS, parameters));
  }

  @Test
  void aPartThatComesBackInAnotherOrderFillsTheSameShards() {
    try (Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      assertThat(file(trainThroughALoss(reversedOnceLost(), "num_round=5")))
          .isEqualTo(Sparks.expected(ROWS, "num_round=5"));
      assertThat(
              stages.all().stream()
                  .flatMap(Sparks::rddsOf)
                  .filter(rdd -> rdd.name().contains("binned"))
                  .map(RDDInfo::id)
                  .distinct())
          .as("the shard that was not lost stays")
          .hasSize(1);
    }
  }

  @Test
  void partsThatComeBackWithEachOthersRowsAreAllBinnedAgain() {
    JavaRDD<Sample> dealt =
        Sparks.context(spark)
            .parallelize(List.of(0, 1, 2), 3)
            .flatMap(
                part ->
                    Synthetic.shuffled(ROWS, lost ? 1 : 2)
                        .subList(1000 * part, 1000 * (part + 1))
                        .iterator());
    String parameters = "num_round=5 subsample=0.8";
    Runnable loseOnePart =
        () -> {
          lost = true;
          Sparks.dropBlocks(spark, "Coppice", 0);
          Sparks.dropFirstMapOutput();
        };
    Model model =
        CoppiceSpark.train(
            dealt,
            Synthetic.HEADER,
            Sample::write,
            options(parameters + " execution=distributed partitions=2")
                .withListener(Sparks.after(2, loseOnePart)));
    assertThat(file(model)).isEqualTo(Sparks.expected(ROWS, parameters));
  }
}
