package coppice.fit.boost;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.TrainingMetrics;
import coppice.fit.shardstate.TaskSetup;
import coppice.model.Distribution;
import coppice.model.RoundMetrics;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Boosts several {@link AveragedFits} in step, each on its own view of the rows. A round of the
 * model has each member's trees in turn, with the weight of one over their number. An initial
 * model's trees belong to all of them.
 */
public final class AveragedBooster implements Rounds {
  private final List<Partitions<Shard>> copies = new ArrayList<>();
  private final List<Booster> members = new ArrayList<>();
  private final ForestEvaluator evaluator;
  private final List<Double> baseMargins;
  private final TrainingMetrics trainingMetrics;
  private final boolean validates;
  private int rounds;

  public AveragedBooster(
      Partitions<Shard> shards,
      Totals totals,
      Problem problem,
      Objective objective,
      Parameters parameters,
      Progress from) {
    TaskSetup setup = problem.setup(objective, parameters, totals);
    baseMargins = Arrays.stream(setup.baseMargins()).boxed().toList();
    trainingMetrics = TrainingMetrics.of(parameters, totals, problem.target().outputs());
    validates = totals.validation().rows() > 0;
    rounds = from.rounds();
    evaluator = new ForestEvaluator(shards, setup, from.forest());
    List<Parameters> all = AveragedFits.of(parameters);
    int shared = problem.start().forest().size();
    int treesOfOne =
        setup.objective().channels().trees() * parameters.get(ParameterTable.NUM_PARALLEL_TREE);
    try {
      for (int m = 0; m < all.size(); m++) {
        List<Tree> forest = new ArrayList<>(from.forest().subList(0, shared));
        for (int t = shared; t < from.forest().size(); t++) {
          if ((t - shared) / treesOfOne % all.size() == m) {
            forest.add(from.forest().get(t).withWeight(1));
          }
        }
        copies.add(shards.view(Shard.Part.TRAINING));
        members.add(
            new Booster(
                copies.get(m),
                totals.withoutValidation(),
                problem,
                objective,
                all.get(m),
                new Progress(rounds, List.of(), forest, List.of(), List.of()),
                TrainingMetrics.NEVER));
      }
    } catch (Throwable failure) {
      close();
      throw failure;
    }
  }

  @Override
  public RoundMetrics round(boolean last) {
    List<Tree> added = new ArrayList<>();
    int before = members.get(0).forest().size();
    List<RoundMetrics> unused = Booster.roundOfEach(members, last);
    for (Booster member : members) {
      member
          .forest()
          .subList(before, member.forest().size())
          .forEach(tree -> added.add(tree.withWeight(1.0 / members.size())));
    }
    evaluator.add(List.copyOf(added));
    rounds++;
    boolean measures = last || rounds % roundsPerPass() == 0;
    return evaluator.measure(
        rounds, measures && trainingMetrics.areDue(rounds, last), measures && validates);
  }

  @Override
  public int roundsPerPass() {
    return members.stream().mapToInt(Booster::roundsPerPass).max().orElseThrow();
  }

  @Override
  public Ensemble now() {
    return new Ensemble(baseMargins, evaluator.forest(), List.of());
  }

  @Override
  public List<Double> weightsOf(Ensemble best) {
    return best.trees().stream().map(Tree::weight).toList();
  }

  @Override
  public Ensemble withWeights(List<Double> weights) {
    return new Ensemble(baseMargins, evaluator.forest().subList(0, weights.size()), List.of());
  }

  @Override
  public List<Distribution> scores(Ensemble kept, ScoreSketch sketch, boolean validation) {
    return evaluator.scores(kept.trees(), sketch, validation);
  }

  @Override
  public void close() {
    evaluator.close();
    members.forEach(Booster::close);
    copies.forEach(Partitions::close);
  }
}
