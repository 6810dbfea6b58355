package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.util.Arrays;
import java.util.List;

/** The multiclass log loss, with XGBoost's doubled diagonal hessian. */
public final class Softmax extends Loss implements Derivatives {
  private static final long serialVersionUID = 1L;

  /**
   * A run of rows goes class by class, in loops that the JIT can vectorise, while its values fit
   * the L1 cache.
   */
  private static final int RUN_VALUES = 2048;

  /** With many classes, shorter runs would be all overhead. */
  private static final int LEAST_RUN = 256;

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
    int run = Math.max(LEAST_RUN, RUN_VALUES / margins.length);
    double[][] p = new double[margins.length][run];
    for (int from = 0; from < block.rows(); from += run) {
      int count = Math.min(run, block.rows() - from);
      probabilities(margins, from, count, p, true);
      for (int k = 0; k < p.length; k++) {
        write(p[k], count, pairs[k], from);
      }
      for (int i = 0; i < count; i++) {
        int label = (int) block.labels()[from + i];
        pairs[label][2 * (from + i)] = (float) (p[label][i] - 1);
      }
    }
  }

  /**
   * Writes the probabilities of {@code count} rows from {@code from} on to the start of {@code p},
   * by class. The bits are those of {@link Link#SOFTMAX}.
   */
  public static void probabilities(double[][] margins, int from, int count, double[][] p) {
    probabilities(margins, from, count, p, false);
  }

  private static void probabilities(
      double[][] margins, int from, int count, double[][] p, boolean roughly) {
    double[] largest = Arrays.copyOfRange(margins[0], from, from + count);
    double[] sums = new double[count];
    for (int k = 0; k < p.length; k++) {
      System.arraycopy(margins[k], from, p[k], 0, count);
      raise(largest, p[k], count);
    }
    for (double[] own : p) {
      for (int i = 0; i < count; i++) {
        own[i] -= largest[i];
      }
      if (roughly) {
        PortableMath.expRoughly(own, count);
      }
      for (int i = 0; i < count && !roughly; i++) {
        own[i] = PortableMath.exp(own[i]);
      }
      for (int i = 0; i < count; i++) {
        sums[i] += own[i];
      }
    }
    for (double[] own : p) {
      for (int i = 0; i < count; i++) {
        own[i] /= sums[i];
      }
    }
  }

  private static void raise(double[] largest, double[] values, int count) {
    for (int i = 0; i < count; i++) {
      largest[i] = Math.max(largest[i], values[i]);
    }
  }

  private static void write(double[] p, int count, float[] pairs, int from) {
    for (int i = 0; i < count; i++) {
      double hessian = 2 * p[i] * (1 - p[i]);
      pairs[2 * (from + i)] = (float) p[i];
      pairs[2 * (from + i) + 1] = (float) (hessian < 1e-16 ? 1e-16 : hessian);
    }
  }
}
