package coppice.cli;

import coppice.Coppice;
import coppice.file.CsvWriter;
import coppice.model.Link;
import coppice.model.Model;
import coppice.parameter.ParameterTable;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns that {@code predict} writes for a model. */
final class PredictionColumns {
  private final Scorer scorer;
  private final double[] values;
  private final boolean namesClass;
  private final boolean hasProbabilities;

  PredictionColumns(Model model) {
    scorer = Coppice.scorer(model);
    values = new double[model.outputs()];
    // binary:logitraw has classes, but its user has asked for margins.
    namesClass = !model.schema().classes().isEmpty() && model.link() != Link.IDENTITY;
    hasProbabilities = namesClass && model.link() != Link.STEP;
  }

  List<String> names() {
    Model model = scorer.model();
    if (!namesClass && values.length > 1) {
      List<String> alphas =
          List.of(
              model
                  .summary()
                  .parameters()
                  .getOrDefault(ParameterTable.QUANTILE_ALPHA.name(), "")
                  .split(",", -1));
      return IntStream.range(0, values.length)
          .mapToObj(k -> "prediction_" + (alphas.size() == values.length ? alphas.get(k) : k))
          .toList();
    }
    return Stream.concat(
            Stream.of("prediction"),
            model.schema().classes().stream()
                .filter(name -> hasProbabilities)
                .map(name -> "probability_" + name))
        .toList();
  }

  void write(Row row, CsvWriter csv) throws IOException {
    scorer.predict(row, values);
    if (namesClass) {
      csv.text(scorer.classOf(values));
    }
    if (hasProbabilities && values.length == 1) {
      csv.number(1 - values[0]);
    }
    for (int k = 0; k < values.length && (hasProbabilities || !namesClass); k++) {
      csv.number(values[k]);
    }
  }
}
