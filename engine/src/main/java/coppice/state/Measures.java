package coppice.state;

import coppice.base.ExactSum;
import coppice.histogram.GradientStats;
import coppice.histogram.Magnitudes;
import coppice.metric.MetricSet;
import coppice.metric.Tally;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * What changes have measured since the start of a round; a part that none measured is empty.
 *
 * @param training a tally for each metric
 * @param residuals by output, the weighted sum of the roots of the residuals' sizes, or that of the
 *     squared targets
 * @param residualSizes by output, beside the roots
 * @param gradients by output
 * @param priorities by output, what sampling by gradient draws rows in proportion to
 */
public record Measures(
    Tally[] training,
    Tally[] validation,
    List<ExactSum> residuals,
    List<Magnitudes> residualSizes,
    List<GradientStats> gradients,
    List<Magnitudes> priorities)
    implements Serializable {
  static final Measures EMPTY =
      new Measures(new Tally[0], new Tally[0], List.of(), List.of(), List.of(), List.of());

  Measures withResiduals(List<ExactSum> sums, List<Magnitudes> sizes) {
    return new Measures(training, validation, sums, sizes, gradients, priorities);
  }

  Measures withGradients(List<GradientStats> stats, List<Magnitudes> sizes) {
    return new Measures(training, validation, residuals, residualSizes, stats, sizes);
  }

  Measures add(Measures other) {
    MetricSet.merge(training, other.training);
    MetricSet.merge(validation, other.validation);
    mergeEach(residuals, other.residuals, ExactSum::add);
    mergeEach(residualSizes, other.residualSizes, Magnitudes::add);
    mergeEach(gradients, other.gradients, GradientStats::add);
    mergeEach(priorities, other.priorities, Magnitudes::add);
    return this;
  }

  static <T> void mergeEach(List<T> into, List<T> from, BiConsumer<T, T> merge) {
    for (int i = 0; i < into.size(); i++) {
      merge.accept(into.get(i), from.get(i));
    }
  }
}
