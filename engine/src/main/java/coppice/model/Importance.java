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

  double[] byFeature(List<Tree> trees, int features) {
    double[] splits = new double[features];
    double[] totals = new double[features];
    for (Tree tree : trees) {
      for (Node node : tree.nodes()) {
        Split split = node.split();
        if (split != null) {
          splits[split.feature()]++;
          totals[split.feature()] +=
              this == GAIN || this == TOTAL_GAIN ? node.gain() : node.cover();
        }
      }
    }
    if (this == GAIN || this == COVER) {
      Arrays.setAll(totals, f -> totals[f] / Math.max(1, splits[f]));
    }
    return this == WEIGHT ? splits : totals;
  }
}
