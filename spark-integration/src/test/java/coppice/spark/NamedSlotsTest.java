package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.error.BadInputException;
import coppice.spark.mllib.GBTRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.feature.HashingTF;
import org.apache.spark.ml.feature.QuantileDiscretizer;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Slots, levels and columns are matched by their names. */
class NamedSlotsTest {
  private static SparkSession spark;
  private static Dataset<Row> raw;

  /** As in training, and with the indexer refitted and the slots in another order. */
  private static Dataset<Row> trained;

  private static Dataset<Row> other;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[1]", "");
    // Most of a, b and z are 0, so some vectors are sparse and some dense.
    raw =
        spark
            .range(0, 240, 1, 1)
            .selectExpr(
                "greatest(id % 7 - 3, 0) as a",
                "greatest(id % 5 - 2, 0) as b",
                "0 as z",
                "concat('p', id % 4) as plan",
                "greatest(id % 7 - 3, 0) - 2 * greatest(id % 5 - 2, 0) + 5 * (id % 4) as label");
    trained = assembled(indexed(raw, "alphabetAsc"), "a", "b", "z", "code");
    other = assembled(indexed(raw, "alphabetDesc"), "code", "z", "b", "a");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Dataset<Row> indexed(Dataset<Row> frame, String order) {
    return new StringIndexer()
        .setInputCol("plan")
        .setOutputCol("code")
        .setStringOrderType(order)
        .fit(frame)
        .transform(frame);
  }

  private static Dataset<Row> assembled(Dataset<Row> frame, String... columns) {
    return new VectorAssembler().setInputCols(columns).setOutputCol("features").transform(frame);
  }

  private static CoppiceRegressor regressor() {
    return new CoppiceRegressor().setNumRound(4);
  }

  private static List<Row> predictions(Transformer model, Dataset<Row> frame) {
    return model.transform(frame).select("prediction").collectAsList();
  }

  @Test
  void transformGoesByNamesInEveryKindOfStage(@TempDir Path folder) throws IOException {
    CoppiceRegressionModel model = regressor().fit(trained);
    model.save(folder + "/stage");
    model.saveCoppice(folder + "/model.json");
    for (Transformer stage :
        List.<Transformer>of(
            model,
            CoppiceRegressionModel.load(folder + "/stage"),
            CoppiceRegressionModel.load(folder + "/model.json"),
            regressor().setFeatureNames(new String[] {"w", "x", "y", "z"}).fit(trained),
            regressor().setFeaturesCols(new String[] {"a", "code"}).fit(trained),
            new GBTRegressor().setMaxIter(2).fit(trained))) {
      assertThat(predictions(stage, other)).isEqualTo(predictions(stage, trained));
    }
  }

  @Test
  void validationAndContinuedFitsGoByNames() {
    CoppiceRegressionModel first = regressor().setEvalDataset(trained).fit(trained);
    assertThat(regressor().setEvalDataset(other).fit(trained).coppiceModel())
        .isEqualTo(first.coppiceModel());
    assertThat(regressor().setInitialModel(first.coppiceModel()).fit(other).coppiceModel())
        .isEqualTo(regressor().setInitialModel(first.coppiceModel()).fit(trained).coppiceModel());
  }

  @Test
  void aNewLevelIsUnknownInTransformAndLearntInAContinuedFit() {
    Dataset<Row> fewer =
        assembled(indexed(raw.where("plan != 'p0'"), "alphabetAsc"), "a", "b", "z", "code");
    CoppiceRegressionModel first = regressor().fit(fewer);
    assertThat(first.setHandleInvalid("skip").transform(other).count()).isEqualTo(180);
    CoppiceRegressionModel grown = regressor().setInitialModel(first.coppiceModel()).fit(other);
    assertThat(
            grown.setHandleInvalid("error").transform(trained).select("prediction").collectAsList())
        .isEqualTo(predictions(grown, other));
  }

  @Test
  void aModelOfRawTextTakesAnIndexedSlotByItsLevels() {
    CoppiceRegressionModel model = regressor().setFeaturesCols(new String[] {"a", "plan"}).fit(raw);
    Dataset<Row> vectors =
        assembled(
            indexed(raw, "alphabetDesc").drop("plan").withColumnRenamed("code", "plan"),
            "plan",
            "a");
    assertThat(predictions(CoppiceRegressionModel.of(model.coppiceModel()), vectors))
        .isEqualTo(predictions(model, raw));
  }

  @Test
  void whatCannotBeMatchedIsRefused() {
    CoppiceRegressionModel model = regressor().fit(trained);
    Dataset<Row> foreign =
        assembled(indexed(raw, "alphabetAsc"), "a", "label", "z", "code").drop("b");
    assertThatThrownBy(() -> model.transform(foreign))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("it lacks 'b', and has 'label'");
    assertThat(
            model
                .transform(
                    foreign.withColumn(
                        "features", functions.vector_to_array(foreign.col("features"), "float64")))
                .count())
        .isEqualTo(240);

    QuantileDiscretizer buckets =
        new QuantileDiscretizer().setInputCol("label").setOutputCol("bucket").setNumBuckets(3);
    CoppiceRegressionModel bucketed =
        regressor().setFeaturesCols(new String[] {"bucket"}).fit(buckets.fit(raw).transform(raw));
    assertThatThrownBy(() -> bucketed.transform(buckets.fit(raw.where("label > 4")).transform(raw)))
        .hasMessageContaining("the stage that was fitted then");
  }

  @Test
  void aLoadedModelPassesOverAVectorOfOtherColumns() {
    CoppiceRegressionModel model = regressor().setFeaturesCols(new String[] {"a", "b"}).fit(raw);
    assertThat(
            predictions(CoppiceRegressionModel.of(model.coppiceModel()), assembled(raw, "z", "a")))
        .isEqualTo(predictions(model, raw));
  }

  @Test
  void aReindexedLabelValidatesByItsLevelsAndIsNotContinued() {
    CoppiceClassifier classifier =
        new CoppiceClassifier(Map.of("num_round", 2, "label_col", "code"))
            .setFeaturesCols(new String[] {"label"});
    CoppiceClassificationModel first = classifier.setEvalDataset(trained).fit(trained);
    assertThat(classifier.setEvalDataset(other).fit(trained).coppiceModel())
        .isEqualTo(first.coppiceModel());
    assertThatThrownBy(() -> classifier.setInitialModel(first.coppiceModel()).fit(other))
        .hasMessageContaining("the label's levels are");
  }

  @Test
  void columnNamesFollowSparksCaseSensitivity() {
    Dataset<Row> upper = raw.toDF("A", "B", "Z", "PLAN", "LABEL");
    CoppiceRegressor byFormula =
        regressor().setFormula("label ~ a + plan").setMonotoneConstraints("a:1");
    CoppiceRegressionModel model = byFormula.fit(raw);
    assertThat(byFormula.fit(upper).coppiceModel()).isEqualTo(model.coppiceModel());
    assertThat(predictions(model, upper)).isEqualTo(predictions(model, raw));
    spark.conf().set("spark.sql.caseSensitive", "true");
    try {
      assertThatThrownBy(() -> model.transform(upper)).hasMessageContaining("no column 'a'");
      assertThatThrownBy(() -> byFormula.fit(upper)).isInstanceOf(BadInputException.class);
    } finally {
      spark.conf().unset("spark.sql.caseSensitive");
    }
  }

  @Test
  void contributionsAreNamedAndSparseWhereTheInputIsWide() {
    Dataset<Row> named = regressor().setContribPredictionCol("why").fit(trained).transform(other);
    assertThat(AttributeGroup.fromStructField(named.schema().apply("why")).attributes().get())
        .extracting(slot -> slot.name().get())
        .containsExactly("a", "b", "z", "code", "bias");
    Dataset<Row> hashed =
        new HashingTF()
            .setInputCol("words")
            .setOutputCol("features")
            .transform(raw.selectExpr("array(plan) as words", "label"));
    Row row =
        regressor()
            .setContribPredictionCol("why")
            .fit(hashed)
            .transform(hashed)
            .select("why", "prediction")
            .first();
    assertThat((Vector) row.get(0)).isInstanceOf(SparseVector.class);
    assertThat(Arrays.stream(((SparseVector) row.get(0)).values()).sum())
        .isCloseTo(row.getDouble(1), within(1e-9));
  }
}
