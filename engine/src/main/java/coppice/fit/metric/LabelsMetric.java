package coppice.fit.metric;

import java.util.Arrays;
import java.util.List;

/**
 * A metric of one output, over some of several labels and the rows that have them. The value of a
 * curve or a relative error is the mean of the labels' own. Any other metric takes all their cells
 * together, as XGBoost does.
 */
record LabelsMetric(String name, Metric each, int[] labels) implements Metric {
  private boolean isByLabel() {
    return each instanceof CurveMetric || each instanceof RelativeMetric;
  }

  @Override
  public boolean higherIsBetter() {
    return each.higherIsBetter();
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    for (int label : labels) {
      List<ScoredBlock> own =
          blocks.stream()
              .map(rows -> rows.ofLabel(label))
              .filter(rows -> rows.block().rows() > 0)
              .toList();
      if (!own.isEmpty()) {
        each.add(own, isByLabel() ? tally.part(label) : tally);
      }
    }
  }

  @Override
  public double value(Tally tally) {
    if (!isByLabel()) {
      return each.value(tally);
    }
    double[] defined =
        Arrays.stream(labels)
            .mapToDouble(label -> each.value(tally.part(label)))
            .filter(own -> !Double.isNaN(own))
            .toArray();
    return Arrays.stream(defined).reduce(0, Double::sum) / defined.length;
  }

  @Override
  public long tallyBytes() {
    return each.tallyBytes() * (isByLabel() ? labels.length : 1);
  }
}
