package coppice.fit.dataset;

import coppice.model.Coverage;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * What blocks hold in place of base margins when rows are read for a model to be judged by them. A
 * row has these columns:
 *
 * <pre>
 * | margins | offsets, if they are kept | a spread for each label, if the model has intervals | slice, if there are any |
 * </pre>
 *
 * @param slices the values of {@link Row#slice()}, in the order of their numbers
 */
public record RowScores(Model model, boolean keepsOffsets, List<String> slices)
    implements Serializable {
  /** What a missing value is called as a slice. */
  public static final String MISSING_SLICE = "";

  public static RowScores of(Model model) {
    return new RowScores(model, false, List.of());
  }

  public int offsetColumn(int output) {
    return model.outputs() + output;
  }

  public int spreadColumn(int label) {
    return (keepsOffsets ? 2 : 1) * model.outputs() + label;
  }

  public int sliceColumn() {
    Coverage coverage = model.coverage();
    return spreadColumn(coverage == null ? 0 : coverage.bounds().size());
  }

  public int width() {
    return sliceColumn() + (slices.isEmpty() ? 0 : 1);
  }

  /** A block's margins, by output and then row. */
  public static double[][] margins(Block block, int outputs) {
    double[][] margins = new double[outputs][block.rows()];
    for (int k = 0; k < outputs; k++) {
      for (int row = 0; row < block.rows(); row++) {
        margins[k][row] = block.offset(row, k);
      }
    }
    return margins;
  }

  /**
   * For one thread, gives a row's columns, which are valid until the next call. A formula's
   * features, after the inputs, are passed over.
   */
  Function<Row, double[]> reader() {
    Scorer scorer = new Scorer(model);
    Row inputs = new Row(model.schema().inputs().size());
    double[] columns = new double[width()];
    Map<String, Integer> numbers = new HashMap<>();
    slices.forEach(slice -> numbers.put(slice, numbers.size()));
    int spreads = sliceColumn() - spreadColumn(0);
    return given -> {
      Row row = given.width() > inputs.width() ? inputs.copyWithout(given, inputs.width()) : given;
      double[] unused = scorer.margins(row, columns);
      for (int k = 0; keepsOffsets && k < model.outputs(); k++) {
        columns[offsetColumn(k)] =
            row.baseMargin().length == 0 ? 0 : row.baseMargin()[k % row.baseMargin().length];
      }
      if (spreads > 0) {
        System.arraycopy(scorer.spreads(row), 0, columns, spreadColumn(0), spreads);
      }
      if (!slices.isEmpty()) {
        columns[sliceColumn()] =
            numbers.getOrDefault(Objects.requireNonNullElse(row.slice(), MISSING_SLICE), -1);
      }
      return columns;
    };
  }
}
