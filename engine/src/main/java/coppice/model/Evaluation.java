package coppice.model;

import coppice.annotation.Internal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How well a model does on some labelled rows.
 *
 * @param rows the number of rows
 * @param metrics by XGBoost's names; NaN where the rows leave a metric undefined
 */
public record Evaluation(long rows, Map<String, Double> metrics) {
  /** Copies the map. */
  @Internal
  public Evaluation {
    metrics = Collections.unmodifiableMap(new LinkedHashMap<>(metrics));
  }
}
