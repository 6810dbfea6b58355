package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** model_per on a stage. The engine's GroupFitsTest has its rules. */
class GroupStagesTest {
  private static SparkSession spark;
  private static Dataset<Row> frame;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
    frame =
        Frames.of(spark, 2000, "reg:squarederror", 1)
            .withColumn("store", functions.expr("concat('s', id % 3)"));
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static CoppiceRegressor stage() {
    return new CoppiceRegressor().setNumRound(3).setMaxDepth(3);
  }

  @Test
  void aRowScoresAsByAFitOfItsGroupAloneAfterSavingToo(@TempDir Path folder) throws IOException {
    Dataset<Row> own = frame.where("store = 's1'");
    for (CoppiceRegressor stage : List.of(stage(), stage().setFeaturesCols(Frames.RAW))) {
      double[] alone = Frames.numbers(stage.fit(own).transform(own), "prediction");
      CoppiceRegressionModel model = stage.setModelPer("store").fit(frame);
      assertThat(model.coppiceModel().groups()).containsExactly("s0", "s1", "s2");
      model.write().overwrite().save(folder + "/model");
      Dataset<Row> scored = CoppiceRegressionModel.load(folder + "/model").transform(frame);
      assertThat(Frames.numbers(scored.where("store = 's1'"), "prediction")).isEqualTo(alone);
    }
  }

  @Test
  void aNewGroupGetsTheModelOfAllRowsAndPartitionsChangeNothing() {
    CoppiceRegressor stage = stage().setFeaturesCols(new String[] {"x", "price", "store"});
    Dataset<Row> fresh = frame.withColumn("store", functions.lit("new"));
    double[] whole = Frames.numbers(stage.fit(frame).transform(fresh), "prediction");
    CoppiceRegressionModel model = stage.setModelPer("store").fit(frame);
    assertThat(Frames.numbers(model.transform(fresh), "prediction")).isEqualTo(whole);
    assertThat(stage.setExecution("distributed").fit(frame.repartition(5)).coppiceModel())
        .isEqualTo(model.coppiceModel());
  }
}
