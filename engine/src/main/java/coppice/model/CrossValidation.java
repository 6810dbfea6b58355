package coppice.model;

import coppice.base.annotation.Internal;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * How well fits did on rows that they had not seen.
 *
 * @param folds each fit's metrics on its own held-out rows
 */
public record CrossValidation(List<Evaluation> folds) {
  /** Copies the list. */
  @Internal
  public CrossValidation {
    folds = List.copyOf(folds);
  }

  /** The held-out rows of all folds. */
  public long rows() {
    return folds.stream().mapToLong(Evaluation::rows).sum();
  }

  /** Each metric's mean over the folds in which it is defined; NaN if there is none. */
  public Map<String, Double> means() {
    return byMetric(CrossValidation::mean);
  }

  /** Each metric's sample standard deviation over the same folds; NaN with fewer than two. */
  public Map<String, Double> spreads() {
    return byMetric(
        values -> {
          double mean = mean(values);
          double[] squares =
              Arrays.stream(values).map(value -> (value - mean) * (value - mean)).toArray();
          return Math.sqrt(mean(squares) * values.length / (values.length - 1));
        });
  }

  /** A stream's own sum rounds otherwise in newer JDKs. */
  private static double mean(double[] values) {
    return Arrays.stream(values).reduce(0, Double::sum) / values.length;
  }

  private Map<String, Double> byMetric(ToDoubleFunction<double[]> statistic) {
    Map<String, Double> results = new LinkedHashMap<>();
    for (String name : folds.get(0).metrics().keySet()) {
      double[] values =
          folds.stream()
              .mapToDouble(fold -> fold.metrics().getOrDefault(name, Double.NaN))
              .filter(value -> !Double.isNaN(value))
              .toArray();
      results.put(name, statistic.applyAsDouble(values));
    }
    return Collections.unmodifiableMap(results);
  }
}
