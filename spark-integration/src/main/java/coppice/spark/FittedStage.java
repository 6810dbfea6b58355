package coppice.spark;

import coppice.ModelFormat;
import coppice.model.Evaluation;
import coppice.model.Importance;
import coppice.model.Model;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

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
  Evaluation evaluate(Dataset<?> frame);

  /**
   * Writes the HTML report on the model and a frame that has its label, on any Hadoop file system.
   */
  void report(Dataset<?> frame, String path);

  /** Writes the file that {@link coppice.Coppice#load} reads. */
  default void saveCoppice(String path) {
    List<String> unused = export(path, ModelFormat.COPPICE);
  }

  /** Each feature's importance, by name. */
  default Map<String, Double> importances(Importance kind) {
    return coppiceModel().importances(kind);
  }
}
