package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a model was made. Scoring uses none of it.
 *
 * @param parameters those that shaped the model: the objective, eta, num_round, and any other that
 *     differed from its default
 * @param rows the number of training rows
 * @param groups the number of query groups among them; 0 if they had none
 * @param history the metrics by round, those past the best round of an early stop included
 * @param heldOut null unless the automatic mode searched on held-out rows
 * @param changes what was done to the model after its fit, such as a calibration, in words
 */
public record TrainingSummary(
    Map<String, String> parameters,
    long rows,
    long groups,
    List<RoundMetrics> history,
    @Nullable HeldOut heldOut,
    List<String> changes,
    @Internal Baseline baseline)
    implements Serializable {
  /** Copies the collections and sorts the parameters by name. */
  @Internal
  public TrainingSummary {
    parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
    history = List.copyOf(history);
    changes = List.copyOf(changes);
  }

  /** That of a fit that held no rows out. */
  @Internal
  public TrainingSummary(
      Map<String, String> parameters, long rows, long groups, List<RoundMetrics> history) {
    this(parameters, rows, groups, history, null, List.of(), Baseline.NONE);
  }

  /** This summary with one more change. */
  @Internal
  public TrainingSummary withChange(String change) {
    return new TrainingSummary(
        parameters,
        rows,
        groups,
        history,
        heldOut,
        Stream.concat(changes.stream(), Stream.of(change)).toList(),
        baseline);
  }

  /** This summary with another baseline. */
  @Internal
  public TrainingSummary withBaseline(Baseline other) {
    return new TrainingSummary(parameters, rows, groups, history, heldOut, changes, other);
  }

  /** This summary with some parameters added or replaced. */
  @Internal
  public TrainingSummary withParameters(Map<String, String> others) {
    Map<String, String> merged = new TreeMap<>(parameters);
    merged.putAll(others);
    return new TrainingSummary(merged, rows, groups, history, heldOut, changes, baseline);
  }
}
