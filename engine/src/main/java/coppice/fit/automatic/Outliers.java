package coppice.fit.automatic;

import coppice.fit.objective.FarLabels;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/**
 * What the automatic mode makes of {@link FarLabels}. They decide a mean's held-out loss nearly
 * alone, so a search that took them as they come would learn little of the other rows.
 *
 * <p>A trial that may give each row a leaf of its own tells a rare effect from a slip. The groups
 * are judged from the outside in, each with the slips beyond it already limited.
 */
final class Outliers {
  /** More far labels than this are part of what is to be predicted, if only by a constant. */
  private static final int MOST_SLIPS = 10;

  private Outliers() {}

  /**
   * The parameters that the search is to go on under.
   *
   * @param predicted whether a trial of some parameters predicts these labels
   */
  static Parameters settle(
      Parameters given,
      List<FarLabels> groups,
      BiPredicate<Parameters, FarLabels> predicted,
      Consumer<String> warn) {
    Parameters settled = given;
    FarLabels slips = null;
    for (FarLabels far : groups) {
      Parameters sharp =
          given.isGiven(ParameterTable.MIN_CHILD_SAMPLES)
              ? settled
              : settled.with(ParameterTable.MIN_CHILD_SAMPLES, 1);
      if (predicted.test(sharp, far)) {
        settled = sharp;
        break;
      } else if (far.rows() > MOST_SLIPS) {
        warn.accept(
            describe(far)
                + "; they are too many to take for slips, so the model's mean follows them; if they are wrong, give label_limits");
        break;
      }
      slips = far;
      settled = far.limits().in(given);
    }
    if (slips != null) {
      warn.accept(
          describe(slips)
              + "; the fit takes the nearer of those limits in its place, unless label_limits is given");
    }
    return settled;
  }

  private static String describe(FarLabels far) {
    return "the label is far from all others in "
        + Numbers.count(far.rows(), "row")
        + ", such as "
        + Numbers.text(far.furthest())
        + " where the rest lie from "
        + Numbers.text(far.others().least())
        + " to "
        + Numbers.text(far.others().most())
        + ", and held-out rows show no feature that predicts it";
  }
}
