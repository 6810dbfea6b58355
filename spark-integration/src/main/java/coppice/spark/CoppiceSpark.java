package coppice.spark;

import coppice.base.message.Log;
import coppice.fit.dataset.Input;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.learner.CrossValidator;
import coppice.fit.learner.Learner;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.model.CrossValidation;
import coppice.model.Evaluation;
import coppice.model.Model;
import coppice.read.column.TimeTexts;
import coppice.spark.frame.FrameFit;
import coppice.spark.frame.FrameTable;
import coppice.spark.frame.RddParts;
import coppice.spark.rdd.CancelWatch;
import coppice.spark.rdd.RddInput;
import coppice.table.Header;
import coppice.training.Folding;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Trains and evaluates on Spark. The model is the one that {@link coppice.Coppice} trains on the
 * same rows, byte for byte. The rows are read two or more times, so cache them if they are costly
 * to make. If two readings differ, the fit stores a third and trains on that.
 *
 * <p>A mistake in the rows or the parameters throws {@link coppice.error.BadInputException}, on the
 * driver, and leaves Spark usable. A cancelled fit throws {@link
 * java.util.concurrent.CancellationException}.
 */
public final class CoppiceSpark {
  private CoppiceSpark() {}

  /**
   * Trains on a frame, whose features may be numbers, text, booleans, dates, timestamps, arrays or
   * vectors.
   */
  public static Model train(Dataset<?> frame, ColumnRoles roles, TrainingOptions options) {
    return train(frame, Optional.empty(), roles, options);
  }

  /** Trains on one frame and validates on another that has its columns. */
  public static Model train(
      Dataset<?> frame, Dataset<?> validation, ColumnRoles roles, TrainingOptions options) {
    return train(frame, Optional.of(validation), roles, options);
  }

  /** Trains on the elements of an RDD, and validates on those that the writer marks for it. */
  public static <T> Model train(
      JavaRDD<T> rows, Header header, RowWriter<T> writer, TrainingOptions options) {
    Learner learner = new Learner(header, options);
    return CancelWatch.during(
        rows.context(),
        () -> FrameFit.trees(learner, RddParts.of(rows, writer::write), FrameFit.ALONE).model());
  }

  /** As {@link coppice.Coppice#crossValidate}, on a frame. */
  public static CrossValidation crossValidate(
      Dataset<?> frame, ColumnRoles roles, TrainingOptions options, Folding folding) {
    return CancelWatch.during(
        frame.sparkSession(),
        () -> {
          FrameTable table = forFit(frame, roles, options, folding);
          CrossValidator validator =
              new CrossValidator(
                  table.header(), options, table.completing(FrontEnd.of(table.design())), folding);
          try (Input input = new RddInput(table.parts(), validator.parameters())) {
            return validator.run(input);
          }
        });
  }

  /** Measures a model on a frame. Of the parameters, eval_metric and skip_invalid_labels apply. */
  public static Evaluation evaluate(
      Model model, Dataset<?> frame, ColumnRoles roles, Map<String, ?> parameters) {
    FrameTable table = FrameTable.of(frame, roles.unwrap()).forModel(model, Log::warn);
    Evaluator evaluator = new Evaluator(model, parameters);
    try (Input input = new RddInput(table.parts(), evaluator.parameters())) {
      return evaluator.evaluate(input, table.header(), Log::warn);
    }
  }

  private static FrameTable forFit(
      Dataset<?> frame, ColumnRoles roles, TrainingOptions options, @Nullable Folding folding) {
    Parameters parameters = Parameters.of(options.parameters());
    return FrameTable.of(
            frame,
            roles.unwrap().forFit(parameters, folding, List.of(frame.columns()), "the frame"))
        .forFit(
            options.initialModel(),
            TimeTexts.Hints.NONE,
            options.listener()::note,
            options.listener()::warn);
  }

  private static Model train(
      Dataset<?> frame,
      Optional<Dataset<?>> validation,
      ColumnRoles roles,
      TrainingOptions options) {
    return CancelWatch.during(
        frame.sparkSession(),
        () -> {
          FrameTable table = forFit(frame, roles, options, null);
          return FrameFit.trees(
                  table, validation, options, FrontEnd.of(table.design()), FrameFit.ALONE)
              .model();
        });
  }
}
