package coppice.fit.objective;

import coppice.base.math.PortableMath;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Factors that give outputs in different units an equal say in a vector tree's splits.
 *
 * @param gradients by output; empty if all are 1
 */
record Scales(double[] gradients, double[] hessians) implements Serializable {
  static final Scales EQUAL = new Scales(new double[0], new double[0]);

  /**
   * Those that make the outputs' mean sizes alike at the start, and leave their geometric mean as
   * it is.
   */
  static Scales of(TrainingRows rows, Descent descent, double[] start) {
    double[] sums = ConstantSearch.sums(rows, new Objective(descent, ClassWeights.EQUAL, start));
    List<LabelTotals> labels = rows.totals().byLabel();
    IntFunction<double[]> sizes =
        part ->
            IntStream.range(0, start.length)
                .mapToDouble(
                    k -> sums[3 * k + part] / (labels.isEmpty() ? 1 : labels.get(k).weight()))
                .toArray();
    return new Scales(factors(sizes.apply(2)), factors(sizes.apply(1)));
  }

  private static double[] factors(double[] sizes) {
    double usual = usual(sizes);
    return Arrays.stream(sizes).map(size -> size > 0 ? usual / size : 1).toArray();
  }

  /** The geometric mean of the sizes above 0. */
  static double usual(double[] sizes) {
    double[] logs = Arrays.stream(sizes).filter(size -> size > 0).map(PortableMath::log).toArray();
    return PortableMath.exp(Arrays.stream(logs).reduce(0, Double::sum) / Math.max(1, logs.length));
  }

  double ofGradients(int output) {
    return gradients.length == 0 ? 1 : gradients[output];
  }

  double ofHessians(int output) {
    return hessians.length == 0 ? 1 : hessians[output];
  }
}
