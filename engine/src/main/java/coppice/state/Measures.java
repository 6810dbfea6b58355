package coppice.state;

import coppice.base.ExactSum;
import coppice.histogram.GradientStats;
import coppice.histogram.Magnitudes;
import coppice.metric.MetricSet;
import coppice.metric.Tally;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * What changes have measured since the start of a round; a part that none measured is empty.
 *
 * @param training a tally for each metric
 * @param residuals by output, the weighted sum of the roots of the residuals' sizes, or that of the
 *     squared targets
 * @param residualSizes by output, beside the roots
 * @param gradients by output
 * @param ranks by output, those of a draw by gradient
 */
public record Measures(
    Tally[] training,
    Tally[] validation,
    List<ExactSum> residuals,
    List<Magnitudes> residualSizes,
    List<GradientStats> gradients,
    List<RankCounts> ranks)
    implements Serializable {
  static final Measures EMPTY =
      new Measures(new Tally[0], new Tally[0], List.of(), List.of(), List.of(), List.of());

  Measures withResiduals(List<ExactSum> sums, List<Magnitudes> sizes) {
    return new Measures(training, validation, sums, sizes, gradients, ranks);
  }

  Measures withGradients(List<GradientStats> stats) {
    return new Measures(training, validation, residuals, residualSizes, stats, ranks);
  }

  Measures withRanks(List<RankCounts> counts) {
    return new Measures(training, validation, residuals, residualSizes, gradients, counts);
  }

  /** The metrics alone, in tallies that share nothing with these. */
  Measures copyOfMetrics() {
    return new Measures(
        copy(training), copy(validation), List.of(), List.of(), List.of(), List.of());
  }

  private static Tally[] copy(Tally[] tallies) {
    return MetricSet.merge(
        Stream.generate(Tally::new).limit(tallies.length).toArray(Tally[]::new), tallies);
  }

  Measures add(Measures other) {
    MetricSet.merge(training, other.training);
    MetricSet.merge(validation, other.validation);
    mergeEach(residuals, other.residuals, ExactSum::add);
    mergeEach(residualSizes, other.residualSizes, Magnitudes::add);
    mergeEach(gradients, other.gradients, GradientStats::add);
    mergeEach(ranks, other.ranks, RankCounts::add);
    return this;
  }

  static <T> void mergeEach(List<T> into, List<T> from, BiConsumer<T, T> merge) {
    for (int i = 0; i < into.size(); i++) {
      merge.accept(into.get(i), from.get(i));
    }
  }
}
