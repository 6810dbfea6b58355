package coppice.boost;

import coppice.base.Draw;
import coppice.data.Shard;
import coppice.error.BadInputException;
import coppice.histogram.GradientStats;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import coppice.objective.LabelTotals;
import coppice.objective.Loss;
import coppice.objective.Objective;
import coppice.objective.ResidualScale;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.seam.Partitions;
import coppice.seam.TreeLoad;
import coppice.seam.TreeRoute;
import coppice.state.GradientChanges;
import coppice.state.LeafQuantiles;
import coppice.state.LeafSums;
import coppice.state.MarginChanges;
import coppice.state.Measures;
import coppice.state.Setup;
import coppice.state.ShardDriver;
import coppice.tree.FeatureSlice;
import coppice.tree.Grower;
import coppice.tree.GrownTree;
import coppice.tree.Pruning;
import coppice.tree.SplitSearch;
import coppice.tree.TreeSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The boosting loop over one set of shards. */
final class Booster implements Rounds {
  /** Past this many rows, training metrics that nobody asked for are measured every tenth round. */
  private static final int CHEAP_METRIC_ROWS = 100_000;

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

    boolean areDue(int rounds, boolean last) {
      return this == EVERY_ROUND || (this == EVERY_TENTH && (last || rounds % 10 == 0));
    }
  }

  private final Problem problem;
  private final Parameters parameters;
  private final Totals totals;
  private final TrainingMetrics trainingMetrics;
  private final double[] baseMargins;
  private final Optional<Dart> dart;
  private final Optional<Recipe> recipe;
  private final TreeSettings settings;
  private final ShardDriver shards;
  private final Grower grower;
  private final RowSampling sampling;
  private final RowDrawer drawer;
  private final TreePlanner planner;
  private final Partitions<Shard> partitions;
  private final TreeLoad load;
  private final List<Tree> forest;
  private int rounds;

  /** What the round that starts next leaves out, and its first roots. */
  private Dart.Dropout dropout = Dart.Dropout.NONE;

  private RowDrawer.@Nullable Roots prepared;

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
    LabelTotals labels = totals.training();
    Setup setup = problem.setup(partitions, parameters, totals);
    baseMargins = setup.baseMargins();
    dart = Dart.of(parameters);
    sampling = RowSampling.of(parameters, labels.rows());
    forest = new ArrayList<>(from.forest());
    rounds = from.rounds();
    recipe = problem.frontEnd().recipe();
    settings = problem.settings(parameters, labels);
    SplitSearch search = setup.search();
    shards = new ShardDriver(partitions, setup, forest);
    Partitions.Memory memory =
        parameters
            .find(ParameterTable.MAX_HISTOGRAM_MB)
            .map(mb -> (long) (mb * (1 << 20)))
            .map(bytes -> new Partitions.Memory(bytes, bytes))
            .orElseGet(partitions::memory);
    grower = new Grower(search, partitions.workers(), memory);
    planner =
        new TreePlanner(
            Draw.FEATURES.seed(parameters.get(ParameterTable.SEED)),
            recipe
                .map(own -> own.rule().leastChildRows())
                .orElse(settings.regularizer().minChildRows()),
            search.settings().regularizer());
    drawer = new RowDrawer(shards, sampling);
    this.partitions = partitions;
    load = new RoundCost(problem, labels.rows()).load(parameters);
  }

  /** The trees so far, as a view. */
  List<Tree> forest() {
    return Collections.unmodifiableList(forest);
  }

  @Override
  public Ensemble now() {
    return ensemble(List.copyOf(forest));
  }

  private Ensemble ensemble(List<Tree> trees) {
    return new Ensemble(Arrays.stream(baseMargins).boxed().toList(), trees, List.of());
  }

  @Override
  public List<Double> weightsOf(Ensemble best) {
    return best.trees().stream().map(Tree::weight).toList();
  }

  @Override
  public Ensemble withWeights(List<Double> weights) {
    return ensemble(
        IntStream.range(0, weights.size())
            .mapToObj(t -> forest.get(t).withWeight(weights.get(t)))
            .toList());
  }

  /** Its metrics need a job, which also starts on the next round's gradients. */
  @Override
  public RoundMetrics round(boolean last) {
    grow(prepared != null ? prepared : prepare(false, false, true));
    rounds++;
    boolean training = trainingMetrics.areDue(rounds, last);
    prepared = null; // Frees the last sample before the next one comes.
    RowDrawer.Roots next = prepare(training, totals.validation().rows() > 0, !last);
    prepared = next;
    return new RoundMetrics(
        rounds,
        problem.metrics().values(next.measures().training()),
        problem.metrics().values(next.measures().validation()));
  }

  /**
   * Measures the forest, and does for the next round all that needs no answer first. The roots have
   * no rows yet if there is no such round, or if its gradients wait for sums over all rows.
   */
  private RowDrawer.Roots prepare(
      boolean measureTraining, boolean measureValidation, boolean another) {
    shards.startRound(rounds);
    shards.change(new MarginChanges.Measure(measureTraining, measureValidation));
    if (!another) {
      return drawer.inShards();
    }
    double step =
        parameters.get(ParameterTable.ETA)
            / (baseMargins.length * parameters.get(ParameterTable.NUM_PARALLEL_TREE));
    dropout = dart.map(rule -> rule.choose(forest, rounds, step)).orElse(Dart.Dropout.NONE);
    if (dropout.dropped().length > 0) {
      shards.change(
          new MarginChanges.AddTrees(
              Arrays.stream(dropout.dropped()).mapToObj(forest::get).toList(), -1));
    }
    if (gradientsWait()) {
      shards.change(
          problem.needsRisks()
              ? new MarginChanges.MeasureRisks()
              : new MarginChanges.MeasureResiduals());
      return drawer.inShards();
    }
    return draw(new Objective.Round(rounds, new ResidualScale[0]), 0);
  }

  private boolean gradientsWait() {
    return problem.needsResiduals() || problem.needsRisks();
  }

  /** Leaves that are set from their rows' labels need the rows in the shards. */
  private RowDrawer.Roots draw(Objective.Round round, int wave) {
    boolean refits = Arrays.stream(round.residualScales()).anyMatch(ResidualScale::bySign);
    TreeRoute route = refits ? partitions.route(load).withoutSample() : partitions.route(load);
    if (route.earlyRoots()
        && route.slices() == 0
        && route.sampleLimit() == 0
        && !sampling.byGradient()
        && grower.buildsAtOnce(baseMargins.length)) {
      shards.expect(planner.expected(rounds, wave));
    }
    if (recipe.isPresent()) {
      drawer.queue(round, wave);
      shards.change(new GradientChanges.MeasureSquares());
      return drawer.inShards();
    }
    return drawer.draw(round, wave, route);
  }

  /** By output; empty if the loss needs none. A refitted leaf could break a monotone constraint. */
  private ResidualScale[] residualScales(Measures measures) {
    if (!problem.needsResiduals()) {
      return new ResidualScale[0];
    }
    boolean mayRefit = Arrays.stream(settings.directions()).allMatch(direction -> direction == 0);
    ResidualScale[] scales =
        Objective.residualScales(measures.residuals(), totals.training().weight());
    Arrays.setAll(
        scales,
        k ->
            ResidualScale.of(
                scales[k].size(), measures.residualSizes().get(k).sizeAt(0.75), mayRefit));
    return scales;
  }

  private GrownTree withQuantileLeaves(GrownTree grown, double eta) {
    Target target = problem.target();
    double alpha = target.loss() == Loss.QUANTILE ? target.quantiles()[grown.tree().output()] : 0.5;
    LeafQuantiles leaves = LeafQuantiles.of(grown, totals.training().weightScale());
    return leaves.refit(grown, shards.leafResiduals(leaves), alpha, eta, settings.regularizer());
  }

  /** The waves of a round all fit the same gradients, each on a sample of its own. */
  private void grow(RowDrawer.Roots first) {
    ResidualScale[] scales = residualScales(first.measures());
    Objective.Round round =
        new Objective.Round(
            rounds,
            scales,
            problem.needsRisks()
                ? first.measures().risks().get(0).hazards(totals.training().weightScale())
                : null);
    int waves = parameters.get(ParameterTable.NUM_PARALLEL_TREE);
    double weight = recipe.map(own -> own.weight(rounds)).orElse(dropout.newWeight());
    RowDrawer.Roots roots = gradientsWait() ? draw(round, 0) : first;
    List<Tree> added = new ArrayList<>();
    boolean addsLater = roots.sample().isPresent() || (waves > 1 && !sampling.takesAll());
    for (int wave = 0; wave < waves; wave++) {
      if (wave > 0 && sampling.takesAll()) {
        shards.change(new GradientChanges.Plant());
      } else if (wave > 0) {
        roots = draw(round, wave);
      }
      List<GrownTree> grown = growWave(roots, scales, wave, waves);
      if (!addsLater) {
        shards.change(new MarginChanges.AddGrown(grown, weight));
      }
      grown.forEach(tree -> added.add(tree.tree().withWeight(weight)));
    }
    if (addsLater) {
      shards.change(new MarginChanges.AddTrees(List.copyOf(added), 1));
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

  private List<GrownTree> growWave(
      RowDrawer.Roots roots, ResidualScale[] scales, int wave, int waves) {
    double eta = parameters.get(ParameterTable.ETA) / waves;
    double squares = recipe.isPresent() ? roots.measures().residuals().get(0).value() : 0;
    Grower.Round round =
        new Grower.Round(
            planner.plans(checked(roots.gradients()), rounds, wave, squares), rounds, eta);
    if (roots.sample().isPresent()) {
      return grower.grow(round, roots.sample().get());
    }
    List<GrownTree> grown = new ArrayList<>(growInShards(round));
    for (int k = 0; k < scales.length; k++) {
      if (scales[k].bySign()) {
        grown.set(k, withQuantileLeaves(grown.get(k), eta));
      }
    }
    if (recipe.isPresent()) {
      LeafSums sums =
          LeafSums.of(recipe.get().residual(), grown.get(0), totals.training().weight(), squares);
      return List.of(Pruning.finish(grown.get(0), shards.leafTotals(sums), recipe.get().rule()));
    }
    return grown;
  }

  private List<GrownTree> growInShards(Grower.Round round) {
    int wanted = partitions.route(load).slices();
    if (wanted == 0) {
      return grower.grow(round, shards);
    }
    List<FeatureSlice> slices =
        FeatureSlice.of(problem.scheme(), (problem.scheme().cells() + wanted - 1) / wanted);
    return grower.growBySlices(round, shards.sliced(slices), slices.size());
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
