package coppice.fit.warning;

import coppice.base.message.Names;
import coppice.fit.binning.RowSample.Sampled;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.read.value.Numbers;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Warns of a feature that a model leans on, but that new rows will not have in the same sense: a
 * copy of the label, or the number of the row.
 */
public final class FeatureWarnings {
  /** A feature with less of the gain does little harm, whatever it is. */
  private static final double LEAST_SHARE = 0.25;

  /** So many rows, beside those of the commonest label, do not agree by chance. */
  private static final int LEAST_ROWS = 10;

  private FeatureWarnings() {}

  /** {@code sample} is of the {@code rows} that the model was trained on. */
  public static void report(Model model, List<Sampled> sample, long rows, Consumer<String> warn) {
    if (sample.isEmpty() || !hasEnoughLabels(sample)) {
      return;
    }
    Map<String, Double> gains = model.importances(Importance.TOTAL_GAIN);
    double total = gains.values().stream().mapToDouble(Double::doubleValue).sum();
    List<Feature> inputs = model.schema().inputs();
    for (int f = 0; f < inputs.size(); f++) {
      Feature feature = inputs.get(f);
      double share = gains.getOrDefault(feature.name(), 0.0) / total;
      if (!(share >= LEAST_SHARE)) {
        continue;
      }
      boolean isOrdered = !feature.isCategorical() && model.schema().classes().isEmpty();
      if (recodesLabel(sample, f) || (isOrdered && ordersLabel(sample, f))) {
        warn.accept(
            "the feature "
                + Names.quote(feature.name())
                + " looks like a copy of the label "
                + Names.quote(model.schema().label())
                + ", since either tells the other; leave it out unless new rows will have it");
      } else if (!model.schema().classes().isEmpty()
          && isFilledForOneClass(sample, f, feature.type())) {
        warn.accept(
            "the feature "
                + Names.quote(feature.name())
                + " is filled for just one class of the label "
                + Names.quote(model.schema().label())
                + ", and so tells it; leave it out unless it is known before the label is");
      } else if (inputs.size() > 1 && numbersRows(feature, sample, f, rows)) {
        warn.accept(
            "the feature "
                + Names.quote(feature.name())
                + " looks like a row number or an id, yet has "
                + Math.round(100 * share)
                + "% of the gain; the model may have learnt the order of the rows, so leave it out");
      }
    }
  }

  private static boolean hasEnoughLabels(List<Sampled> sample) {
    Map<Double, Long> counts =
        sample.stream().collect(Collectors.groupingBy(Sampled::label, Collectors.counting()));
    return counts.values().stream().allMatch(count -> sample.size() - count >= LEAST_ROWS);
  }

  /** Whether values and labels pair off one to one, with enough repeats to show it. */
  private static boolean recodesLabel(List<Sampled> sample, int feature) {
    Map<Double, Double> labels = new HashMap<>();
    Map<Double, Double> values = new HashMap<>();
    for (Sampled row : sample) {
      Double value = row.values()[feature];
      Double label = row.label();
      if (!labels.computeIfAbsent(value, first -> label).equals(label)
          || !values.computeIfAbsent(label, first -> value).equals(value)) {
        return false;
      }
    }
    return sample.size() - labels.size() >= LEAST_ROWS;
  }

  /**
   * Whether the rows that have a value are all of one class, and most of that. Empty text has the
   * hash 0.
   */
  private static boolean isFilledForOneClass(List<Sampled> sample, int feature, FeatureType type) {
    Map<Boolean, List<Sampled>> byGap =
        sample.stream()
            .collect(
                Collectors.partitioningBy(
                    row ->
                        Double.isNaN(row.values()[feature])
                            || (type == FeatureType.TEXT && row.values()[feature] == 0)));
    List<Sampled> filled = byGap.getOrDefault(false, List.of());
    double label = filled.isEmpty() ? Double.NaN : filled.get(0).label();
    return filled.size() >= LEAST_ROWS
        && filled.stream().allMatch(row -> row.label() == label)
        && 2L * filled.size() > sample.stream().filter(row -> row.label() == label).count();
  }

  /** Whether the label only rises or only falls with the feature, as with its logarithm. */
  private static boolean ordersLabel(List<Sampled> sample, int feature) {
    List<Sampled> sorted =
        sample.stream().sorted(Comparator.comparingDouble(Sampled::label)).toList();
    double direction =
        Math.signum(
            sorted.get(sorted.size() - 1).values()[feature] - sorted.get(0).values()[feature]);
    for (int r = 1; r < sorted.size(); r++) {
      double rise = Math.signum(sorted.get(r).label() - sorted.get(r - 1).label());
      double step = sorted.get(r).values()[feature] - sorted.get(r - 1).values()[feature];
      if (Math.signum(step) != rise * direction) {
        return false;
      }
    }
    return direction != 0;
  }

  /** Whole numbers that do not repeat are also amounts, unless they lie close or are named so. */
  private static boolean numbersRows(Feature feature, List<Sampled> sample, int f, long rows) {
    DoubleSummaryStatistics distinct =
        sample.stream()
            .mapToDouble(row -> row.values()[f])
            .filter(Numbers::isWhole)
            .distinct()
            .summaryStatistics();
    double range = distinct.getMax() - distinct.getMin();
    return feature.type() == FeatureType.NUMBER
        && distinct.getCount() == sample.size()
        && ((range < 1.25 * (double) rows && distinct.getMin() < 2 + 0.1 * (double) rows)
            || Names.isLikeId(feature.name()));
  }
}
