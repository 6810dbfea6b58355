package coppice.fit.shardstate;

import coppice.base.math.ExactSum;
import coppice.fit.histogram.GradientStats;
import coppice.fit.metric.MetricSet;
import coppice.fit.metric.Tally;
import coppice.fit.objective.RiskSets;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What changes have measured since the start of a round; a part that none measured is empty.
 *
 * @param training a tally for each metric
 * @param squares under an impurity rule, the weighted sum of the squared targets
 * @param gradients by output
 * @param ranks by output, those of a draw by gradient
 * @param risks those of the training rows, for survival:cox
 */
public record RoundStatistics(
    Tally[] training,
    Tally[] validation,
    List<ExactSum> squares,
    List<GradientStats> gradients,
    List<RankCounts> ranks,
    List<RiskSets> risks)
    implements Serializable {
  public static final RoundStatistics EMPTY = ofMetrics(new Tally[0], new Tally[0]);

  static RoundStatistics ofMetrics(Tally[] training, Tally[] validation) {
    return new RoundStatistics(training, validation, List.of(), List.of(), List.of(), List.of());
  }

  public RoundStatistics withRisks(List<RiskSets> sets) {
    return new RoundStatistics(training, validation, squares, gradients, ranks, sets);
  }

  public RoundStatistics withSquares(List<ExactSum> sums) {
    return new RoundStatistics(training, validation, sums, gradients, ranks, risks);
  }

  public RoundStatistics withGradients(List<GradientStats> stats) {
    return new RoundStatistics(training, validation, squares, stats, ranks, risks);
  }

  public RoundStatistics withRanks(List<RankCounts> counts) {
    return new RoundStatistics(training, validation, squares, gradients, counts, risks);
  }

  /** The same counts, in objects that share nothing with these. */
  public RoundStatistics copy() {
    return new RoundStatistics(
            empty(training.length, Tally::new).toArray(Tally[]::new),
            empty(validation.length, Tally::new).toArray(Tally[]::new),
            empty(squares.size(), ExactSum::new),
            empty(gradients.size(), GradientStats::empty),
            empty(ranks.size(), RankCounts::new),
            empty(risks.size(), RiskSets::new))
        .add(this);
  }

  private static <T> List<T> empty(int count, Supplier<T> one) {
    return Stream.generate(one).limit(count).toList();
  }

  public RoundStatistics add(RoundStatistics other) {
    MetricSet.merge(training, other.training);
    MetricSet.merge(validation, other.validation);
    mergeEach(squares, other.squares, ExactSum::add);

    mergeEach(gradients, other.gradients, GradientStats::add);
    mergeEach(ranks, other.ranks, RankCounts::add);
    mergeEach(risks, other.risks, RiskSets::add);
    return this;
  }

  static <T> void mergeEach(List<T> into, List<T> from, BiConsumer<T, T> merge) {
    for (int i = 0; i < into.size(); i++) {
      merge.accept(into.get(i), from.get(i));
    }
  }
}
