package coppice.training;

import coppice.base.annotation.Internal;
import coppice.table.RowSource;
import java.util.List;

/**
 * What a front end in this process adds to a fit: an objective and metrics that take whole arrays,
 * and several sets of rows to measure. An array goes by {@link coppice.table.Row#position}, and
 * within a row by output. It has NaN for a row that the fit has left out. All calls come from the
 * fit's thread.
 */
@Internal
public interface ArrayFunctions {
  /** Where a set's rows are. */
  enum Source {
    TRAINING,
    VALIDATION,
    PARTS
  }

  /** A set to measure each round. It has {@code parts} if that is its source. */
  record EvalSet(Source source, int rows, List<RowSource> parts) {}

  /** A metric's value. */
  record Measure(String name, double value, boolean higherIsBetter) {}

  /** A set's labels, in which a class is its position, and its present scores. Both are reused. */
  record Arrays(double[] labels, double[] scores) {}

  /** A set after a round. Its arrays are empty unless there are {@link #hasMetrics metrics}. */
  record Scored(List<Measure> measures, Arrays arrays) {}

  int trainingRows();

  List<EvalSet> evalSets();

  boolean hasObjective();

  boolean hasMetrics();

  /** From the margins, each row's gradient and hessian in turn, for a unit of weight. */
  float[] derivatives(Arrays training);

  /**
   * Gives the functions' metrics of the last set. Scores are predictions, or with an objective
   * margins.
   */
  List<Measure> measure(List<Scored> sets);
}
