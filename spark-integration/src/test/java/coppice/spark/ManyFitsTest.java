package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.model.Model;
import coppice.spark.rdd.ScalaBridge;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Searches give the models of separate fits, in fewer jobs. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ManyFitsTest {
  private static SparkSession spark;
  private static Dataset<Row> frame;

  private final CoppiceClassifier stage =
      new CoppiceClassifier().setNumRound(3).setExecution("distributed").setPartitions(2);

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
    frame = Frames.of(spark, 2000, "binary:logistic", 1);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private ParamMap[] grid() {
    return IntStream.range(0, 6)
        .mapToObj(
            k ->
                ParamMap.empty()
                    .put(stage.getParam("maxDepth"), 2 + k % 3)
                    .put(stage.getParam("lambda"), 1.0 + k))
        .toArray(ParamMap[]::new);
  }

  private static List<String> stagesOf(Runnable work) {
    AtomicReference<List<String>> names = new AtomicReference<>(List.of());
    try (Sparks.Stages unused = new Sparks.Stages(spark, names::set)) {
      work.run();
      Sparks.drain(spark);
    }
    return names.get();
  }

  private static long count(List<String> names, String word) {
    return names.stream().filter(name -> name.matches(".*\\b" + word + "\\b.*")).count();
  }

  @Test
  void aListOfSettingsSharesItsBinsAndJobs() {
    ParamMap[] grid = grid();
    List<Model> together = new ArrayList<>();
    List<String> shared =
        stagesOf(
            () ->
                ScalaBridge.toJava(stage.fit(frame, ScalaBridge.list(List.of(grid))).iterator())
                    .forEachRemaining(own -> together.add(own.coppiceModel())));
    Sparks.awaitNoLeftovers(spark);
    List<String> alone = stagesOf(() -> stage.setMaxDepth(4).fit(frame));
    assertThat(count(shared, "bin")).isEqualTo(count(alone, "bin")).isPositive();
    assertThat(count(shared, "round")).isLessThanOrEqualTo(count(alone, "round") + 2);
    for (int k = 0; k < grid.length; k++) {
      assertThat(together.get(k))
          .isEqualTo(stage.setMaxDepth(2 + k % 3).setLambda(1.0 + k).fit(frame).coppiceModel());
    }
  }

  @Test
  void otherColumnsAreNotTakenForTheSameRows() {
    Dataset<Row> weighted = frame.withColumn("heavy", functions.expr("1 + 9 * label"));
    List<ParamMap> maps =
        Stream.of("weight", "heavy")
            .map(name -> ParamMap.empty().put(stage.getParam("weightCol"), name))
            .toList();
    Model second = stage.fit(weighted, ScalaBridge.list(maps)).apply(1).coppiceModel();
    assertThat(second).isEqualTo(stage.setWeightCol("heavy").fit(weighted).coppiceModel());
  }

  @Test
  void eachSettingRunsWhereItAsksTo() {
    List<ParamMap> maps =
        Stream.of("single", "distributed")
            .map(name -> ParamMap.empty().put(stage.getParam("execution"), name))
            .toList();
    assertThat(count(stagesOf(() -> stage.fit(frame, ScalaBridge.list(maps))), "round"))
        .isPositive();
  }

  @Test
  void aCancelEndsAllTheFitsOnTheDriverToo() {
    RoundListener cancelling = Sparks.after(2, () -> spark.sparkContext().cancelAllJobs());
    stage.setExecution("single").setNumRound(1_000_000).setListener(cancelling);
    assertThatThrownBy(() -> stage.fit(frame, ScalaBridge.list(List.of(grid()))))
        .hasMessageContaining("cancelled");
  }

  /** Last, since the broadcasts of its transforms stay until a garbage collection finds them. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aValidatorBinsEachFoldOnceEvenInAPipeline() {
    long ofOne = count(stagesOf(() -> stage.fit(frame)), "bin");
    Pipeline pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  new SQLTransformer().setStatement("select * from __THIS__ where id > 3"), stage
                });
    CrossValidator validator =
        new CrossValidator()
            .setEstimator(pipeline)
            .setEstimatorParamMaps(grid())
            .setEvaluator(new BinaryClassificationEvaluator())
            .setNumFolds(2);
    assertThat(
            count(
                stagesOf(
                    () -> assertThat(validator.fit(frame).avgMetrics()).doesNotHaveDuplicates()),
                "bin"))
        .isEqualTo(3 * ofOne);
    Sparks.await(
        () ->
            Sparks.context(spark).getPersistentRDDs().values().stream()
                .noneMatch(rdd -> String.valueOf(rdd.name()).startsWith("Coppice")));
  }
}
