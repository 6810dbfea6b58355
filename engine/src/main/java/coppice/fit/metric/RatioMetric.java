package coppice.fit.metric;

import java.util.List;

/** One metric over another. Lower is better. */
record RatioMetric(String name, Metric above, Metric below) implements Metric {
  @Override
  public boolean higherIsBetter() {
    return false;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    above.add(blocks, tally.part(0));
    below.add(blocks, tally.part(1));
  }

  @Override
  public double value(Tally tally) {
    return above.value(tally.part(0)) / below.value(tally.part(1));
  }

  @Override
  public long tallyBytes() {
    return 2 * (above.tallyBytes() + below.tallyBytes());
  }
}
