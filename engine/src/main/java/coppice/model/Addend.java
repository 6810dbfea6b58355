package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one input adds to a linear score. Over the training rows its mean is about 0.
 *
 * @param share the input's part of the score's importance
 * @param missing what a missing value adds, and a category that {@code levels} lacks
 * @param slope a number adds this times its distance from {@code center}
 * @param least a smaller number counts as this one, so that no outlier carries the score away
 * @param most the same for larger numbers
 * @param levels what each category adds, by its name; empty for a number
 */
@Internal
public record Addend(
    double share,
    double missing,
    double slope,
    double center,
    double least,
    double most,
    Map<String, Double> levels)
    implements Serializable {
  /** Copies the levels, and sorts them by name. */
  public Addend {
    levels = Collections.unmodifiableMap(new LinkedHashMap<>(new TreeMap<>(levels)));
  }

  /** For a number, or NaN. */
  public double of(double number) {
    return Double.isNaN(number)
        ? missing
        : slope * (Math.min(most, Math.max(least, number)) - center);
  }

  /** For a category, or null. */
  public double of(@Nullable String category) {
    return category == null ? missing : levels.getOrDefault(category, missing);
  }
}
