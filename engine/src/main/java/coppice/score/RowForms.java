package coppice.score;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.read.column.Inputs;
import coppice.read.column.RowKeys;
import coppice.read.decode.Interactions;
import coppice.read.decode.RowDecoder;
import coppice.read.decode.UsedFeatures;
import coppice.read.decode.Vocabulary;
import coppice.read.notation.WrittenValues;
import coppice.read.value.Numbers;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes each form of row into the slots of the features that a model uses. */
final class RowForms {
  private final List<Feature> features;
  private final UsedFeatures used;
  private final RowDecoder decoder;
  private final RowKeys keys;
  private final Notations notations;
  private final Interactions interactions;
  private final List<Vocabulary> vocabularies;

  /** The slots of inputs, which come before those of derived features. */
  private final int inputSlots;

  /** The slots whose numbers do not decode to themselves. */
  private final int[] coded;

  /** The decoded row with no entries. */
  private final double[] absent;

  RowForms(Model model, UsedFeatures used, List<Feature> shared) {
    Schema schema = model.schema();
    this.used = used;
    features = schema.inputs();
    notations = schema.notations();
    keys =
        new RowKeys(
            Inputs.of(model),
            Stream.of(
                    schema.label(),
                    schema.groupColumn(),
                    schema.upperBoundColumn(),
                    schema.baseMarginColumn(),
                    schema.exposureColumn())
                .filter(Objects::nonNull)
                .toList());
    decoder = new RowDecoder(schema, shared);
    interactions = new Interactions(schema.features(), used, decoder);
    vocabularies = Vocabulary.of(schema.features(), used::slot);
    inputSlots =
        (int)
            IntStream.range(0, used.count())
                .filter(slot -> used.feature(slot) < features.size())
                .count();
    coded =
        IntStream.range(0, inputSlots)
            .filter(slot -> !decoder.isVerbatim(used.feature(slot)))
            .toArray();
    absent =
        IntStream.range(0, used.count())
            .mapToDouble(slot -> decoder.absent(used.feature(slot)))
            .toArray();
  }

  void decode(double[] row, double[] decoded) {
    checkWidth(row.length);
    for (int slot = 0; slot < inputSlots; slot++) {
      decoded[slot] = row[used.feature(slot)];
    }
    decodeCoded(decoded);
  }

  void decode(float[] row, double[] decoded) {
    checkWidth(row.length);
    for (int slot = 0; slot < inputSlots; slot++) {
      decoded[slot] = row[used.feature(slot)];
    }
    decodeCoded(decoded);
  }

  private void decodeCoded(double[] decoded) {
    checkNeedsNoText();
    for (int slot : coded) {
      decoded[slot] = decoder.number(used.feature(slot), decoded[slot]);
    }
    interactions.derive(decoded);
  }

  void decode(int[] indices, double[] values, double[] decoded) {
    checkNeedsNoText();
    if (indices.length != values.length) {
      throw new BadInputException(
          "a sparse row has " + indices.length + " features but " + values.length + " values");
    }
    System.arraycopy(absent, 0, decoded, 0, absent.length);
    for (int entry = 0; entry < indices.length; entry++) {
      int feature = indices[entry];
      if (feature < 0 || feature >= features.size()) {
        throw new BadInputException(
            "feature index "
                + feature
                + " is outside the model's "
                + Numbers.count(features.size(), "feature"));
      }
      if (used.slot(feature) >= 0) {
        decoded[used.slot(feature)] = decoder.number(feature, values[entry]);
      }
    }
    interactions.derive(decoded);
  }

  /** If {@code strict}, the row must have a key for every input. */
  void decode(Map<String, ?> row, boolean strict, double[] decoded) {
    if (strict) {
      keys.checkComplete(row);
    }
    int absences = 0;
    for (int slot = 0; slot < inputSlots; slot++) {
      int feature = used.feature(slot);
      Object value = row.get(features.get(feature).name());
      if (value == null) {
        String key = keys.find(row, feature);
        value = key == null ? null : row.get(key);
        absences += key == null ? 1 : 0;
      }
      decoded[slot] = decoder.object(feature, value);
    }
    System.arraycopy(absent, inputSlots, decoded, inputSlots, absent.length - inputSlots);
    for (Vocabulary vocabulary : vocabularies) {
      read(vocabulary, textOf(vocabulary.input(), row), decoded);
    }
    interactions.derive(decoded);

    // Such a row would get a score, and always the same one.
    if (absences > 0
        && absences == inputSlots
        && !row.isEmpty()
        && IntStream.range(0, features.size()).allMatch(f -> keys.find(row, f) == null)) {
      throw new BadInputException(
          "none of the row's keys is one of the model's features: " + Names.list(names(0)));
    } else if (absences > 0) {
      keys.checkSpelling(row);
    }
  }

  void decode(Row row, double[] decoded) {
    checkWidth(row.width());
    System.arraycopy(absent, 0, decoded, 0, absent.length);
    for (int entry = 0; entry < row.size(); entry++) {
      int slot = used.slot(row.feature(entry));
      if (slot >= 0) {
        decoded[slot] = decoder.entry(row, entry);
      }
      for (int v = 0; v < vocabularies.size(); v++) {
        if (vocabularies.get(v).input() == row.feature(entry)) {
          read(vocabularies.get(v), row.text(entry), decoded);
        }
      }
    }
    interactions.derive(decoded);
  }

  /**
   * A map's offset: a number, text as its column was written, or an array with one for each output.
   */
  double[] margins(Offset offset, Object value) {
    if (value instanceof double[] each) {
      return Arrays.stream(each).map(offset::margin).toArray();
    }
    double number =
        value instanceof Number own
            ? own.doubleValue()
            : WrittenValues.number(value.toString(), notations.get(offset.column()));
    if (Double.isNaN(number) && !(value instanceof Number)) {
      throw new BadInputException(
          offset + " is " + Names.quote(value.toString()) + ", which is not a number");
    }
    return new double[] {offset.margin(number)};
  }

  /** A number stands for the category that it spells. */
  private @Nullable String textOf(int input, Map<String, ?> row) {
    Object value = row.get(features.get(input).name());
    if (value instanceof Number) {
      double position = decoder.object(input, value);
      return Double.isNaN(position) ? null : features.get(input).categories().get((int) position);
    }
    return value == null
        ? null
        : value instanceof Enum<?> constant ? constant.name() : value.toString();
  }

  private void read(Vocabulary vocabulary, @Nullable String text, double[] decoded) {
    vocabulary.read(
        text, (slot, value) -> decoded[slot] = decoder.number(used.feature(slot), value));
  }

  private void checkNeedsNoText() {
    if (!vocabularies.isEmpty()) {
      throw new BadInputException(
          "the model reads the words of "
              + Names.quote(features.get(vocabularies.get(0).input()).name())
              + ", which an array of numbers does not hold; give the row as a Map or a Row");
    }
  }

  private void checkWidth(int given) {
    if (given != features.size()) {
      throw new BadInputException(
          "the row has "
              + Numbers.count(given, "value")
              + " but the model has "
              + Numbers.count(features.size(), "feature")
              + (given < features.size()
                  ? "; it lacks " + Names.list(names(given))
                  : ": " + Names.list(names(0))));
    }
  }

  private List<String> names(int from) {
    return features.stream().skip(from).map(Feature::name).toList();
  }
}
