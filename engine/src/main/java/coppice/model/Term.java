package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * One term of a linear model: a number, whether a feature has some category, or their product. A
 * term with a missing value adds nothing.
 *
 * @param number the position of the number feature in the schema, or -1 for none
 * @param categorical the position of the categorical feature, or -1 for none
 * @param category the position among that feature's categories, or -1
 * @param coefficients one for each output
 */
public record Term(int number, int categorical, int category, List<Double> coefficients)
    implements Serializable {
  /** Copies the coefficients, and takes -0 for 0, as the model file does. */
  @Internal
  public Term {
    coefficients = coefficients.stream().map(coefficient -> coefficient + 0.0).toList();
  }

  /** Its name as in Spark's formulas: {@code age}, {@code plan_gold} or {@code plan_gold:age}. */
  public String name(Schema schema) {
    List<String> parts = new ArrayList<>();
    if (categorical >= 0) {
      Feature feature = schema.features().get(categorical);
      parts.add(feature.name() + "_" + feature.categories().get(category));
    }
    if (number >= 0) {
      parts.add(schema.features().get(number).name());
    }
    return String.join(":", parts);
  }

  /** The feature to which explanations credit it. */
  public int feature() {
    return number >= 0 ? number : categorical;
  }

  boolean fits(List<Feature> features, int outputs) {
    boolean numberFits =
        number == -1
            || (number >= 0 && number < features.size() && !features.get(number).isCategorical());
    boolean categoryFits =
        categorical == -1
            ? category == -1 && number >= 0
            : categorical >= 0
                && categorical < features.size()
                && category >= 0
                && category < features.get(categorical).categories().size();
    return numberFits
        && categoryFits
        && coefficients.size() == outputs
        && coefficients.stream().allMatch(Double::isFinite);
  }
}
