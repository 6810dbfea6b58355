package coppice.spark.stage;

import coppice.base.math.PortableMath;
import coppice.model.Link;
import coppice.training.CustomMetric;
import java.util.Locale;

/** MLlib's losses. */
enum GbtLoss implements CustomMetric {
  LOGISTIC,
  SQUARED,
  ABSOLUTE;

  static GbtLoss named(String lossType) {
    return valueOf(lossType.strip().toUpperCase(Locale.ROOT));
  }

  @Override
  public double value(double label, double[] predictions) {
    return this != LOGISTIC
        ? atMargin(label, predictions[0])
        : -2 * PortableMath.log(Math.max(1e-16, label == 1 ? predictions[0] : 1 - predictions[0]));
  }

  double atMargin(double label, double margin) {
    return switch (this) {
      case LOGISTIC -> 2 * Link.SOFTPLUS.apply((1 - 2 * label) * margin);
      case SQUARED -> (label - margin) * (label - margin);
      case ABSOLUTE -> Math.abs(label - margin);
    };
  }
}
