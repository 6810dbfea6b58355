package coppice.boost;

import coppice.data.Shard;
import coppice.format.Checkpoint;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import coppice.objective.Loss;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.seam.Partitions;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Runs the rounds of a fit on binned rows, and decides when they end. */
record Fit(
    Partitions<Shard> shards,
    Totals totals,
    Problem problem,
    Schema schema,
    RoundListener listener,
    Checkpoints checkpoints) {

  Model run(Parameters given) {
    Optional<Checkpoint> saved = checkpoints.latest();
    Parameters parameters =
        !Tuner.isNeeded(given)
            ? given
            : saved
                .map(checkpoint -> chosenIn(checkpoint, given))
                .orElseGet(() -> new Tuner(shards, totals, problem, listener::note).choose(given));
    int firstRound = problem.start().rounds();
    int lastRound = firstRound + parameters.get(ParameterTable.NUM_ROUND);
    Progress from = saved.map(Progress::at).orElse(problem.start());
    List<RoundMetrics> history = new ArrayList<>(from.history());
    EarlyStopping stopping = new EarlyStopping(parameters, problem.metrics().last());
    history.stream()
        .filter(metrics -> stopping.isOn() && metrics.round() > firstRound)
        .forEach(stopping::record);
    List<Tree> best = from.best();
    try (Booster booster =
        new Booster(
            shards,
            totals,
            problem,
            parameters,
            from,
            Booster.TrainingMetrics.of(parameters, totals))) {
      Function<List<Tree>, Model> model =
          trees ->
              model(
                  trees,
                  booster.baseMargins(),
                  parameters.with(ParameterTable.NUM_ROUND, lastRound),
                  history);
      boolean goOn = true;
      for (int done = from.rounds();
          goOn && done < lastRound && !stopping.hasRunOut(done);
          done++) {
        RoundMetrics metrics = booster.round(done + 1 == lastRound);
        history.add(metrics);
        if (!stopping.isOn()) {
          best = booster.forest();
        } else if (stopping.record(metrics)) {
          best = List.copyOf(booster.forest());
        }
        if (checkpoints.isDue(metrics.round())) {
          checkpoints.save(model.apply(booster.forest()), best);
        }
        goOn = listener.afterRound(metrics, lastRound);
      }
      if (stopping.isOn() && lastRound > firstRound) {
        listener.note(stopping.summary());
      }
      return model.apply(best);
    }
  }

  /** The parameters with what the automatic mode chose before the checkpoint. */
  private static Parameters chosenIn(Checkpoint checkpoint, Parameters given) {
    Map<String, String> merged = new TreeMap<>(checkpoint.model().summary().parameters());
    merged.putAll(given.asMap());
    return Parameters.of(merged);
  }

  private Model model(
      List<Tree> trees, double[] baseMargins, Parameters parameters, List<RoundMetrics> history) {
    Loss loss = problem.target().loss();
    TrainingSummary summary =
        new TrainingSummary(
            parameters.recorded(), totals.training().rows(), totals.training().groups(), history);
    return new Model(
        schema,
        loss.objective(),
        loss.link(),
        Arrays.stream(baseMargins).boxed().toList(),
        trees,
        summary);
  }
}
