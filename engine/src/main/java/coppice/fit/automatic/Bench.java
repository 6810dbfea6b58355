package coppice.fit.automatic;

import coppice.fit.objective.Channels;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.training.RoundListener;
import java.util.function.BiPredicate;

/** Runs the trials of a search in large steps, and shows their progress. */
final class Bench {
  /** The total step, eta times rounds, that a trial should be able to reach. */
  static final double REACH = 60;

  static final double SMALLEST_ETA = 0.15;
  static final double LARGEST_ETA = 0.3;

  /**
   * A stump learns so little that it needs this many times the step of a deeper tree. The steps in
   * this package are those of deeper trees; {@link #withStep} turns one into an eta.
   */
  private static final double STUMP_PACE = 3;

  private static final double LARGEST_STUMP_ETA = 0.5;

  /**
   * A vector tree, whose splits all outputs share, needs a longer step too, and may take more
   * rounds.
   */
  private static final double VECTOR_PACE = 1.5;

  private static final int VECTOR_ROUNDS = 2;

  private static final int MOST_ROUNDS = 5000;

  private final RoundListener listener;
  private int trials;

  Bench(RoundListener listener) {
    this.listener = listener;
  }

  /** Boosts some settings for at most {@code budget} rounds. */
  Trial run(String purpose, Trials folds, Parameters settings, int budget) {
    return run(
        purpose + ": trial " + ++trials,
        folds,
        settings,
        budget,
        SMALLEST_ETA,
        (step, loss) -> true);
  }

  /** One of a search's many trials, in the largest steps. */
  Trial run(
      String name,
      Trials folds,
      Parameters settings,
      int budget,
      BiPredicate<Double, Double> goesOn) {
    return run(name, folds, settings, budget, LARGEST_ETA, goesOn);
  }

  /**
   * It goes on while its total step and least loss so far pass a test. An eta or a num_round of the
   * user's holds.
   */
  private Trial run(
      String name,
      Trials folds,
      Parameters settings,
      int budget,
      double leastEta,
      BiPredicate<Double, Double> goesOn) {
    boolean dart = isDart(settings);
    int mostRounds =
        Math.max(
            1,
            Math.min(
                dart
                    ? 150
                    : (int) ((hasVectors(settings) ? VECTOR_ROUNDS : 1) * REACH / SMALLEST_ETA),
                budget));
    double eta = rounded(Math.min(LARGEST_ETA, Math.max(leastEta, REACH / mostRounds)));

    Parameters stepped = settings.isGiven(ParameterTable.ETA) ? settings : withStep(settings, eta);
    double step = stepped.get(ParameterTable.ETA) / pace(stepped);
    if (settings.isGiven(ParameterTable.ETA)) {
      eta = step;
      mostRounds = (int) Math.min(MOST_ROUNDS, Math.max(1, REACH / step));
    }
    return folds.run(
        stepped.without(ParameterTable.NUM_ROUND),
        Math.max(
            1, Math.min(mostRounds, settings.find(ParameterTable.NUM_ROUND).orElse(mostRounds))),
        (int) (dart ? 50 : Math.max(2, 2 / eta)),
        line -> tell(name + ", " + line),
        (round, loss) -> goesOn.test(round * step, loss));
  }

  /** Trials may run side by side. */
  private synchronized void tell(String line) {
    listener.searching(line);
  }

  static boolean isDart(Parameters settings) {
    return settings.get(ParameterTable.BOOSTER).equals("dart");
  }

  /** The step of one of a trial's rounds. */
  static double stepOf(Trial trial) {
    return trial.parameters().get(ParameterTable.ETA) / pace(trial.parameters());
  }

  /** The settings with the eta that takes this step in each round. */
  static Parameters withStep(Parameters settings, double step) {
    return settings.with(
        ParameterTable.ETA,
        rounded(
            Math.min(pace(settings) > 1 ? LARGEST_STUMP_ETA : LARGEST_ETA, pace(settings) * step)));
  }

  private static double pace(Parameters settings) {
    return settings.get(ParameterTable.MAX_DEPTH) == 1
        ? STUMP_PACE
        : hasVectors(settings) ? VECTOR_PACE : 1;
  }

  static boolean hasVectors(Parameters settings) {
    return settings.get(ParameterTable.MULTI_STRATEGY).equals(Channels.VECTOR);
  }

  static double rounded(double eta) {
    return Math.max(1, Math.rint(1000 * eta)) / 1000;
  }
}
