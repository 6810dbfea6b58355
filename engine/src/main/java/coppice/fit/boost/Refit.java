package coppice.fit.boost;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.histogram.GradientStats;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.Channels;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.problem.Dart;
import coppice.fit.problem.LeafRefit;
import coppice.fit.problem.LeafRows;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.TrainingMetrics;
import coppice.fit.shardstate.TaskSetup;
import coppice.fit.tree.GrownTree;
import coppice.fit.tree.NewtonLeaves;
import coppice.fit.tree.NodeSplit;
import coppice.fit.tree.TreeSettings;
import coppice.model.Dialect;
import coppice.model.Distribution;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Boosts with the splits of an earlier model, round by round, and renews only their leaves.
 *
 * <p>A leaf becomes a mean of its old value and the one that the new rows give it. The old counts
 * by the decay times the leaf's share of the old rows, and the new by the rest times its share of
 * the new ones. So a leaf that few new rows reach moves little, and one that none reaches stays.
 */
public final class Refit implements Rounds {
  private final Problem problem;
  private final Totals totals;
  private final TaskSetup setup;
  private final RoundJobs jobs;
  private final TrainingMetrics trainingMetrics;
  private final double decay;

  /** By fit of an average, the step of one tree. */
  private final double[] etas;

  private final int treesOfOne;
  private final Map<Integer, List<Tree>> byRound;

  public Refit(
      Partitions<Shard> shards,
      Totals totals,
      Problem problem,
      Objective objective,
      Parameters given,
      Progress from) {
    this.problem = problem;
    this.totals = totals;
    Parameters parameters =
        given.without(ParameterTable.SUBSAMPLE).without(ParameterTable.SAMPLE_ROWS);
    setup = problem.setup(objective, parameters, totals);
    jobs =
        new RoundJobs(shards, setup, problem, parameters, totals, from, (round, wave) -> List.of());
    trainingMetrics = TrainingMetrics.of(parameters, totals, problem.target().outputs());
    decay = parameters.find(ParameterTable.REFIT_DECAY).orElseThrow();
    int waves = parameters.get(ParameterTable.NUM_PARALLEL_TREE);
    etas =
        AveragedFits.of(parameters).stream()
            .mapToDouble(fit -> fit.get(ParameterTable.ETA) / waves)
            .toArray();
    treesOfOne = waves * setup.objective().channels().trees();
    byRound = problem.renewed().stream().collect(Collectors.groupingBy(Tree::round));
  }

  /**
   * LightGBM has its intercept in the first round's leaves, where a refit would shrink it. This
   * moves it out.
   */
  public static Model withIntercept(Model model) {
    if (model.schema().dialect() != Dialect.LIGHTGBM
        || model.summary().rows() > 0
        || model.hasLinearLeaves()) {
      return model;
    }
    List<Double> bases = new ArrayList<>(model.baseMargins());
    List<Tree> trees = new ArrayList<>();
    for (Tree tree : model.trees()) {
      List<Node> leaves = tree.nodes().stream().filter(Node::isLeaf).toList();
      double rows = leaves.stream().mapToDouble(Node::cover).sum();
      double mean =
          tree.round() > 0
              ? 0
              : leaves.stream()
                  .mapToDouble(
                      own -> own.value() * (rows > 0 ? own.cover() / rows : 1.0 / leaves.size()))
                  .reduce(0, Double::sum);
      bases.set(tree.output(), bases.get(tree.output()) + tree.weight() * mean);
      trees.add(
          new Tree(
              tree.round(),
              tree.output(),
              tree.weight(),
              tree.nodes().stream()
                  .map(
                      own ->
                          new Node(
                              own.split(), own.left(), own.value() - mean, own.gain(), own.cover()))
                  .toList()));
    }
    return new Model(
        model.schema(), model.objective(), model.link(), bases, trees, model.summary());
  }

  /** The parameters of a refit, from those that would continue the model. */
  public static Parameters parameters(Model model, Parameters given, Parameters merged) {
    long vectors = model.trees().stream().filter(Tree::isVector).count();
    if (model.trees().isEmpty()
        || Dart.of(merged).isPresent()
        || "rf".equals(model.summary().parameters().get("boosting"))
        || (vectors > 0 && vectors < model.trees().size())) {
      throw new BadInputException(
          "a linear model, dart, LightGBM's random forest and a mix of vector and other trees cannot be refitted; train the model again");
    } else if (given.isGiven(ParameterTable.NUM_ROUND)
        && !given.get(ParameterTable.NUM_ROUND).equals(model.rounds())) {
      throw new BadInputException(
          "a refit keeps the model's "
              + Numbers.count(model.rounds(), "round")
              + "; leave num_round out");
    }
    // Intervals are sized on the latest rows again.
    String time = model.summary().parameters().getOrDefault(ParameterTable.TIME_COLUMN.name(), "");
    boolean keepsTime =
        merged.isGiven(ParameterTable.COVERAGE)
            && model.schema().inputNames().contains(time)
            && !given.isGiven(ParameterTable.TIME_COLUMN)
            && !given.isGiven(ParameterTable.FOLD_COLUMN);
    return (keepsTime ? merged.with(ParameterTable.TIME_COLUMN, time) : merged)
        .with(ParameterTable.NUM_ROUND, model.rounds())
        .with(ParameterTable.MULTI_STRATEGY, vectors > 0 ? Channels.VECTOR : "one_output_per_tree");
  }

  /** Whether a parameter shapes only splits and samples, of which a refit has none. */
  public static boolean ignores(Parameter<?> parameter) {
    return switch (parameter.topic()) {
      case SAMPLING, CATEGORIES -> true;
      case CONSTRAINTS -> !parameter.equals(ParameterTable.MONOTONE_CONSTRAINTS);
      case TREES ->
          !List.of(
                  ParameterTable.LAMBDA,
                  ParameterTable.ALPHA,
                  ParameterTable.MAX_DELTA_STEP,
                  ParameterTable.MAX_MODEL_MB)
              .contains(parameter);
      default -> parameter.equals(ParameterTable.MULTI_STRATEGY);
    };
  }

  @Override
  public RoundMetrics round(boolean last) {
    Objective.Round gradients = jobs.gradients();
    List<Tree> trees = byRound.getOrDefault(gradients.number(), List.of());
    for (int from = 0, to, wave = 0; from < trees.size(); from = to) {
      to = from + 1;
      while (to < trees.size()
          && trees.get(to).output() > trees.get(to - 1).output()
          && trees.get(to).weight() == trees.get(from).weight()) {
        to++;
      }
      RowSampler.Roots roots = jobs.sample(gradients, wave++);
      double eta = etas[from / treesOfOne % etas.length];
      jobs.update(
          trees.subList(from, to).stream().map(tree -> renewed(tree, roots, eta)).toList(),
          trees.get(from).weight());
    }
    return jobs.measure(trainingMetrics, last);
  }

  private GrownTree renewed(Tree tree, RowSampler.Roots roots, double eta) {
    List<Node> nodes = tree.nodes();
    int number = setup.objective().channels().treeOf(tree.output());
    jobs.shards()
        .split(
            IntStream.range(0, nodes.size())
                .filter(n -> !nodes.get(n).isLeaf())
                .mapToObj(
                    n ->
                        new NodeSplit(
                            number, n, requireNonNull(nodes.get(n).split()), nodes.get(n).left()))
                .toList());
    GrownTree grown = new GrownTree(tree, IntStream.range(0, nodes.size()).toArray());
    GradientStats sizes = roots.gradients().get(number);
    NewtonLeaves asked = NewtonLeaves.of(grown, setup.objective(), sizes);
    long[] sums = jobs.shards().sums(asked);
    TreeSettings settings = setup.search().settings();
    List<double[]> steps =
        setup
            .objective()
            .leaves()
            .map(
                rule ->
                    LeafRefit.steps(
                        grown, rule, new LeafRows(jobs.shards(), setup, totals.training(), 0, eta)))
            .orElseGet(() -> asked.steps(sums, settings.regularizer(), sizes.meanHessian()));
    double cover = nodes.get(0).cover();
    for (int i = 0; i < steps.size(); i++) {
      double[] shares = asked.shares(sums, i);
      for (int leaf = 0; leaf < shares.length; leaf++) {
        Node old = nodes.get(asked.leaves()[leaf]);
        double ofNew = (1 - decay) * shares[leaf];
        double ofOld = decay * (cover > 0 ? old.cover() / cover : shares[leaf]);
        double before = old.value(asked.outputs()[i]) / eta;
        steps.get(i)[leaf] =
            ofNew > 0 ? before + ofNew / (ofNew + ofOld) * (steps.get(i)[leaf] - before) : before;
      }
    }
    return grown.withLeaves(steps, settings, eta);
  }

  @Override
  public Ensemble now() {
    return new Ensemble(
        Arrays.stream(problem.knownBaseMargins()).boxed().toList(),
        List.copyOf(jobs.forest()),
        List.of());
  }

  @Override
  public List<Double> weightsOf(Ensemble best) {
    return best.trees().stream().map(Tree::weight).toList();
  }

  @Override
  public Ensemble withWeights(List<Double> weights) {
    return new Ensemble(now().baseMargins(), now().trees().subList(0, weights.size()), List.of());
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
