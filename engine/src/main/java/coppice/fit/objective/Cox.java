package coppice.fit.objective;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.model.Link;
import java.util.List;

/**
 * Minus the log of Cox's partial likelihood, which compares each event with its {@link RiskSets}.
 */
final class Cox extends Loss implements Derivatives {
  private static final long serialVersionUID = 1L;

  Cox() {
    super("survival:cox", Kind.REGRESSION, Link.EXP, LabelRange.ANY, "cox-nloglik");
  }

  @Override
  public boolean hasCensoredLabels() {
    return true;
  }

  @Override
  public boolean onlyOrders() {
    return true;
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return List.of(defaultMetric());
  }

  @Override
  public void checkUse(boolean linear, boolean custom) {
    if (linear) {
      throw new BadInputException("gblinear cannot train survival:cox; use trees, or survival:aft");
    }
  }

  @Override
  public void checkRows(TrainingRows rows) {
    if (rows.totals().max() <= 0) {
      throw new BadInputException(
          "no label is above 0, so survival:cox has no event to learn from; a label is the time of the event, or minus the time at which the row was censored");
    }
  }

  /** All constants are equally good; this one keeps the margins around 0, where risks are exact. */
  @Override
  double[] bestConstant(TrainingRows rows) {
    return new double[] {0 - rows.totals().meanOffset(0)};
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    return new Descent(this, Step.damped(1));
  }

  @Override
  public boolean needsRisks() {
    return true;
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    requireNonNull(round.hazards()).derive(block, margins[0], pairs[0]);
  }
}
