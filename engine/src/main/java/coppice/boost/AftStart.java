package coppice.boost;

import coppice.dataset.Shard;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.math.PortableMath;
import coppice.objective.AftTimes;
import coppice.objective.LabelTotals;
import coppice.objective.Loss;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.value.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Consumer;

/**
 * Where a fit of survival:aft starts. With explicit settings that is XGBoost's time of 0.5,
 * whatever the labels. From far away a short fit does not arrive, and with any noise but the normal
 * the hessians vanish there, so its steps overshoot without bound.
 */
final class AftStart {
  /** A start is far if it is this many scales of the noise from the typical time. */
  private static final double FAR = 3;

  /** A fit arrives if its steps leave less than this of the distance, in the logarithm of time. */
  private static final double NEAR = 0.1;

  private AftStart() {}

  /** The automatic mode starts at the typical time. */
  static Parameters automatic(
      Partitions<Shard> shards, LabelTotals totals, Problem problem, Parameters given) {
    return isOpen(problem, given)
        ? given.with(ParameterTable.BASE_SCORE, AftTimes.of(shards, totals).typical())
        : given;
  }

  /** Refuses labels without an event, and warns of a start that the fit may not recover from. */
  static void check(
      Partitions<Shard> shards,
      LabelTotals totals,
      Problem problem,
      Parameters given,
      Consumer<String> warn) {
    AftTimes times = AftTimes.of(shards, totals);
    if (!times.hasEvent()) {
      throw new BadInputException(
          "every row is censored, so survival:aft has no event to learn from; a label is the time of the event, or minus the time at which the row was censored");
    } else if (Tuner.isNeeded(given) || !isOpen(problem, given)) {
      return;
    }
    double distance = Math.abs(PortableMath.log(times.typical() / AftTimes.DEFAULT_START));
    double left =
        distance
            * StrictMath.pow(
                Math.abs(1 - given.get(ParameterTable.ETA)), given.get(ParameterTable.NUM_ROUND));
    boolean normal = given.get(ParameterTable.AFT_LOSS_DISTRIBUTION).equals("normal");
    if (distance > FAR * given.get(ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE)
        && (!normal || left > NEAR)) {
      warn.accept(
          "survival:aft starts at a time of 0.5, as in XGBoost, which is so far from these labels that the fit "
              + (normal ? "is too short to reach them" : "may diverge")
              + "; set base_score to their typical time, "
              + Numbers.text(
                  new BigDecimal(times.typical()).round(new MathContext(3)).doubleValue()));
    }
  }

  private static boolean isOpen(Problem problem, Parameters given) {
    return problem.target().loss() == Loss.AFT
        && problem.knownBaseMargins().length == 0
        && !given.isGiven(ParameterTable.BASE_SCORE);
  }
}
