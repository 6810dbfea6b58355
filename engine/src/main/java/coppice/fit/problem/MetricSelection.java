package coppice.fit.problem;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.metric.MetricChoice;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Target;
import coppice.fit.objective.Totals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.training.CustomMetric;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Chooses the metrics of a fit or an evaluation. */
public record MetricSelection(List<MetricChoice> choices, Loss loss) {

  /**
   * eval_metric, or else the given defaults unless there are custom metrics; then the custom ones.
   */
  public static MetricSelection of(
      Target target, Parameters parameters, List<String> defaults, List<CustomMetric> custom) {
    List<String> asked = parameters.get(ParameterTable.EVAL_METRIC).words();
    Map<String, MetricChoice> byName = new LinkedHashMap<>();
    for (String name : asked.isEmpty() && custom.isEmpty() ? defaults : asked) {
      MetricChoice choice = MetricChoice.of(name, target, parameters);
      byName.remove(choice.metric().name());
      byName.put(choice.metric().name(), choice);
    }
    for (CustomMetric metric : custom) {
      if (byName.put(metric.name(), MetricChoice.of(metric)) != null) {
        throw new BadInputException("two metrics are named " + Names.quote(metric.name()));
      }
    }
    return new MetricSelection(List.copyOf(byName.values()), target.loss());
  }

  /** The usual metrics, and then any others of these. */
  MetricSelection withUsual(Target target, Parameters parameters) {
    Map<String, MetricChoice> byName = new LinkedHashMap<>();
    Stream.concat(
            loss.usualMetrics(target.outputs()).stream()
                .map(name -> MetricChoice.of(name, target, parameters)),
            choices.stream())
        .forEach(choice -> byName.put(choice.metric().name(), choice));
    return new MetricSelection(List.copyOf(byName.values()), loss);
  }

  /** The same values, with a classifier's accuracy in place of its error. */
  public static Map<String, Double> withAccuracy(Map<String, Double> values) {
    Map<String, Double> shown = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          boolean isError = name.equals("error") || name.equals("merror");
          shown.put(isError ? "accuracy" : name, isError ? 1 - value : value);
        });
    return shown;
  }

  public MetricSet set() {
    return new MetricSet(choices.stream().map(MetricChoice::metric).toList(), loss.metricLink());
  }

  public boolean needsGroups() {
    return choices.stream().anyMatch(MetricChoice::needsGroups);
  }

  public void check(Totals totals) {
    boolean censored =
        loss.hasCensoredLabels()
            && Math.min(totals.training().min(), totals.validation().min()) < 0;
    for (MetricChoice choice : choices) {
      if (censored && !choice.takesCensoredLabels()) {
        throw new BadInputException(
            "the metric "
                + choice.metric().name()
                + " cannot measure censored times; use "
                + loss.defaultMetric());
      }
      choice.check(totals.training());
      choice.check(totals.validation());
    }
  }
}
