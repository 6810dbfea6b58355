package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;

/**
 * The Tweedie deviance of a mean e^margin, whose variance goes with a power p of it: 1 for {@link
 * Poisson}, 2 for {@link Gamma}, and between them for {@link Tweedie}.
 *
 * <p>With A the sum of y e^((1 - p) m) over a leaf's rows and B that of e^((2 - p) m), the gradient
 * is B - A, and the leaf's exact value is ln(A / B). A hessian of the form q A + (1 - q) B makes
 * that a function of the Newton step n alone, ln(1 + (1 - q) n) - ln(1 - q n), in which lambda is
 * added to both A and B.
 *
 * <p>The true hessian has q = p - 1. It serves while all labels are near their start, and a leaf
 * then keeps its Newton step unless eta times that would pass the exact value. Elsewhere it
 * vanishes for the rows that are predicted far too high, and no split could set them apart. So
 * there the hessian is B, its expectation, and every leaf takes its exact value.
 */
abstract class MeanLoss extends Loss {
  private static final long serialVersionUID = 1L;

  /** Labels are near their start if none above 0 is this many times less than their mean. */
  private static final double WIDE = 30;

  /** The start must also be within this distance of the best constant. */
  private static final double NEAR = 2;

  /** Rounded sums say nothing of a smaller A / B, or a larger one. */
  private static final double LEAST_RATIO = 1e-3;

  MeanLoss(String name, LabelRange labels, String metric) {
    super(name, Kind.REGRESSION, Link.EXP, labels, metric);
  }

  abstract double power(Parameters parameters);

  @Override
  public final boolean followsOutliers() {
    return true;
  }

  @Override
  double labelUnit(TrainingRows rows) {
    double share = rows.mean(label -> label > 0 ? 1 : 0);
    double logs = rows.mean(label -> label > 0 ? PortableMath.log(label) : 0);
    return share == 0 ? 1 : PortableMath.exp((2 - power(rows.parameters())) * logs / share);
  }

  @Override
  final double[] bestConstant(TrainingRows rows) {
    double mean = rows.totals().meanLabel();
    return mean > 0
        ? ConstantSearch.withOffsets(rows, exact(rows), PortableMath.log(mean))
        : new double[] {PortableMath.log(1e-16)};
  }

  @Override
  final Descent descent(TrainingRows rows, double[] start) {
    LabelTotals labels = rows.totals();
    boolean near =
        labels.leastPositive() * WIDE >= labels.meanLabel()
            && Math.abs(start[0] - bestConstant(rows)[0]) <= NEAR;
    double gainUnit = StrictMath.pow(labels.span(), 2 - power(rows.parameters()));
    return (near ? newton(rows) : exact(rows)).withGainUnit(gainUnit);
  }

  /** For labels near their start. */
  Descent newton(TrainingRows rows) {
    double power = power(rows.parameters());
    return new Descent(
        derivatives(power, power - 1),
        (newton, eta) -> {
          double exact = exactValue(newton, power - 1);
          return eta * Math.abs(newton) > Math.abs(exact) ? exact / eta : newton;
        });
  }

  private Descent exact(TrainingRows rows) {
    return new Descent(
        derivatives(power(rows.parameters()), 0), (newton, eta) -> exactValue(newton, 0));
  }

  static double exactValue(double newton, double q) {
    return PortableMath.log(
        Math.max(LEAST_RATIO, 1 + (1 - q) * newton) / Math.max(LEAST_RATIO, 1 - q * newton));
  }

  private static Derivatives derivatives(double power, double q) {
    return (block, margins, round, pairs) -> {
      for (int row = 0; row < block.rows(); row++) {
        double margin = margins[0][row];
        double a = block.labels()[row] * PortableMath.exp((1 - power) * margin);
        double b = PortableMath.exp((2 - power) * margin);
        pairs[0][2 * row] = (float) (b - a);
        pairs[0][2 * row + 1] = (float) (q * a + (1 - q) * b);
      }
    };
  }
}
