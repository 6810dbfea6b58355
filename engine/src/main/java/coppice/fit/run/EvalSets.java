package coppice.fit.run;

import coppice.fit.boost.ForestEvaluator;
import coppice.fit.boost.Rounds;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.metric.Metric;
import coppice.fit.objective.ByPosition;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.problem.BinnedTable;
import coppice.fit.problem.Problem;
import coppice.fit.shardstate.TaskSetup;
import coppice.model.Link;
import coppice.model.RoundMetrics;
import coppice.table.RowSource;
import coppice.training.ArrayFunctions;
import coppice.training.ArrayFunctions.EvalSet;
import coppice.training.ArrayFunctions.Measure;
import coppice.training.ArrayFunctions.Scored;
import coppice.training.ArrayFunctions.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures the sets of some {@link ArrayFunctions} after each round. Where the booster has not
 * measured a set, or the functions need its scores, an evaluator with margins of its own follows
 * the forest.
 */
final class EvalSets implements AutoCloseable {

  private final ArrayFunctions functions;
  private final BinnedTable table;
  private final Partitions<Shard> shards;
  private final Totals totals;
  private final Input input;

  /** By set; each is made when it is first needed. */
  private final Map<Integer, Follower> followers = new HashMap<>();

  private record Follower(Partitions<Shard> rows, ForestEvaluator evaluator, ByPosition scores) {}

  /** The shards and totals are those of the fit, and it has read the input. */
  EvalSets(
      ArrayFunctions functions,
      BinnedTable table,
      Partitions<Shard> shards,
      Totals totals,
      Input input) {
    this.functions = functions;
    this.table = table;
    this.shards = shards;
    this.totals = totals;
    this.input = input;
  }

  /** Gives the functions' metrics of the last set. */
  List<Measure> measure(RoundMetrics known, Rounds booster) {
    List<Scored> scored = new ArrayList<>();
    for (EvalSet set : functions.evalSets()) {
      boolean training = set.source() == Source.TRAINING;
      Map<String, Double> values =
          training
              ? known.training()
              : set.source() == Source.VALIDATION ? known.validation() : Map.of();
      ArrayFunctions.Arrays arrays = new ArrayFunctions.Arrays(new double[0], new double[0]);
      if (table.problem().layout().isEmpty() && (values.isEmpty() || functions.hasMetrics())) {
        Rounds.Ensemble now = booster.now();
        Follower follower = followers.computeIfAbsent(scored.size(), any -> follower(set, now));
        follower.evaluator.follow(now.trees());
        if (values.isEmpty()) {
          RoundMetrics own = follower.evaluator.measure(known.round(), training, !training);
          values = training ? own.training() : own.validation();
        }
        if (functions.hasMetrics()) {
          follower.evaluator.visit(!training, follower.scores::put);
          arrays = follower.scores.arrays();
        }
      }
      List<Measure> measures = new ArrayList<>();
      for (Metric metric : table.problem().metrics().metrics()) {
        measures.add(
            new Measure(
                metric.name(),
                values.getOrDefault(metric.name(), Double.NaN),
                metric.higherIsBetter()));
      }
      scored.add(new Scored(measures, arrays));
    }
    return functions.measure(scored);
  }

  private Follower follower(EvalSet set, Rounds.Ensemble now) {
    Partitions<Shard> rows =
        switch (set.source()) {
          case TRAINING -> shards.view(Shard.Part.TRAINING);
          case VALIDATION -> shards.view(Shard.Part.VALIDATION);
          case PARTS ->
              new LocalInput(set.parts().stream().map(RowSource::asValidation).toList(), input)
                  .toShard(new Sharding(Shared.inline(table.encoding())));
        };
    Problem problem = table.problem();
    double[] start = now.baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
    Totals own =
        new Totals(
            totals.training(), Totals.of(rows, problem.target()).validation(), totals.counts());
    table.metrics().check(own);
    TaskSetup setup =
        problem.setup(
            Objective.ofStart(problem.rows(shards, totals, table.parameters()), start),
            table.parameters(),
            own);
    return new Follower(
        rows,
        new ForestEvaluator(rows, setup, List.of()),
        new ByPosition(
            functions.hasMetrics() ? set.rows() : 0,
            problem.target().outputs(),
            functions.hasObjective() ? Link.IDENTITY : problem.target().loss().link()));
  }

  @Override
  public void close() {
    for (Follower follower : followers.values()) {
      follower.evaluator.close();
      follower.rows.close();
    }
  }
}
