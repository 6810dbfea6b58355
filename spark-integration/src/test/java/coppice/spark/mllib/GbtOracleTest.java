package coppice.spark.mllib;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic;
import coppice.spark.Frames;
import coppice.spark.Sparks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The GBT stages against MLlib's own. */
@Tag("slow")
class GbtOracleTest {
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  /**
   * Two numbers in halves and a category of 7, with weights that leave no gains tied. {@code step}
   * 0.25 lands on thresholds.
   */
  private static Dataset<Row> frame(long seed, double step, boolean classes) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 900; i++) {
      double[] x = {
        step * random.nextInt((int) (10 / step)),
        step * Math.rint(random.nextGaussian() * 2 / step),
        random.nextInt(7)
      };
      double y = Math.sin(x[0]) + x[1] * (x[2] % 3 - 1) / 2 + random.nextGaussian() / 2;
      rows.add(
          RowFactory.create(
              Vectors.dense(x),
              classes ? (y > 0 ? 1.0 : 0.0) : 1000 * y,
              0.2 + 2 * random.nextDouble(),
              i % 4 == 0));
    }
    Attribute[] attributes = {
      NumericAttribute.defaultAttr(),
      NumericAttribute.defaultAttr(),
      NominalAttribute.defaultAttr().withNumValues(7)
    };
    return spark
        .createDataFrame(
            rows,
            new StructType()
                .add(new AttributeGroup("features", attributes).toStructField())
                .add("label", "double")
                .add("weight", "double")
                .add("held", "boolean"))
        .coalesce(1);
  }

  private static <T extends Params> T with(T stage, String settings) {
    Synthetic.parameters(
            "maxIter=5 maxDepth=3 maxBins=64 weightCol=\"weight\" leafCol=\"leaves\" " + settings)
        .forEach((name, json) -> stage.set(name, stage.getParam(name).jsonDecode(json)));
    return stage;
  }

  private static void assertSame(
      Transformer ours, Transformer theirs, Dataset<?> rows, String... columns) {
    for (String column : columns) {
      assertThat(Frames.numbers(ours.transform(rows), column))
          .as(column)
          .containsExactly(Frames.numbers(theirs.transform(rows), column), within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "lossType=\"absolute\" stepSize=0.9 minInstancesPerNode=20",
        "weightCol=\"\" minInstancesPerNode=60 maxDepth=5",
        "minInfoGain=30000.0 minWeightFractionPerNode=0.08",
        "maxDepth=0",
        "validationIndicatorCol=\"held\" maxIter=30 stepSize=0.3 validationTol=0.03 minInstancesPerNode=20"
      })
  void theRegressorMatches(String settings) {
    Dataset<Row> frame = frame(1, 0.5, false);
    GBTRegressionModel ours = with(new GBTRegressor(), settings).fit(frame);
    org.apache.spark.ml.regression.GBTRegressionModel theirs =
        with(new org.apache.spark.ml.regression.GBTRegressor(), settings).fit(frame);

    assertThat(ours.treeWeights()).isEqualTo(theirs.treeWeights()).hasSizeLessThan(30);
    assertThat(ours.totalNumNodes()).isEqualTo(theirs.totalNumNodes());
    assertSame(ours, theirs, frame(2, 0.25, false), "prediction", "leaves");
    assertThat(ours.featureImportances().toArray())
        .containsExactly(theirs.featureImportances().toArray(), within(1e-9));
    assertThat(ours.evaluateEachIteration(frame, "absolute"))
        .containsExactly(theirs.evaluateEachIteration(frame, "absolute"), within(1e-6));
  }

  @Test
  void theClassifierMatchesAndLoadsMllibsOwn() throws IOException {
    Dataset<Row> frame = frame(1, 0.5, true);
    String settings = "thresholds=[0.4,0.6] minInstancesPerNode=10";
    GBTClassificationModel ours = with(new GBTClassifier(), settings).fit(frame);
    org.apache.spark.ml.classification.GBTClassificationModel theirs =
        with(new org.apache.spark.ml.classification.GBTClassifier(), settings).fit(frame);
    theirs.save(folder + "/theirs");
    GBTClassificationModel loaded = GBTClassificationModel.load(folder + "/theirs");
    for (GBTClassificationModel model : List.of(ours, loaded)) {
      assertSame(
          model,
          theirs,
          frame(2, 0.25, true),
          "rawPrediction",
          "probability",
          "prediction",
          "leaves");
      assertThat(model.evaluateEachIteration(frame))
          .containsExactly(theirs.evaluateEachIteration(frame), within(1e-9));
      assertThat(model.trees()[1].rootNode().impurity())
          .isCloseTo(theirs.trees()[1].rootNode().impurity(), within(1e-9));
      assertThat(Frames.numbers(model.trees()[2].transform(frame), "prediction"))
          .containsExactly(
              Frames.numbers(theirs.trees()[2].transform(frame), "prediction"), within(1e-9));
      assertThat(model.toDebugString().replaceAll("uid = \\w+|Predict: .*", ""))
          .isEqualTo(theirs.toDebugString().replaceAll("uid = \\w+|Predict: .*", ""));
    }
    assertThat(loaded.predictRaw(Vectors.dense(new double[] {Double.NaN, 1, 2})).apply(1))
        .isCloseTo(
            theirs.predictRaw(Vectors.dense(new double[] {Double.NaN, 1, 2})).apply(1),
            within(1e-12));
  }

  @Test
  void theParamsAndDefaultsAreMllibs() {
    Function<Params, Map<String, Object>> defaults =
        stage ->
            Arrays.stream(stage.params())
                .collect(Collectors.toMap(Param::name, param -> stage.getDefault(param)));
    assertThat(defaults.apply(new GBTClassifier()))
        .isEqualTo(defaults.apply(new org.apache.spark.ml.classification.GBTClassifier()));
    assertThat(defaults.apply(new GBTRegressor()))
        .isEqualTo(defaults.apply(new org.apache.spark.ml.regression.GBTRegressor()));
  }

  @Test
  void twoRowsGiveTheValuesThatMllibDocuments() {
    StructType schema =
        new StructType().add("label", "double").add("features", SQLDataTypes.VectorType());
    Vector below = Vectors.dense(new double[] {-1});
    GBTClassificationModel model =
        new GBTClassifier()
            .setMaxIter(5)
            .setMaxDepth(2)
            .setSeed(42)
            .setMinWeightFractionPerNode(0.049)
            .fit(
                spark.createDataFrame(
                    List.of(
                        RowFactory.create(1.0, Vectors.dense(new double[] {1})),
                        RowFactory.create(0.0, Vectors.zeros(1).toSparse())),
                    schema));
    assertThat(model.predictRaw(below).toArray())
        .containsExactly(new double[] {1.1697, -1.1697}, within(5e-5));
    assertThat(model.predictProbability(below).apply(0)).isCloseTo(0.9121, within(5e-5));
    assertThat(model.totalNumNodes()).isEqualTo(15);
    assertThat(
            Arrays.stream(
                    model.evaluateEachIteration(
                        spark.createDataFrame(List.of(RowFactory.create(0.0, below)), schema)))
                .mapToInt(loss -> (int) (100 * loss)))
        .containsExactly(25, 23, 21, 19, 18);
  }

  @Test
  void samplingIsOneModelEverywhereAndMissingValuesAreLearned() {
    Dataset<Row> frame =
        Frames.of(spark, 900, "binary", 1)
            .selectExpr(
                "array(x, gappy, count, price) as features", "double(gappy is null) as label");
    GBTClassifier sampled =
        new GBTClassifier()
            .setMaxIter(8)
            .setSubsamplingRate(0.6)
            .setFeatureSubsetStrategy("onethird");
    GBTClassificationModel model = sampled.fit(frame);
    assertThat(sampled.fit(frame.repartition(5)).coppiceModel()).isEqualTo(model.coppiceModel());
    assertThat(model.coppiceModel().trees())
        .allMatch(tree -> Math.abs(tree.nodes().get(0).statistics().rows() - 540) < 60)
        .anyMatch(tree -> tree.nodes().get(0).split().feature() != 1);
    assertThat(
            new GBTClassifier()
                .setMaxIter(1)
                .setMaxDepth(1)
                .fit(frame)
                .transform(frame)
                .where("prediction <> label")
                .count())
        .isZero();
  }

  @Test
  void oneVsRestTakesIt() {
    Dataset<Row> frame = Frames.of(spark, 300, "multi", 1);
    assertThat(
            new MulticlassClassificationEvaluator()
                .evaluate(
                    new OneVsRest()
                        .setClassifier(new GBTClassifier().setMaxIter(3))
                        .setWeightCol("weight")
                        .fit(frame)
                        .transform(frame)))
        .isGreaterThan(0.65);
  }
}
