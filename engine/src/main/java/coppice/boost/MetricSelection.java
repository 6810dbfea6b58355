package coppice.boost;

import coppice.base.Names;
import coppice.error.BadInputException;
import coppice.metric.MetricChoice;
import coppice.metric.MetricSet;
import coppice.model.Link;
import coppice.objective.Target;
import coppice.objective.Totals;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.training.CustomMetric;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chooses the metrics of a fit or an evaluation. */
record MetricSelection(List<MetricChoice> choices, Link link) {

  /**
   * eval_metric, or else the given defaults unless there are custom metrics; then the custom ones.
   */
  static MetricSelection of(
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
    return new MetricSelection(List.copyOf(byName.values()), target.loss().metricLink());
  }

  MetricSet set() {
    return new MetricSet(choices.stream().map(MetricChoice::metric).toList(), link);
  }

  boolean needsGroups() {
    return choices.stream().anyMatch(MetricChoice::needsGroups);
  }

  void check(Totals totals) {
    for (MetricChoice choice : choices) {
      choice.check(totals.training());
      choice.check(totals.validation());
    }
  }
}
