package coppice.fit.warning;

import coppice.fit.objective.LabelTotals;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.RowSampling;
import coppice.model.Model;
import coppice.read.value.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/** Finds out why a fit has grown trees that have no split at all. */
public final class SplitlessModel {

  private SplitlessModel() {}

  /** Empty if some tree splits, or there are no trees. */
  public static Optional<String> warning(Model model, LabelTotals labels, Parameters parameters) {
    return model.trees().isEmpty()
            || model.trees().stream().anyMatch(tree -> tree.nodes().size() > 1)
        ? Optional.empty()
        : Optional.of(
            "no tree has a split, so the features do not affect the scores: "
                + cause(model, labels, parameters));
  }

  private static String cause(Model model, LabelTotals labels, Parameters parameters) {
    if (labels.min() == labels.max()) {
      return "every training row has the same label";
    }
    double least = parameters.get(ParameterTable.MIN_CHILD_WEIGHT);
    double hessians = model.trees().get(0).nodes().get(0).cover();
    if (hessians < 2 * least) {
      return "each side of a split needs hessians that sum to min_child_weight, which is "
          + Numbers.text(least)
          + ", but those of all "
          + Numbers.count(labels.rows(), "row")
          + " sum to "
          + rounded(hessians)
          + "; lower it, or train on more rows";
    }
    int leastRows = parameters.get(ParameterTable.MIN_CHILD_SAMPLES);
    long drawn = RowSampling.of(parameters, labels.rows()).wanted();
    if (drawn < 2L * leastRows && leastRows > 1) {
      return "each side of a split needs min_child_samples rows, which is "
          + leastRows
          + ", but a tree has "
          + Numbers.count(drawn, "row");
    }
    if (parameters.get(ParameterTable.GAMMA) > 0 || parameters.get(ParameterTable.ALPHA) > 0) {
      return "no split gains enough to outweigh gamma and alpha; lower them";
    }
    return "no feature divides the rows into two parts that have different labels and each reach min_child_weight"
        + (leastRows > 1 ? " and min_child_samples" : "");
  }

  private static String rounded(double value) {
    return Numbers.text(new BigDecimal(value).round(new MathContext(3)).doubleValue());
  }
}
