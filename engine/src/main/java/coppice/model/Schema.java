package coppice.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model reads and what it predicts.
 *
 * @param features the inputs, in the order in which arrays hold them
 * @param missing a number that counts as missing, beside NaN
 * @param label the name of the column that the model predicts
 * @param classes a classifier's classes, of two the positive one last; else empty
 * @param groupColumn the column of query ids, if training had one
 * @param baseMarginColumn the column that is added to the margin, if training had one
 */
public record Schema(
    List<Feature> features,
    double missing,
    String label,
    List<String> classes,
    @Nullable String groupColumn,
    @Nullable String baseMarginColumn)
    implements Serializable {
  /** Copies the lists. */
  public Schema {
    features = List.copyOf(features);
    classes = List.copyOf(classes);
  }

  /** The features' names, in order. */
  public List<String> featureNames() {
    return features.stream().map(Feature::name).toList();
  }
}
