package coppice.boost;

import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.Locale;

/**
 * What the automatic mode may spend. A budget is a number of rounds on all the rows, for the search
 * and the fit together. It comes from the table's size and never from a clock.
 */
enum Effort {
  QUICK(1, 1, 1000, 440, 1500, 1.5e9, 0.05),
  NORMAL(4, 3, 4000, 1000, 12_000, 7e9, 0.03),
  BEST(10, 6, 12_000, 5000, 50_000, 30e9, 0.02);

  /** The most settings of the {@link Portfolio} that are tried. */
  final int trials;

  /** The most that are averaged. */
  final int members;

  /** There are as many folds as it takes to validate on this many rows. */
  final int heldOutRows;

  private final int leastBudget;
  private final int mostBudget;

  /**
   * A table gets as many rounds as fit in this time, by the model of a round's cost, within the
   * least and the most budget.
   */
  private final double nanos;

  /** The eta of the final fit, if the budget allows. Averaged fits lie on both sides of it. */
  final double wantedEta;

  Effort(
      int trials,
      int members,
      int heldOutRows,
      int leastBudget,
      int mostBudget,
      double nanos,
      double wantedEta) {
    this.trials = trials;
    this.members = members;
    this.heldOutRows = heldOutRows;
    this.leastBudget = leastBudget;
    this.mostBudget = mostBudget;
    this.nanos = nanos;
    this.wantedEta = wantedEta;
  }

  static Effort of(Parameters parameters) {
    return valueOf(parameters.get(ParameterTable.EFFORT).toUpperCase(Locale.ROOT));
  }

  /** What sampling saves, by the factor {@code speedUp}, is spent on more rounds. */
  int budget(double roundNanos, double speedUp) {
    return (int) Math.min(mostBudget, speedUp * Math.max(leastBudget, nanos / roundNanos));
  }
}
