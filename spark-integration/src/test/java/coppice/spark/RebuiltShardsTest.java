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
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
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
          Sparks.dropShard(spark, 0);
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
}
