package coppice.model;

import java.util.Arrays;
import java.util.List;

/** Ways to measure how much a model relies on a feature, with XGBoost's meanings. */
public enum Importance {
  /** The number of splits on the feature. */
  WEIGHT,
  /** Their mean gain. */
  GAIN,
  /** Their mean cover. */
  COVER,
  /** The sum of their gains. */
  TOTAL_GAIN,
  /** The sum of their covers. */
  TOTAL_COVER;

  /** By {@link Schema#credited} feature. The factors of a derived one share its splits. */
  double[] byFeature(List<Tree> trees, Schema schema) {
    double[] splits = new double[schema.credited().size()];
    double[] totals = new double[splits.length];
    for (Tree tree : trees) {
      for (Node node : tree.nodes()) {
        Split split = node.split();
        if (split == null) {
          continue;
        }
        List<Integer> credited = schema.creditFor(split.feature());
        Derivation derivation = schema.features().get(split.feature()).derivation();
        for (int i = 0; i < credited.size(); i++) {
          double share = derivation.share(i, credited.size());
          splits[credited.get(i)] += share;
          totals[credited.get(i)] +=
              share * (this == GAIN || this == TOTAL_GAIN ? node.gain() : node.cover());
        }
      }
    }
    if (this == GAIN || this == COVER) {
      Arrays.setAll(totals, f -> splits[f] > 0 ? totals[f] / splits[f] : 0);
    }
    return this == WEIGHT ? splits : totals;
  }
}
