package coppice.fit.objective;

import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.util.List;

/** The pinball loss, with an output for each of quantile_alpha. */
final class QuantileError extends PinballLoss {
  private static final long serialVersionUID = 1L;

  QuantileError() {
    super("reg:quantileerror", Link.SORTED, "quantile");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ParameterTable.QUANTILE_ALPHA);
  }

  @Override
  public List<String> outputNames(List<String> classes, Parameters parameters) {
    return parameters.get(ParameterTable.QUANTILE_ALPHA).words();
  }

  @Override
  double[] levels(Target target) {
    return target.quantiles();
  }
}
