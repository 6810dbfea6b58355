package coppice.objective;

import coppice.dataset.Block;
import coppice.math.PortableMath;
import java.util.Arrays;

/** The multiclass log loss, with XGBoost's doubled diagonal hessian. */
record Softmax() implements Derivatives {
  /**
   * A run of rows goes class by class, in loops that the JIT can vectorise, while its values fit
   * the L1 cache.
   */
  private static final int RUN_VALUES = 2048;

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    int run = Math.max(1, RUN_VALUES / margins.length);
    double[][] p = new double[margins.length][run];
    double[] largest = new double[run];
    double[] sums = new double[run];
    for (int from = 0; from < block.rows(); from += run) {
      int count = Math.min(run, block.rows() - from);
      for (int k = 0; k < p.length; k++) {
        System.arraycopy(margins[k], from, p[k], 0, count);
      }
      System.arraycopy(p[0], 0, largest, 0, count);
      for (double[] own : p) {
        raise(largest, own, count);
      }
      Arrays.fill(sums, 0);
      for (double[] own : p) {
        exponentiate(own, largest, sums, count);
      }
      for (int k = 0; k < p.length; k++) {
        write(p[k], sums, count, pairs[k], from);
      }
      for (int i = 0; i < count; i++) {
        int label = (int) block.labels()[from + i];
        pairs[label][2 * (from + i)] = (float) (p[label][i] - 1);
      }
    }
  }

  private static void raise(double[] largest, double[] values, int count) {
    for (int i = 0; i < count; i++) {
      largest[i] = Math.max(largest[i], values[i]);
    }
  }

  private static void exponentiate(double[] values, double[] largest, double[] sums, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = PortableMath.exp(values[i] - largest[i]);
      sums[i] += values[i];
    }
  }

  private static void write(double[] p, double[] sums, int count, float[] pairs, int from) {
    for (int i = 0; i < count; i++) {
      p[i] /= sums[i];
    }
    for (int i = 0; i < count; i++) {
      double hessian = 2 * p[i] * (1 - p[i]);
      pairs[2 * (from + i)] = (float) p[i];
      pairs[2 * (from + i) + 1] = (float) (hessian < 1e-16 ? 1e-16 : hessian);
    }
  }
}
