package coppice.fit.boost;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.TreeLoad;
import coppice.fit.execution.TreeRoute;
import coppice.fit.histogram.GradientStats;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Dart;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.RoundCost;
import coppice.fit.problem.RowSampling;
import coppice.fit.problem.TrainingMetrics;
import coppice.fit.protocol.ShardDriver;
import coppice.fit.sample.GradientChanges;
import coppice.fit.shardstate.MarginChanges;
import coppice.fit.shardstate.RoundStatistics;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.tree.FeatureSlice;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.TreePlan;
import coppice.model.Distribution;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a round that touch the rows, in as few jobs as can be. It keeps the forest, and the
 * rows' margins in step with it.
 *
 * <p>A job costs more than most steps do, so a step only queues its change, and one job makes all
 * the changes up to the next answer that the driver needs. The job that measures one round also
 * starts the next:
 *
 * <pre>
 * steps:  gradients  sample | grow      | update  measure  gradients  sample | grow ...
 * jobs:   one               | one/level | one, for all four                  |
 * </pre>
 *
 * So in all rounds but the first, {@link #gradients} and the first {@link #sample} find their
 * answers waiting. A loss whose gradients need a sum over all rows gets that sum from the shared
 * job, and takes one more for its sample.
 */
final class RoundJobs implements AutoCloseable {
  /** Guesses the plans of a wave's trees, so that the job which draws them can sum their roots. */
  interface Foresight {
    /** Empty if there is no guess. */
    List<TreePlan> plans(int round, int wave);
  }

  private final Partitions<Shard> partitions;
  private final ShardDriver shards;
  private final Problem problem;
  private final Totals totals;
  private final Foresight foresight;
  private final RowSampling sampling;
  private final RowSampler sampler;
  private final TreeLoad load;
  private final Optional<Dart> dart;
  private final int waves;
  private final int perPass;

  /** Eta over the number of trees in a round, which dart's weights go by. */
  private final double treeStep;

  private final Objective objective;

  private final List<Tree> forest;
  private int rounds;

  /**
   * The answer of the job that started this round: its sums and, if it could draw them, the first
   * wave's rows. If it could not, {@link #sample} puts them here. Null before the first round and
   * after the last.
   */
  private RowSampler.@Nullable Roots started;

  /** The trees that this round's margins leave out. */
  private Dart.Dropout dropout = Dart.Dropout.NONE;

  /** This round's trees so far. */
  private final List<Tree> added = new ArrayList<>();

  /** Whether those reach the margins only when the round ends. */
  private boolean addsLater;

  RoundJobs(
      Partitions<Shard> partitions,
      TaskSetup setup,
      Problem problem,
      Parameters parameters,
      Totals totals,
      Progress from,
      Foresight foresight) {
    this.partitions = partitions;
    this.problem = problem;
    this.totals = totals;
    this.foresight = foresight;
    forest = new ArrayList<>(from.forest());
    rounds = from.rounds();
    sampling = RowSampling.of(parameters, totals.training().rows());
    load = new RoundCost(problem, totals.training().rows()).load(parameters);
    dart = Dart.of(parameters);
    waves = parameters.get(ParameterTable.NUM_PARALLEL_TREE);
    treeStep = parameters.get(ParameterTable.ETA) / (setup.objective().channels().trees() * waves);
    objective = setup.objective();
    shards = new ShardDriver(partitions, setup, forest);
    perPass = sampling.roundsPerPass(parameters, problem);
    sampler = new RowSampler(shards, sampling, perPass > 1);
    if (perPass > 1 && load.sampleBytes() > Runtime.getRuntime().maxMemory() / 4) {
      shards.close();
      throw new BadInputException(
          "the sample of trees_per_pass takes "
              + (load.sampleBytes() >> 20)
              + " MB, over a quarter of the driver's heap; lower sample_rows, or give trees_per_pass 1");
    }
  }

  /**
   * The rounds that grow on one sample. Above 1, those of a pass have jobs of their own, from
   * {@link #startPass}.
   */
  int roundsPerPass() {
    return perPass;
  }

  /**
   * The rows of the next rounds, in this JVM. Their offsets are their margins now, and their
   * weights are over their chances.
   */
  Partitions<Shard> startPass() {
    Objective.Round unused = gradients();
    Shard rows = requireNonNull(started).ofPass().orElseThrow();
    started = null;
    return new ThreadPartitions<>(List.of(rows), partitions.workers());
  }

  /** Ends a round of a pass, whose trees have grown elsewhere. Only a pass's end is measured. */
  RoundMetrics adopt(List<Tree> trees, boolean endsPass, TrainingMetrics training, boolean last) {
    added.addAll(trees);
    addsLater = true;
    if (endsPass) {
      return measure(training, last);
    }
    endRound();
    shards.startRound(rounds);
    return new RoundMetrics(rounds, Map.of(), Map.of());
  }

  int rounds() {
    return rounds;
  }

  /**
   * Stands for the gradients at the present margins. The numbers themselves never leave the shards;
   * the result holds what a shard needs, beside its own rows, to compute them.
   */
  Objective.Round gradients() {
    if (started == null) {
      queueMeasure(false, false);
      started = startRound();
    }
    objective.arrays().ifPresent(own -> own.renew(visitor -> shards.visit(false, visitor)));
    RoundStatistics sums = started.statistics();
    return new Objective.Round(
        rounds,
        objective.needsRisks()
            ? sums.risks().get(0).hazards(totals.training().weightScale())
            : null);
  }

  /** Puts the rows of a wave's trees at their roots. All waves fit the same gradients. */
  RowSampler.Roots sample(Objective.Round gradients, int wave) {
    RowSampler.Roots roots = requireNonNull(started);
    if (wave > 0 && sampling.takesAll()) {
      shards.change(new GradientChanges.SelectAllRows());
    } else if (wave > 0 || waits()) {
      roots = draw(gradients, wave);
    }
    if (wave == 0) {
      // A later wave's draw computes the gradients again, and must find the same margins.
      addsLater = roots.copy().isPresent() || (waves > 1 && !sampling.takesAll());
      started = roots;
    }
    if (!roots.gradients().stream().allMatch(GradientStats::areFinite)) {
      throw new BadInputException(
          "the gradients of "
              + problem.target().loss().name()
              + " passed 3e38 in round "
              + (rounds + 1)
              + "; scale the labels or weights down");
    }
    return roots;
  }

  /** Adds the trees that have just grown to the margins, each with this weight. */
  void update(List<GrownTree> trees, double weight) {
    double withDropout = weight * dropout.newWeight();
    if (!addsLater) {
      shards.change(new MarginChanges.AddGrown(trees, withDropout));
    }
    trees.forEach(tree -> added.add(tree.tree().withWeight(withDropout)));
  }

  /** Ends the round, and gives the metrics of the forest. {@code last} is whether none follows. */
  RoundMetrics measure(TrainingMetrics training, boolean last) {
    endRound();
    queueMeasure(training.areDue(rounds, last), totals.validation().rows() > 0);
    started = null; // Frees this round's sample before the next one comes.
    RowSampler.Roots answer = last ? sampler.inShards() : startRound();
    started = last ? null : answer;
    return new RoundMetrics(
        rounds,
        problem.metrics().values(answer.statistics().training()),
        problem.metrics().values(answer.statistics().validation()));
  }

  private void endRound() {
    if (addsLater) {
      shards.change(new MarginChanges.AddTrees(List.copyOf(added), 1));
    }
    for (int t : dropout.dropped()) {
      forest.set(t, forest.get(t).withWeight(forest.get(t).weight() * dropout.factor()));
    }
    queueDropped(1);
    forest.addAll(added);
    added.clear();
    rounds++;
  }

  private void queueMeasure(boolean training, boolean validation) {
    shards.startRound(rounds);
    shards.change(new MarginChanges.Measure(training, validation));
  }

  /** Adds the dropped trees to the margins, or with {@code sign} -1 takes them out. */
  private void queueDropped(int sign) {
    if (dropout.dropped().length > 0) {
      List<Tree> trees = Arrays.stream(dropout.dropped()).mapToObj(forest::get).toList();
      shards.change(new MarginChanges.AddTrees(trees, sign));
    }
  }

  /** Runs the job with the queued changes, and with all of the next round that needs no answer. */
  private RowSampler.Roots startRound() {
    dropout = dart.map(rule -> rule.choose(forest, rounds, treeStep)).orElse(Dart.Dropout.NONE);
    queueDropped(-1);
    if (objective.needsRisks()) {
      shards.change(new MarginChanges.MeasureRisks());
    }
    return waits() ? sampler.inShards() : draw(new Objective.Round(rounds), 0);
  }

  /** Whether a round's gradients need an answer about all the rows. */
  private boolean waits() {
    return objective.needsRisks() || objective.arrays().isPresent();
  }

  private RowSampler.Roots draw(Objective.Round round, int wave) {
    if (perPass > 1) {
      boolean apart = partitions.route(load).statisticsApart();
      return sampler.draw(
          round, wave, new TreeRoute(Math.max(1, partitions.roomForSample(load)), apart, 0, false));
    }
    // Leaves that are set from their rows' labels need the rows in the shards.
    boolean refits = objective.leaves().isPresent();
    TreeRoute route = refits ? partitions.route(load).withoutSample() : partitions.route(load);
    if (route.earlyRoots()
        && route.slices() == 0
        && route.sampleLimit() == 0
        && !sampling.byGradient()) {
      shards.expect(foresight.plans(rounds, wave));
    }
    if (problem.method().needsSquares()) {
      sampler.queue(round, wave);
      shards.change(new GradientChanges.MeasureSquares());
      return sampler.inShards();
    }
    return sampler.draw(round, wave, route);
  }

  /** See {@link ShardDriver#scores}. */
  List<Distribution> scores(List<Tree> kept, ScoreSketch sketch, boolean validation) {
    if (started != null) {
      queueDropped(1);
    }
    return shards.scores(kept, sketch, validation);
  }

  /** The rows in the shards, for trees that grow there. */
  ShardDriver shards() {
    return shards;
  }

  /** The slices in which their histograms are merged; empty if they come whole to the driver. */
  List<FeatureSlice> slices() {
    int wanted = partitions.route(load).slices();
    BinScheme scheme = problem.scheme();
    return wanted == 0
        ? List.of()
        : FeatureSlice.of(scheme, (scheme.cells() + wanted - 1) / wanted);
  }

  /** The trees of the finished rounds, as a view. */
  List<Tree> forest() {
    return Collections.unmodifiableList(forest);
  }

  @Override
  public void close() {
    shards.close();
  }
}
