package coppice.boost;

import coppice.dataset.LabelLimits;
import coppice.objective.FarLabels;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.value.Numbers;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What the automatic mode makes of {@link FarLabels}. They decide a mean's held-out loss nearly
 * alone, so a search that took them as they come would learn little of the other rows.
 *
 * <p>One trial, which may give each row a leaf of its own, tells a rare effect from a slip. The far
 * labels are real if, held out, they are predicted nearer to themselves than to the other labels.
 */
final class Outliers {
  /** More far labels than this are part of what is to be predicted, if only by a constant. */
  private static final int MOST_SLIPS = 10;

  private Outliers() {}

  /**
   * The parameters that the search is to go on under.
   *
   * @param trial tries some parameters on the {@code folds}, with nothing drawn at random
   */
  static Parameters settle(
      Parameters given,
      FarLabels far,
      Folds folds,
      Function<Parameters, Folds.Trial> trial,
      Consumer<String> warn) {
    Parameters sharp =
        given.isGiven(ParameterTable.MIN_CHILD_SAMPLES)
            ? given
            : given.with(ParameterTable.MIN_CHILD_SAMPLES, 1);
    LabelLimits limits = new LabelLimits(far.least(), far.most());
    Folds.Trial tried = trial.apply(sharp);
    if (tried.loss() < folds.loss(tried, limits)) {
      return sharp;
    }
    boolean areSlips = far.rows() <= MOST_SLIPS;
    warn.accept(
        "the label is far from all others in "
            + Numbers.count(far.rows(), "row")
            + ", such as "
            + Numbers.text(far.furthest())
            + " where the rest lie from "
            + Numbers.text(far.least())
            + " to "
            + Numbers.text(far.most())
            + ", and held-out rows show no feature that predicts it; "
            + (areSlips
                ? "the fit takes the nearer of those limits in its place, unless label_limits is given"
                : "they are too many to take for slips, so the model's mean follows them; if they are wrong, give label_limits"));
    return areSlips ? limits.in(given) : given;
  }
}
