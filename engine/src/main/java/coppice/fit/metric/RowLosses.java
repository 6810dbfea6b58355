package coppice.fit.metric;

import static coppice.base.math.PortableMath.exp;
import static coppice.base.math.TableLog.log;

import java.util.stream.IntStream;

/**
 * One row's part in each mean metric, for a label y and a prediction p. The formulas are XGBoost's.
 */
final class RowLosses {
  private static final double LEAST = 1e-16;

  private static final double[] LOG_FACTORIALS =
      IntStream.range(0, 256).mapToDouble(count -> logGamma(count + 1)).toArray();

  private RowLosses() {}

  /** This and the next two are {@link MeanMetric.RowValues}, for the default metrics. */
  static void squaredErrors(double[] y, double[][] p, int first, int count, double[] values) {
    double[] predictions = p[0];
    for (int i = 0; i < count; i++) {
      values[i] = square(predictions[first + i] - y[first + i]);
    }
  }

  static void logLosses(double[] y, double[][] p, int first, int count, double[] values) {
    double[] predictions = p[0];
    for (int i = 0; i < count; i++) {
      values[i] = logLoss(y[first + i], predictions[first + i]);
    }
  }

  static void classLogLosses(double[] y, double[][] p, int first, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      values[i] = surprise(p[(int) y[first + i]][first + i]);
    }
  }

  private static double square(double x) {
    return x * x;
  }

  static double squaredLogError(double y, double p) {
    return square(log(1 + y) - log(Math.max(1 + p, 1e-6)));
  }

  static double pseudoHuber(double y, double p, double slope) {
    return slope * slope * (Math.sqrt(1 + square((p - y) / slope)) - 1);
  }

  static double pinball(double y, double[] p, double[] alphas) {
    double sum = 0;
    for (int k = 0; k < p.length; k++) {
      sum += (y - p[k]) * (y >= p[k] ? alphas[k] : alphas[k] - 1);
    }
    return sum / p.length;
  }

  private static double logLoss(double y, double p) {
    // A label of 0 or 1 needs one logarithm, and no branch on which it is.
    return y * (1 - y) == 0
        ? surprise(y * p + (1 - y) * (1 - p))
        : y * surprise(p) + (1 - y) * surprise(1 - p);
  }

  private static double surprise(double p) {
    return -log(p < LEAST ? LEAST : p);
  }

  static double misclassified(double y, double[] p) {
    int best = 0;
    for (int k = 1; k < p.length; k++) {
      best = p[k] > p[best] ? k : best;
    }
    return best == y ? 0 : 1;
  }

  static double poisson(double y, double p) {
    double rate = Math.max(p, LEAST);
    boolean isListed = y >= 0 && y < LOG_FACTORIALS.length && y == (int) y;
    return (isListed ? LOG_FACTORIALS[(int) y] : logGamma(y + 1)) + rate - y * log(rate);
  }

  static double gamma(double y, double p) {
    double mean = Math.max(p, LEAST);
    return y / mean + log(mean);
  }

  static double gammaDeviance(double y, double p) {
    // XGBoost adds 1e-6 to both, for labels of 0. That must shrink with labels as small as it is.
    double least = Math.min(1e-6, 1e-4 * Math.max(p, LEAST));
    double ratio = (y + least) / (p + least);
    return 2 * (ratio - log(ratio) - 1);
  }

  static double tweedie(double y, double p, double power) {
    double log = log(p);
    return -y * exp((1 - power) * log) / (1 - power) + exp((2 - power) * log) / (2 - power);
  }

  /** Stirling's series, after moving x up to where four terms reach double precision. */
  private static double logGamma(double x) {
    double product = 1;
    for (; x < 20; x++) {
      product *= x;
    }
    double z = 1 / (x * x);
    double series = (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z / 1680))) / x;
    return (x - 0.5) * log(x) - x + log(Math.sqrt(2 * Math.PI) / product) + series;
  }

  /** Of two classes the squared error of the probability, and of more the sum over them. */
  static double brier(double y, double[] p) {
    double sum = 0;
    for (int k = 0; k < p.length; k++) {
      sum += square(p[k] - (p.length == 1 ? y : y == k ? 1 : 0));
    }
    return sum;
  }

  static double normal(double y, double mean, double deviation) {
    return square((y - mean) / deviation) / 2 + log(deviation * Math.sqrt(2 * Math.PI));
  }

  static double poissonDeviance(double y, double p) {
    double rate = Math.max(p, LEAST);
    return 2 * ((y > 0 ? y * log(y / rate) : 0) - y + rate);
  }

  static double tweedieDeviance(double y, double p, double power) {
    return 2 * (tweedie(y, Math.max(p, LEAST), power) - (y > 0 ? tweedie(y, y, power) : 0));
  }
}
