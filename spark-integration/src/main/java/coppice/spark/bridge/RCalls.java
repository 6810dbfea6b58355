package coppice.spark.bridge;

import coppice.ModelFormat;
import coppice.error.BadInputException;
import coppice.local.bridge.BackgroundFit;
import coppice.local.bridge.ModelFacts;
import coppice.model.Drift;
import coppice.model.HeldOut;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.serve.importer.ModelLoader;
import coppice.spark.CoppiceClassificationModel;
import coppice.spark.CoppiceLogitModel;
import coppice.spark.CoppiceRankingModel;
import coppice.spark.CoppiceRegressionModel;
import coppice.spark.FittedStage;
import coppice.spark.frame.Slots;
import coppice.spark.stage.ParameterMap;
import coppice.spark.stage.Persistence;
import coppice.spark.stage.StageLog;
import coppice.spark.stage.Uid;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What the R package calls through sparklyr. Each method gives an {@link RAnswer}. */
public final class RCalls {
  private static final int FIRST_ROWS = 1000;

  private RCalls() {}

  /** Sets Params by any of their names, and gives the class as text sparklyr's column name. */
  public static Object[] configure(Params stage, Object values) {
    return RAnswer.of(
        () -> {
          if (stage.hasParam("predictedLabelCol")) {
            stage.setDefault(stage.getParam("predictedLabelCol"), "predicted_label");
          }
          Map<String, Object> converted = new HashMap<>();
          RValues.map(values)
              .forEach(
                  (name, value) -> {
                    String own = ParameterMap.resolve(stage, name, String.valueOf(value));
                    if (!own.isEmpty()) {
                      converted.put(name, RValues.forParam(stage.getParam(own), value));
                    }
                  });
          ParameterMap.apply(stage, converted);
          return stage;
        });
  }

  /** The name of the Param that a grid's entry means, and its value as that holds it. */
  public static Object[] gridEntry(Params stage, String name, Object value) {
    return RAnswer.of(
        () -> {
          String own = ParameterMap.resolve(stage, name, String.valueOf(value));
          if (own.isEmpty()) {
            throw new BadInputException(name + " has no effect, so there is nothing to tune");
          }
          ParameterMap.apply(stage, Map.of(name, RValues.forParam(stage.getParam(own), value)));
          Object held = stage.getOrDefault(stage.getParam(own));
          return new Object[] {own, held, held instanceof Long};
        });
  }

  /**
   * Whether a fit is done, its notes and warnings since the last call as pairs of a kind and a
   * line, and its newest round's metrics if one has ended since.
   */
  public static Object[] poll(BackgroundFit fit) {
    return RAnswer.of(
        () -> {
          boolean done = fit.isDone();
          List<Object> lines = new ArrayList<>();
          Map<String, Object> round = new LinkedHashMap<>();
          for (List<Object> event : fit.events()) {
            if (event.get(1) instanceof Map<?, ?> metrics) {
              metrics.forEach((name, value) -> round.put(name.toString(), value));
              round.put("last", event.get(2));
            } else {
              lines.add(new Object[] {event.get(0), RAnswer.inRTerms(event.get(1).toString())});
            }
          }
          return new Object[] {done, lines.toArray(), RValues.named(round)};
        });
  }

  public static Object[] result(BackgroundFit fit) throws Throwable {
    try {
      Object model = fit.result();
      return RAnswer.of(() -> model);
    } catch (Exception e) {
      return RAnswer.ofMistake(e).orElseThrow(() -> e);
    }
  }

  public static Object[] transform(Transformer stage, Dataset<?> frame) {
    return RAnswer.of(() -> stage.transform(frame));
  }

  /**
   * Scores a frame's first rows on the driver, for their warnings and mistakes, which an executor
   * would leave in its log. Spark's optimiser itself evaluates a function of local rows.
   */
  public static Object[] tryFirstRows(Transformer stage, Dataset<?> frame) {
    return RAnswer.of(
        () -> {
          Dataset<Row> first =
              frame
                  .sparkSession()
                  .createDataFrame(frame.toDF().takeAsList(FIRST_ROWS), frame.schema());
          // A stage warns of each feature once, and a copy starts afresh.
          return stage.copy(ParamMap.empty()).transform(first).collectAsList().size();
        });
  }

  /** The levels that a column's metadata names. */
  public static Object[] levels(Dataset<?> frame, String column) {
    return RAnswer.of(() -> Slots.levels(frame.schema().apply(column)).toArray(String[]::new));
  }

  public static Object[] evaluate(FittedStage stage, Dataset<?> frame) {
    return RAnswer.of(() -> RValues.named(stage.evaluate(frame).metrics()));
  }

  /** The slices' values, and for each its rows and metrics. */
  public static Object[] evaluateBy(FittedStage stage, Dataset<?> frame, String column) {
    return RAnswer.of(
        () ->
            stage.evaluate(frame, column).slices().entrySet().stream()
                .map(
                    own -> {
                      Map<String, Object> line = new LinkedHashMap<>(Map.of(column, own.getKey()));
                      line.put("rows", (double) own.getValue().rows());
                      line.putAll(own.getValue().metrics());
                      return RValues.named(line);
                    })
                .toArray());
  }

  /**
   * Whether the data has moved, and a line for each feature and for each score. Writes the page
   * unless its path is empty.
   */
  public static Object[] drift(FittedStage stage, Dataset<?> frame, double threshold, String path) {
    return RAnswer.of(
        () -> {
          Drift drift = stage.drift(frame, threshold, path.isEmpty() ? null : path);
          Function<List<Drift.Shift>, Object[]> lines =
              shifts -> shifts.stream().map(own -> RValues.named(ModelFacts.of(own))).toArray();
          return new Object[] {
            drift.hasMoved(), lines.apply(drift.features()), lines.apply(drift.scores())
          };
        });
  }

  /** The costs are 0 if they are not given. */
  public static Object[] calibrate(
      FittedStage stage, Dataset<?> frame, double ofMiss, double ofAlarm) {
    return RAnswer.of(() -> StageCalls.calibrate(stage, frame, ofMiss, ofAlarm));
  }

  public static Object[] refit(FittedStage stage, Dataset<?> frame, double decay) {
    return RAnswer.of(() -> StageCalls.refit(stage, frame, decay));
  }

  public static Object[] gains(FittedStage stage) {
    return RAnswer.of(() -> RValues.named(stage.importances(Importance.TOTAL_GAIN)));
  }

  public static Object[] coefficients(FittedStage stage) {
    return RAnswer.of(() -> RValues.named(stage.coppiceModel().coefficients()));
  }

  /** What print and glance show: the model's size, its last metrics, and its held-out ones. */
  public static Object[] facts(FittedStage stage) {
    return RAnswer.of(
        () -> {
          Model model = stage.coppiceModel();
          Map<String, Object> facts = new LinkedHashMap<>();
          facts.put("objective", model.objective());
          facts.put("nobs", (double) model.summary().rows());
          facts.put("num_features", model.schema().inputs().size());
          facts.put("num_trees", model.trees().size());
          List<Map<String, Object>> history = ModelFacts.history(model);
          int kept = model.isLinear() ? history.size() : model.rounds();
          history.stream()
              .filter(round -> round.get("round") instanceof Integer number && number == kept)
              .forEach(facts::putAll);
          facts.remove("round");
          HeldOut heldOut = model.summary().heldOut();
          if (heldOut != null) {
            heldOut.metrics().forEach((name, value) -> facts.put("held_out-" + name, value));
          }
          return RValues.named(facts);
        });
  }

  public static Object[] trials(FittedStage stage) {
    return RAnswer.of(
        () -> ModelFacts.trials(stage.coppiceModel()).stream().map(RValues::named).toArray());
  }

  /** The format's caveats come back as warnings. */
  public static Object[] export(FittedStage stage, String path, String format) {
    return RAnswer.of(
        () -> stage.export(path, ModelFacts.constant(ModelFormat.class, "format", format)).size());
  }

  public static Object[] report(FittedStage stage, Dataset<?> frame, String path, String by) {
    return RAnswer.of(
        () -> {
          stage.report(frame, path, by.isEmpty() ? null : by);
          return path;
        });
  }

  /** A stage of a model file, or false for a folder that Spark saved. */
  public static Object[] load(String path) {
    return RAnswer.of(
        () ->
            Persistence.isSavedStage(path)
                ? (Object) false
                : stageOf(ModelLoader.load(Persistence.storage(), path, StageLog::warning)));
  }

  public static Object[] pipelineOf(Transformer stage) {
    return RAnswer.of(() -> new PipelineModel(Uid.random("pipeline"), new Transformer[] {stage}));
  }

  /** The pipeline with another stage in place of that with its uid. */
  public static Object[] replacing(PipelineModel pipeline, Transformer stage) {
    return RAnswer.of(
        () ->
            new PipelineModel(
                Uid.random("pipeline"),
                Stream.of(pipeline.stages())
                    .map(own -> own.uid().equals(stage.uid()) ? stage : own)
                    .toArray(Transformer[]::new)));
  }

  private static Params stageOf(Model model) {
    if (ModelFacts.task(model).equals("classifier")) {
      Params stage =
          model.isLinear() ? CoppiceLogitModel.of(model) : CoppiceClassificationModel.of(model);
      return stage.setDefault(stage.getParam("predictedLabelCol"), "predicted_label");
    }
    return ModelFacts.task(model).equals("ranker")
        ? CoppiceRankingModel.of(model)
        : CoppiceRegressionModel.of(model);
  }
}
