package coppice.boost;

import static java.util.Objects.requireNonNull;

import coppice.dataset.FoldRule;
import coppice.dataset.LabelLimits;
import coppice.dataset.Shard;
import coppice.execution.Partitions;
import coppice.math.RandomStream;
import coppice.metric.Metric;
import coppice.metric.MetricChoice;
import coppice.metric.MetricSet;
import coppice.model.CrossValidation;
import coppice.model.Evaluation;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import coppice.objective.Objective;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.shardstate.TaskSetup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Some fifths of the training rows, each held out of a copy of the others, on which settings are
 * tried.
 */
final class Folds implements AutoCloseable {
  static final int MOST = 5;

  /** A later round must gain this share of the loss, or a trial would wander on a plateau. */
  private static final double LEAST_GAIN = 3e-4;

  /** See {@link #size}. */
  private static final double MOST_UNLEARNT = 20;

  /**
   * What some settings made of the folds.
   *
   * @param rounds those after which the held-out rows did best
   * @param loss the sum over the folds at the best round; a metric that is better if higher is
   *     negated
   * @param size what a difference to that loss is to be compared with
   * @param forests by fold, the trees up to the best round
   * @param curve for each round that was run, the metric's mean over the folds
   */
  record Trial(
      Parameters parameters,
      int rounds,
      double loss,
      double size,
      List<List<Tree>> forests,
      List<RoundMetrics> curve) {
    /** The rounds that were run. */
    int spent() {
      return curve.size();
    }
  }

  /**
   * One fold.
   *
   * @param held the validation rows of {@code rows} alone
   * @param labelled the same, with their labels as they were before label_limits
   */
  private record Fold(
      Partitions<Shard> rows,
      Partitions<Shard> held,
      Partitions<Shard> labelled,
      Totals totals,
      Objective objective) {}

  final FoldRule rule;
  private final Metric metric;
  private final Problem problem;
  private final List<Partitions<Shard>> copies = new ArrayList<>();
  private final List<Fold> folds = new ArrayList<>();
  private int trials;

  /** Ends at the first fold that leaves either side without weight. */
  Folds(
      Partitions<Shard> shards,
      Problem given,
      Parameters parameters,
      int count,
      FoldRule.Strata strata) {
    // The loss is the steadiest guide, but only the user's metric can speak for a custom objective.
    Target target = given.target();
    metric =
        given.custom().isPresent()
            ? given.metrics().last()
            : MetricChoice.of(target.loss().defaultMetric(), target, parameters).metric();
    problem = given.withMetrics(new MetricSet(List.of(metric), given.metrics().link()));
    rule =
        FoldRule.stratified(
            shards,
            RandomStream.TUNING_ROWS.seed(parameters.get(ParameterTable.SEED)),
            MOST,
            strata);
    Optional<LabelLimits> limits = LabelLimits.of(parameters);
    try {

      for (int k = 0; k < count && folds.size() == k; k++) {
        Shard.HoldOut holdOut = new Shard.HoldOut(rule, k);
        // The rule goes by the labels as they are, so the limits come after it.
        Partitions.Mapper<Shard> cut = limits.map(own -> own.after(holdOut)).orElse(holdOut);
        Partitions<Shard> rows = kept(shards.map("fold " + (k + 1), cut));
        Totals totals = Totals.of(rows, target);
        if (totals.training().weight() > 0 && totals.validation().weight() > 0) {
          Partitions<Shard> held = kept(rows.map("held-out rows", Shard.Part.VALIDATION));
          Partitions<Shard> labelled =
              limits.isEmpty()
                  ? held
                  : kept(
                      shards.map(
                          "held-out rows",
                          shard -> Shard.Part.VALIDATION.apply(holdOut.apply(shard))));
          folds.add(
              new Fold(rows, held, labelled, totals, problem.objective(rows, totals, parameters)));
        }
      }
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  private Partitions<Shard> kept(Partitions<Shard> copy) {
    copies.add(0, copy);
    return copy;
  }

  int count() {
    return folds.size();
  }

  /**
   * Boosts all folds in step, until {@code patience} rounds past the best, or a quarter as many
   * again. {@code progress} gets a line at the first round and at every tenth.
   */
  Trial run(Parameters parameters, int mostRounds, int patience, Consumer<String> progress) {
    trials++;
    List<Booster> boosters = new ArrayList<>();
    try {
      for (Fold fold : folds) {
        boosters.add(
            new Booster(
                fold.rows,
                fold.totals,
                problem,
                fold.objective,
                parameters,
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
      while (round < mostRounds && round < bestRound + Math.max(patience, bestRound / 4)) {
        round++;
        double loss = 0;
        for (RoundMetrics fold : Booster.roundOfEach(boosters, round == mostRounds)) {
          loss += lossOf(fold.validation());
        }
        double mean = (metric.higherIsBetter() ? -loss : loss) / folds.size();
        curve.add(new RoundMetrics(round, Map.of(), Map.of(metric.name(), mean)));
        if (round == 1 || round % 10 == 0) {
          progress.accept(
              String.format(
                  Locale.ROOT,
                  "trial %d, round %d of at most %d  held-out %s %.6g",
                  trials,
                  round,
                  mostRounds,
                  metric.name(),
                  mean));
        }
        first = round == 1 ? loss : first;
        if (round == 1 || loss < best - LEAST_GAIN * size(first, best)) {
          best = loss;
          bestRound = round;
          // Only dart changes its earlier trees.
          forests = dart ? forestsOf(boosters, round) : forests;
        }
      }
      return new Trial(
          parameters,
          bestRound,
          best,
          size(first, best),
          dart ? forests : forestsOf(boosters, bestRound),
          curve);
    } finally {
      boosters.forEach(Booster::close);
    }
  }

  /**
   * The size of a loss, or a multiple of what has been learnt if that is less. Outliers, and the
   * constant terms of a likelihood, add to a loss what no model can take off.
   */
  private static double size(double first, double best) {
    return Math.min(Math.abs(best), MOST_UNLEARNT * (first - best));
  }

  private static List<List<Tree>> forestsOf(List<Booster> boosters, int rounds) {
    return boosters.stream()
        .map(own -> own.forest().stream().filter(tree -> tree.round() < rounds).toList())
        .toList();
  }

  private double lossOf(Map<String, Double> values) {
    double value = requireNonNull(values.get(metric.name()));
    return Double.isNaN(value) ? 0 : metric.higherIsBetter() ? -value : value;
  }

  /** As {@link Trial#loss}, for the mean of some trials. */
  double loss(List<Trial> trials) {
    return sumOfLosses(measure(trials, trials.get(0).parameters, problem.metrics(), Fold::held));
  }

  /** The same for one trial, if the held-out labels were within these limits. */
  double loss(Trial trial, LabelLimits limits) {
    return sumOfLosses(
        measure(
            List.of(trial),
            trial.parameters,
            problem.metrics(),
            fold -> kept(fold.held.map("limited labels", limits.after(Shard.Part.VALIDATION)))));
  }

  private double sumOfLosses(CrossValidation measured) {
    return measured.folds().stream().map(fold -> lossOf(fold.metrics())).reduce(0.0, Double::sum);
  }

  /**
   * Some metrics of the mean of some trials; with no trials, of the best constant and the offsets.
   */
  CrossValidation measure(List<Trial> trials, Parameters parameters, MetricSet metrics) {
    return measure(trials, parameters, metrics, Fold::labelled);
  }

  private CrossValidation measure(
      List<Trial> trials,
      Parameters parameters,
      MetricSet metrics,
      Function<Fold, Partitions<Shard>> rows) {
    List<Evaluation> results = new ArrayList<>();
    for (int k = 0; k < folds.size(); k++) {
      Fold fold = folds.get(k);
      TaskSetup setup = problem.withMetrics(metrics).setup(fold.objective, parameters, fold.totals);
      results.add(
          new Evaluation(
              fold.totals.validation().rows(),
              ForestEvaluator.validate(rows.apply(fold), setup, mean(trials, k).trees())));
    }
    return new CrossValidation(results);
  }

  /** The mean of some trials' forests for one fold. */
  Rounds.Ensemble mean(List<Trial> trials, int fold) {
    return new Rounds.Ensemble(
        Arrays.stream(folds.get(fold).objective.start()).boxed().toList(),
        trials.stream()
            .flatMap(trial -> trial.forests.get(fold).stream())
            .map(tree -> tree.withWeight(tree.weight() / trials.size()))
            .sorted(Comparator.comparingInt(Tree::round))
            .toList(),
        List.of());
  }

  @Override
  public void close() {
    copies.forEach(Partitions::close);
  }
}
