package coppice.fit.metric;

import coppice.base.math.ExactSum;
import coppice.fit.dataset.Block;
import coppice.fit.formula.Expression;
import java.util.List;

/** The weighted mean of the parameter loss. */
record ExpressionMetric(String name, Expression expression) implements Metric {
  @Override
  public boolean higherIsBetter() {
    return false;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    Expression.Run run = expression.newRun();
    int length = Math.min(Expression.RUN, ExactSum.RUN);
    for (ScoredBlock rows : blocks) {
      Block block = rows.block();
      for (int first = 0; first < block.rows(); first += length) {
        int count = Math.min(length, block.rows() - first);
        run.evaluate(block.labels(), rows.margins()[0], block.weights(), first, count);
        tally.addRun(run.values(), count, block.weights(), first);
      }
    }
  }

  @Override
  public double value(Tally tally) {
    return tally.mean();
  }
}
