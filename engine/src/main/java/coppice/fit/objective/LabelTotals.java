package coppice.fit.objective;

import coppice.base.math.ExactSum;
import coppice.base.math.PortableMath;
import coppice.fit.dataset.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Exact sums over the labels and weights of the training rows, or of the validation rows. */
public final class LabelTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private long rows;
  private long groups;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private double leastPositive = Double.POSITIVE_INFINITY;
  private final ExactSum weight = new ExactSum();
  private final ExactSum logWeights = new ExactSum();
  private final ExactSum weightedLabels = new ExactSum();
  private final ExactSum groupWeight = new ExactSum();
  private final ExactSum[] classWeights;

  /** By output; empty if the rows have no offsets. */
  private ExactSum[] weightedOffsets = {};

  /** Those of each label alone, if there are several. */
  private final LabelTotals[] byLabel;

  /** With several {@code labels}, the {@code classes} are those of each. */
  LabelTotals(List<Block> blocks, int classes, int labels) {
    byLabel =
        IntStream.range(0, labels)
            .mapToObj(k -> new LabelTotals(ofLabel(blocks, k), classes, 0))
            .toArray(LabelTotals[]::new);
    classWeights = new ExactSum[labels > 0 ? 0 : classes];
    Arrays.setAll(classWeights, c -> new ExactSum());
    for (Block block : blocks) {
      rows += block.rows();
      int offsets = block.baseMargins().length / block.rows();
      makeRoom(offsets);
      for (int row = 0; row < block.rows(); row++) {
        double label = block.labels()[row];
        double w = block.weight(row);
        min = Math.min(min, label);
        max = Math.max(max, label);
        leastPositive = label > 0 && label < leastPositive ? label : leastPositive;
        for (int k = 0; k < offsets; k++) {
          weightedOffsets[k].add(w * block.offset(row, k));
        }
        weight.add(w);
        if (w != 1 && w > 0) {
          logWeights.add(PortableMath.log(w));
        }
        weightedLabels.add(w * label);
        if (classWeights.length > 0 && label == (int) label) {
          classWeights[(int) label].add(w);
        }
      }
      for (int start = 0; start < block.groups().length; start = block.groupEnd(start)) {
        groups++;
        groupWeight.add(block.groupWeight(start, block.groupEnd(start)));
      }
    }
  }

  static List<Block> ofLabel(List<Block> blocks, int label) {
    return blocks.stream()
        .map(block -> block.ofLabel(label))
        .filter(block -> block.rows() > 0)
        .toList();
  }

  /** Those of each label alone; empty if there is one label. */
  public List<LabelTotals> byLabel() {
    return List.of(byLabel);
  }

  private void makeRoom(int offsets) {
    if (weightedOffsets.length < offsets) {
      weightedOffsets = Stream.generate(ExactSum::new).limit(offsets).toArray(ExactSum[]::new);
    }
  }

  LabelTotals add(LabelTotals other) {
    makeRoom(other.weightedOffsets.length);
    for (int k = 0; k < other.weightedOffsets.length; k++) {
      weightedOffsets[k].add(other.weightedOffsets[k]);
    }
    leastPositive = Math.min(leastPositive, other.leastPositive);
    for (int k = 0; k < byLabel.length; k++) {
      byLabel[k] = byLabel[k].add(other.byLabel[k]);
    }
    rows += other.rows;
    groups += other.groups;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    weight.add(other.weight);
    logWeights.add(other.logWeights);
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

  /** The distance from the least label to the greatest; 1 if all are equal. */
  double span() {
    return max > min ? max - min : 1;
  }

  /** Infinite if no label is above 0. */
  double leastPositive() {
    return leastPositive;
  }

  boolean hasOffsets() {
    return weightedOffsets.length > 0;
  }

  double meanOffset(int output) {
    return hasOffsets() ? weightedOffsets[output].value() / weight() : 0;
  }

  /** The geometric mean, which a few very heavy rows do not decide. */
  public double usualWeight() {
    return PortableMath.exp(logWeights.value() / (double) rows);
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
