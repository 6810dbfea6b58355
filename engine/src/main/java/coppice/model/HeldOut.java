package coppice.model;

import coppice.base.annotation.Internal;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How well the automatic mode's choice did on rows that were held out of its trial fits. Those rows
 * also guided the choice, which flatters it; and the trials had a fifth fewer rows than the model,
 * which costs a little.
 *
 * @param folds the number of folds, over which each metric is a mean
 * @param rows the rows in them
 * @param metrics by XGBoost's names, and for a classifier "accuracy"
 * @param constant the same for the base margins alone, a constant guess
 * @param by which rows were held out, in words, such as "the latest by 'day'"; empty for random
 *     ones
 * @param trials those of a search with trials or space, the best first; else empty
 */
public record HeldOut(
    int folds,
    long rows,
    Map<String, Double> metrics,
    Map<String, Double> constant,
    String by,
    List<Attempt> trials)
    implements Serializable {
  /** Copies the maps. */
  @Internal
  public HeldOut {
    metrics = Collections.unmodifiableMap(new LinkedHashMap<>(metrics));
    constant = Collections.unmodifiableMap(new LinkedHashMap<>(constant));
    trials = List.copyOf(trials);
  }

  /** The figures in one line, with their caveat. */
  @Override
  public String toString() {
    return metrics.entrySet().stream()
            .map(
                metric ->
                    String.format(
                        Locale.ROOT,
                        "%s %.4g (constant guess %.4g)",
                        metric.getKey(),
                        metric.getValue(),
                        constant.getOrDefault(metric.getKey(), Double.NaN)))
            .collect(Collectors.joining(", "))
        + "; on "
        + Numbers.count(rows, "row")
        + " in "
        + Numbers.count(folds, "fold")
        + (by.isEmpty() ? "" : " (" + by + ")")
        + ", which also chose the settings and so flatter them";
  }
}
