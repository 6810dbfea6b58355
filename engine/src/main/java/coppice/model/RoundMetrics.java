package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The metrics after one round, by name, in the order in which they were asked for.
 *
 * @param round the number of rounds done, from 1
 * @param training on the training rows; empty for a round in which they were not measured
 * @param validation on the validation rows; empty if there were none
 */
public record RoundMetrics(int round, Map<String, Double> training, Map<String, Double> validation)
    implements Serializable {
  /** Copies the maps. */
  @Internal
  public RoundMetrics {
    training = Collections.unmodifiableMap(new LinkedHashMap<>(training));
    validation = Collections.unmodifiableMap(new LinkedHashMap<>(validation));
  }
}
