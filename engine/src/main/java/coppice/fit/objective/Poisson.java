package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.LabelRange;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.util.List;
import java.util.Optional;

/** The deviance of counts. */
final class Poisson extends MeanLoss {
  private static final long serialVersionUID = 1L;

  /** XGBoost's max_delta_step for counts. */
  private static final double USUAL_LIMIT = 0.7;

  Poisson() {
    super("count:poisson", LabelRange.NOT_NEGATIVE, "poisson-nloglik");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ParameterTable.MAX_DELTA_STEP);
  }

  @Override
  double power(Parameters parameters) {
    return 1;
  }

  /** One event is a unit however large the counts are, so only smaller labels have another. */
  @Override
  double labelUnit(TrainingRows rows) {
    return rows.totals().leastPositive() >= 1 ? 1 : Math.min(1, super.labelUnit(rows));
  }

  /** As in XGBoost, the limit on a step also inflates the hessian, which steadies low counts. */
  @Override
  Descent newton(TrainingRows rows) {
    Optional<Double> given = rows.parameters().find(ParameterTable.MAX_DELTA_STEP);
    double limit = given.orElse(USUAL_LIMIT);
    double inflation = PortableMath.exp(limit);
    Step step =
        given.isEmpty()
            ? (newton, eta) -> Math.max(-limit, Math.min(limit, newton))
            : (newton, eta) ->
                newton > 0 ? Math.min(newton, exactValue(inflation * newton, 0) / eta) : newton;
    return new Descent(
        Derivatives.of((y, m) -> PortableMath.exp(m) - y, (y, m) -> PortableMath.exp(m + limit)),
        step);
  }
}
