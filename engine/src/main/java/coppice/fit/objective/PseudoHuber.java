package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Supplier;

/**
 * A loss that is square for residuals within huber_slope, and linear far beyond it.
 *
 * <p>Its curvature vanishes with the cube of the residual, so Newton steps serve only while all
 * labels are near their start. Elsewhere a tree is a least-squares fit to the gradients, and each
 * leaf then takes the value with the least loss for its rows.
 */
final class PseudoHuber extends Loss {
  private static final long serialVersionUID = 1L;

  /** Labels are near their start if none is further from it than this many slopes. */
  private static final double NEAR = 3;

  /** From the median, each of these takes a leaf about two thirds of the rest of its way. */
  private static final int REWEIGHINGS = 3;

  PseudoHuber() {
    super("reg:pseudohubererror", Kind.REGRESSION, Link.IDENTITY, LabelRange.ANY, "mphe");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ParameterTable.HUBER_SLOPE);
  }

  @Override
  public boolean needsFullLeaves() {
    return true;
  }

  @Override
  public Parameters completed(Parameters given, Supplier<TrainingRows> rows) {
    if (given.isGiven(ParameterTable.HUBER_SLOPE)) {
      return given;
    }

    BigDecimal slope = new BigDecimal(rows.get().residuals(0).spread()).round(new MathContext(3));
    return given.with(ParameterTable.HUBER_SLOPE, slope.doubleValue());
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    return new double[] {centre(rows.residuals(0), slope(rows), 10 * REWEIGHINGS)};
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    double slope = slope(rows);
    Derivatives.Formula gradient = (y, m) -> (m - y) * share(m - y, slope);
    Residuals all = rows.residuals(0);
    double size = Math.min(slope, all.spread());
    if (all.reach(start[0]) <= NEAR * slope) {
      Derivatives.Formula hessian =
          (y, m) -> share(m - y, slope) * share(m - y, slope) * share(m - y, slope);
      return new Descent(Derivatives.of(gradient, hessian), Step.damped(slope / 1.5))
          .withGainUnit(size * size);
    }
    return new Descent(Derivatives.of(gradient, (y, m) -> 1 / PinballLoss.LEAF_ROWS), Step.NEWTON)
        .withGainUnit(size * size)
        .withLeaves(
            (output, leaf, lambda, alpha) ->
                leaf.fenced(value(leaf.own(), slope, lambda, alpha), 0.5));
  }

  /** With the hessian of a parabola that lies above the loss, so that no step can raise it. */
  @Override
  Descent linearDescent(TrainingRows rows, double[] start) {
    double slope = slope(rows);
    return new Descent(
        Derivatives.of((y, m) -> (m - y) * share(m - y, slope), (y, m) -> share(m - y, slope)),
        Step.NEWTON);
  }

  private static double slope(TrainingRows rows) {
    return rows.parameters().get(ParameterTable.HUBER_SLOPE);
  }

  /** The share of a residual that is its gradient. */
  private static double share(double residual, double slope) {
    return 1 / Math.sqrt(1 + residual * residual / (slope * slope));
  }

  /** The constant with the least loss, by reweighted means. */
  private static double centre(Residuals residuals, double slope, int steps) {
    double centre = residuals.quantile(0.5);
    for (int step = 0; step < steps; step++) {
      double from = centre;
      centre +=
          residuals.sum(own -> (own - from) * share(own - from, slope))
              / residuals.sum(own -> share(own - from, slope));
    }
    return centre;
  }

  private static double value(Residuals leaf, double slope, double lambda, double alpha) {
    double centre = centre(leaf, slope, REWEIGHINGS);
    double size = Math.max(0, leaf.weight() * Math.abs(centre) - alpha) / (leaf.weight() + lambda);
    return Math.copySign(size, centre);
  }
}
