package coppice.fit.run;

import coppice.fit.boost.AveragedBooster;
import coppice.fit.boost.Booster;
import coppice.fit.boost.LinearBooster;
import coppice.fit.boost.Refit;
import coppice.fit.boost.Rounds;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.linear.TermShards;
import coppice.fit.metric.ScoreSketch;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Objective;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.fit.problem.RoundCost;
import coppice.fit.problem.TrainingMetrics;
import coppice.fit.problem.Units;
import coppice.fit.request.CheckpointWriter;
import coppice.fit.request.Checkpoints;
import coppice.model.Baseline;
import coppice.model.Distribution;
import coppice.model.HeldOut;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.read.decode.UsedFeatures;
import coppice.serve.format.Checkpoint;
import coppice.training.ArrayFunctions;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of a fit on binned rows, and decides when they end.
 *
 * @param units of the defaults, which the model does not record, since other rows may continue it
 * @param inputs the summaries for the model's baseline; empty if it is to have none
 */
record Fit(
    Partitions<Shard> shards,
    Totals totals,
    Problem problem,
    Schema schema,
    RoundListener listener,
    Checkpoints checkpoints,
    Units units,
    Parameters parameters,
    @Nullable HeldOut heldOut,
    List<Distribution> inputs,
    @Nullable EvalSets evalSets) {
  /** Fewer validation rows than this are no baseline for the scores. */
  private static final int LEAST_SCORED_ROWS = 200;

  /** A wider table's baseline has only the inputs that the model uses. */
  private static final int MOST_SUMMARIES = 500;

  /** Boosts from the start, or from the checkpoint {@code saved}, and gives the model. */
  Model run(Optional<Checkpoint> saved) {
    new RoundCost(problem, totals.training().rows() + totals.validation().rows())
        .waitForRoom(parameters, shards, 1);

    int firstRound = problem.start().rounds();
    int lastRound = firstRound + parameters.get(ParameterTable.NUM_ROUND);
    Progress from =
        saved.map(checkpoint -> Progress.after(checkpoint.model())).orElse(problem.start());
    List<RoundMetrics> history = new ArrayList<>(from.history());
    EarlyStopping stopping =
        new EarlyStopping(parameters, problem.metrics().last(), problem.method().tolerance());
    history.stream()
        .filter(
            metrics ->
                stopping.isOn() && metrics.round() > firstRound && !metrics.validation().isEmpty())
        .forEach(stopping::record);
    Parameters recorded = parameters.with(ParameterTable.NUM_ROUND, lastRound);
    try (CheckpointWriter writer = checkpoints.writer();
        Rounds booster = booster(units.complete(parameters), from)) {
      Rounds.Ensemble best =
          saved
              .map(checkpoint -> booster.withWeights(checkpoint.bestWeights()))
              .orElseGet(booster::now);
      boolean goOn = true;
      for (int done = from.rounds();
          goOn
              && done < lastRound
              && !(done % booster.roundsPerPass() == 0 && stopping.hasRunOut(done));
          done++) {
        RoundMetrics metrics = booster.round(done + 1 == lastRound);
        if (evalSets != null) {
          metrics = withOwn(metrics, evalSets.measure(metrics, booster), stopping);
        }
        history.add(metrics);
        if (stopping.isOn() && !metrics.validation().isEmpty() && stopping.record(metrics)) {
          best = booster.now();
        }
        if (checkpoints.isDue(metrics.round(), booster.roundsPerPass())) {
          writer.add(
              checkpoints.saving(
                  model(booster.now(), recorded, history),
                  metrics.round(),
                  booster.weightsOf(stopping.isOn() ? best : booster.now())));
        }
        goOn = listener.afterRound(metrics, lastRound);
      }
      if (stopping.isOn() && lastRound > firstRound) {
        listener.note(stopping.summary());
      }
      Rounds.Ensemble kept = stopping.isOn() ? best : booster.now();
      Model model = model(kept, recorded, history);
      return inputs.isEmpty()
          ? model
          : model.withSummary(model.summary().withBaseline(baseline(model, booster, kept)));
    }
  }

  /** The functions' metrics come last, so early stopping follows the last of them. */
  private static RoundMetrics withOwn(
      RoundMetrics metrics, List<ArrayFunctions.Measure> own, EarlyStopping stopping) {
    Map<String, Double> validation = new LinkedHashMap<>(metrics.validation());
    for (ArrayFunctions.Measure measure :
        validation.isEmpty() ? List.<ArrayFunctions.Measure>of() : own) {
      validation.put(measure.name(), measure.value());
      stopping.follow(measure.name(), measure.higherIsBetter());
    }
    return new RoundMetrics(metrics.round(), metrics.training(), validation);
  }

  private Baseline baseline(Model model, Rounds booster, Rounds.Ensemble kept) {
    boolean heldOut = totals.validation().rows() >= LEAST_SCORED_ROWS;
    UsedFeatures used = new UsedFeatures(model);
    return new Baseline(
        inputs.stream()
            .filter(own -> inputs.size() <= MOST_SUMMARIES || used.slot(own.index()) >= 0)
            .toList(),
        booster.scores(kept, ScoreSketch.of(model), heldOut),
        heldOut);
  }

  private Rounds booster(Parameters complete, Progress from) {
    Objective objective = problem.objective(shards, totals, complete);
    if (!problem.renewed().isEmpty()) {
      return new Refit(shards, totals, problem, objective, complete, from);
    }
    if (problem.layout().isEmpty() && complete.isChanged(ParameterTable.AVERAGE_WITH)) {
      return new AveragedBooster(shards, totals, problem, objective, complete, from);
    }
    return problem.layout().isPresent()
        ? new LinearBooster(
            new TermShards(shards, problem.layout().get(), totals),
            problem,
            objective,
            complete,
            from)
        : new Booster(
            shards,
            totals,
            problem,
            objective,
            complete,
            from,
            problem.method().imitates()
                ? TrainingMetrics.NEVER
                : TrainingMetrics.of(parameters, totals, problem.target().outputs()));
  }

  private Model model(Rounds.Ensemble ensemble, Parameters recorded, List<RoundMetrics> history) {
    Loss loss = problem.target().loss();
    TrainingSummary summary =
        new TrainingSummary(
            recorded.recorded(),
            totals.training().rows(),
            totals.training().groups(),
            history,
            heldOut,
            List.of(),
            Baseline.NONE);
    return new Model(
        schema,
        loss.name(),
        loss.link(),
        ensemble.baseMargins(),
        ensemble.trees(),
        ensemble.terms(),
        summary);
  }
}
