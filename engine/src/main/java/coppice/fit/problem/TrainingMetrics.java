package coppice.fit.problem;

import coppice.fit.objective.Channels;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;

/** Which rounds measure the training rows. */
public enum TrainingMetrics {
  EVERY_ROUND,
  EVERY_TENTH,
  NEVER;

  /** Past this many rows, training metrics that nobody asked for are measured every tenth round. */
  private static final int CHEAP_ROWS = 100_000;

  public static TrainingMetrics of(Parameters parameters, Totals totals, int outputs) {
    Channels channels = Channels.of(parameters, outputs);
    // With many outputs, measuring costs half as much as a vector tree does.
    long cost = totals.training().rows() * (channels.isVector() ? channels.outputs() : 1);
    boolean wanted =
        (totals.validation().rows() > 0 && !channels.isVector())
            || parameters.isChanged(ParameterTable.EVAL_METRIC);
    return wanted || cost <= CHEAP_ROWS ? EVERY_ROUND : EVERY_TENTH;
  }

  public boolean areDue(int rounds, boolean last) {
    return this == EVERY_ROUND || (this == EVERY_TENTH && (last || rounds % 10 == 0));
  }
}
