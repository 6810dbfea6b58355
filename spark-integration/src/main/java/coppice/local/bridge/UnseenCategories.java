package coppice.local.bridge;

import coppice.base.message.Names;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.read.column.Inputs;
import coppice.read.decode.RowDecoder;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.Numbers;
import coppice.table.Row;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Counts the rows of each column whose category training never saw, since a misspelt one is scored
 * without complaint.
 */
final class UnseenCategories {
  private static final byte SEEN = 1;
  private static final byte UNSEEN = 2;

  private final Inputs inputs;
  private final RowDecoder decoder;

  /** The inputs that can change a score, and whose categories the model lists in full. */
  private final int[] watched;

  UnseenCategories(Model model, Inputs inputs, RowDecoder decoder) {
    this.inputs = inputs;
    this.decoder = decoder;
    UsedFeatures used = new UsedFeatures(model);
    watched =
        IntStream.range(0, inputs.features().size())
            .filter(f -> used.slot(f) >= 0 && !decoder.isFreeText(f))
            .filter(
                f ->
                    inputs.features().get(f).isCategorical()
                        || !inputs.notation(f).levels().isEmpty())
            .filter(f -> Inputs.listsCategories(inputs.features().get(f), inputs.dialect()))
            .toArray();
  }

  void report(ColumnBinding binding, Consumer<String> warnings) {
    int rows = binding.table().rows();
    Row probe = new Row(watched.length == 0 ? 0 : inputs.features().size());
    for (int input : watched) {
      BoundColumn column = binding.column(input);
      if (column == null) {
        continue;
      }
      IntPredicate isUnseen = row -> isUnseen(column, input, row, probe);
      IntPredicate test =
          column.source().hasLevels() ? byLevel(column.source(), isUnseen) : isUnseen;
      int count = 0;
      int first = -1;
      for (int row = rows - 1; row >= 0; row--) {
        if (test.test(row)) {
          count++;
          first = row;
        }
      }
      if (count > 0) {
        Feature feature = inputs.features().get(input);
        warnings.accept(
            Names.quote(feature.name())
                + " has a category that is new or was rare in training in "
                + Numbers.count(count, "row")
                + " of "
                + Numbers.count(rows, "row").replaceFirst(" rows?", "")
                + (feature.other() < 0 ? ", which counts as missing" : "")
                + "; first "
                + Names.quote(String.valueOf(column.source().text(first))));
      }
    }
  }

  /** Asks once for each level. */
  private static IntPredicate byLevel(ArrayColumn column, IntPredicate isUnseen) {
    byte[] answers = new byte[column.levels().length];
    return row -> {
      int level = (int) column.element(row);
      if (level >= 0 && answers[level] == 0) {
        answers[level] = isUnseen.test(row) ? UNSEEN : SEEN;
      }
      return level >= 0 && answers[level] == UNSEEN;
    };
  }

  private boolean isUnseen(BoundColumn column, int input, int row, Row probe) {
    if (!column.isText() && Double.isNaN(column.number(row))) {
      // Text that names none of an indexed feature's levels has become NaN.
      return column.source().hasLevels() && !inputs.notation(input).levels().isEmpty();
    }
    probe.clear();
    column.addTo(probe, input, row);
    if (decoder.firstUnknown(probe) < 0) {
      return false;
    }
    List<String> pooled = inputs.notation(input).pooled();
    String category =
        column.isText() ? column.source().text(row) : Numbers.text(column.number(row));
    return Collections.binarySearch(pooled, category) < 0;
  }
}
