package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Model;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings of Spark's that operators impose on every job. */
class StrictSettingsTest {
  private static final List<Sample> ROWS = Synthetic.rows(3000, "binary:logistic", 1);
  private static final String SETTINGS =
      "num_round=2 max_depth=3 train_test_ratio=0.8 subsample=0.9";
  private static final String STRICT_KRYO =
      "spark.serializer=org.apache.spark.serializer.KryoSerializer spark.kryo.registrationRequired=true";

  private SparkSession spark;

  @AfterEach
  void stop() {
    spark.stop();
  }

  /** The rows themselves never pass through Spark's serialiser. */
  private Model train(String settings, Synthetic.Notes notes) {
    return CoppiceSpark.train(
        Sparks.context(spark)
            .parallelize(List.of(0, 1, 2), 3)
            .flatMap(part -> ROWS.subList(1000 * part, 1000 * (part + 1)).iterator()),
        Synthetic.HEADER,
        Sample::write,
        options(SETTINGS + " " + settings).withListener(notes));
  }

  /** With no storage memory, every block goes through the serialiser to disk. */
  @ParameterizedTest
  @ValueSource(strings = {"spark.memory.fraction=0.00001", "spark.coppice.privateApi=false"})
  void kryoNeedsNoClassRegistered(String more) {
    spark = Sparks.start("local[2]", STRICT_KRYO + " " + more);
    Synthetic.Notes notes = new Synthetic.Notes();
    for (String way :
        List.of("execution=single", "merge=direct", "merge=tree", "merge=slice", "merge=sample")) {
      assertThat(file(train("execution=distributed partitions=7 " + way, notes)))
          .as(way)
          .isEqualTo(Sparks.expected(ROWS, SETTINGS));
    }
    assertThat(notes.lines.stream().anyMatch(line -> line.contains("public API")))
        .isEqualTo(more.contains("privateApi"));
    Sparks.awaitNoLeftovers(spark);
  }

  @Test
  void stagesFitScoreAndEvaluateUnderStrictKryo() {
    spark = Sparks.start("local[2]", STRICT_KRYO);
    Dataset<?> frame =
        spark
            .range(400)
            .selectExpr(
                "id % 7 as a",
                "double(id) as b",
                "string(date'2024-01-01' + int(id)) as day",
                "double(id % 7 > 3) as label");
    CoppiceClassificationModel trees =
        new CoppiceClassifier().setFeaturesCols(new String[] {"a", "b"}).setNumRound(5).fit(frame);
    CoppiceLogitModel logit =
        new CoppiceLogit().setFeaturesCols(new String[] {"a", "b"}).fit(frame);
    assertThat(trees.transform(frame).where("prediction = label").count()).isEqualTo(400);
    assertThat(logit.transform(frame).where("prediction = label").count()).isEqualTo(400);
    ColumnRoles roles = ColumnRoles.ofLabel("label");
    Model model = CoppiceSpark.train(frame, roles, options("num_round=5"));
    assertThat(CoppiceSpark.evaluate(model, frame, roles, Map.of("eval_metric", "auc")).metrics())
        .containsEntry("auc", 1.0);
  }

  @Test
  void aNegativeLimitOnResultsIsNone() {
    spark = Sparks.start("local[2]", "spark.driver.maxResultSize=-1");
    assertThat(file(train("execution=distributed", new Synthetic.Notes())))
        .isEqualTo(Sparks.expected(ROWS, SETTINGS));
  }

  @Test
  void theDefaultParallelismIsNotTakenForTheCores() {
    spark = Sparks.start("local[2]", "spark.default.parallelism=256");
    Synthetic.Notes notes = new Synthetic.Notes();
    try (Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      train("execution=distributed", notes);
      assertThat(stages.all()).noneMatch(stage -> stage.name().contains("splits"));
    }
    assertThat(notes.lines).anyMatch(line -> line.contains("distributed, in 2 partitions"));
  }
}
