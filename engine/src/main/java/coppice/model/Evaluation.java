package coppice.model;

import coppice.base.annotation.Internal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How well a model does on some labelled rows.
 *
 * @param rows the number of rows
 * @param metrics by XGBoost's names; NaN where the rows leave a metric undefined
 * @param slices the same for the rows of each value of a column, if it was sliced by one; a missing
 *     value is empty text
 */
public record Evaluation(long rows, Map<String, Double> metrics, Map<String, Evaluation> slices) {
  /** Copies the maps. */
  @Internal
  public Evaluation {
    metrics = Collections.unmodifiableMap(new LinkedHashMap<>(metrics));
    slices = Collections.unmodifiableMap(new LinkedHashMap<>(slices));
  }

  /** One that has no slices. */
  @Internal
  public Evaluation(long rows, Map<String, Double> metrics) {
    this(rows, metrics, Map.of());
  }
}
