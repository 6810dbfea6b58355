package coppice.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.Tree;
import coppice.score.Scorer;
import coppice.spark.mllib.GBTClassifier;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Coppice's own stages. */
class StagesTest {
  private static SparkSession spark;
  private static Dataset<Row> binary;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
    binary = Frames.of(spark, 2000, "binary:logistic", 1);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static CoppiceClassifier classifier() {
    return new CoppiceClassifier().setNumRound(5).setMaxDepth(3);
  }

  private static Dataset<Row> shared(String file) {
    Path path = Shell.ROOT.resolveSibling("shared/data").resolve(file);
    assumeTrue(Files.exists(path), "needs the public data sets in ../shared/data");
    return spark.read().option("header", true).option("inferSchema", true).csv(path.toString());
  }

  @Test
  void transformPredictAndTheEmbeddedScorerGiveEqualBitsOnMixedVectors() {
    Dataset<Row> frame =
        new VectorAssembler()
            .setInputCols(new String[] {"x", "gappy", "count", "price"})
            .setOutputCol("v")
            .setHandleInvalid("keep")
            .transform(binary.withColumn("x", expr("if(id % 3 = 0, 0, x)")));
    CoppiceClassificationModel model =
        classifier()
            .setFeaturesCol("v")
            .setContribPredictionCol("parts")
            .setLeafPredictionCol("leaves")
            .fit(frame)
            .setTreeLimit(3);
    model.saveCoppice(folder + "/m.json");
    Scorer scorer = Coppice.scorer(Coppice.load(folder.resolve("m.json")));
    List<Row> rows =
        model
            .transform(frame)
            .select("v", "rawPrediction", "probability", "prediction", "parts", "leaves")
            .collectAsList();
    assertThat(rows).anyMatch(row -> row.get(0) instanceof SparseVector);
    for (Row row : rows) {
      Vector v = row.getAs(0);
      double margin = scorer.margins(v.toArray(), new double[1])[0];
      assertThat(row.<Vector>getAs(1).toArray())
          .containsExactly(-margin, margin)
          .isEqualTo(model.predictRaw(v.toSparse()).toArray());
      assertThat(row.<Vector>getAs(2).apply(1))
          .isEqualTo(scorer.score(v.toArray()))
          .isEqualTo(model.predictProbability(v).apply(1));
      assertThat(row.getDouble(3)).isEqualTo(margin > 0 ? 1 : 0).isEqualTo(model.predict(v));
      assertThat(row.<Vector>getAs(4).toArray())
          .isEqualTo(scorer.contributions(v.toArray(), new double[5]));
      assertThat(row.<Vector>getAs(5).toArray())
          .isEqualTo(
              Arrays.stream(scorer.leaves(v.toArray(), new int[3])).asDoubleStream().toArray());
    }
    assertThat(model.importances(Importance.GAIN)).containsOnlyKeys("x", "gappy", "count", "price");
    assertThat(Arrays.stream(model.featureImportances().toArray()).sum())
        .isCloseTo(1, within(1e-12));
    assertThat(model.summary().history()).hasSize(5);
    assertThatThrownBy(() -> model.predict(Vectors.dense(new double[3])))
        .hasMessageContaining("has 3 values");
  }

  @Test
  void everyWayOfGivingFeaturesTrainsTheSameTrees() {
    Dataset<Row> frame = binary.withColumn("list", expr("array(x, count, price)"));
    List<Tree> trees = classifier().fit(frame).coppiceModel().trees();
    for (CoppiceClassifier other :
        List.of(
            classifier().setFeaturesCol("list"),
            classifier().setFeaturesCols(new String[] {"x", "count", "price"}),
            classifier()
                .setFormula("label ~ . - gappy - colour - features - weight - group - id - list")
                .setExecution("distributed"),
            new CoppiceClassifier(
                Map.of(
                    "num_round",
                    5,
                    "max_depth",
                    3.0,
                    "nthread",
                    1,
                    "features_cols",
                    List.of("x", "count", "price"),
                    "allow_non_zero_for_missing",
                    true)))) {
      CoppiceClassificationModel model = other.fit(frame);
      assertThat(model.coppiceModel().trees()).isEqualTo(trees);
      assertThat(Frames.numbers(model.transform(frame), "probability"))
          .isEqualTo(Frames.numbers(classifier().fit(frame).transform(frame), "probability"));
    }
  }

  @Test
  void rawColumnsOfEveryTypeAndTextLabelsNeedNoPreparation() {
    Dataset<Row> frame =
        binary.selectExpr(
            "colour",
            "gappy",
            "x > 0 as flag",
            "cast(x as decimal(9, 3)) as money",
            "date_add(date'2020-01-01', count) as day",
            "timestamp_seconds(1e9 + price) as time",
            "cast(timestamp_seconds(count) as timestamp_ntz) as local",
            "if(label = 1, 'stays', 'goes') as y");
    CoppiceClassificationModel model =
        classifier().setFormula("y ~ .").setLabelIndexCol("label").fit(frame);
    Dataset<Row> scored = model.transform(frame);
    assertThat(model.classes()).containsExactly("goes", "stays");
    assertThat(new MulticlassClassificationEvaluator().setMetricName("accuracy").evaluate(scored))
        .isGreaterThan(0.8)
        .isEqualTo(scored.where("predictedLabel = y").count() / 2000.0);
    assertThat(model.transform(frame.drop("y")).columns())
        .contains("predictedLabel")
        .doesNotContain("label");
    assertThat(
            model
                .setThresholds(new double[] {0.999, 0.001})
                .transform(frame)
                .where("predictedLabel = 'goes'")
                .count())
        .isZero();
    assertThatThrownBy(() -> model.transform(frame.withColumn("gappy", expr("date'2024-03-01'"))))
        .hasMessage("the feature 'gappy' takes numbers, but its column holds times");
  }

  @Test
  void numberedClassesComeBackAsTheirNumbers() {
    Dataset<Row> frame =
        Frames.of(spark, 600, "multi:softprob", 1)
            .withColumn("label", expr("cast(label * label * 3 - 1 as int)"));
    assertThat(Frames.numbers(classifier().fit(frame).transform(frame), "prediction"))
        .containsOnly(-1, 2, 11);
  }

  @Test
  void aPipelineWithAnIndexerAndAnAssemblerKeepsItsCategories() {
    Dataset<Row> frame =
        binary.drop("features").withColumn("y", expr("if(label = 1, 'a', 'b')")).drop("label");
    PipelineModel pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  new StringIndexer()
                      .setInputCols(new String[] {"colour", "y"})
                      .setOutputCols(new String[] {"code", "label"})
                      .setHandleInvalid("keep"),
                  new VectorAssembler()
                      .setInputCols(new String[] {"code", "x", "gappy"})
                      .setOutputCol("features")
                      .setHandleInvalid("keep"),
                  classifier().setPredictedLabelCol("named"),
                  new IndexToString().setInputCol("prediction").setOutputCol("back")
                })
            .fit(frame);
    Model model = ((FittedStage) pipeline.stages()[2]).coppiceModel();
    assertThat(model.schema().features())
        .map(Feature::type)
        .containsExactly(FeatureType.CODE, FeatureType.NUMBER, FeatureType.NUMBER);
    assertThat(model.importances(Importance.WEIGHT).get("code")).isPositive();
    assertThat(pipeline.transform(frame).where("named = back and named = y").count())
        .isGreaterThan(1700);
    assertThat(
            classifier()
                .setFeatureTypes(new String[] {"float", "c", "q"})
                .fit(binary)
                .coppiceModel()
                .schema()
                .features()
                .get(1)
                .isCategorical())
        .isTrue();
  }

  @Test
  void handleInvalidGovernsUnseenCategoriesButNotRareOnes() throws IOException {
    Dataset<Row> frame =
        binary.withColumn("shop", expr("concat('s', if(id < 50, id + 100, id % 40))"));
    classifier()
        .setFeaturesCols(new String[] {"x", "shop", "colour"})
        .fit(frame)
        .save(folder + "/stage");
    CoppiceClassificationModel model = CoppiceClassificationModel.load(folder + "/stage");
    Dataset<Row> odd = frame.withColumn("shop", expr("if(id >= 1990, 'new', shop)"));
    assertThat(model.coppiceModel().schema().features().get(1).categories()).hasSize(40);
    assertThat(Frames.numbers(model.transform(odd), "probability"))
        .isEqualTo(
            Frames.numbers(
                model.transform(odd.withColumn("shop", expr("nullif(shop, 'new')"))),
                "probability"));
    assertThat(model.setHandleInvalid("skip").transform(odd).count()).isEqualTo(1990);
    assertThat(model.setHandleInvalid("error").transform(frame).collectAsList()).hasSize(2000);
    assertThatThrownBy(() -> model.transform(odd).collectAsList())
        .hasStackTraceContaining(
            "the feature 'shop' has the unseen category 'new'; set handleInvalid");
  }

  @Test
  void transformIsLazyAndWorksOnAStream() throws Exception {
    CoppiceClassificationModel model = classifier().fit(binary);
    binary.write().parquet(folder + "/rows");
    int jobs = spark.sparkContext().dagScheduler().numTotalJobs();
    Dataset<Row> stream =
        model.transform(spark.readStream().schema(binary.schema()).parquet(folder + "/rows"));
    assertThat(spark.sparkContext().dagScheduler().numTotalJobs()).isEqualTo(jobs);
    stream
        .writeStream()
        .format("memory")
        .queryName("scored")
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
    assertThat(Frames.numbers(spark.table("scored").orderBy("id"), "probability"))
        .isEqualTo(Frames.numbers(model.transform(binary), "probability"));
  }

  @Test
  void foldsGoByAColumnThatScoringDoesNotNeed() {
    Dataset<Row> frame =
        spark
            .range(600)
            .selectExpr(
                "sin(id) a",
                "array(sin(id), cos(id)) features",
                "concat('c', id % 40) customer",
                "string(date_add('2024-01-01', int(id))) day",
                "sin(id) + id % 40 label");
    Map<String, CoppiceRegressor> stages =
        Map.of(
            "whole values of 'customer'",
                new CoppiceRegressor()
                    .setFormula("label ~ . - features - day")
                    .setFoldCol("customer"),
            "the latest by 'day'",
                new CoppiceRegressor(Map.of("time_column", "day"))
                    .setFeatureNames(new String[] {"s", "c"}));
    stages.forEach(
        (by, stage) -> {
          CoppiceRegressionModel model = stage.setEffort("quick").fit(frame);
          assertThat(model.summary().heldOut().by()).isEqualTo(by);
          assertThat(model.transform(frame.drop("customer", "day")).where("prediction > 0").count())
              .isEqualTo(600);
        });
    assertThatThrownBy(() -> new CoppiceRegressor(Map.of("fold_col", "costumer")).fit(frame))
        .hasMessageContaining("did you mean 'customer'");
  }

  @Test
  void anExposureMultipliesTheRateUnlessItsParamIsCleared() {
    Dataset<Row> frame =
        spark
            .range(300)
            .selectExpr("double(id % 2) x", "1 + id % 5 years", "3 * (1 + id % 5) claims");
    CoppiceRegressionModel model =
        new CoppiceRegressor()
            .setFormula("claims ~ .")
            .setExposureCol("years")
            .setNumRound(2)
            .fit(frame);
    assertThat(model.coppiceModel().schema().inputNames()).containsExactly("x");
    assertThat(model.transform(frame).where("abs(prediction - claims) > 1e-3").count()).isZero();
    assertThatThrownBy(() -> model.transform(frame.drop("years"))).hasMessageContaining("years");
    assertThatThrownBy(() -> model.predict(Vectors.dense(1.0)))
        .hasMessageContaining("lacks the exposure");
    assertThat(
            model
                .setExposureCol("")
                .transform(frame.drop("years"))
                .where("abs(prediction - 3) > 1e-3")
                .count())
        .isZero();
  }

  @Test
  void validationQuantilesBaseMarginsAndPlugInsReachTheLearner() {
    Dataset<Row> frame =
        Frames.of(spark, 600, "reg:squarederror", 1).withColumn("held", expr("id % 3 = 0"));
    CoppiceRegressor plain =
        new CoppiceRegressor().setNumRound(60).setEta(0.9).setNumEarlyStoppingRounds(3);
    CoppiceRegressionModel stopped =
        plain.copy(ParamMap.empty()).setValidationIndicatorCol("held").fit(frame);
    assertThat(stopped.summary().history()).hasSizeLessThan(20);
    assertThat(
            plain.setEvalDataset(frame.where("held")).fit(frame.where("not held")).coppiceModel())
        .isEqualTo(stopped.coppiceModel());
    assertThatThrownBy(plain.copy(ParamMap.empty()).setInitialModel(stopped.coppiceModel())::write)
        .hasMessageContaining("initialModel holds an object");
    CoppiceRegressionModel quantiles =
        new CoppiceRegressor()
            .setNumRound(3)
            .setObjective("reg:quantileerror")
            .setQuantileAlpha(new double[] {0.1, 0.9})
            .fit(frame);
    assertThat(Frames.numbers(quantiles.transform(frame), "prediction")).hasSize(1200);
    CoppiceRegressionModel offset =
        new CoppiceRegressor()
            .setNumRound(2)
            .setBaseMarginCol("weight")
            .setCustomObj(
                (label, margins, gradients, hessians) -> {
                  gradients[0] = 0;
                  hessians[0] = 1;
                })
            .fit(frame);
    assertThat(Frames.numbers(offset.transform(frame), "prediction"))
        .isEqualTo(Frames.numbers(frame, "weight"));
    assertThat(
            new CoppiceRegressor()
                .setNumRound(2)
                .setInitialModel(stopped.coppiceModel())
                .fit(frame)
                .coppiceModel()
                .rounds())
        .isEqualTo(stopped.coppiceModel().rounds() + 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xgboost-3.4.1/logistic", "lightgbm-4.7.0/frame"})
  void aStageIsMadeOfAnyModelAndExportsIt(String name) throws IOException {
    CoppiceClassificationModel stage =
        CoppiceClassificationModel.load(
            Shell.ROOT.resolve("engine/src/test/resources/peers/" + name + ".model").toString());
    double[] row = new double[stage.numFeatures()];
    row[0] = 1.5;
    Dataset<Row> frame =
        spark.createDataFrame(
            List.of(RowFactory.create(Vectors.dense(row).toSparse())),
            new StructType().add("features", SQLDataTypes.VectorType()));
    assertThat(Frames.numbers(stage.transform(frame), "probability"))
        .endsWith(
            Coppice.scorer(stage.coppiceModel())
                .predict(row, new double[stage.coppiceModel().outputs()]));
    for (ModelFormat format : ModelFormat.values()) {
      List<String> unused = stage.export(folder + "/" + format, format);
      assertThat(folder.resolve(format.name())).isNotEmptyFile();
    }
    assertThatThrownBy(() -> CoppiceRegressionModel.of(stage.coppiceModel()))
        .hasMessageContaining("belongs in a CoppiceClassificationModel");
  }

  @Test
  void aStageOfAModelFileFindsRawColumnsByName() {
    Model model = classifier().setFeaturesCols(Frames.RAW).fit(binary).coppiceModel();
    Row first =
        CoppiceClassificationModel.of(model).transform(binary.drop("features").na().drop()).head();
    assertThat(first.<Vector>getAs("probability").apply(1))
        .isEqualTo(
            Coppice.scorer(model)
                .score(
                    Stream.of(Frames.RAW)
                        .collect(
                            Collectors.toMap(name -> name, name -> (Object) first.getAs(name)))));
  }

  static List<Arguments> mistakes() {
    return List.of(
        Arguments.of(
            classifier().setFormula("label ~ x +* count"), "needs a column at position 12"),
        Arguments.of(
            classifier().setFormula("label ~ x").setFeaturesCols(Frames.RAW),
            "formula and featuresCols are both set"),
        Arguments.of(
            classifier().setFeaturesCols(new String[] {"color"}),
            "no column 'color'; did you mean 'colour'?"),
        Arguments.of(
            classifier().setWeightCol("colour"), "the weight 'colour' cannot have the type string"),
        Arguments.of(classifier().setObjective("rank:map"), "which a CoppiceRanker trains"),
        Arguments.of(classifier().setObjectiveType("regression"), "objectiveType is regression"),
        Arguments.of(
            classifier().setThresholds(new double[] {1, 1, 1}), "thresholds is for 3 classes"),
        Arguments.of(classifier().setLabelCol("price"), "'price'"),
        Arguments.of(
            classifier().setFeatureTypes(new String[] {"c"}),
            "featureTypes has 1 item, but there are 3"),
        Arguments.of(
            classifier().setEarlyStoppingRounds(2),
            "earlyStoppingRounds needs rows to validate on: give evalDataset, validationIndicatorCol or trainTestRatio"),
        Arguments.of(
            new CoppiceRegressor().setLabelCol("colour"),
            "is text, but a CoppiceRegressor needs numbers"),
        Arguments.of(new CoppiceRanker().setGroupCol("query"), "no column 'query'"),
        Arguments.of(
            new GBTClassifier().setLabelCol("count"), "for GBTClassifier it must be 0 or 1"),
        Arguments.of(
            new CoppiceLogit().setThreshold(0.2).setThresholds(new double[] {1, 2}),
            "threshold and thresholds are both set"),
        Arguments.of(
            new CoppiceLogit().setLowerBoundsOnCoefficients(Matrices.zeros(2, 3)),
            "lowerBoundsOnCoefficients is 2 x 3, but a binomial model needs 1 x 3"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsNamed(Estimator<?> estimator, String message) {
    assertThatThrownBy(() -> estimator.fit(binary))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aBadValueFailsWhenItIsSet() {
    assertThatThrownBy(() -> classifier().setColsampleBytree(2))
        .hasMessage("colsampleBytree is '2' but must be a number in (0, 1]");
    assertThatThrownBy(() -> new CoppiceRegressor(Map.of("max_dept", 3)))
        .hasMessageContaining("did you mean 'max_depth'?");
  }

  @Test
  void anIdleParamWarnsOnceAndAnUnknownSavedOneOnlyWarns() throws IOException {
    StringWriter log = new StringWriter();
    Appender appender = WriterAppender.createAppender(null, null, log, "test", false, true);
    Logger logger = (Logger) LogManager.getLogger("coppice.spark");
    appender.start();
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);
    try {
      classifier()
          .setUseExternalMemory(true)
          .setTimeoutRequestWorkers(5)
          .setRateDrop(0.5)
          .fit(binary)
          .save(folder + "/stage");
      Path metadata = folder.resolve("stage/metadata/part-00000");
      Files.writeString(
          metadata,
          Files.readString(metadata).replace("\"paramMap\":{", "\"paramMap\":{\"future\":[1],"));
      assertThat(CoppiceClassificationModel.load(folder + "/stage").getNumRound()).isEqualTo(5);
    } finally {
      logger.removeAppender(appender);
    }
    assertThat(log.toString())
        .containsOnlyOnce("useExternalMemory has no effect: binned rows spill")
        .containsOnlyOnce("timeoutRequestWorkers has no effect")
        .contains("rateDrop has no effect unless booster is dart", "sets the Param 'future'");
  }

  @Test
  void manyFitsAndTransformsLeaveNothingBehind() {
    Dataset<Row> small = Frames.of(spark, 50, "binary:logistic", 1).coalesce(1);
    Set<Double> results = new HashSet<>();
    for (int cycle = 0; cycle < 40; cycle++) {
      results.add(
          Frames.numbers(
              classifier().setNumRound(1).setFeaturesCols(Frames.RAW).fit(small).transform(small),
              "probability")[0]);
    }
    assertThat(results).hasSize(1);
    // Spark frees a model's broadcast once the model is garbage.
    Sparks.await(
        () -> {
          System.gc();
          return Sparks.leftovers(spark).isEmpty();
        });
  }

  @Test
  void theCopiesOfAStageShareItsBroadcasts() {
    CoppiceClassificationModel model = classifier().fit(binary);
    List<String> before = Sparks.leftovers(spark);
    List<Dataset<Row>> scored = new ArrayList<>();
    for (int turn = 0; turn < 3; turn++) {
      scored.add(model.transform(binary, model.predictionCol().w("p" + turn)));
      scored.add(model.transform(binary, model.treeLimit().w(1)));
    }
    assertThat(Sparks.leftovers(spark).stream().filter(block -> !before.contains(block)).distinct())
        .hasSize(2);
    assertThat(Frames.numbers(scored.get(4), "probability"))
        .isEqualTo(Frames.numbers(model.transform(binary), "probability"))
        .isNotEqualTo(Frames.numbers(scored.get(5), "probability"));
  }

  @Test
  void aDeepFitInLocalSparkTakesAHandfulOfJobs() {
    int before = spark.sparkContext().dagScheduler().numTotalJobs();
    assertThat(classifier().setMaxDepth(10).setNumRound(100).fit(binary).coppiceModel().trees())
        .hasSize(100);
    assertThat(spark.sparkContext().dagScheduler().numTotalJobs() - before).isLessThan(8);
  }

  @Test
  void theExamplesOfSparkxgbRun() {
    Dataset<Row> iris = shared("iris/iris.csv");
    String species = iris.columns()[iris.columns().length - 1];
    Dataset<Row> flowers =
        new CoppiceClassifier()
            .setFormula(species + " ~ .")
            .setNumClass(3)
            .setNumRound(50)
            .setMaxDepth(4)
            .fit(iris)
            .transform(iris);
    assertThat(flowers.where("predictedLabel = " + species).count()).isEqualTo(150);
    assertThat(Arrays.stream(Frames.numbers(flowers, "probability")).sum())
        .isCloseTo(150, within(1e-9));
    Dataset<Row> cars = shared("mtcars/mtcars.csv");
    assertThat(
            new RegressionEvaluator()
                .setLabelCol("mpg")
                .evaluate(new CoppiceRegressor().setFormula("mpg ~ .").fit(cars).transform(cars)))
        .isLessThan(1);
  }

  @Test
  void theExamplesOfSparkLogitRun() throws IOException {
    Dataset<Row> titanic = shared("titanic/train.csv").select("Survived", "Pclass", "Sex", "Age");
    CoppiceLogitModel model =
        new CoppiceLogit()
            .setFormula("Survived ~ .")
            .setRegParam(0.5)
            .setHandleInvalid("skip")
            .fit(titanic);
    model.write().overwrite().save(folder.toString());
    assertThat(CoppiceLogitModel.load(folder.toString()).summary()).isEqualTo(model.summary());
    assertThat(model.summary().coefficients().keySet())
        .containsExactly("(Intercept)", "Pclass", "Sex_male", "Age");
    assertThat(model.transform(titanic).count()).isEqualTo(714);
    assertThat(
            new CoppiceLogit()
                .setFormula("Pclass ~ . - Age")
                .setRegParam(0.5)
                .fit(titanic)
                .summary()
                .coefficients()
                .get("Survived"))
        .hasSize(3);
    Dataset<Row> iris = shared("iris/iris.csv");
    String species = iris.columns()[iris.columns().length - 1];
    Dataset<Row> two = iris.where(species + " not like '%setosa'");
    CoppiceLogitModel capped =
        new CoppiceLogit()
            .setFormula(species + " ~ .")
            .setUpperBoundsOnCoefficients(Matrices.dense(1, 4, new double[] {1, 0, 1, 0}))
            .setUpperBoundsOnIntercepts(Vectors.dense(new double[] {1}))
            .fit(two);
    assertThat(capped.coefficientMatrix().toArray()).endsWith(0, 1, 0);
    CoppiceLogitModel floored =
        new CoppiceLogit()
            .setFormula(species + " ~ .")
            .setFamily("multinomial")
            .setLowerBoundsOnCoefficients(
                Matrices.dense(2, 4, new double[] {0, 1, 0, 1, 0, 1, 0, 1}))
            .setLowerBoundsOnIntercepts(Vectors.zeros(2))
            .fit(two);
    assertThat(floored.coefficientMatrix().apply(1, 0)).isGreaterThanOrEqualTo(1);
    assertThat(floored.transform(two).where("predictedLabel = " + species).count())
        .isGreaterThan(95);
  }
}
