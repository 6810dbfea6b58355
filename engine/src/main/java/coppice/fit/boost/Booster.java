package coppice.fit.boost;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.Lockstep;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.GradientStats;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.LeafRows;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.TrainingMetrics;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.tree.FeatureSlice;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.NewtonLeaves;
import coppice.fit.tree.TreeGrower;
import coppice.fit.tree.TreeRows;
import coppice.fit.tree.TreeSettings;
import coppice.model.Distribution;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The boosting loop over one set of shards; see {@link #round}. {@link RoundJobs} batches its steps
 * into jobs, and the {@code BoostingMethod} holds all that differs for MLlib.
 */
public final class Booster implements Rounds {
  /** The trees of so few rows are too small to keep several threads busy. */
  private static final int FEW_ROWS = 16_000;

  private final Partitions<Shard> partitions;
  private final Problem problem;
  private final Totals totals;
  private final TrainingMetrics trainingMetrics;
  private final List<Double> baseMargins;
  private final TaskSetup setup;
  private final TreePlanner planner;
  private final TreeGrower grower;
  private final RoundJobs jobs;

  /** With trees_per_pass, the jobs on the sample of the present pass, and their parameters. */
  private @Nullable RoundJobs pass;

  private final Parameters ofPass;

  /** A wave has a tree for each output. A round has several only with num_parallel_tree. */
  private final int waves;

  /** The step of one wave. */
  private final double eta;

  public Booster(
      Partitions<Shard> partitions,
      Totals totals,
      Problem problem,
      Objective objective,
      Parameters parameters,
      Progress from,
      TrainingMetrics trainingMetrics) {
    this.partitions = partitions;
    this.problem = problem;
    this.totals = totals;
    this.trainingMetrics = trainingMetrics;
    ofPass = parameters.without(ParameterTable.SUBSAMPLE).without(ParameterTable.SAMPLE_ROWS);
    setup = problem.setup(objective, parameters, totals);
    baseMargins = Arrays.stream(setup.baseMargins()).boxed().toList();

    waves = parameters.get(ParameterTable.NUM_PARALLEL_TREE);
    eta = parameters.get(ParameterTable.ETA) / waves;
    planner =
        new TreePlanner(
            parameters.get(ParameterTable.SEED),
            setup.search().settings(),
            setup.objective().channels());
    Partitions.Memory memory =
        parameters
            .find(ParameterTable.MAX_HISTOGRAM_MB)
            .map(mb -> (long) (mb * (1 << 20)))
            .map(bytes -> new Partitions.Memory(bytes, bytes))
            .orElseGet(partitions::memory);
    grower = new TreeGrower(setup.search(), partitions.workers(), memory);
    RoundJobs.Foresight foresight =
        (round, wave) ->
            grower.buildsAtOnce(setup.objective().channels().measured())
                ? planner.expected(round, wave)
                : List.of();
    jobs = new RoundJobs(partitions, setup, problem, parameters, totals, from, foresight);
  }

  @Override
  public RoundMetrics round(boolean last) {
    if (jobs.roundsPerPass() == 1) {
      return round(jobs, trainingMetrics, last);
    }
    if (pass == null) {
      pass =
          new RoundJobs(
              jobs.startPass(),
              setup,
              problem,
              ofPass,
              totals.withoutValidation(),
              new Progress(jobs.rounds(), List.of(), List.of(), List.of(), List.of()),
              (round, wave) -> List.of());
    }
    boolean ends = last || (jobs.rounds() + 1) % jobs.roundsPerPass() == 0;
    int before = pass.forest().size();
    RoundMetrics unused = round(pass, TrainingMetrics.NEVER, ends);
    List<Tree> trees = List.copyOf(pass.forest().subList(before, pass.forest().size()));
    pass = ends ? null : pass;
    return jobs.adopt(trees, ends, trainingMetrics, last);
  }

  @Override
  public int roundsPerPass() {
    return jobs.roundsPerPass();
  }

  private RoundMetrics round(RoundJobs jobs, TrainingMetrics measured, boolean last) {
    Objective.Round gradients = jobs.gradients();
    for (int wave = 0; wave < waves; wave++) {
      RowSampler.Roots sample = jobs.sample(gradients, wave);
      List<GrownTree> trees = grow(jobs, gradients, sample, wave);
      jobs.update(trees, problem.method().treeWeight(gradients.number()));
    }
    return jobs.measure(measured, last);
  }

  /** Grows a tree for each output or one for all, wherever the sample's rows are. */
  private List<GrownTree> grow(
      RoundJobs jobs, Objective.Round gradients, RowSampler.Roots sample, int wave) {
    int number = gradients.number();
    double squares = problem.method().needsSquares() ? sample.squares() : 0;
    TreeGrower.Round round =
        new TreeGrower.Round(planner.plans(sample.gradients(), number, wave, squares), number, eta);
    boolean vector = setup.objective().channels().isVector();
    if (sample.copy().isPresent()) {
      return vector
          ? growVector(round, sample, sample.copy().get())
          : grower.grow(round, sample.copy().get());
    }
    List<FeatureSlice> slices = jobs.slices();
    List<GrownTree> grown =
        vector
            ? growVector(round, sample, jobs.shards())
            : slices.isEmpty()
                ? grower.grow(round, jobs.shards())
                : grower.growBySlices(round, jobs.shards().sliced(slices), slices.size());
    LeafRows leaves = new LeafRows(jobs.shards(), setup, totals.training(), squares, eta);
    return problem.method().finish(grown, leaves);
  }

  /** A loss that sets its leaves from their rows does that later. */
  private List<GrownTree> growVector(
      TreeGrower.Round round, RowSampler.Roots sample, TreeRows rows) {
    GrownTree grown = grower.growVector(round, rows);
    if (setup.objective().leaves().isPresent()) {
      return List.of(grown);
    }
    GradientStats drawn = sample.gradients().get(0);
    NewtonLeaves leaves = NewtonLeaves.of(grown, setup.objective(), drawn);
    TreeSettings settings = setup.search().settings();
    return List.of(
        grown.withLeaves(
            leaves.steps(rows.sums(leaves), settings.regularizer(), drawn.meanHessian()),
            settings,
            eta));
  }

  /** One round of each of several boosters on like rows. */
  public static List<RoundMetrics> roundOfEach(List<Booster> boosters, boolean last) {
    return together(
        boosters.get(0).partitions,
        boosters.get(0).totals,
        boosters.stream().<Supplier<RoundMetrics>>map(own -> () -> own.round(last)).toList());
  }

  /**
   * On a cluster the fits share their jobs, and on a small table in this JVM they run side by side,
   * each on one thread.
   */
  public static <T> List<T> together(
      Partitions<Shard> rows, Totals totals, List<Supplier<T>> fits) {
    if (!rows.isSingleAndLocal()) {
      return Lockstep.run(fits);
    }
    List<T> results = new ArrayList<>(Collections.nCopies(fits.size(), null));
    (totals.training().rows() <= FEW_ROWS ? rows.workers() : Workers.SERIAL)
        .forEach(fits.size(), (f, worker) -> results.set(f, fits.get(f).get()));
    return results;
  }

  /** The trees so far, as a view. */
  public List<Tree> forest() {
    return jobs.forest();
  }

  @Override
  public Ensemble now() {
    return new Ensemble(baseMargins, List.copyOf(forest()), List.of());
  }

  @Override
  public List<Double> weightsOf(Ensemble best) {
    return best.trees().stream().map(Tree::weight).toList();
  }

  @Override
  public Ensemble withWeights(List<Double> weights) {
    List<Tree> trees =
        IntStream.range(0, weights.size())
            .mapToObj(t -> forest().get(t).withWeight(weights.get(t)))
            .toList();
    return new Ensemble(baseMargins, trees, List.of());
  }

  @Override
  public List<Distribution> scores(Ensemble kept, ScoreSketch sketch, boolean validation) {
    return jobs.scores(kept.trees(), sketch, validation);
  }

  @Override
  public void close() {
    jobs.close();
  }
}
