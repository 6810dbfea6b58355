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

  /** By {@link Schema#credited} feature. A split on a pair counts half for each of the two. */
  double[] byFeature(List<Tree> trees, Schema schema) {
    double[] splits = new double[schema.credited().size()];
    double[] totals = new double[splits.length];
    for (Tree tree : trees) {
      for (Node node : tree.nodes()) {
        List<Integer> credited =
            node.split() == null ? List.of() : schema.creditFor(node.split().feature());
        for (int f : credited) {
          splits[f] += 1.0 / credited.size();
          totals[f] +=
              (this == GAIN || this == TOTAL_GAIN ? node.gain() : node.cover()) / credited.size();
        }
      }
    }
    if (this == GAIN || this == COVER) {
      Arrays.setAll(totals, f -> splits[f] > 0 ? totals[f] / splits[f] : 0);
    }
    return this == WEIGHT ? splits : totals;
  }
}
