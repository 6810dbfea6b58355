package coppice.local.bridge;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.local.bridge.ArrayColumn.Categorical;
import coppice.model.Coding;
import coppice.model.Feature;
import coppice.read.column.ColumnKind;
import coppice.read.column.Inputs;
import coppice.read.column.Reading;
import coppice.read.decode.TextValues;
import coppice.read.value.Numbers;
import coppice.table.Row;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column in the terms of its feature. */
final class BoundColumn {
  private final ArrayColumn source;
  private final boolean isText;

  /** By level, its number; null if the column's own numbers or texts are the values. */
  private final double @Nullable [] numbers;

  private BoundColumn(ArrayColumn source, boolean isText, double @Nullable [] numbers) {
    this.source = source;
    this.isText = isText;
    this.numbers = numbers;
  }

  static BoundColumn of(
      ArrayColumn column, int rows, Inputs inputs, int input, Consumer<String> warnings) {
    Feature feature = inputs.features().get(input);
    Categorical categorical = column.categorical();
    boolean isEmpty = column.isEmpty(rows);
    if (feature.coding() == Coding.BARE
        && categorical != null
        && categorical.count() > 0
        && !isEmpty) {
      return ofCodes(categorical, feature);
    }
    Reading reading =
        Reading.of(isEmpty ? ColumnKind.NOTHING : column.kind(), inputs, input, warnings);
    return new BoundColumn(
        column,
        reading == Reading.CATEGORY,
        reading == Reading.WRITTEN ? parsed(column, rows, inputs, input) : null);
  }

  /** XGBoost's splits test the codes of a categorical, whatever its values are. */
  private static BoundColumn ofCodes(Categorical categorical, Feature feature) {
    long least =
        feature.categories().stream()
            .mapToDouble(Numbers::parse)
            .filter(Double::isFinite)
            .mapToLong(code -> (long) code + 1)
            .max()
            .orElse(0);
    if (categorical.count() < least) {
      throw new BadInputException(
          "the model knows "
              + Names.quote(feature.name())
              + " only by its codes, of which training had at least "
              + least
              + ", but this categorical has "
              + categorical.count()
              + "; give it all the categories of training in their order, or give the codes as plain numbers");
    }
    return new BoundColumn(
        new ArrayColumn(ColumnKind.NUMBERS, categorical.codes(), 0, 1, new String[0], null),
        false,
        IntStream.range(0, categorical.count()).asDoubleStream().toArray());
  }

  /** Reads each text once. A categorical may list texts that no row has, and those are no fault. */
  private static double[] parsed(ArrayColumn column, int rows, Inputs inputs, int input) {
    Feature feature = inputs.features().get(input);
    double[] numbers = new double[column.levels().length];
    Arrays.fill(numbers, Double.NaN);
    BitSet done = new BitSet();
    for (int row = 0; row < rows; row++) {
      int level = (int) column.element(row);
      if (level >= 0 && !done.get(level)) {
        done.set(level);
        try {
          numbers[level] =
              TextValues.read(
                  column.levels()[level], feature.name(), feature.type(), inputs.notation(input));
        } catch (BadInputException e) {
          throw new BadInputException(BoundTable.place(row) + ": " + e.getMessage(), e);
        }
      }
    }
    return numbers;
  }

  ArrayColumn source() {
    return source;
  }

  /** Whether its feature takes text, and not numbers. */
  boolean isText() {
    return isText;
  }

  /** This column of levels as numbers, one for each level. */
  BoundColumn withNumbers(double[] byLevel) {
    return new BoundColumn(source, false, byLevel);
  }

  double number(int row) {
    if (numbers == null) {
      return source.number(row);
    }
    int level = (int) source.element(row);
    return level < 0 ? Double.NaN : numbers[level];
  }

  /** Puts the {@link #number} of {@code count} rows from {@code first} on into a chunk's column. */
  void copy(int first, int count, double[][] chunk, int column) {
    if (numbers == null && !source.hasLevels()) {
      source
          .array()
          .copy(source.offset() + first * source.stride(), source.stride(), chunk, count, column);
      return;
    }
    for (int r = 0; r < count; r++) {
      chunk[r][column] = number(first + r);
    }
  }

  void addTo(Row target, int feature, int row) {
    if (isText) {
      target.add(feature, source.text(row));
    } else {
      target.add(feature, number(row));
    }
  }
}
