package coppice.fit.metric;

import coppice.base.math.ExactSum;
import coppice.fit.objective.RiskSets;
import java.io.Serializable;
import java.util.TreeMap;

/**
 * What a metric has seen so far: a weighted sum, for each output the weights by score, or risk
 * sets.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ExactSum sum = new ExactSum();
  private final ExactSum weight = new ExactSum();

  /** Weights of 1 are counted, which is much cheaper than adding them exactly. */
  private long unitWeights;

  final TreeMap<Integer, ScoreCurve> curves = new TreeMap<>();

  final RiskSets risks = new RiskSets();

  /** Those of a metric that is made of others. */
  private final TreeMap<Integer, Tally> parts = new TreeMap<>();

  /** What the risks were added with; 0 while there are none. */
  double weightScale;

  void add(double value, double valueWeight) {
    if (valueWeight == 1) {
      sum.add(value);
      unitWeights++;
    } else if (valueWeight > 0) {
      sum.add(value * valueWeight);
      weight.add(valueWeight);
    }
  }

  /**
   * Adds up to {@link ExactSum#RUN} values, and overwrites them.
   *
   * @param weights has theirs from {@code first} on, or is empty if all are 1
   */
  void addRun(double[] values, int count, double[] weights, int first) {
    if (weights.length == 0) {
      sum.addRun(values, count);
      unitWeights += count;
      return;
    }
    for (int i = 0; i < count; i++) {
      values[i] = weights[first + i] > 0 ? values[i] * weights[first + i] : 0;
    }
    sum.addRun(values, count);
    System.arraycopy(weights, first, values, 0, count);
    weight.addRun(values, count);
  }

  Tally part(int index) {
    return parts.computeIfAbsent(index, any -> new Tally());
  }

  public void add(Tally other) {
    other.parts.forEach((index, theirs) -> part(index).add(theirs));
    sum.add(other.sum);
    weight.add(other.weight);
    unitWeights += other.unitWeights;
    if (other.weightScale > 0) {
      risks.add(other.risks);
      weightScale = other.weightScale;
    }
    other.curves.forEach((output, theirs) -> curves.merge(output, theirs, ScoreCurve::plus));
  }

  double mean() {
    ExactSum total = new ExactSum();
    total.add(weight);
    total.add((double) unitWeights);
    return sum.value() / total.value();
  }
}
