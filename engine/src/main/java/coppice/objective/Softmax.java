package coppice.objective;

import coppice.dataset.Block;
import coppice.dataset.LabelRange;
import coppice.math.PortableMath;
import coppice.model.Link;
import coppice.parameter.Parameter;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.Arrays;
import java.util.List;

/** The multiclass log loss, with XGBoost's doubled diagonal hessian. */
final class Softmax extends Loss implements Derivatives {
  private static final long serialVersionUID = 1L;

  /**
   * A run of rows goes class by class, in loops that the JIT can vectorise, while its values fit
   * the L1 cache.
   */
  private static final int RUN_VALUES = 2048;

  Softmax(String name) {
    super(name, Kind.MULTICLASS, Link.SOFTMAX, LabelRange.ANY, "mlogloss");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ParameterTable.NUM_CLASS, ParameterTable.CLASS_WEIGHT);
  }

  @Override
  public List<String> outputNames(List<String> classes, Parameters parameters) {
    return classes;
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return List.of("mlogloss", "merror", "auc");
  }

  /**
   * The logarithms of the classes' shares, less their mean. A class without rows gets a millionth.
   */
  @Override
  double[] bestConstant(TrainingRows rows) {
    ClassWeights factors = ClassWeights.of(rows);
    double[] weights = rows.totals().classWeights();
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      weights[k] *= factors.factor(k);
      total += weights[k];
    }
    double[] margins = new double[weights.length];
    double mean = 0;
    for (int k = 0; k < weights.length; k++) {
      margins[k] = PortableMath.log(weights[k] / total + 1e-6);
      mean += margins[k] / weights.length;
    }
    for (int k = 0; k < weights.length; k++) {
      margins[k] -= mean;
    }
    return ConstantSearch.withOffsets(rows, descent(rows, margins), margins);
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    return new Descent(this, Step.damped(1)).withLargestGradient(1);
  }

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
