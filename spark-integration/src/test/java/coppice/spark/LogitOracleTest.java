package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** CoppiceLogit against MLlib's LogisticRegression. */
@Tag("slow")
class LogitOracleTest {
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static void assertSame(CoppiceLogitModel ours, LogisticRegressionModel theirs) {
    assertThat(ours.coefficientMatrix().toArray())
        .containsExactly(theirs.coefficientMatrix().toArray(), within(1e-4));
    assertThat(ours.interceptVector().toArray())
        .containsExactly(theirs.interceptVector().toArray(), within(1e-4));
    assertThat(ours.summary().converged()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "binary, auto, 0, 0, true, true, false",
    "binary, auto, 0.1, 0, false, true, false",
    "binary, auto, 0.02, 1, true, true, false",
    "binary, auto, 0.05, 0.5, false, false, false",
    "binary, multinomial, 0.05, 0, true, true, false",
    "binary, auto, 0, 0, true, true, true",
    "binary, auto, 0.1, 0, false, true, true",
    "multi, auto, 0, 0, true, true, false",
    "multi, auto, 0.03, 0.6, true, true, false",
    "multi, auto, 0.1, 0, false, false, false",
    "multi, auto, 0.1, 0, true, true, true"
  })
  void coefficientsMatch(
      String labels,
      String family,
      double penalty,
      double mix,
      boolean standardize,
      boolean intercept,
      boolean bounded) {
    // MLlib fails on an infinite bound for a constant feature.
    Dataset<Row> frame =
        new VectorAssembler()
            .setInputCols(new String[] {"features", "rare", "constant"})
            .setOutputCol("v")
            .transform(
                Frames.of(spark, 600, labels, 1)
                    .selectExpr(
                        "*",
                        "if(id % 9 = 0, x + 3, 0) as rare",
                        bounded ? "id % 2 as constant" : "2 as constant"))
            .coalesce(1);
    LogisticRegression theirs =
        new LogisticRegression()
            .setFeaturesCol("v")
            .setWeightCol("weight")
            .setFamily(family)
            .setRegParam(penalty)
            .setElasticNetParam(mix)
            .setStandardization(standardize)
            .setFitIntercept(intercept)
            .setTol(1e-10)
            .setMaxIter(300);
    CoppiceLogit ours =
        new CoppiceLogit()
            .setFeaturesCol("v")
            .setWeightCol("weight")
            .setFamily(family)
            .setRegParam(penalty)
            .setElasticNetParam(mix)
            .setStandardization(standardize)
            .setFitIntercept(intercept)
            .setTol(1e-10)
            .setMaxIter(300);
    if (bounded) {
      int rows = labels.equals("multi") ? 3 : 1;
      Matrix lower =
          Matrices.dense(
              rows,
              5,
              IntStream.range(0, 5 * rows)
                  .mapToDouble(i -> i % 2 == 0 ? Double.NEGATIVE_INFINITY : 0.05)
                  .toArray());
      Matrix upper =
          Matrices.dense(rows, 5, DoubleStream.generate(() -> 0.5).limit(5L * rows).toArray());
      Vector least =
          Vectors.dense(IntStream.range(0, rows).mapToDouble(k -> k == 0 ? 0.9 : -9).toArray());
      Vector most =
          Vectors.dense(IntStream.range(0, rows).mapToDouble(k -> k == 1 ? -0.9 : 9).toArray());
      theirs
          .setLowerBoundsOnCoefficients(lower)
          .setUpperBoundsOnCoefficients(upper)
          .setLowerBoundsOnIntercepts(least)
          .setUpperBoundsOnIntercepts(most);
      ours.setLowerBoundsOnCoefficients(lower)
          .setUpperBoundsOnCoefficients(upper)
          .setLowerBoundsOnIntercepts(least)
          .setUpperBoundsOnIntercepts(most);
    }
    assertSame(ours.fit(frame), theirs.fit(frame));
  }

  /** spark.logit is RFormula, with the label indexed by frequency, and then LogisticRegression. */
  @ParameterizedTest
  @ValueSource(strings = {"label ~ x * colour + count", "label ~ colour + x:count - 1"})
  void aFormulaGivesSparkLogitsTermsAndPredictions(String formula) {
    Dataset<Row> frame =
        Frames.of(spark, 600, "binary", 1).where("colour is not null").drop("features").coalesce(1);
    Dataset<Row> coded =
        new RFormula()
            .setFormula(formula)
            .setForceIndexLabel(true)
            .setLabelCol("index")
            .fit(frame)
            .transform(frame);
    LogisticRegressionModel theirs =
        new LogisticRegression()
            .setLabelCol("index")
            .setRegParam(0.05)
            .setTol(1e-10)
            .setFitIntercept(!formula.endsWith("1"))
            .setThreshold(0.3)
            .fit(coded);
    CoppiceLogit estimator =
        new CoppiceLogit()
            .setFormula(formula)
            .setRegParam(0.05)
            .setTol(1e-10)
            .setClassOrder("frequency")
            .setThresholds(new double[] {0.3});
    CoppiceLogitModel ours = estimator.fit(frame);
    assertSame(ours, theirs);
    assertThat(ours.summary().coefficients().keySet().stream().skip(1))
        .map(name -> Set.of(name.split(":")))
        .isEqualTo(
            Stream.of(
                    AttributeGroup.fromStructField(coded.schema().apply("features"))
                        .attributes()
                        .get())
                .map(attribute -> Set.of(attribute.name().get().split(":")))
                .toList());
    assertThat(Frames.numbers(ours.transform(frame), "prediction"))
        .isEqualTo(
            Arrays.stream(Frames.numbers(theirs.transform(coded), "prediction"))
                .map(index -> Double.parseDouble(ours.classes()[(int) index]))
                .toArray());
    assertThat(
            estimator
                .setExecution("distributed")
                .setPartitions(5)
                .setAggregationDepth(3)
                .fit(frame)
                .coppiceModel())
        .isEqualTo(ours.coppiceModel());
  }
}
