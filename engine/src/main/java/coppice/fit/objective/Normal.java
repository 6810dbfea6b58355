package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.util.List;

/**
 * The negative log likelihood of a normal distribution. Its outputs are the mean, and the logarithm
 * of the standard deviation.
 *
 * <p>It measures a model, but is not boosted. The training rows' residuals shrink toward 0, and a
 * deviation that followed them would hold for no new row. So the learner fits the mean by the
 * squared error, and then the deviation to residuals of rows that were left out.
 */
public final class Normal extends Loss {
  private static final long serialVersionUID = 1L;

  public static final String NAME = "reg:normal";

  Normal() {
    super(NAME, Kind.REGRESSION, Link.NORMAL, LabelRange.ANY, "normal-nloglik");
  }

  @Override
  public List<String> outputNames(List<String> classes, Parameters parameters) {
    return List.of("mean", "deviation");
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return List.of(defaultMetric(), "rmse", "mae");
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    throw new IllegalStateException(NAME + " is not boosted");
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    throw new IllegalStateException(NAME + " is not boosted");
  }
}
