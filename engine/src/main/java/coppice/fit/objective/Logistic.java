package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Link;
import java.util.List;

/** The log loss of two classes, or of shares from 0 to 1. */
final class Logistic extends Loss implements Derivatives {
  private static final long serialVersionUID = 1L;
  private static final double LEAST_HESSIAN = 1e-16;
  private static final double LEAST_SHARE = 1e-12;

  /** The rows whose probabilities are worked out together, in the L1 cache. */
  private static final int RUN = 1024;

  private Logistic(String name, Kind kind, Link link, String metric) {
    super(name, kind, link, LabelRange.UNIT, metric);
  }

  /** With the identity for a link, it predicts the logit. */
  static Logistic ofClasses(String name, Link link) {
    return new Logistic(name, Kind.BINARY, link, "logloss");
  }

  static Logistic ofShares(String name) {
    return new Logistic(name, Kind.REGRESSION, Link.LOGISTIC, "rmse");
  }

  static double logit(double p) {
    return PortableMath.log(p / (1 - p));
  }

  @Override
  public List<Parameter<?>> parameters() {
    return hasClasses()
        ? List.of(ParameterTable.SCALE_POS_WEIGHT, ParameterTable.CLASS_WEIGHT)
        : List.of(ParameterTable.SCALE_POS_WEIGHT);
  }

  @Override
  public Link metricLink() {
    return Link.LOGISTIC;
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return hasClasses() ? List.of("logloss", "error", "auc", "aucpr") : super.usualMetrics(outputs);
  }

  /**
   * Shares that are all near 0, or near 1, have tiny hessians. A label of 1, however rare, is its
   * own unit.
   */
  @Override
  double labelUnit(TrainingRows rows) {
    LabelTotals labels = rows.totals();
    return labels.max() > labels.min() ? Math.min(labels.max(), 1 - labels.min()) : 1;
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    ClassWeights weights = ClassWeights.of(rows);
    double share =
        weights.areEqual()
            ? rows.totals().meanLabel()
            : rows.mean(label -> weights.factor(label) * label) / rows.mean(weights::factor);
    double[] constant = {logit(Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share)))};
    return ConstantSearch.withOffsets(rows, descent(rows, constant), constant);
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    double span = rows.totals().span();
    return new Descent(this, Step.damped(1)).withLargestGradient(1).withGainUnit(span * span);
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    double[] p = new double[Math.min(RUN, block.rows())];
    for (int from = 0; from < block.rows(); from += RUN) {
      int count = Math.min(RUN, block.rows() - from);
      System.arraycopy(margins[0], from, p, 0, count);
      PortableMath.expRoughly(p, count);
      for (int i = 0; i < count; i++) {
        p[i] /= 1 + p[i];
      }
      write(p, count, block.labels(), from, pairs[0]);
    }
  }

  private static void write(double[] p, int count, double[] labels, int from, float[] pairs) {
    for (int i = 0; i < count; i++) {
      double hessian = p[i] * (1 - p[i]);
      pairs[2 * (from + i)] = (float) (p[i] - labels[from + i]);
      pairs[2 * (from + i) + 1] = (float) (hessian > LEAST_HESSIAN ? hessian : LEAST_HESSIAN);
    }
  }
}
