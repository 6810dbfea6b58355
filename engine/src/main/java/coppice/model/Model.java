package coppice.model;

import coppice.base.Names;
import coppice.base.Numbers;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A trained model. A row's margin is the base margin plus each tree's weight times its leaf, added
 * in the trees' order; the link turns margins into predictions.
 *
 * @param schema what it reads and predicts
 * @param objective the name of the loss that it was trained for
 * @param link the map from margins to predictions
 * @param baseMargins the starting margin of each output
 * @param trees in the order of their rounds
 * @param summary how it was made
 */
public record Model(
    Schema schema,
    String objective,
    Link link,
    List<Double> baseMargins,
    List<Tree> trees,
    TrainingSummary summary)
    implements Serializable {
  /** Checks that the parts fit together. */
  public Model {
    baseMargins = List.copyOf(baseMargins);
    trees = List.copyOf(trees);
    int outputs = baseMargins.size();
    int classes = schema.classes().size();
    boolean fits =
        switch (link) {
          case SOFTMAX -> outputs >= 2 && classes == outputs;
          case SORTED -> outputs >= 1 && classes == 0;
          default -> outputs == 1 && (classes == 0 || classes == 2);
        };
    if (!fits) {
      throw new BadInputException(
          outputs + " outputs and " + classes + " classes do not fit the link " + link);
    }
    int round = 0;
    for (Tree tree : trees) {
      if (tree.output() < 0 || tree.output() >= outputs || tree.round() < round) {
        throw new BadInputException(
            "a tree has the impossible output " + tree.output() + " or round " + tree.round());
      }
      round = tree.round();
      for (Node node : tree.nodes()) {
        check(node.split(), schema.features());
      }
    }
  }

  private static void check(@Nullable Split split, List<Feature> features) {
    if (split == null) {
      return;
    }
    if (split.feature() < 0 || split.feature() >= features.size()) {
      throw new BadInputException(
          "a split tests feature " + split.feature() + " of only " + features.size());
    }
    Feature feature = features.get(split.feature());
    boolean fits =
        feature.isCategorical()
            ? split.isCategorical()
                && Arrays.stream(split.leftCategories())
                    .allMatch(c -> c >= 0 && c < feature.categories().size())
            : !Double.isNaN(split.threshold());
    if (!fits) {
      throw new BadInputException(
          "a split does not fit the feature " + Names.quote(feature.name()));
    }
  }

  /** The number of margins: one for each class of a multiclass model or each quantile, else 1. */
  public int outputs() {
    return baseMargins.size();
  }

  /** The number of boosting rounds that the model holds; after an early stop, the best round. */
  public int rounds() {
    return trees.isEmpty() ? 0 : trees.get(trees.size() - 1).round() + 1;
  }

  /** Each feature's importance, in the schema's order; 0 for a feature that no split tests. */
  public Map<String, Double> importances(Importance kind) {
    double[] values = kind.byFeature(trees, schema.features().size());
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int f = 0; f < values.length; f++) {
      byName.put(schema.features().get(f).name(), values[f]);
    }
    return Collections.unmodifiableMap(byName);
  }

  @Override
  public String toString() {
    return "Model["
        + objective
        + ", "
        + Numbers.count(schema.features().size(), "feature")
        + ", "
        + Numbers.count(trees.size(), "tree")
        + "]";
  }
}
