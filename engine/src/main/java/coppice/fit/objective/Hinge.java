package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Link;
import java.util.List;

/** The hinge loss of two classes. A row short of its margin has a hessian of 1, as in XGBoost. */
final class Hinge extends Loss {
  private static final long serialVersionUID = 1L;

  Hinge() {
    super("binary:hinge", Kind.BINARY, Link.STEP, LabelRange.ZERO_OR_ONE, "error");
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(ParameterTable.SCALE_POS_WEIGHT, ParameterTable.CLASS_WEIGHT);
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return List.of("error", "auc", "aucpr");
  }

  /** The heavier class, which is all that a constant can predict. */
  @Override
  double[] bestConstant(TrainingRows rows) {
    ClassWeights weights = ClassWeights.of(rows);
    double[] classes = rows.totals().classWeights();
    double[] constant = {classes[1] * weights.factor(1) > classes[0] * weights.factor(0) ? 1 : 0};
    return ConstantSearch.withOffsets(rows, descent(rows, constant), constant);
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    return new Descent(
        Derivatives.of(
            (y, m) -> (2 * y - 1) * m < 1 ? 1 - 2 * y : 0,
            (y, m) -> (2 * y - 1) * m < 1 ? 1 : Float.MIN_NORMAL),
        Step.NEWTON);
  }
}
