package coppice.model;

import java.io.Serializable;
import java.util.List;

/**
 * One input of a model.
 *
 * @param name the column's name
 * @param type how its values are compared
 * @param categories the categories that trees can tell apart; any other counts as missing
 */
public record Feature(String name, FeatureType type, List<String> categories)
    implements Serializable {
  /** Copies the categories. */
  public Feature {
    categories = List.copyOf(categories);
  }

  /** A feature of ordered numbers. */
  public static Feature number(String name) {
    return new Feature(name, FeatureType.NUMBER, List.of());
  }

  /** Whether splits on this feature test sets of categories. */
  public boolean isCategorical() {
    return type != FeatureType.NUMBER;
  }
}
