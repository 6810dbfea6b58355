package coppice.boost;

import coppice.base.Draw;
import coppice.base.Hash;
import coppice.data.Shard;
import coppice.error.BadInputException;
import coppice.histogram.GradientStats;
import coppice.histogram.HistogramPool;
import coppice.histogram.Quantizer;
import coppice.model.Link;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import coppice.objective.BaseMargins;
import coppice.objective.LabelTotals;
import coppice.objective.Loss;
import coppice.objective.Objective;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.seam.Partitions;
import coppice.state.GradientChanges;
import coppice.state.MarginChanges;
import coppice.state.Report;
import coppice.state.Setup;
import coppice.state.ShardDriver;
import coppice.tree.Grower;
import coppice.tree.GrownTree;
import coppice.tree.SplitSearch;
import coppice.tree.TreePlan;
import coppice.tree.TreeSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The boosting loop over one set of shards. */
final class Booster implements AutoCloseable {
  /** Past this many rows, training metrics that nobody asked for are measured every tenth round. */
  private static final int CHEAP_METRIC_ROWS = 100_000;

  /** Dart's margins are exact up to 2^(53 - this) times the size of the labels. */
  private static final int QUANTUM_BITS = 40;

  /** Which rounds measure the training rows. */
  enum TrainingMetrics {
    EVERY_ROUND,
    EVERY_TENTH,
    NEVER;

    static TrainingMetrics of(Parameters parameters, Totals totals) {
      boolean wanted =
          totals.validation().rows() > 0 || parameters.isChanged(ParameterTable.EVAL_METRIC);
      return wanted || totals.training().rows() <= CHEAP_METRIC_ROWS ? EVERY_ROUND : EVERY_TENTH;
    }
  }

  private final Problem problem;
  private final Parameters parameters;
  private final Totals totals;
  private final TrainingMetrics trainingMetrics;
  private final double[] baseMargins;
  private final Optional<Dart> dart;
  private final ShardDriver shards;
  private final Grower grower;
  private final RowSampling sampling;
  private final List<Tree> forest;
  private int rounds;

  /** What the round that starts next leaves out, and what is known of its gradients. */
  private Dart.Dropout dropout = Dart.Dropout.NONE;

  private @Nullable Report prepared;

  Booster(
      Partitions<Shard> partitions,
      Totals totals,
      Problem problem,
      Parameters parameters,
      Progress from,
      TrainingMetrics trainingMetrics) {
    this.problem = problem;
    this.parameters = parameters;
    this.totals = totals;
    this.trainingMetrics = trainingMetrics;
    Target target = problem.target();
    LabelTotals labels = totals.training();
    baseMargins =
        problem.baseMargins().length > 0
            ? problem.baseMargins()
            : BaseMargins.of(partitions, target, parameters, labels);
    dart = Dart.of(parameters);
    sampling = RowSampling.of(parameters);
    forest = new ArrayList<>(from.forest());
    rounds = from.rounds();
    Objective builtIn = Objective.of(target, parameters, labels);
    SplitSearch search =
        new SplitSearch(
            problem.scheme(),
            TreeSettings.of(
                parameters, problem.columns(), Objective.maxDeltaStep(target.loss(), parameters)));
    Setup setup =
        new Setup(
            search,
            new HistogramPool(problem.scheme()),
            problem.custom().map(builtIn::withDerivatives).orElse(builtIn),
            problem.metrics(),
            baseMargins,
            dart.isPresent() ? quantum(target, labels) : 0,
            labels.weightScale(),
            totals.validation().weightScale());
    shards = new ShardDriver(partitions, setup, totals.fingerprint(), forest);
    long memory =
        parameters
            .find(ParameterTable.MAX_HISTOGRAM_MB)
            .map(mb -> (long) (mb * (1 << 20)))
            .orElse(partitions.taskMemory());
    grower = new Grower(search, shards, partitions.workers(), memory);
  }

  private static double quantum(Target target, LabelTotals labels) {
    boolean likeLabels =
        target.loss().kind() == Loss.Kind.REGRESSION && target.loss().link() != Link.EXP;
    double size =
        likeLabels
            ? Math.max(0x1p-60, Math.max(Math.abs(labels.min()), Math.abs(labels.max())))
            : 1;
    return Math.scalb(1.0, Math.getExponent(size) - QUANTUM_BITS);
  }

  double[] baseMargins() {
    return baseMargins;
  }

  /** The trees so far; a view, which each round changes. */
  List<Tree> forest() {
    return forest;
  }

  /**
   * Boosts one round. Its metrics need a job, which also starts on the next round's gradients.
   *
   * @param last whether no round can follow
   */
  RoundMetrics round(boolean last) {
    Report report = prepared != null ? prepared : prepare(false, false, true);
    if (needsResiduals()) {
      double weight = totals.training().weight();
      derive(
          report.residuals().stream()
              .mapToDouble(sum -> sum.value() / weight)
              .map(mean -> mean * mean)
              .toArray());
      report = shards.report();
    }
    grow(report);
    rounds++;
    boolean training =
        trainingMetrics == TrainingMetrics.EVERY_ROUND
            || (trainingMetrics == TrainingMetrics.EVERY_TENTH && (last || rounds % 10 == 0));
    Report next = prepare(training, totals.validation().rows() > 0, !last);
    prepared = next;
    return new RoundMetrics(
        rounds,
        problem.metrics().values(next.training()),
        problem.metrics().values(next.validation()));
  }

  private boolean needsResiduals() {
    return problem.target().loss().needsResidualScale() && problem.custom().isEmpty();
  }

  /** Measures the forest, and does for the next round all that needs no answer first. */
  private Report prepare(boolean measureTraining, boolean measureValidation, boolean another) {
    shards.startRound(rounds);
    shards.change(new MarginChanges.Measure(measureTraining, measureValidation));
    if (another) {
      double step =
          parameters.get(ParameterTable.ETA)
              / (baseMargins.length * parameters.get(ParameterTable.NUM_PARALLEL_TREE));
      dropout = dart.map(rule -> rule.choose(forest, rounds, step)).orElse(Dart.Dropout.NONE);
      if (dropout.dropped().length > 0) {
        shards.change(
            new MarginChanges.AddTrees(
                Arrays.stream(dropout.dropped()).mapToObj(forest::get).toList(), -1));
      }
      if (needsResiduals()) {
        shards.change(new MarginChanges.MeasureResiduals());
      } else {
        derive(new double[0]);
      }
    }
    return shards.report();
  }

  private void derive(double[] residualScales) {
    shards.change(
        new GradientChanges.Derive(
            new Objective.Round(rounds, residualScales), sampling.byGradient()));
  }

  private void grow(Report report) {
    List<GradientStats> plain = checked(report.gradients());
    List<GradientStats> sampled = plain;
    if (sampling.byGradient()) {
      shards.change(sampling.prioritize(report.priorities()));
      sampled = checked(shards.report().gradients());
    }
    int parallel = parameters.get(ParameterTable.NUM_PARALLEL_TREE);
    long featureSeed = Draw.FEATURES.seed(parameters.get(ParameterTable.SEED));
    List<Tree> added = new ArrayList<>();
    for (int wave = 0; wave < parallel; wave++) {
      List<TreePlan> plans = new ArrayList<>();
      for (int k = 0; k < plain.size(); k++) {
        long seed = Hash.of(Hash.of(featureSeed, rounds), wave, k);
        plans.add(
            new TreePlan(
                k,
                seed,
                Quantizer.of(sampled.get(k)),
                plain.get(k).meanHessian(),
                plain.get(k).chanceGain()));
      }
      shards.change(sampling.plant(rounds, wave));
      List<GrownTree> grown =
          grower.grow(plans, rounds, parameters.get(ParameterTable.ETA) / parallel);
      shards.change(new MarginChanges.AddGrown(grown, dropout.newWeight()));
      grown.forEach(tree -> added.add(tree.tree().withWeight(dropout.newWeight())));
    }
    if (dropout.dropped().length > 0) {
      for (int t : dropout.dropped()) {
        forest.set(t, forest.get(t).withWeight(forest.get(t).weight() * dropout.factor()));
      }
      shards.change(
          new MarginChanges.AddTrees(
              Arrays.stream(dropout.dropped()).mapToObj(forest::get).toList(), 1));
    }
    forest.addAll(added);
  }

  private List<GradientStats> checked(List<GradientStats> stats) {
    if (!stats.stream().allMatch(GradientStats::areFinite)) {
      throw new BadInputException(
          "the gradients of "
              + problem.target().loss().objective()
              + " passed 3e38 in round "
              + (rounds + 1)
              + "; scale the labels or weights down, or limit the steps with max_delta_step");
    }
    return stats;
  }

  @Override
  public void close() {
    shards.close();
  }
}
