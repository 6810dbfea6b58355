package coppice.fit.linear;

import coppice.base.math.PortableMath;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameters;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * MLlib's logistic regression as a function for the {@link Minimizer}: the mean log loss plus the
 * elastic net. A variable is a coefficient times a scale that evens out the curvatures, and where
 * the intercepts are free, they are those of centred terms. Variables go by output and then term,
 * with the intercept last.
 */
final class LogitProblem implements Minimizer.Function {
  private final TermShards rows;
  private final int[] classOf;
  private final Bounds bounds;
  private final boolean intercept;
  private final int outputs;
  private final int width;
  private final double weight;
  private final double l1;
  private final double l2;

  /** By term and then for the intercept. A size is what the penalties multiply a coefficient by. */
  private final double[] centres;

  private final double[] sizes;
  private final double[] scales;
  private final double[] rounders;
  private final BitSet fixed = new BitSet();

  LogitProblem(
      TermShards rows,
      Ranges ranges,
      int[] classOf,
      Bounds bounds,
      boolean intercept,
      Parameters parameters) {
    this.rows = rows;
    this.classOf = classOf;
    this.bounds = bounds;
    this.intercept = intercept;
    outputs = bounds.lower().length;
    width = rows.layout().count() + 1;
    weight = rows.totals().training().weight();
    l1 = parameters.get(LogitTable.REG_PARAM) * parameters.get(LogitTable.ELASTIC_NET_PARAM);
    l2 = parameters.get(LogitTable.REG_PARAM) * (1 - parameters.get(LogitTable.ELASTIC_NET_PARAM));
    boolean standardizes = parameters.get(LogitTable.STANDARDIZATION);
    boolean centred = intercept && bounds.leaveInterceptsFree();
    Moments moments = Moments.of(rows, ranges);
    centres = new double[width];
    sizes = new double[width];
    scales = new double[width];
    rounders = new double[width];
    for (int t = 0; t < width; t++) {
      boolean isTerm = t < width - 1;
      double mean = isTerm ? moments.means()[t] : 1;
      double deviation = isTerm ? moments.deviations()[t] : 0;
      fixed.set(t, isTerm ? deviation == 0 : !intercept);
      centres[t] = centred && isTerm ? mean : 0;
      sizes[t] = !isTerm ? 0 : standardizes ? deviation : 1;
      double offset = mean - centres[t];
      scales[t] =
          fixed.get(t)
              ? 1
              : Math.sqrt((deviation * deviation + offset * offset) / 4 + l2 * sizes[t] * sizes[t]);
      rounders[t] = FixedSums.rounder(ranges.largestWeight * (isTerm ? ranges.largest[t] : 1));
    }
  }

  /** A minimiser that starts from the classes' weights alone. */
  Minimizer minimizer(double[] classWeights) {
    double[] start = new double[outputs * width];
    double mean =
        Arrays.stream(classWeights).map(own -> PortableMath.log(1 + own)).reduce(0, Double::sum)
            / classWeights.length;
    for (int k = 0; intercept && k < outputs; k++) {
      start[k * width + width - 1] =
          scales[width - 1]
              * (outputs == 1
                  ? PortableMath.log(classWeights[1] / classWeights[0])
                  : PortableMath.log(1 + classWeights[k]) - mean);
    }
    return new Minimizer(
        this,
        IntStream.range(0, start.length)
            .mapToDouble(i -> l1 * sizes[i % width] / scales[i % width])
            .toArray(),
        scaled(bounds.lower()),
        scaled(bounds.upper()),
        start);
  }

  private double[] scaled(double[][] side) {
    return IntStream.range(0, outputs * width)
        .mapToDouble(i -> fixed.get(i % width) ? 0 : side[i / width][i % width] * scales[i % width])
        .toArray();
  }

  /** The coefficients on the terms' own scale. */
  double[][] coefficients(double[] x) {
    double[][] coefficients = new double[outputs][width];
    for (int k = 0; k < outputs; k++) {
      double shift = 0;
      for (int t = 0; t < width; t++) {
        // Scaling back may round past a bound.
        coefficients[k][t] =
            fixed.get(t)
                ? 0
                : Math.max(
                    bounds.lower()[k][t],
                    Math.min(bounds.upper()[k][t], x[k * width + t] / scales[t]));
        shift += coefficients[k][t] * centres[t];
      }
      coefficients[k][width - 1] -= shift;
    }
    return coefficients;
  }

  @Override
  public double at(double[] x, double[] gradient) {
    double[][] coefficients = coefficients(x);
    LogLoss.Result result =
        rows.run(new LogLoss(rows.layout().denseTerms(), coefficients, rounders, classOf));
    double value = result.loss().value() / weight;
    for (int k = 0; k < outputs; k++) {
      double ofIntercept = result.gradient().value(k * width + width - 1, rounders[width - 1]);
      for (int t = 0; t < width; t++) {
        double sized = sizes[t] * coefficients[k][t];
        value += l2 * sized * sized / 2;
        double ofLoss =
            (result.gradient().value(k * width + t, rounders[t]) - centres[t] * ofIntercept)
                / weight;
        gradient[k * width + t] = fixed.get(t) ? 0 : (ofLoss + l2 * sizes[t] * sized) / scales[t];
      }
    }
    return value;
  }
}
