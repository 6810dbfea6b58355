package coppice.fit.request;

import coppice.error.BadInputException;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Dart;
import coppice.model.Model;
import coppice.model.TrainingSummary;
import coppice.read.value.Numbers;
import coppice.serve.format.ModelWriter;
import coppice.training.RoundListener;
import java.util.Optional;

/** Holds a model to max_model_mb, by leaving out its last rounds. */
public final class SizeCap {
  /** The share that is left for intervals, or for a deviation. */
  public static final double OF_COVERAGE = 0.2;

  private SizeCap() {}

  /** The most bytes that the model's file may have, before any intervals are added. */
  public static Optional<Long> bytes(Parameters parameters) {
    double share = parameters.isGiven(ParameterTable.COVERAGE) ? 1 - OF_COVERAGE : 1;
    return parameters
        .find(ParameterTable.MAX_MODEL_MB)
        .map(megabytes -> (long) (share * megabytes * 1e6));
  }

  static void check(Parameters parameters) {
    if (bytes(parameters).isPresent() && Dart.of(parameters).isPresent()) {
      throw new BadInputException(
          "max_model_mb cannot be used with dart, whose later rounds change the earlier trees");
    }
  }

  public static Model apply(Model model, Parameters parameters, RoundListener listener) {
    long most = bytes(parameters).orElse(Long.MAX_VALUE);
    if (most == Long.MAX_VALUE || model.isLinear() || ModelWriter.bytes(model) <= most) {
      return model;
    }
    int fits = 0;
    for (int tooMany = model.rounds() + 1; fits + 1 < tooMany; ) {
      int rounds = (fits + tooMany) >>> 1;
      if (ModelWriter.bytes(first(model, rounds)) <= most) {
        fits = rounds;
      } else {
        tooMany = rounds;
      }
    }
    if (fits == 0) {
      throw new BadInputException(
          "max_model_mb is "
              + Numbers.text(parameters.get(ParameterTable.MAX_MODEL_MB))
              + ", but the model's features and first round take "
              + Numbers.count(ModelWriter.bytes(first(model, 1)), "byte"));
    }
    listener.note(
        "kept "
            + fits
            + " of "
            + Numbers.count(model.rounds(), "round")
            + ", which is all that max_model_mb allows"
            + (model.summary().heldOut() == null
                ? ""
                : "; the held-out figures are of all the rounds"));
    return first(model, fits);
  }

  private static Model first(Model model, int rounds) {
    Model first = model.firstRounds(rounds);
    TrainingSummary old = first.summary();
    return first.withSummary(
        new TrainingSummary(
            old.parameters(),
            old.rows(),
            old.groups(),
            old.history().stream().filter(own -> own.round() <= rounds).toList(),
            old.heldOut(),
            old.changes(),
            old.baseline()));
  }
}
