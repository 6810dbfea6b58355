package coppice.boost;

import coppice.base.Numbers;
import coppice.data.BinScheme;
import coppice.data.Shard;
import coppice.objective.LabelTotals;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.seam.Partitions;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * The automatic mode, which chooses eta and num_round when neither is given.
 *
 * <p>What a table needs is about a total step, eta times rounds. That is found with quick, large
 * steps on held-out folds, and then taken on all rows in steps as small as the budget allows. The
 * budget comes from the table's size and never from a clock, so the choice is the same everywhere.
 */
record Tuner(Partitions<Shard> shards, Totals totals, Problem problem, Consumer<String> notes) {
  /**
   * The rounds of search and fit together: under five 100-round fits, or more while that is quick.
   */
  private static final int LEAST_BUDGET = 440;

  private static final int MOST_BUDGET = 4000;
  private static final double QUICK_NANOS = 6e9;
  private static final int MOST_ROUNDS = 1000;

  /** The total step that a search should be able to reach. */
  private static final double REACH = 40;

  private static final double SMALLEST_ETA = 0.03;
  private static final double SMALLEST_SEARCH_ETA = 0.1;
  private static final double LARGEST_ETA = 0.3;

  /** A fold holds out a fifth; there are as many as it takes to validate on this many rows. */
  private static final int ENOUGH_HELD_OUT = 8000;

  private static final int MOST_FOLDS = 5;

  /** With fewer rows or groups than this, held-out rows say nothing. */
  private static final int LEAST_UNITS = 40;

  /** All the rows, and smaller steps, both bear a somewhat longer walk than the search found. */
  private static final double STRETCH = 1.15;

  static boolean isNeeded(Parameters parameters) {
    return !parameters.isGiven(ParameterTable.ETA) && !parameters.isGiven(ParameterTable.NUM_ROUND);
  }

  Parameters choose(Parameters given) {
    boolean dart = Dart.of(given).isPresent();
    int budget = dart ? LEAST_BUDGET : budget(given);
    if (given.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0) {
      return chosen(
          given, Math.max(0.05, REACH / budget), budget, "early stopping will end the fit");
    }
    LabelTotals training = totals.training();
    if ((training.groups() > 0 ? training.groups() : training.rows()) < LEAST_UNITS) {
      return chosen(given, SMALLEST_SEARCH_ETA, 100, "the table is too small to hold rows out");
    }
    int folds =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(MOST_FOLDS, budget / 300),
                    Math.ceil(5.0 * ENOUGH_HELD_OUT / (double) training.rows())));
    int finalRounds = Math.min(MOST_ROUNDS, budget * 2 / 3);
    int searchRounds = Math.min(MOST_ROUNDS, (budget - finalRounds) / folds);
    double searchEta = Math.max(SMALLEST_SEARCH_ETA, Math.min(LARGEST_ETA, REACH / searchRounds));
    notes.accept(
        "choosing eta and num_round on "
            + Numbers.count(folds, "held-out fold")
            + "; give either to skip this");
    Parameters search = given.with(ParameterTable.ETA, searchEta);
    int best;
    try (Folds held = new Folds(shards, problem, search, folds)) {
      best = held.bestRound(searchRounds, (int) (dart ? 50 : 3 / searchEta));
    }
    String reason =
        String.format(
            Locale.ROOT,
            "held-out rows did best after %d of up to %d rounds at eta %.2f",
            best,
            searchRounds,
            searchEta);
    if (dart) {
      // Dart shrinks its old trees, so no total step carries over to another eta.
      return chosen(given, searchEta, best, reason);
    }
    double total = best * searchEta * (best > 0.9 * searchRounds ? STRETCH * STRETCH : STRETCH);
    double eta = Math.max(SMALLEST_ETA, Math.min(LARGEST_ETA, total / finalRounds));
    return chosen(given, eta, (int) Math.min(finalRounds, Math.ceil(total / eta)), reason);
  }

  private int budget(Parameters given) {
    BinScheme scheme = problem.scheme();
    int depth = given.get(ParameterTable.MAX_DEPTH);
    int leaves = given.get(ParameterTable.MAX_LEAVES);
    double rows = (double) totals.training().rows();
    double nodes =
        Math.min(
            rows / 4,
            Math.min(depth == 0 ? leaves : Math.scalb(1.0, depth), leaves == 0 ? rows : leaves));
    double treeNanos =
        rows * (2 * scheme.binsPerRow() + 40) * (depth == 0 ? 10 : depth) / 6
            + 4 * nodes * scheme.cells();
    double roundNanos =
        treeNanos * problem.target().outputs() * given.get(ParameterTable.NUM_PARALLEL_TREE);
    // What sampling saves is spent on more rounds.
    double speedUp = new RoundCost(problem, totals.training().rows()).speedUp(given);
    return (int) Math.min(MOST_BUDGET, speedUp * Math.max(LEAST_BUDGET, QUICK_NANOS / roundNanos));
  }

  private Parameters chosen(Parameters given, double eta, int rounds, String reason) {
    double rounded = Math.rint(1000 * eta) / 1000;
    notes.accept("chose eta " + Numbers.text(rounded) + " and num_round " + rounds + ": " + reason);
    return given.with(ParameterTable.ETA, rounded).with(ParameterTable.NUM_ROUND, rounds);
  }
}
