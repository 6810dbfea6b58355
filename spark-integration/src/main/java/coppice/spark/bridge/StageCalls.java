package coppice.spark.bridge;

import coppice.ModelFormat;
import coppice.local.bridge.BackgroundFit;
import coppice.local.bridge.Json;
import coppice.local.bridge.ModelFacts;
import coppice.spark.FittedStage;
import coppice.spark.stage.StageLog;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.sql.Dataset;

/** What PySpark and sparklyr call in the driver's JVM, beside the stages' own methods. */
public final class StageCalls {
  private StageCalls() {}

  /** Starts a fit of any estimator, and follows each Coppice stage that it holds. */
  public static BackgroundFit startFit(Estimator<?> estimator, Dataset<?> frame) {
    return new BackgroundFit(listener -> StageLog.following(listener, () -> estimator.fit(frame)));
  }

  /** {@link ModelFacts#answer} as JSON. */
  public static String answer(FittedStage stage, List<String> request) {
    return Json.of(ModelFacts.answer(stage.coppiceModel(), request));
  }

  /** Writes a file in the format that this word names, and gives its caveats as JSON. */
  public static String export(FittedStage stage, String path, String format) {
    return Json.of(stage.export(path, ModelFacts.constant(ModelFormat.class, "format", format)));
  }
}
