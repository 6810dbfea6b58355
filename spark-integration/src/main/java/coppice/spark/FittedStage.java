package coppice.spark;

import coppice.ModelFormat;
import coppice.model.Drift;
import coppice.model.Evaluation;
import coppice.model.Importance;
import coppice.model.Model;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** What every fitted stage offers beside Spark's own methods. */
public interface FittedStage {
  /** The model as this stage scores with it, for {@link coppice.Coppice#scorer} or another fit. */
  Model coppiceModel();

  /**
   * Writes the model to one file on any Hadoop file system.
   *
   * @return a line for each way in which the format's runtime may score differently
   */
  List<String> export(String path, ModelFormat format);

  /**
   * Makes the stage a function in this session's SQL, such as {@code name(struct(*)).prediction}.
   * It takes a struct of the columns that {@code transform} reads, and gives a struct of those that
   * it adds, with arrays for vectors. Later changes to the stage do not reach it.
   */
  void register(SparkSession spark, String name);

  /** Measures the model on a frame that has its label. */
  default Evaluation evaluate(Dataset<?> frame) {
    return evaluate(frame, null);
  }

  /**
   * The same, and also for the rows of each value of the column {@code by}, unless that is null.
   */
  Evaluation evaluate(Dataset<?> frame, @Nullable String by);

  /**
   * Writes the HTML report on the model and a frame that has its label, on any Hadoop file system.
   */
  default void report(Dataset<?> frame, String path) {
    report(frame, path, null);
  }

  /** The same, with the metrics for each value of the column {@code by}, unless that is null. */
  void report(Dataset<?> frame, String path, @Nullable String by);

  /** Compares a frame, which needs no label, with the rows that the model was trained on. */
  default Drift drift(Dataset<?> frame) {
    return drift(frame, Drift.USUAL_THRESHOLD, null);
  }

  /**
   * The same with another {@link Drift#threshold}. It writes an HTML page too, unless {@code path}
   * is null.
   */
  Drift drift(Dataset<?> frame, double threshold, @Nullable String path);

  /** Writes the file that {@link coppice.Coppice#load} reads. */
  default void saveCoppice(String path) {
    List<String> unused = export(path, ModelFormat.COPPICE);
  }

  /** Each feature's importance, by name. */
  default Map<String, Double> importances(Importance kind) {
    return coppiceModel().importances(kind);
  }
}
