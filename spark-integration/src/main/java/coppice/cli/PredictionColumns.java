package coppice.cli;

import coppice.boost.Evaluator;
import coppice.model.Link;
import coppice.model.Model;
import coppice.objective.Losses;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The columns that {@code predict} writes for a model. */
final class PredictionColumns {
  private final Scorer scorer;
  private final Model model;
  private final double[] values;
  private final boolean namesClass;
  private final boolean hasProbabilities;

  /** Each is empty unless it is asked for. */
  private final double[] contributions;

  private final int[] leaves;

  PredictionColumns(Scorer scorer, boolean withContributions, boolean withLeaves) {
    this.scorer = scorer;
    model = scorer.model();
    values = new double[model.outputs()];
    // binary:logitraw has classes, but its user has asked for margins.
    namesClass = !model.schema().classes().isEmpty() && model.link() != Link.IDENTITY;
    hasProbabilities = namesClass && model.link() != Link.STEP;
    contributions = new double[withContributions ? scorer.contributionCount() : 0];
    leaves = new int[withLeaves ? model.trees().size() : 0];
  }

  List<String> names() {
    List<String> names = new ArrayList<>();
    List<String> suffixes = outputSuffixes();
    if (namesClass) {
      names.add("prediction");
      model.schema().classes().stream()
          .filter(name -> hasProbabilities)
          .forEach(name -> names.add("probability_" + name));
    } else {
      suffixes.forEach(suffix -> names.add("prediction" + suffix));
    }
    for (String suffix : contributions.length > 0 ? suffixes : List.<String>of()) {
      model
          .schema()
          .credited()
          .forEach(feature -> names.add("contribution" + suffix + "_" + feature.name()));
      names.add("bias" + suffix);
    }
    IntStream.range(0, leaves.length).forEach(t -> names.add("leaf_" + t));
    return names;
  }

  /** What tells the outputs apart: their classes, their quantiles or their numbers. */
  private List<String> outputSuffixes() {
    if (values.length == 1) {
      return List.of("");
    }
    List<String> known =
        namesClass
            ? model.schema().classes()
            : Losses.of(model)
                .map(
                    loss ->
                        loss.outputNames(model.schema().classes(), Evaluator.parametersOf(model)))
                .orElse(List.of());
    return IntStream.range(0, values.length)
        .mapToObj(k -> "_" + (known.size() == values.length ? known.get(k) : k))
        .toList();
  }

  /** Whether the first column is text. */
  boolean namesClass() {
    return namesClass;
  }

  void addTo(List<Object> line, Row row) {
    scorer.predict(row, values);
    if (namesClass) {
      line.add(scorer.classOf(values));
    }
    if (hasProbabilities && values.length == 1) {
      line.add(1 - values[0]);
    }
    for (int k = 0; k < values.length && (hasProbabilities || !namesClass); k++) {
      line.add(values[k]);
    }
    for (double contribution :
        contributions.length > 0 ? scorer.contributions(row, contributions) : contributions) {
      line.add(contribution);
    }
    for (int leaf : leaves.length > 0 ? scorer.leaves(row, leaves) : leaves) {
      line.add((double) leaf);
    }
  }
}
