package coppice.fit.automatic;

import coppice.fit.binning.BinScheme;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the automatic mode may spend. A budget is a number of rounds on all the rows, for the search
 * and the fit together. It comes from the table's size and never from a clock.
 */
enum Effort {
  QUICK(1, 1, 1000, 440, 1500, 2e9, 0.05, 400, 0.002),
  NORMAL(4, 3, 4000, 1000, 12_000, 1e10, 0.03, 750, 0.001),
  BEST(10, 6, 12_000, 5000, 50_000, 4e10, 0.02, 4000, 0.0003);

  /** The most settings of the {@link Portfolio} that are tried. */
  final int trials;

  /** The most that are averaged. */
  final int members;

  /** There are as many folds as it takes to validate on this many rows. */
  final int heldOutRows;

  private final int leastBudget;
  private final int mostBudget;

  /**
   * A table gets as many rounds as have this much {@link Work}, within the least and the most
   * budget.
   */
  private final double work;

  /** The eta of the final fit, if the budget allows. Averaged fits lie on both sides of it. */
  final double wantedEta;

  /** Smaller steps are taken only up to so many trees for each output. */
  final int trees;

  /** The share of the loss that a model of twice the size must gain. */
  final double price;

  Effort(
      int trials,
      int members,
      int heldOutRows,
      int leastBudget,
      int mostBudget,
      double work,
      double wantedEta,
      int trees,
      double price) {
    this.trees = trees;
    this.trials = trials;
    this.members = members;
    this.heldOutRows = heldOutRows;
    this.leastBudget = leastBudget;
    this.mostBudget = mostBudget;
    this.work = work;
    this.wantedEta = wantedEta;
    this.price = price;
  }

  /** Dart and a mean of the user's own are single fits. */
  static Effort of(Parameters parameters) {
    return Bench.isDart(parameters) || parameters.isGiven(ParameterTable.AVERAGE_WITH)
        ? QUICK
        : valueOf(parameters.get(ParameterTable.EFFORT).toUpperCase(Locale.ROOT));
  }

  /** The kinds of features that it tries. */
  Set<Kind> kinds() {
    return Stream.of(Kind.values())
        .filter(kind -> this != QUICK || kind.isCalendar() || kind == Kind.WORDS)
        .collect(Collectors.toSet());
  }

  /** What sampling or vector leaves save is spent on more rounds, up to four times as many. */
  int budget(BinScheme scheme, Parameters settings, long rows, int outputs) {
    double least =
        leastBudget * Math.min(4, Math.max(1, Work.saving(scheme, settings, rows, outputs)));
    return (int)
        Math.min(mostBudget, Math.max(least, work / Work.ofRound(scheme, settings, rows, outputs)));
  }
}
