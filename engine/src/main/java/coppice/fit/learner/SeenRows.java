package coppice.fit.learner;

import coppice.fit.dataset.Fold;
import coppice.fit.run.Preparation;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * Guards intervals, sets and deviations against rows that an initial model was trained on, as in a
 * rolling window. Nothing marks those rows, but they make the errors look small. So what they would
 * make much narrower stays as the initial model had it.
 */
final class SeenRows {
  /** Chance, and what a refit gains, seldom take more off. */
  private static final double LEAST_SHARE = 0.85;

  private SeenRows() {}

  /**
   * @param size of a row's interval, set or deviation
   */
  static Model choose(
      Model sized,
      Model inherited,
      Preparation table,
      String what,
      ToDoubleBiFunction<Scorer, Row> size) {
    List<Scorer> scorers = List.of(new Scorer(sized), new Scorer(inherited));
    double[] sums = new double[2];
    table.forHeldOut(
        (label, key, place) -> Fold.Side.HELD_OUT,
        row -> Arrays.setAll(sums, i -> sums[i] + size.applyAsDouble(scorers.get(i), row)));
    if (!(sums[0] < LEAST_SHARE * sums[1])) {
      return sized;
    }
    table
        .survey()
        .request()
        .listener()
        .warn(
            "kept the initial model's "
                + what
                + ", since its errors on these rows are as small as on rows that it has seen; to narrow them, train a new model");
    return inherited;
  }
}
