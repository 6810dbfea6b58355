package coppice.model;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * A leaf of LightGBM's linear trees. It gives a constant plus each feature times its coefficient,
 * or the node's own value if one of those features is missing.
 *
 * @param constant what it gives if all the features are 0
 * @param features distinct positions in the schema
 * @param coefficients one for each feature
 */
public record LinearLeaf(double constant, List<Integer> features, List<Double> coefficients)
    implements Serializable {
  /** Checks that the lists fit together. */
  @Internal
  public LinearLeaf {
    features = List.copyOf(features);
    coefficients = List.copyOf(coefficients);
    if (Set.copyOf(features).size() != features.size()
        || features.size() != coefficients.size()
        || !Double.isFinite(constant)
        || !coefficients.stream().allMatch(Double::isFinite)) {
      throw new BadInputException(
          "a linear leaf needs one finite coefficient for each of its features");
    }
  }
}
