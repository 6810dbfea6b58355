package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.spark.mllib.GBTClassifier;
import coppice.spark.mllib.GBTRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What Spark expects of every stage. */
@Tag("slow")
class StageContractTest {
  private static SparkSession spark;
  @TempDir Path folder;

  /** {@code tuned} is an integer Param of which 3 is better than 1. */
  record Case(Supplier<Estimator<?>> make, String objective, String tuned) {
    Dataset<Row> frame() {
      return Frames.of(spark, 400, objective, 1);
    }

    @Override
    public String toString() {
      return make.get().getClass().getSimpleName();
    }
  }

  static List<Case> cases() {
    return List.of(
        new Case(
            () ->
                new CoppiceClassifier()
                    .setMaxDepth(2)
                    .setNumRound(4)
                    .setFeaturesCols(Frames.RAW)
                    .setMissing(Double.NaN)
                    .setLeafPredictionCol("leaves"),
            "multi:softprob",
            "numRound"),
        new Case(
            () ->
                new CoppiceRegressor()
                    .setMaxDepth(2)
                    .setNumRound(4)
                    .setFormula("label ~ x*count + colour")
                    .setContribPredictionCol("parts"),
            "reg:squarederror",
            "numRound"),
        new Case(
            () ->
                new CoppiceRanker()
                    .setMaxDepth(2)
                    .setNumRound(4)
                    .setMonotoneConstraints(new int[] {1, 0, 0}),
            "rank:ndcg",
            "numRound"),
        new Case(
            () ->
                new CoppiceLogit()
                    .setUpperBoundsOnCoefficients(Matrices.dense(1, 3, new double[] {9, 0, 9})),
            "binary:logistic",
            "maxIter"),
        new Case(
            () -> new GBTClassifier().setMaxDepth(2).setMaxIter(4).setLeafCol("leaves"),
            "binary:logistic",
            "maxIter"),
        new Case(
            () -> new GBTRegressor().setMaxDepth(2).setMaxIter(4).setWeightCol("weight"),
            "reg:squarederror",
            "maxIter"));
  }

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @SuppressWarnings("unchecked")
  private <T extends Params> T reloaded(T stage) throws Exception {
    String path = folder.resolve("stage").toString();
    ((MLWritable) stage).write().overwrite().save(path);
    return (T) stage.getClass().getMethod("load", String.class).invoke(null, path);
  }

  private static Map<String, String> values(Params stage) {
    return Arrays.stream(stage.params())
        .filter(stage::isDefined)
        .collect(
            Collectors.toMap(
                Param::name,
                param ->
                    stage.isSet(param)
                        + stage.getParam(param.name()).jsonEncode(stage.getOrDefault(param))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void copiesExplainsAndSavesItself(Case each) throws Exception {
    Estimator<?> estimator = each.make.get();
    Model<?> model = estimator.fit(each.frame());
    assertThat(model.parent()).isSameAs(estimator);
    for (PipelineStage stage : List.of(estimator, model)) {
      Params copy = stage.copy(ParamMap.empty().put(stage.getParam("predictionCol"), "other"));
      assertThat(copy.uid()).isEqualTo(estimator.uid());
      assertThat(copy.getOrDefault(stage.getParam("predictionCol"))).isEqualTo("other");
      assertThat(values(copy.clear(stage.getParam("predictionCol")))).isEqualTo(values(stage));
      assertThat(stage.params())
          .doesNotHaveDuplicates()
          .allMatch(param -> param.parent().equals(stage.uid()) && !param.doc().isBlank());
      assertThat(stage.explainParams()).contains(each.tuned + ": ", "featuresCol: ");
      assertThat(reloaded(stage).uid()).isEqualTo(stage.uid());
      assertThat(values(reloaded(stage))).isEqualTo(values(stage));
    }
    assertThat(reloaded(model).transform(each.frame()).collectAsList())
        .isEqualTo(model.transform(each.frame()).collectAsList());
    assertThat(Coppice.load(folder.resolve("stage")))
        .isEqualTo(((FittedStage) model).coppiceModel());
    assertThatThrownBy(() -> ((MLWritable) model).save(folder.resolve("stage").toString()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("overwrite");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void knowsItsSchemaAndLivesInAPipeline(Case each) throws Exception {
    Dataset<Row> frame = each.frame();
    Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {each.make.get()});
    PipelineModel model = reloaded(pipeline).fit(frame);
    Dataset<Row> scored = model.transform(frame);
    assertThat(scored.columns()).startsWith(frame.columns()).contains("prediction");
    assertThat(model.transformSchema(frame.schema())).isEqualTo(scored.schema());
    assertThat(pipeline.transformSchema(frame.schema()).catalogString())
        .isEqualTo(scored.schema().catalogString());
    assertThat(reloaded(model).transform(frame).collectAsList()).isEqualTo(scored.collectAsList());
    assertThat(model.transform(frame.limit(0)).count()).isZero();
    assertThatThrownBy(() -> pipeline.transformSchema(frame.drop("label").schema()))
        .hasMessageContaining("column 'label'");
    assertThatThrownBy(() -> model.transformSchema(frame.drop("x", "features").schema()))
        .hasMessageMatching(".*no column '(x|features)'.*");
    assertThatThrownBy(() -> model.transform(scored)).hasMessageContaining("already has a column");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void crossValidatesInParallelAsItDoesSerially(Case each) throws Exception {
    Estimator<?> estimator = each.make.get();
    CrossValidator validator =
        new CrossValidator()
            .setEstimator(estimator)
            .setNumFolds(2)
            .setEvaluator(
                each.objective.startsWith("binary")
                    ? new BinaryClassificationEvaluator()
                    : each.objective.startsWith("multi")
                        ? new MulticlassClassificationEvaluator().setMetricName("logLoss")
                        : new RegressionEvaluator())
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid((IntParam) estimator.getParam(each.tuned), new int[] {1, 2, 3, 4})
                    .build());
    CrossValidatorModel parallel = validator.setParallelism(4).fit(each.frame());
    assertThat(parallel.avgMetrics())
        .doesNotHaveDuplicates()
        .containsExactly(validator.setParallelism(1).fit(each.frame()).avgMetrics(), within(1e-12));
    assertThat(reloaded(parallel).transform(each.frame()).collectAsList())
        .isEqualTo(parallel.transform(each.frame()).collectAsList());
  }

  @Test
  void everyLearnerParameterIsATypedParam() throws Exception {
    for (Parameter<?> parameter : ParameterTable.all()) {
      String name =
          Character.toUpperCase(parameter.name().charAt(0)) + parameter.camelName().substring(1);
      Class<?> type =
          Map.<Class<?>, Class<?>>of(
                  Integer.class,
                  int.class,
                  Long.class,
                  long.class,
                  Double.class,
                  double.class,
                  Boolean.class,
                  boolean.class)
              .getOrDefault(parameter.domain().type(), String.class);
      assertThat(new CoppiceRanker().hasParam(parameter.camelName())).as(name).isTrue();
      assertThat(LearnerParams.class.getMethod("get" + name).getReturnType()).isEqualTo(type);
      assertThat(LearnerParams.class.getMethod("set" + name, type).isDefault()).isTrue();
    }
    assertThat(LogitTable.all())
        .allMatch(parameter -> new CoppiceLogit().hasParam(parameter.camelName()));
  }
}
