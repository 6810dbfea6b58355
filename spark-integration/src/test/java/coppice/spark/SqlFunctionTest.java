package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A registered stage gives the bits of its transform. */
class SqlFunctionTest {
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  /** A column of each type, with gaps, and with times from before the Gregorian calendar. */
  private Dataset<Row> everyType() {
    return spark
        .range(0, 400, 1, 2)
        .selectExpr(
            "if(id % 9 = 0, null, concat('c', id % 5)) as text",
            "if(id % 7 = 0, null, id % 3 = 0) as flag",
            "cast(id % 11 / 10 as float) as single",
            "cast(id % 13 / 7 as decimal(12, 6)) as amount",
            "date_add(date'1500-02-20', cast(id % 17 as int)) as day",
            "timestamp_micros(-15000000000000000 + id % 19 * 3600000001) as old",
            "to_timestamp_ntz(concat('2024-03-31 0', id % 6, ':30:00')) as clock",
            "array(cast(id % 4 as int), if(id % 8 = 0, null, 1)) as list",
            "id % 10 / 4 as offset",
            "double(hash(id) % 10 + id % 17 + id % 19) as label");
  }

  private static List<Object> column(Dataset<Row> scored, String name) {
    return scored.select(name).collectAsList().stream()
        .map(
            row ->
                row.get(0) instanceof Vector vector
                    ? Arrays.stream(vector.toArray()).boxed().toList()
                    : row.get(0) instanceof scala.collection.Seq ? row.getList(0) : row.get(0))
        .toList();
  }

  private <M extends Transformer & FittedStage> void assertSame(M model, Dataset<Row> frame) {
    model.register(spark, "score");
    Dataset<Row> inSql = frame.selectExpr("score(struct(*)) as s").select("s.*");
    Dataset<Row> transformed = model.transform(frame).drop(frame.columns());
    assertThat(inSql.columns()).isEqualTo(transformed.columns());
    for (String name : inSql.columns()) {
      assertThat(column(inSql, name)).isEqualTo(column(transformed, name));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyTypeMeansWhatItDoesInTransform(boolean javaTime) {
    spark.conf().set("spark.sql.datetime.java8API.enabled", javaTime);
    spark.conf().set("spark.sql.session.timeZone", "Europe/Berlin");
    Dataset<Row> frame = everyType();
    CoppiceRegressionModel model =
        new CoppiceRegressor()
            .setFormula("label ~ . - offset")
            .setBaseMarginCol("offset")
            .setNumRound(20)
            .fit(frame);
    assertThat(model.featureImportances().toArray()).doesNotContain(0);
    assertSame(model.setContribPredictionCol("why").setLeafPredictionCol("leaves"), frame);
  }

  @Test
  void aModelOfAnAssembledVectorTakesItsRawColumnsAndNoVector() {
    Dataset<Row> raw =
        everyType().na().drop().selectExpr("text as index", "single", "text < 'c2' as label");
    Dataset<Row> indexed =
        new StringIndexer()
            .setInputCol("text")
            .setOutputCol("index")
            .fit(raw.toDF("text", "single", "label"))
            .transform(raw.toDF("text", "single", "label"));
    Dataset<Row> vectors =
        new VectorAssembler()
            .setInputCols(new String[] {"index", "single"})
            .setOutputCol("features")
            .transform(indexed);
    CoppiceClassificationModel model =
        new CoppiceClassifier().setFeaturesCol("features").setNumRound(3).fit(vectors);
    model.register(spark, "score");
    assertThat(column(raw.selectExpr("score(struct(*)).probability as p"), "p"))
        .isEqualTo(column(model.transform(vectors), "probability"));
    for (Dataset<Row> frame : List.of(vectors, indexed)) {
      assertThatThrownBy(() -> frame.selectExpr("score(struct(*))").head())
          .hasStackTraceContaining("give the raw columns");
    }
  }

  @Test
  void aSkippedRowIsNullAndAnotherArgumentIsRefused() {
    new CoppiceRegressor()
        .setFormula("label ~ text")
        .setNumRound(1)
        .setHandleInvalid("skip")
        .fit(everyType())
        .register(spark, "score");
    Row scores =
        spark.sql("select score(struct('new' as text)), score(struct('c1' as TEXT))").head();
    assertThat(scores.isNullAt(0)).isTrue();
    assertThat(scores.getStruct(1).getDouble(0)).isPositive();
    assertThatThrownBy(() -> spark.sql("select score('c1')").head())
        .hasStackTraceContaining("takes one struct");
  }

  /** A listed class that cannot be made would break a Connect server for all stages. */
  @Test
  void theServiceFilesListStagesThatCanBeMade() {
    assertThat(ServiceLoader.load(Transformer.class))
        .hasSize(6)
        .allMatch(FittedStage.class::isInstance);
    assertThat(ServiceLoader.load(org.apache.spark.ml.Estimator.class)).hasSize(6);
  }
}
