package coppice.boost;

import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.objective.Loss;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Notices a fit whose steps have overshot, so that it ends at a higher training loss than it began
 * with.
 */
final class DivergedModel {
  /** Sampling moves the loss of a flat fit by less than this share. */
  private static final double LEAST_RISE = 0.05;

  private DivergedModel() {}

  /** Empty too if the history has no metric that the fit was minimising. */
  static Optional<String> warning(Model model, Problem problem, Parameters parameters) {
    Loss loss = problem.target().loss();
    if (loss.kind() == Loss.Kind.RANKING
        || loss == Loss.HINGE
        || Dart.of(parameters).isPresent()
        || problem.custom().isPresent()
        || parameters.isChanged(ParameterTable.CLASS_WEIGHT)
        || parameters.isChanged(ParameterTable.SCALE_POS_WEIGHT)) {
      return Optional.empty();
    }
    String metric = loss.defaultMetric();
    List<RoundMetrics> measured =
        model.summary().history().stream()
            .filter(own -> own.round() > problem.start().rounds() && own.round() <= model.rounds())
            .filter(own -> own.training().containsKey(metric))
            .toList();
    if (measured.size() < 2) {
      return Optional.empty();
    }
    double first = measured.get(0).training().getOrDefault(metric, Double.NaN);
    double last = measured.get(measured.size() - 1).training().getOrDefault(metric, Double.NaN);
    // A loss that was 0 rises by its rounding alone.
    if (!(last - first > LEAST_RISE * Math.abs(first)) || first == 0) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "the fit has diverged: its training %s rose from %.4g to %.4g; %slower eta or set max_delta_step",
            metric,
            first,
            last,
            RowSampling.isAsked(parameters) ? "draw more rows for each tree, " : ""));
  }
}
