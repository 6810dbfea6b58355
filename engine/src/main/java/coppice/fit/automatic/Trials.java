package coppice.fit.automatic;

import static java.util.Objects.requireNonNull;

import coppice.fit.binning.BinScheme;
import coppice.fit.boost.Booster;
import coppice.fit.boost.ForestEvaluator;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.LabelLimits;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.metric.Metric;
import coppice.fit.metric.MetricChoice;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.LabelTotals;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Dart;
import coppice.fit.problem.MetricSelection;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.RoundCost;
import coppice.fit.problem.TrainingMetrics;
import coppice.fit.run.FoldRows;
import coppice.fit.run.Preparation;
import coppice.fit.shardstate.TaskSetup;
import coppice.model.Attempt;
import coppice.model.Baseline;
import coppice.model.CrossValidation;
import coppice.model.Evaluation;
import coppice.model.HeldOut;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Some folds of a table with one set of features, on which settings of the trees are tried. */
public final class Trials implements AutoCloseable {
  /** A later round must gain this share of the loss, or a trial would wander on a plateau. */
  private static final double LEAST_GAIN = 3e-4;

  /** See {@link #size}. */
  private static final double MOST_UNLEARNT = 20;

  /**
   * One fold.
   *
   * @param problem with the one metric that trials go by
   * @param limited its rows, with label_limits on both sides
   * @param held the validation rows of those alone
   */
  private record Ground(
      Fold fold,
      FoldRows rows,
      Problem problem,
      Partitions<Shard> limited,
      Partitions<Shard> held,
      Totals totals,
      Objective objective) {
    Parameters completed(Parameters settings) {
      return settings.over(rows.table.parameters());
    }
  }

  private final List<FoldRows> opened = new ArrayList<>();
  private final Optional<Boolean> maximises;
  private final List<Ground> grounds = new ArrayList<>();

  /**
   * Leaves out a fold that has no weight on one side.
   *
   * @param parameters of which those for the features and label_limits count
   */
  public Trials(Preparation preparation, Parameters parameters, List<Fold> folds) {
    maximises =
        parameters
            .find(ParameterTable.MAXIMIZE_EVALUATION_METRICS)
            .filter(
                any ->
                    preparation.survey().request().tunes()
                        && parameters.isChanged(ParameterTable.EVAL_METRIC));
    try {
      opened.addAll(preparation.openAll(parameters, folds, List.of()));
      for (int k = 0; k < folds.size(); k++) {
        FoldRows rows = opened.get(k);
        if (rows.hasBothSides()) {
          grounds.add(
              ground(
                  folds.get(k),
                  rows,
                  parameters.over(rows.table.parameters()),
                  preparation.survey().request().tunes()));
        }
      }
    } catch (Throwable failure) {
      close();
      throw failure;
    }
  }

  private static Ground ground(Fold fold, FoldRows rows, Parameters parameters, boolean tunes) {
    // The loss is the steadiest guide, but only the user's metric can speak for a custom objective,
    // and a search of trials is for it.
    Problem given = rows.table.problem();
    Metric metric =
        given.custom().isPresent() || (tunes && parameters.isChanged(ParameterTable.EVAL_METRIC))
            ? given.metrics().last()
            : MetricChoice.of(given.target().loss().defaultMetric(), given.target(), parameters)
                .metric();
    Problem problem = given.withMetrics(new MetricSet(List.of(metric), given.metrics().link()));
    Optional<LabelLimits> limits = LabelLimits.of(parameters);
    Partitions<Shard> limited =
        limits
            .map(own -> rows.copy(rows.shards, "limited labels", own.onBothSides()))
            .orElse(rows.shards);
    Totals totals = limits.isEmpty() ? rows.totals() : Totals.of(limited, problem.target());
    return new Ground(
        fold,
        rows,
        problem,
        limited,
        rows.view(limited, Shard.Part.VALIDATION),
        totals,
        problem.objective(limited, totals, parameters));
  }

  public List<Fold> folds() {
    return grounds.stream().map(Ground::fold).toList();
  }

  /** The rows that all the folds together hold out. */
  public long heldOutRows() {
    return grounds.stream().mapToLong(own -> own.totals.validation().rows()).sum();
  }

  /** The bins of the folds' features. */
  public BinScheme scheme() {
    return grounds.get(0).problem.scheme();
  }

  public boolean hasSeveralLabels() {
    return !grounds.get(0).problem.target().labels().isEmpty();
  }

  /** Whether a trial's loss is its metric, negated. */
  public boolean maximises() {
    return maximises.orElse(metric().higherIsBetter());
  }

  public Metric metric() {
    return grounds.get(0).problem.metrics().last();
  }

  /**
   * Boosts all folds in step, until {@code patience} rounds past the best, or a quarter as many
   * again. {@code progress} gets a line at the first round and at every tenth.
   */
  public Trial run(
      Parameters parameters,
      int mostRounds,
      int patience,
      Consumer<String> progress,
      Referee referee) {
    List<Booster> boosters = new ArrayList<>();
    List<Partitions<Shard>> views = new ArrayList<>();
    Ground one = grounds.get(0);
    new RoundCost(one.problem, one.totals.training().rows())
        .waitForRoom(one.completed(parameters), one.limited, grounds.size());
    try {
      for (Ground own : grounds) {
        views.add(own.limited.view(Fold.all()));
        boosters.add(
            new Booster(
                views.get(views.size() - 1),
                own.totals,
                own.problem,
                own.objective,
                own.completed(parameters),
                Progress.NONE,
                TrainingMetrics.NEVER));
      }
      boolean dart = Dart.of(parameters).isPresent();
      List<List<Tree>> forests = List.of();
      List<RoundMetrics> curve = new ArrayList<>();
      double first = 0;
      double best = Double.POSITIVE_INFINITY;
      int bestRound = 0;
      int round = 0;
      for (boolean goesOn = true; goesOn; ) {
        round++;
        List<RoundMetrics> measured = Booster.roundOfEach(boosters, round == mostRounds);
        if (measured.stream().anyMatch(own -> own.validation().isEmpty())) {
          continue;
        } // In the middle of a pass.
        double loss = meanLoss(measured.stream().map(RoundMetrics::validation));
        double mean = maximises() ? -loss : loss;
        curve.add(new RoundMetrics(round, Map.of(), Map.of(metric().name(), mean)));
        if (curve.size() == 1 || round % 10 == 0) {
          progress.accept(
              String.format(
                  Locale.ROOT,
                  "round %d of at most %d  held-out %s %.6g",
                  round,
                  mostRounds,
                  metric().name(),
                  mean));
        }
        first = curve.size() == 1 ? loss : first;
        if (curve.size() == 1 || loss < best - LEAST_GAIN * size(first, best)) {
          best = loss;
          bestRound = round;
          // Only dart changes its earlier trees.
          forests = dart ? forestsOf(boosters, round) : forests;
        }
        goesOn =
            round < mostRounds
                && round < bestRound + Math.max(patience, bestRound / 4)
                && referee.letsGoOn(round, best);
      }
      return new Trial(
          parameters,
          bestRound,
          best,
          size(loss(List.of()), best),
          dart ? forests : forestsOf(boosters, bestRound),
          curve);
    } finally {
      boosters.forEach(Booster::close);
      views.forEach(Partitions::close);
    }
  }

  /** Sees a trial's least loss after each measured round. */
  public interface Referee {
    Referee NONE = (round, loss) -> true;

    boolean letsGoOn(int round, double loss);
  }

  /** Runs several trials, together where that saves time. */
  public <T> List<T> together(List<Supplier<T>> trials) {
    return Booster.together(grounds.get(0).limited, grounds.get(0).totals, trials);
  }

  /**
   * The size of a loss, or a multiple of what has been learnt if that is less. Outliers, and the
   * constant terms of a likelihood, add to a loss what no model can take off.
   */
  private static double size(double first, double best) {
    return Math.min(Math.abs(best), MOST_UNLEARNT * Math.abs(first - best));
  }

  private static List<List<Tree>> forestsOf(List<Booster> boosters, int rounds) {
    return boosters.stream()
        .map(own -> own.forest().stream().filter(tree -> tree.round() < rounds).toList())
        .toList();
  }

  private double meanLoss(Stream<Map<String, Double>> folds) {
    return folds
            .mapToDouble(values -> requireNonNull(values.get(metric().name())))
            .map(value -> Double.isNaN(value) ? 0 : maximises() ? -value : value)
            .reduce(0, Double::sum)
        / grounds.size();
  }

  /** As {@link Trial#loss}, for the mean of some trials; of none, for the best constant. */
  public double loss(List<Trial> trials) {
    return loss(trials, Ground::held);
  }

  /** The same for one trial, if the held-out labels were within these limits. */
  public double loss(Trial trial, LabelLimits limits) {
    return loss(
        List.of(trial), own -> own.rows.copy(own.held, "limited labels", limits.onBothSides()));
  }

  private double loss(List<Trial> trials, Function<Ground, Partitions<Shard>> rows) {
    return meanLoss(
        measure(trials, Ground::problem, rows).folds().stream().map(Evaluation::metrics));
  }

  /** The usual metrics of the mean of some trials, for the labels as they are. */
  public HeldOut heldOut(List<Trial> trials, String by, List<Attempt> attempts) {
    Function<Ground, Problem> usual = own -> own.problem.withMetrics(own.rows.table.usualMetrics());
    Function<Ground, Partitions<Shard>> labelled =
        own ->
            own.limited.equals(own.rows.shards)
                ? own.held
                : own.rows.view(own.rows.shards, Shard.Part.VALIDATION);
    return new HeldOut(
        grounds.size(),
        heldOutRows(),
        MetricSelection.withAccuracy(measure(trials, usual, labelled).means()),
        MetricSelection.withAccuracy(measure(List.of(), usual, labelled).means()),
        by,
        attempts);
  }

  private CrossValidation measure(
      List<Trial> trials,
      Function<Ground, Problem> problem,
      Function<Ground, Partitions<Shard>> rows) {
    List<Evaluation> results = new ArrayList<>();
    for (int k = 0; k < grounds.size(); k++) {
      Ground own = grounds.get(k);
      TaskSetup setup =
          problem.apply(own).setup(own.objective, own.rows.table.parameters(), own.totals);
      results.add(
          new Evaluation(
              own.totals.validation().rows(),
              ForestEvaluator.validate(rows.apply(own), setup, mean(trials, k))));
    }
    return new CrossValidation(results);
  }

  private static List<Tree> mean(List<Trial> trials, int fold) {
    return trials.stream()
        .flatMap(trial -> trial.forests().get(fold).stream())
        .map(tree -> tree.withWeight(tree.weight() / trials.size()))
        .sorted(Comparator.comparingInt(Tree::round))
        .toList();
  }

  /** The mean of some trials in one fold, as a model that records these parameters. */
  public Model model(List<Trial> trials, int fold, Parameters parameters) {
    Ground own = grounds.get(fold);
    Loss loss = own.problem.target().loss();
    LabelTotals labels = own.totals.training();
    return new Model(
        own.rows.table.schema(),
        loss.name(),
        loss.link(),
        Arrays.stream(own.objective.start()).boxed().toList(),
        mean(trials, fold),
        new TrainingSummary(
                own.completed(parameters).recorded(), labels.rows(), labels.groups(), List.of())
            .withBaseline(new Baseline(own.rows.table.inputs(), List.of(), false)));
  }

  @Override
  public void close() {
    opened.forEach(FoldRows::close);
  }
}
