package coppice.spark.bridge;

import coppice.ModelFormat;
import coppice.error.BadInputException;
import coppice.local.bridge.BackgroundFit;
import coppice.local.bridge.Json;
import coppice.local.bridge.ModelFacts;
import coppice.model.Evaluation;
import coppice.spark.CoppiceClassificationModel;
import coppice.spark.CoppiceRankingModel;
import coppice.spark.CoppiceRegressionModel;
import coppice.spark.FittedStage;
import coppice.spark.stage.ManyFits;
import coppice.spark.stage.StageLog;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.ml.Estimator;
import org.apache.spark.sql.Dataset;

/** What PySpark and sparklyr call in the driver's JVM, beside the stages' own methods. */
public final class StageCalls {
  private StageCalls() {}

  /** Starts a fit of any estimator, and follows each Coppice stage that it holds. */
  public static BackgroundFit startFit(
      Estimator<?> estimator, Dataset<?> frame, boolean asksEachRound) {
    return new BackgroundFit(
        asksEachRound, listener -> StageLog.following(listener, () -> estimator.fit(frame)));
  }

  /** The same for several that share their bins and jobs. The result is a list. */
  public static BackgroundFit startFits(List<Estimator<?>> estimators, Dataset<?> frame) {
    return new BackgroundFit(
        false,
        listener ->
            StageLog.following(
                listener,
                () ->
                    ManyFits.run(
                        estimators.stream()
                            .<Supplier<Object>>map(own -> () -> own.fit(frame))
                            .toList(),
                        frame)));
  }

  /** {@link ModelFacts#answer} as JSON. */
  public static String answer(FittedStage stage, List<String> request) {
    return Json.of(ModelFacts.answer(stage.coppiceModel(), request));
  }

  /** Writes a file in the format that this word names, and gives its caveats as JSON. */
  public static String export(FittedStage stage, String path, String format) {
    return Json.of(stage.export(path, ModelFacts.constant(ModelFormat.class, "format", format)));
  }

  /** The metrics, and those of each slice unless {@code by} is empty, as JSON. */
  public static String evaluate(FittedStage stage, Dataset<?> frame, String by) {
    Evaluation evaluation = stage.evaluate(frame, by.isEmpty() ? null : by);
    return Json.of(by.isEmpty() ? evaluation.metrics() : ModelFacts.ofSlices(evaluation));
  }

  /** As JSON. The page is written unless its path is empty. */
  public static String drift(FittedStage stage, Dataset<?> frame, double threshold, String path) {
    return Json.of(ModelFacts.of(stage.drift(frame, threshold, path.isEmpty() ? null : path)));
  }

  /** The costs are 0 if they are not given. */
  public static FittedStage calibrate(
      FittedStage stage, Dataset<?> frame, double ofMiss, double ofAlarm) {
    if (stage instanceof CoppiceClassificationModel own) {
      return ofMiss == 0 && ofAlarm == 0
          ? own.calibrate(frame)
          : own.calibrate(frame, ofMiss, ofAlarm);
    }
    throw new BadInputException("only a CoppiceClassificationModel can be calibrated");
  }

  public static FittedStage refit(FittedStage stage, Dataset<?> frame, double decay) {
    if (stage instanceof CoppiceClassificationModel own) {
      return own.refit(frame, decay);
    } else if (stage instanceof CoppiceRegressionModel own) {
      return own.refit(frame, decay);
    } else if (stage instanceof CoppiceRankingModel own) {
      return own.refit(frame, decay);
    }
    throw new BadInputException("only Coppice's own boosted trees can be refitted");
  }
}
