package coppice.objective;

import coppice.dataset.LabelRange;
import coppice.derive.Kind;
import coppice.error.BadInputException;
import coppice.math.PortableMath;
import coppice.model.Link;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.List;

/**
 * The negative log likelihood of a normal distribution. Its outputs are the mean, and the logarithm
 * of the standard deviation.
 *
 * <p>The hessians are the expected ones. With z for the residual in standard deviations, the second
 * output has the gradient 1 - z^2, and a leaf's exact value is half the logarithm of its mean z^2.
 * That output is slowed, since the training rows' residuals shrink faster than new rows' do, and a
 * deviation that followed them at once would be too small.
 */
final class Normal extends Loss {
  private static final long serialVersionUID = 1L;

  /** The share of its exact value that a leaf of the deviation takes. */
  private static final double PACE = Double.parseDouble(System.getProperty("pace", "0.5"));

  /**
   * A deviation counts as at least this share of the labels' own, so that rows which are fitted
   * exactly do not outweigh all others.
   */
  private static final double LEAST_SHARE = 1e-3;

  /** A leaf's mean z^2 counts as at least this. */
  private static final double LEAST_SQUARE = 0.05;

  Normal() {
    super("reg:normal", Kind.REGRESSION, Link.NORMAL, LabelRange.ANY, "normal-nloglik");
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
  public boolean needsFullLeaves() {
    return true;
  }

  @Override
  public void checkUse(boolean linear, boolean custom) {
    if (linear) {
      throw new BadInputException("gblinear cannot fit reg:normal; use trees");
    }
  }

  @Override
  public void checkRows(TrainingRows rows) {
    if (rows.totals().hasOffsets() || rows.parameters().isGiven(ParameterTable.BASE_SCORE)) {
      throw new BadInputException(
          "reg:normal takes no offset and no base_score, which would move its deviation too; subtract that from the label");
    }
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    double mean = rows.totals().meanLabel();
    double variance = rows.mean(label -> (label - mean) * (label - mean));
    return new double[] {mean, PortableMath.log(variance > 0 ? variance : 1) / 2};
  }

  /**
   * The mean's derivatives are taken times the labels' variance, so that its hessians start at 1,
   * and are divided by {@link #LEAF_ROWS}.
   */
  @Override
  Descent descent(TrainingRows rows, double[] start) {
    double variance = PortableMath.exp(2 * start[1]);
    double least = LEAST_SHARE * LEAST_SHARE;
    Derivatives derivatives =
        (block, margins, round, pairs) -> {
          for (int row = 0; row < block.rows(); row++) {
            double error = margins[0][row] - block.labels()[row];
            double share = PortableMath.exp(2 * (margins[1][row] - start[1]));
            double precision = 1 / Math.max(share, least);
            pairs[0][2 * row] = (float) (error * precision / LEAF_ROWS);
            pairs[0][2 * row + 1] = (float) (precision / LEAF_ROWS);
            pairs[1][2 * row] =
                (float) ((1 - (error * error / variance + least) * precision) / LEAF_ROWS2);
            pairs[1][2 * row + 1] = (float) (1 / LEAF_ROWS2);
          }
        };
    Step ofDeviation =
        (newton, eta) -> PACE * PortableMath.log(Math.max(LEAST_SQUARE, 1 + newton)) / 2;
    Descent descent =
        new Descent(derivatives, new Step.ByOutput(List.of(Step.NEWTON, ofDeviation)))
            .withGainUnit(variance);
    return descent.withScales(Scales.of(rows, descent, start));
  }

  static final double LEAF_ROWS = Double.parseDouble(System.getProperty("lr1", "1"));
  static final double LEAF_ROWS2 = Double.parseDouble(System.getProperty("lr2", "30"));
}
