package coppice.fit.metric;

import coppice.fit.dataset.RowScores;
import coppice.model.Coverage;
import java.util.List;
import java.util.stream.Stream;

/**
 * How often a model's intervals or sets hold the label, or their mean size. It measures blocks that
 * have the model's {@link RowScores}.
 *
 * @param firstSpread the column of the first label's spread
 */
public record CoverageMetric(
    String name,
    boolean isSize,
    List<Coverage.Bounds> bounds,
    double leastProbability,
    int firstSpread)
    implements Metric {
  /** None for a model with no coverage. */
  public static List<Metric> of(RowScores scores) {
    Coverage own = scores.model().coverage();
    return own == null
        ? List.of()
        : Stream.of(false, true)
            .<Metric>map(
                isSize ->
                    new CoverageMetric(
                        !isSize ? "coverage" : own.hasIntervals() ? "width" : "set-size",
                        isSize,
                        own.bounds(),
                        own.leastProbability(),
                        scores.spreadColumn(0)))
            .toList();
  }

  @Override
  public boolean higherIsBetter() {
    return !isSize;
  }

  @Override
  public void add(List<ScoredBlock> blocks, Tally tally) {
    for (ScoredBlock rows : blocks) {
      for (int row = 0; row < rows.block().rows(); row++) {
        if (bounds.isEmpty()) {
          tally.add(
              ofSet(rows.predictions(), row, (int) Math.rint(rows.block().labels()[row])),
              rows.block().weight(row));
        }
        for (int k = 0; k < bounds.size(); k++) {
          addInterval(rows, row, k, tally);
        }
      }
    }
  }

  private int ofSet(double[][] predictions, int row, int label) {
    int count = 0;
    for (int k = isSize ? 0 : label;
        k < (isSize ? Math.max(2, predictions.length) : label + 1);
        k++) {
      double probability =
          predictions.length > 1
              ? predictions[k][row]
              : k == 1 ? predictions[0][row] : 1 - predictions[0][row];
      count += probability >= leastProbability ? 1 : 0;
    }
    return count;
  }

  private void addInterval(ScoredBlock rows, int row, int k, Tally tally) {
    Coverage.Bounds own = bounds.get(k);
    double label = rows.block().labelsOf(k)[row];
    double prediction = rows.predictions()[own.output()][row];
    double spread = rows.block().offset(row, firstSpread + k);
    double lower = own.at(own.lower(), prediction, spread);
    double upper = own.at(own.upper(), prediction, spread);
    if (!Double.isNaN(label)) {
      tally.add(
          isSize ? upper - lower : label >= lower && label <= upper ? 1 : 0,
          rows.block().weight(row));
    }
  }

  @Override
  public double value(Tally tally) {
    return tally.mean();
  }
}
