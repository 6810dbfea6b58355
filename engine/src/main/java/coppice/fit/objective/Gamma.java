package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.parameter.Parameters;

/** The deviance of amounts whose spread goes with their mean. */
final class Gamma extends MeanLoss {
  private static final long serialVersionUID = 1L;

  Gamma() {
    super("reg:gamma", LabelRange.POSITIVE, "gamma-deviance");
  }

  @Override
  double power(Parameters parameters) {
    return 2;
  }

  @Override
  double labelUnit(TrainingRows rows) {
    return 1;
  }
}
