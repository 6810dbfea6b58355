package coppice.boost;

import coppice.binning.BinScheme;
import coppice.binning.DerivePlanner;
import coppice.dataset.FoldRule;
import coppice.dataset.Shard;
import coppice.execution.Partitions;
import coppice.metric.MetricSet;
import coppice.model.CrossValidation;
import coppice.model.HeldOut;
import coppice.model.RoundMetrics;
import coppice.objective.FarLabels;
import coppice.objective.LabelTotals;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.training.RoundListener;
import coppice.value.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The automatic mode, which runs when neither eta nor num_round is given.
 *
 * <p>How far a setting of the trees should be boosted depends mostly on the total step, which is
 * eta times the rounds. Settings from the {@link Portfolio} are tried with quick, large steps on
 * held-out folds. Those that improve the mean of the better ones become {@link AveragedFits}, and
 * each takes its step on all rows, in rounds as small as the {@link Effort} allows.
 *
 * @param usual the metrics that say how good the choice is
 */
record Tuner(
    Partitions<Shard> shards,
    Totals totals,
    Problem problem,
    Units units,
    MetricSet usual,
    RoundListener listener) {
  private static final int MOST_ROUNDS = 1500;

  /** The total step that a search should be able to reach. */
  private static final double REACH = 60;

  private static final double SMALLEST_SEARCH_ETA = 0.1;
  private static final double LARGEST_ETA = 0.3;

  /**
   * A stump learns so little that it needs this many times the step of a deeper tree. The steps in
   * this class are those of deeper trees; {@link #withStep} turns one into an eta.
   */
  private static final double STUMP_PACE = 3;

  private static final double LARGEST_STUMP_ETA = 0.5;

  /**
   * No fit joins the mean if the budget would then need a larger eta, which loses more than
   * averaging gains.
   */
  private static final double LARGEST_AVERAGED_ETA = 0.12;

  /** With fewer rows or groups than this, held-out rows say nothing. */
  private static final int LEAST_UNITS = 40;

  /** See {@link #predicts}. */
  private static final int FEW_ROWS = 200_000;

  /**
   * The final fit has more rows and smaller steps than the trials, so its total step is this many
   * times theirs.
   */
  private static final double STRETCH = 1.15;

  /**
   * The folds favour the best trial by luck too, so a mean, or a trial with fewer derived features,
   * that is worse by less than this share is kept.
   */
  private static final double TOLERANCE = 0.002;

  /**
   * The parameters of the fit, and what the search saw.
   *
   * @param folds by fold of the rule, the mean of the chosen trials; empty if there was no search
   * @param curve by round, the best trial's loss on the held-out rows; likewise
   */
  record Choice(
      Parameters parameters,
      @Nullable HeldOut heldOut,
      List<Rounds.Ensemble> folds,
      List<RoundMetrics> curve,
      @Nullable FoldRule rule) {
    static Choice of(Parameters parameters, @Nullable HeldOut heldOut) {
      return new Choice(parameters, heldOut, List.of(), List.of(), null);
    }
  }

  static boolean isNeeded(Parameters parameters) {
    return !parameters.isGiven(ParameterTable.ETA) && !parameters.isGiven(ParameterTable.NUM_ROUND);
  }

  Choice choose(Parameters given) {
    Set<DerivePlanner.Kind> unasked = unaskedKinds(given);
    Parameters start = unasked.isEmpty() ? given : DerivedFeatures.with(given, unasked);
    LabelTotals training = totals.training();
    if ((training.groups() > 0 ? training.groups() : training.rows()) < LEAST_UNITS
        && given.get(ParameterTable.EARLY_STOPPING_ROUNDS) == 0) {
      return unsearched(
          given, start, SMALLEST_SEARCH_ETA, 100, "the table is too small to hold rows out");
    }
    boolean single = Dart.of(given).isPresent() || given.isGiven(ParameterTable.AVERAGE_WITH);
    Effort effort = single ? Effort.QUICK : Effort.of(given);
    List<Parameters> portfolio = portfolio(start);
    int budget = budget(portfolio.get(0), effort);
    if (given.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0) {
      int rounds = Math.min(4000, budget);
      return unsearched(
          given,
          portfolio.get(0),
          Math.max(0.05, REACH / rounds),
          rounds,
          "early stopping will end the fit");
    }
    int count =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(Folds.MOST, budget / 400),
                    Math.ceil(
                        (double) Folds.MOST * effort.heldOutRows / (double) training.rows())));
    List<FarLabels> far = farLabels(given);
    FoldRule.Strata strata =
        !far.isEmpty()
            ? far.get(far.size() - 1)
            : new FoldRule.Classes(training.groups() > 0 ? 0 : problem.target().classes().size());
    Parameters settled =
        Outliers.settle(
            start,
            far,
            (own, group) -> predicts(own, group, count, budget / 2 / count),
            listener::warn);
    try (Folds folds = new Folds(shards, problem, settled, count, strata)) {
      if (folds.count() == 0) {
        return unsearched(
            given, start, SMALLEST_SEARCH_ETA, 100, "too few rows have weight to hold some out");
      }
      listener.note(
          "choosing the settings on "
              + Numbers.count(folds.count(), "held-out fold")
              + "; give eta or num_round to skip this");
      return search(given, portfolio(settled), folds, effort, budget);
    }
  }

  private List<Parameters> portfolio(Parameters given) {
    Parameters floored =
        problem.target().loss().needsFullLeaves() && !given.isGiven(ParameterTable.MIN_CHILD_WEIGHT)
            ? given.with(ParameterTable.MIN_CHILD_WEIGHT, units.hessian())
            : given;
    return Portfolio.of(floored, problem.columns(), totals.training().rows(), units);
  }

  private List<FarLabels> farLabels(Parameters given) {
    boolean open =
        problem.target().loss().followsOutliers()
            && problem.custom().isEmpty()
            && totals.training().groups() == 0
            && !given.isGiven(ParameterTable.LABEL_LIMITS);
    return open ? FarLabels.of(problem.rows(shards, totals, given)) : List.of();
  }

  /**
   * Whether the far labels, held out, are predicted nearer to themselves than to the others. They
   * are so few that all folds are held out, unless the table is large.
   */
  private boolean predicts(Parameters settings, FarLabels far, int count, int budget) {
    try (Folds folds =
        new Folds(
            shards,
            problem,
            settings,
            totals.training().rows() <= FEW_ROWS ? Folds.MOST : count,
            far)) {
      Folds.Trial trial = trial("checking far labels", folds, units.complete(settings), budget);
      return trial.loss() < folds.loss(trial, far.others());
    }
  }

  /** Boosts these settings in large steps, for at most {@code budget} rounds. */
  private Folds.Trial trial(String purpose, Folds folds, Parameters settings, int budget) {
    boolean dart = Dart.of(settings).isPresent();
    int mostRounds = Math.min(dart ? 150 : (int) (REACH / SMALLEST_SEARCH_ETA), budget);
    double eta = rounded(Math.min(LARGEST_ETA, Math.max(SMALLEST_SEARCH_ETA, REACH / mostRounds)));
    return folds.run(
        withStep(settings, eta),
        mostRounds,
        (int) (dart ? 50 : 2 / eta),
        line -> listener.searching(purpose + ": " + line));
  }

  /** The kinds of the features that the effort has made, where the user left derive open. */
  private Set<DerivePlanner.Kind> unaskedKinds(Parameters given) {
    return problem.frontEnd().design().made().stream()
        .filter(feature -> !given.isGiven(ParameterTable.DERIVE))
        .map(DerivePlanner.Kind::of)
        .collect(Collectors.toSet());
  }

  /**
   * Half the budget is for the trials; a trial starts only if one as long as the longest would fit.
   */
  private Choice search(
      Parameters given, List<Parameters> portfolio, Folds folds, Effort effort, int budget) {
    boolean dart = Dart.of(given).isPresent();
    int share = budget / 2 / folds.count();
    int left = share;
    Function<Parameters, Folds.Trial> run = settings -> trial("search", folds, settings, share);
    Set<DerivePlanner.Kind> unasked = unaskedKinds(given);
    Folds.Trial first = withUsefulKinds(portfolio.get(0), unasked, run);
    Set<DerivePlanner.Kind> useful = DerivedFeatures.kinds(first.parameters());
    List<Folds.Trial> trials = new ArrayList<>(List.of(first));
    left -= first.spent();
    for (int longest = first.spent();
        trials.size() < Math.min(effort.trials, portfolio.size()) && longest <= left; ) {
      Parameters next = portfolio.get(trials.size());
      Folds.Trial trial = run.apply(unasked.isEmpty() ? next : DerivedFeatures.with(next, useful));
      trials.add(trial);
      left -= trial.spent();
      longest = Math.max(longest, trial.spent());
    }
    int fitBudget = budget / 2 + Math.max(0, left) * folds.count();
    List<Folds.Trial> chosen = bestMean(trials, folds, effort, fitBudget);
    // Dart shrinks its old trees, so no total step carries over to another eta.
    Parameters parameters =
        dart
            ? chosen.get(0).parameters().with(ParameterTable.NUM_ROUND, chosen.get(0).rounds())
            : inSmallSteps(chosen, effort, fitBudget);
    tell(
        given,
        parameters,
        "held-out rows did best with "
            + (chosen.size() == 1 ? "that" : "that mean")
            + ", of "
            + Numbers.count(trials.size(), "setting")
            + " tried");
    CrossValidation measured = folds.measure(chosen, parameters, usual);
    HeldOut heldOut =
        new HeldOut(
            folds.count(),
            measured.rows(),
            MetricSelection.withAccuracy(measured.means()),
            MetricSelection.withAccuracy(folds.measure(List.of(), parameters, usual).means()));
    return new Choice(
        parameters,
        heldOut,
        IntStream.range(0, folds.count()).mapToObj(k -> folds.mean(chosen, k)).toList(),
        chosen.get(0).curve(),
        folds.rule);
  }

  /**
   * A trial of these settings, less each kind of {@code unasked} features that the held-out rows do
   * better without. Pairs and calendar parts that say nothing are noise for the trees to fit. Words
   * always stay, since a text of many values says next to nothing without them.
   */
  private static Folds.Trial withUsefulKinds(
      Parameters settings, Set<DerivePlanner.Kind> unasked, Function<Parameters, Folds.Trial> run) {
    Folds.Trial best = run.apply(settings);
    for (DerivePlanner.Kind kind : List.of(DerivePlanner.Kind.PAIRS, DerivePlanner.Kind.CALENDAR)) {
      if (unasked.contains(kind)) {
        Set<DerivePlanner.Kind> others = DerivedFeatures.kinds(best.parameters());
        others.remove(kind);
        Folds.Trial without = run.apply(DerivedFeatures.with(settings, others));
        best = without.loss() < best.loss() + TOLERANCE * best.size() ? without : best;
      }
    }
    return best;
  }

  /**
   * The best trial, and in the order of their losses each other that the mean gains by and the
   * budget bears.
   */
  private static List<Folds.Trial> bestMean(
      List<Folds.Trial> trials, Folds folds, Effort effort, int budget) {
    List<Folds.Trial> sorted =
        trials.stream().sorted(Comparator.comparingDouble(Folds.Trial::loss)).toList();
    List<Folds.Trial> chosen = sorted.subList(0, 1);
    double best = chosen.get(0).loss();
    for (Folds.Trial trial : sorted.subList(1, sorted.size())) {
      List<Folds.Trial> more = Stream.concat(chosen.stream(), Stream.of(trial)).toList();
      if (more.size() <= effort.members
          && more.size() * longestStep(more) / LARGEST_AVERAGED_ETA <= budget) {
        double loss = folds.loss(more);
        if (loss < best + TOLERANCE * sorted.get(0).size()) {
          chosen = more;
          best = Math.min(best, loss);
        }
      }
    }
    return chosen;
  }

  /**
   * The total step for the final fit. A trial that was still improving at its end gets a longer
   * one.
   */
  private static double step(Folds.Trial trial) {
    return trial.rounds()
        * trial.parameters().get(ParameterTable.ETA)
        / (hasStumps(trial.parameters()) ? STUMP_PACE : 1)
        * (trial.rounds() > 0.9 * trial.spent() ? STRETCH * STRETCH : STRETCH);
  }

  private static boolean hasStumps(Parameters settings) {
    return settings.get(ParameterTable.MAX_DEPTH) == 1;
  }

  /** The settings with the eta that takes this step in each round. */
  private static Parameters withStep(Parameters settings, double step) {
    return settings.with(
        ParameterTable.ETA,
        rounded(
            hasStumps(settings)
                ? Math.min(LARGEST_STUMP_ETA, STUMP_PACE * step)
                : Math.min(LARGEST_ETA, step)));
  }

  private static double longestStep(List<Folds.Trial> trials) {
    return trials.stream().mapToDouble(Tuner::step).max().orElseThrow();
  }

  private static Parameters inSmallSteps(List<Folds.Trial> trials, Effort effort, int budget) {
    double shortest = trials.stream().mapToDouble(Tuner::step).min().orElseThrow();
    double wanted = Math.sqrt(shortest * longestStep(trials)) / effort.wantedEta;
    int rounds =
        (int)
            Math.min(
                Math.min(MOST_ROUNDS, budget / trials.size()),
                Math.ceil(Math.max(wanted, longestStep(trials) / LARGEST_AVERAGED_ETA)));
    return AveragedFits.join(
            trials.stream()
                .map(trial -> withStep(trial.parameters(), step(trial) / rounds))
                .toList())
        .with(ParameterTable.NUM_ROUND, rounds);
  }

  private int budget(Parameters given, Effort effort) {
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
    return effort.budget(
        roundNanos, new RoundCost(problem, totals.training().rows()).speedUp(given));
  }

  private static double rounded(double eta) {
    return Math.max(1, Math.rint(1000 * eta)) / 1000;
  }

  private Choice unsearched(
      Parameters given, Parameters settings, double eta, int rounds, String reason) {
    Parameters parameters =
        settings.with(ParameterTable.ETA, rounded(eta)).with(ParameterTable.NUM_ROUND, rounds);
    tell(given, parameters, reason);
    return Choice.of(parameters, null);
  }

  private void tell(Parameters given, Parameters chosen, String reason) {
    Map<String, String> others =
        new TreeMap<>(chosen.without(ParameterTable.ETA).without(ParameterTable.NUM_ROUND).asMap());
    others.keySet().removeAll(given.asMap().keySet());
    listener.note(
        "chose eta "
            + Numbers.text(chosen.get(ParameterTable.ETA))
            + " and num_round "
            + chosen.get(ParameterTable.NUM_ROUND)
            + others.entrySet().stream()
                .map(own -> ", " + own.getKey() + " " + own.getValue())
                .collect(Collectors.joining())
            + ": "
            + reason);
  }
}
