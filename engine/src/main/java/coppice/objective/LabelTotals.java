package coppice.objective;

import coppice.dataset.Block;
import coppice.math.ExactSum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Exact sums over the labels and weights of the training rows, or of the validation rows. */
public final class LabelTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private long rows;
  private long groups;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private final ExactSum weight = new ExactSum();
  private final ExactSum weightedLabels = new ExactSum();
  private final ExactSum groupWeight = new ExactSum();
  private final ExactSum[] classWeights;

  LabelTotals(List<Block> blocks, int classes) {
    classWeights = new ExactSum[classes];
    Arrays.setAll(classWeights, c -> new ExactSum());
    for (Block block : blocks) {
      rows += block.rows();
      for (int row = 0; row < block.rows(); row++) {
        double label = block.labels()[row];
        double w = block.weight(row);
        min = Math.min(min, label);
        max = Math.max(max, label);
        weight.add(w);
        weightedLabels.add(w * label);
        if (classes > 0 && label == (int) label) {
          classWeights[(int) label].add(w);
        }
      }
      for (int start = 0; start < block.groups().length; start = block.groupEnd(start)) {
        groups++;
        groupWeight.add(block.groupWeight(start, block.groupEnd(start)));
      }
    }
  }

  LabelTotals add(LabelTotals other) {
    rows += other.rows;
    groups += other.groups;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    weight.add(other.weight);
    weightedLabels.add(other.weightedLabels);
    groupWeight.add(other.groupWeight);
    for (int c = 0; c < classWeights.length; c++) {
      classWeights[c].add(other.classWeights[c]);
    }
    return this;
  }

  public long rows() {
    return rows;
  }

  public long groups() {
    return groups;
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public double weight() {
    return weight.value();
  }

  /** A power of two that turns weights into integers whose sum fits a long. */
  public double weightScale() {
    return Math.scalb(1.0, Math.min(1000, 60 - Math.getExponent(weight())));
  }

  public double meanLabel() {
    return weightedLabels.value() / weight();
  }

  double meanGroupWeight() {
    return groupWeight.value() / groups;
  }

  public double[] classWeights() {
    return Arrays.stream(classWeights).mapToDouble(ExactSum::value).toArray();
  }
}
