package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.error.BadInputException;
import coppice.fit.dataset.Intervals;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Link;
import java.util.List;

/**
 * The accelerated failure time model: the logarithm of a time is the margin plus {@link AftNoise}.
 * Labels are {@link Intervals}.
 */
final class AcceleratedFailure extends Loss {
  private static final long serialVersionUID = 1L;

  /** Times are near their start if none is further from it than this many scales of the noise. */
  private static final double NEAR = 6;

  /** Elsewhere, the curvature is floored so that no row's step is over this many scales. */
  private static final double LONGEST_STEP = 4;

  AcceleratedFailure() {
    super("survival:aft", Kind.REGRESSION, Link.EXP, LabelRange.INTERVAL, "aft-nloglik");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(
        ParameterTable.AFT_LOSS_DISTRIBUTION, ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE);
  }

  @Override
  public boolean hasCensoredLabels() {
    return true;
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return List.of(defaultMetric(), "interval-regression-accuracy");
  }

  @Override
  public void checkUse(boolean linear, boolean custom) {
    if (custom) {
      throw new BadInputException(
          "a custom objective gets one number for a label, so it cannot stand in for survival:aft");
    }
  }

  @Override
  public void checkRows(TrainingRows rows) {
    if (rows.mean(label -> Double.isFinite(Intervals.upper(label)) ? 1 : 0) == 0) {
      throw new BadInputException(
          "every row is censored, so survival:aft has no event to learn from; a label is the time of the event, or minus the time at which the row was censored");
    }
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    AftNoise noise = AftNoise.of(rows.parameters());
    return ConstantSearch.from(rows, floored(noise), noise.guess(logTimes(rows)));
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    AftNoise noise = AftNoise.of(rows.parameters());
    return noise.flattens() && logTimes(rows).reach(start[0]) <= NEAR * noise.scale()
        ? new Descent(noise.derivatives(Double.POSITIVE_INFINITY), Step.damped(noise.scale()))
        : floored(noise);
  }

  private static Descent floored(AftNoise noise) {
    return new Descent(
        noise.derivatives(noise.flattens() ? LONGEST_STEP : Double.POSITIVE_INFINITY), Step.NEWTON);
  }

  /** Of each row a time that it has, censored or not. */
  private static Residuals logTimes(TrainingRows rows) {
    return rows.residuals(
        0,
        label -> {
          double time =
              Intervals.lower(label) > 0 ? Intervals.lower(label) : Intervals.upper(label);
          return Double.isInfinite(time) ? 0 : PortableMath.log(time);
        });
  }
}
