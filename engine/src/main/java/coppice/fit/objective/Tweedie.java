package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.util.List;

/** The deviance of sums of a random number of amounts, which are often 0. */
final class Tweedie extends MeanLoss {
  private static final long serialVersionUID = 1L;

  Tweedie() {
    super("reg:tweedie", LabelRange.NOT_NEGATIVE, "tweedie-nloglik");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ParameterTable.TWEEDIE_VARIANCE_POWER);
  }

  @Override
  double power(Parameters parameters) {
    return parameters.get(ParameterTable.TWEEDIE_VARIANCE_POWER);
  }
}
