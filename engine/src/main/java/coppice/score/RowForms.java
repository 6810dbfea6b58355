package coppice.score;

import coppice.base.Names;
import coppice.base.Numbers;
import coppice.decode.Interactions;
import coppice.decode.RowDecoder;
import coppice.decode.UsedFeatures;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Schema;
import coppice.table.Row;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Decodes each form of row into the slots of the features that a model uses. */
final class RowForms {
  private final List<Feature> features;
  private final UsedFeatures used;
  private final RowDecoder decoder;
  private final boolean bareNames;
  private final Interactions interactions;

  /** The slots of inputs, which come before those of derived features. */
  private final int inputSlots;

  /** The slots whose numbers do not decode to themselves. */
  private final int[] coded;

  /** The decoded row with no entries. */
  private final double[] absent;

  RowForms(Schema schema, UsedFeatures used) {
    this.used = used;
    features = schema.inputs();
    bareNames = schema.dialect() == Dialect.BOOSTED_TREES;
    decoder = new RowDecoder(schema);
    interactions = new Interactions(schema.features(), used, decoder);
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
    for (int slot : coded) {
      decoded[slot] = decoder.number(used.feature(slot), decoded[slot]);
    }
    interactions.derive(decoded);
  }

  void decode(int[] indices, double[] values, double[] decoded) {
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

  void decode(Map<String, ?> row, double[] decoded) {
    boolean found = row.isEmpty() || decoded.length == 0;
    for (int slot = 0; slot < inputSlots; slot++) {
      int feature = used.feature(slot);
      String name = features.get(feature).name();
      Object value =
          row.get(
              bareNames && name.endsWith("$") && !row.containsKey(name)
                  ? name.substring(0, name.length() - 1)
                  : name);
      found |= value != null;
      decoded[slot] = decoder.object(feature, value);
    }
    interactions.derive(decoded);

    // Such a row would get a score, and always the same one.
    if (!found && features.stream().noneMatch(feature -> row.containsKey(feature.name()))) {
      throw new BadInputException(
          "none of the row's keys is one of the model's features: " + Names.list(names(0)));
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
    }
    interactions.derive(decoded);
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
