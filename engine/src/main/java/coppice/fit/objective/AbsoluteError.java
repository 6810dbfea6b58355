package coppice.fit.objective;

import coppice.model.Link;

/** The size of the residual, which is least at the median. */
final class AbsoluteError extends PinballLoss {
  private static final long serialVersionUID = 1L;

  AbsoluteError() {
    super("reg:absoluteerror", Link.IDENTITY, "mae");
  }

  @Override
  double[] levels(Target target) {
    return new double[] {0.5};
  }
}
