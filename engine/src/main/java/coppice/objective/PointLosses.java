package coppice.objective;

import coppice.dataset.Block;
import coppice.math.PortableMath;
import java.io.Serializable;

/** The losses in which each output of each row stands alone. The formulas are XGBoost 3.4's. */
final class PointLosses {
  private static final double LEAST_HESSIAN = 1e-16;

  private PointLosses() {}

  /** One derivative of one row's loss. */
  private interface Formula extends Serializable {
    double at(double label, double margin);
  }

  /** The two commonest losses have loops of their own, which the JIT need not share. */
  static Derivatives squaredError() {
    return (block, margins, round, pairs) -> {
      double[] labels = block.labels();
      double[] margin = margins[0];
      float[] out = pairs[0];
      for (int row = 0; row < block.rows(); row++) {
        out[2 * row] = (float) (margin[row] - labels[row]);
        out[2 * row + 1] = 1;
      }
    };
  }

  static Derivatives logistic() {
    return (block, margins, round, pairs) -> {
      double[] labels = block.labels();
      double[] margin = margins[0];
      float[] out = pairs[0];
      for (int row = 0; row < block.rows(); row++) {
        double p = PortableMath.sigmoid(margin[row]);
        double hessian = p * (1 - p);
        out[2 * row] = (float) (p - labels[row]);
        out[2 * row + 1] = (float) (hessian > LEAST_HESSIAN ? hessian : LEAST_HESSIAN);
      }
    };
  }

  static Derivatives squaredLogError() {
    Formula error = (y, m) -> PortableMath.log(onePlus(m)) - PortableMath.log(1 + y);
    return of(
        (y, m) -> error.at(y, m) / onePlus(m),
        (y, m) -> Math.max((1 - error.at(y, m)) / (onePlus(m) * onePlus(m)), 1e-6));
  }

  private static double onePlus(double margin) {
    return Math.max(1 + margin, 1e-6);
  }

  static Derivatives pseudoHuber(double slope) {
    Formula root = (y, m) -> Math.sqrt(1 + (m - y) * (m - y) / (slope * slope));
    return of(
        (y, m) -> (m - y) / root.at(y, m),
        (y, m) -> {
          double r = root.at(y, m);
          return 1 / (r * r * r);
        });
  }

  static Derivatives hinge() {
    return of(
        (y, m) -> (2 * y - 1) * m < 1 ? 1 - 2 * y : 0,
        (y, m) -> (2 * y - 1) * m < 1 ? 1 : Float.MIN_NORMAL);
  }

  /** The hessian is inflated by e^maxDeltaStep, which keeps steps safe where counts are low. */
  static Derivatives poisson(double maxDeltaStep) {
    return of((y, m) -> PortableMath.exp(m) - y, (y, m) -> PortableMath.exp(m + maxDeltaStep));
  }

  static Derivatives gamma() {
    return of((y, m) -> 1 - y * PortableMath.exp(-m), (y, m) -> y * PortableMath.exp(-m));
  }

  static Derivatives tweedie(double power) {
    double a = 1 - power;
    double b = 2 - power;
    return of(
        (y, m) -> -y * PortableMath.exp(a * m) + PortableMath.exp(b * m),
        (y, m) -> -y * a * PortableMath.exp(a * m) + b * PortableMath.exp(b * m));
  }

  /** |residual|, rounded off within the residual scale and bounded above by a parabola. */
  static Derivatives absoluteError() {
    return (block, margins, round, pairs) -> {
      double scale = round.residualScales()[0].size();
      if (round.residualScales()[0].bySign()) {
        fillSigns(block, margins[0], pairs[0], 0.5, scale);
        return;
      }
      Formula hessian =
          (y, m) -> scale == 0 ? 1 : scale / Math.sqrt(scale * scale + (m - y) * (m - y));
      fill(block, margins[0], pairs[0], (y, m) -> (m - y) * hessian.at(y, m), hessian);
    };
  }

  /** The pinball loss, with its kink rounded off by tanh within 4% of the residual scale. */
  static Derivatives quantile(double[] alphas) {
    return (block, margins, round, pairs) -> {
      for (int k = 0; k < alphas.length; k++) {
        double scale = round.residualScales()[k].size();
        if (round.residualScales()[k].bySign()) {
          fillSigns(block, margins[k], pairs[k], alphas[k], scale);
          continue;
        }
        double tilt = 1 - 2 * alphas[k];
        Formula x = (y, m) -> scale == 0 ? 0 : (m - y) / (0.04 * scale);
        fill(
            block,
            margins[k],
            pairs[k],
            (y, m) -> scale / 2 * (tanh(x.at(y, m)) + tilt),
            (y, m) -> 12.5 * Math.max(tanhOver(x.at(y, m)), 3e-4));
      }
    };
  }

  /** The pinball loss's own slopes, in the residuals' size so that gamma keeps its meaning. */
  private static void fillSigns(
      Block block, double[] margins, float[] pairs, double alpha, double scale) {
    fill(
        block,
        margins,
        pairs,
        (y, m) -> 2 * scale * (m > y ? 1 - alpha : m < y ? -alpha : 0),
        (y, m) -> 1);
  }

  private static double tanh(double x) {
    return Math.abs(x) > 20 ? Math.signum(x) : 2 * PortableMath.sigmoid(2 * x) - 1;
  }

  private static double tanhOver(double x) {
    return Math.abs(x) < 1e-4 ? 1 : tanh(x) / x;
  }

  private static Derivatives of(Formula gradient, Formula hessian) {
    return (block, margins, round, pairs) -> fill(block, margins[0], pairs[0], gradient, hessian);
  }

  private static void fill(
      Block block, double[] margins, float[] pairs, Formula gradient, Formula hessian) {
    double[] labels = block.labels();
    for (int row = 0; row < block.rows(); row++) {
      pairs[2 * row] = (float) gradient.at(labels[row], margins[row]);
      pairs[2 * row + 1] = (float) hessian.at(labels[row], margins[row]);
    }
  }
}
