package coppice.fit.objective;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.model.Link;
import java.util.List;

/** Half the squared residual, whose Newton step is exact. */
final class SquaredError extends Loss implements Derivatives {
  private static final long serialVersionUID = 1L;

  SquaredError() {
    super("reg:squarederror", Kind.REGRESSION, Link.IDENTITY, LabelRange.ANY, "rmse");
  }

  @Override
  List<String> spellings() {
    return List.of(name(), "reg:linear");
  }

  @Override
  public boolean followsOutliers() {
    return true;
  }

  @Override
  double[] bestConstant(TrainingRows rows) {
    return new double[] {rows.totals().meanLabel() - rows.totals().meanOffset(0)};
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    double span = rows.totals().span();
    return new Descent(this, Step.NEWTON).withGainUnit(span * span);
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    double[] labels = block.labels();
    double[] margin = margins[0];
    float[] out = pairs[0];
    for (int row = 0; row < block.rows(); row++) {
      out[2 * row] = (float) (margin[row] - labels[row]);
      out[2 * row + 1] = 1;
    }
  }
}
