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
  double[] byFeature(Model model) {
    double[] splits = new double[model.schema().credited().size()];
    double[] totals = new double[splits.length];
    add(model, splits, totals);
    model.groups().forEach(group -> add(model.ofGroup(group), splits, totals));
    if (model.isLinear()) {
      return totals;
    } else if (this == GAIN || this == COVER) {
      Arrays.setAll(totals, f -> splits[f] > 0 ? totals[f] / splits[f] : 0);
    }

    return this == WEIGHT ? splits : totals;
  }

  private void add(Model model, double[] splits, double[] totals) {
    Schema schema = model.schema();
    for (Term term : model.terms()) {
      term.coefficients().forEach(coefficient -> totals[term.feature()] += Math.abs(coefficient));
    }
    for (Tree tree : model.trees()) {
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
  }
}
