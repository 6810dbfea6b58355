package coppice.fit.metric;

import coppice.fit.dataset.Block;
import coppice.fit.objective.RiskSets;
import java.util.List;

/** Minus the log of Cox's partial likelihood, for each unit of the events' weight. */
record CoxMetric(String name) implements Metric {
  @Override
  public boolean higherIsBetter() {
    return false;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    for (ScoredBlock rows : blocks) {
      Block block = rows.block();
      double[] margins = rows.margins()[0];
      tally.risks.add(block, margins, rows.weightScale());
      tally.weightScale = rows.weightScale();
      for (int row = 0; row < block.rows(); row++) {
        if (block.labels()[row] > 0) {
          tally.add(RiskSets.limited(margins[row]), block.weight(row));
        }
      }
    }
  }

  @Override
  public double value(Tally tally) {
    return tally.risks.hazards(tally.weightScale).meanLogRisk() - tally.mean();
  }

  @Override
  public long tallyBytes() {
    return RiskSets.BYTES;
  }
}
