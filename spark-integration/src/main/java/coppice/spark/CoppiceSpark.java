package coppice.spark;

import coppice.boost.Evaluator;
import coppice.boost.Learner;
import coppice.data.Input;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.spark.rdd.HadoopFiles;
import coppice.spark.rdd.RddInput;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.training.TrainingOptions;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;

/**
 * Trains and evaluates on Spark. The model is the one that {@link coppice.Coppice} trains on the
 * same rows, byte for byte. The rows are read two or more times, so cache them if they are costly
 * to make.
 *
 * <p>A mistake in the rows or the parameters throws {@link BadInputException}, on the driver, and
 * leaves Spark usable. A cancelled fit throws {@link CancellationException}.
 */
public final class CoppiceSpark {
  private CoppiceSpark() {}

  /**
   * Trains on a frame, whose features may be numbers, text, booleans, dates, timestamps, arrays or
   * vectors.
   */
  public static Model train(Dataset<?> frame, ColumnRoles roles, TrainingOptions options) {
    FrameTable table = FrameTable.of(frame, roles);
    return fit(new Learner(table.header(), options), table.parts());
  }

  /** Trains on one frame and validates on another that has its columns. */
  public static Model train(
      Dataset<?> frame, Dataset<?> validation, ColumnRoles roles, TrainingOptions options) {
    FrameTable table = FrameTable.of(frame, roles);
    FrameTable other = table.like(validation);
    Learner learner = new Learner(table.header(), options);
    learner.checkValidation(other.header());
    return fit(learner, table.parts().union(other.parts().map(RowSource::asValidation)));
  }

  /** Trains on the elements of an RDD, and validates on those that the writer marks for it. */
  public static <T> Model train(
      JavaRDD<T> rows, Header header, RowWriter<T> writer, TrainingOptions options) {
    return fit(new Learner(header, options), RddParts.of(rows, writer));
  }

  /** Measures a model on a frame. Of the parameters, eval_metric and skip_invalid_labels apply. */
  public static Evaluation evaluate(
      Model model, Dataset<?> frame, ColumnRoles roles, Map<String, ?> parameters) {
    FrameTable table = FrameTable.of(frame, roles);
    Evaluator evaluator = new Evaluator(model, parameters);
    try (Input input = new RddInput(table.parts(), evaluator.parameters())) {
      return evaluator.evaluate(input, table.header(), note -> {});
    }
  }

  private static Model fit(Learner learner, JavaRDD<RowSource> parts) {
    try (Input input = new RddInput(parts, learner.parameters())) {
      return learner.fit(input, HadoopFiles.of(parts.context()));
    }
  }
}
