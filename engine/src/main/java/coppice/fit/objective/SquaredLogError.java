package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.binning.LabelValues;
import coppice.fit.binning.Profile;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.table.Header;

/**
 * Half the square of ln(1 + prediction) - ln(1 + label).
 *
 * <p>In XGBoost the margin is the prediction. A sum of trees cannot then be right to a tenth of
 * both 10 and a million, and one that is not falls below -1. So large labels are predicted as
 * e^margin, which makes the loss nearly the squared error of the margin. The plain form stays for
 * small labels, and where negative labels or base margins leave no choice.
 */
final class SquaredLogError extends Loss {
  private static final long serialVersionUID = 1L;

  /** Labels up to this are small. */
  private static final double SMALL = 30;

  /** No row's Newton step is over this many times the step to its label. */
  private static final double MOST_OVERSHOOT = 8;

  SquaredLogError(Link link) {
    super("reg:squaredlogerror", Kind.REGRESSION, link, LabelRange.ABOVE_MINUS_ONE, "rmsle");
  }

  @Override
  public Loss through(Link other) {
    return other == Link.EXP || other == Link.IDENTITY ? new SquaredLogError(other) : this;
  }

  @Override
  Loss suiting(Parameters parameters, Profile profile, Header header) {
    LabelValues labels = profile.labels();
    double start = parameters.find(ParameterTable.BASE_SCORE).orElse(1.0);
    boolean large = (start > SMALL || !labels.areWithin(0, SMALL)) && !profile.hasBaseMargins();
    boolean positive =
        labels.areWithin(0, Double.MAX_VALUE) && !labels.areWithin(0, 0) && start > 0;
    return through(
        positive && (large || header.exposureColumn() != null) ? Link.EXP : Link.IDENTITY);
  }

  @Override
  double labelUnit(TrainingRows rows) {
    double typical = typical(rows);
    double slope = (link() == Link.EXP ? typical : 1) / (1 + typical);
    return Math.min(1, 4 * slope * slope);
  }

  /** The best constant prediction. */
  private static double typical(TrainingRows rows) {
    return StrictMath.expm1(rows.mean(StrictMath::log1p));
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    double[] constant = {link() == Link.EXP ? PortableMath.log(typical(rows)) : typical(rows)};
    return ConstantSearch.withOffsets(rows, descent(rows, constant), constant);
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    double span = rows.totals().span();
    if (link() == Link.EXP) {
      // The hessian is Gauss and Newton's. It vanishes where the prediction is near 0.
      Derivatives.Formula gradient =
          (y, m) -> error(y, PortableMath.exp(m)) * PortableMath.sigmoid(m);
      return new Descent(
          Derivatives.of(
              gradient,
              (y, m) -> Math.max(square(PortableMath.sigmoid(m)), Math.abs(gradient.at(y, m)) / 4)),
          Step.NEWTON);
    }
    // Below the least label the loss goes on as a parabola, so that it has no pole at -1.
    double least = Math.min(0, rows.totals().min());
    Derivatives.Formula gradient =
        (y, m) ->
            m >= least
                ? error(y, m) / (1 + m)
                : (error(y, least) + (m - least) / (1 + least)) / (1 + least);
    Derivatives.Formula hessian =
        (y, m) -> {
          double at = Math.max(m, least);
          double floor = at > y ? error(y, at) / (1 + at) / (at - y) / MOST_OVERSHOOT : 0;
          return Math.max(floor, (1 - error(y, at)) / square(1 + at));
        };
    double reach = span + Math.abs(start[0]);
    return new Descent(
            Derivatives.of(gradient, hessian),
            (newton, eta) -> Math.copySign(Math.min(Math.abs(newton), reach / eta), newton))
        .withGainUnit(span * span);
  }

  private static double error(double label, double prediction) {
    return PortableMath.log((1 + prediction) / (1 + label));
  }

  private static double square(double x) {
    return x * x;
  }
}
