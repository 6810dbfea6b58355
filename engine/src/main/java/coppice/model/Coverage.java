package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What turns a model's predictions into intervals or sets of classes, which hold the label of a new
 * row with a given chance. They are split conformal: their sizes come from rows that the fit did
 * not otherwise see.
 *
 * @param level that chance
 * @param rows the number of those rows
 * @param leastProbability a classifier's set has the classes of at least this probability
 * @param bounds a regressor's, one for each label; else empty
 * @param spread predicts each label's usual distance from its prediction; null for a classifier
 * @param features the model's features whose decoded values are the first inputs of the spread; the
 *     model's first predictions follow
 */
public record Coverage(
    double level,
    long rows,
    @Internal double leastProbability,
    @Internal List<Bounds> bounds,
    @Internal @Nullable Model spread,
    @Internal List<Integer> features)
    implements Serializable {

  /**
   * One label's interval: an output's prediction plus {@code lower} and {@code upper} times the
   * spread, within {@code least} and {@code most}.
   */
  @Internal
  public record Bounds(int output, double lower, double upper, double least, double most)
      implements Serializable {
    public double at(double factor, double prediction, double spread) {
      return Math.max(least, Math.min(most, prediction + factor * spread));
    }
  }

  /** Copies the lists. */
  @Internal
  public Coverage {
    bounds = List.copyOf(bounds);
    features = List.copyOf(features);
  }

  /** Whether it gives intervals, and not sets. */
  public boolean hasIntervals() {
    return spread != null;
  }

  boolean fits(Schema schema, int outputs) {
    return spread == null
        ? !schema.classes().isEmpty() && bounds.isEmpty() && features.isEmpty()
        : spread.coverage() == null
            && spread.outputs() == bounds.size()
            && bounds.size() == schema.labelColumns().size()
            && spread.schema().inputs().size() <= features.size() + outputs
            && spread.schema().inputs().size() >= features.size()
            && bounds.stream()
                .allMatch(own -> own.output >= 0 && own.output < outputs && own.lower <= own.upper)
            && features.stream().allMatch(f -> f >= 0 && f < schema.features().size());
  }
}
