package coppice.binning;

import coppice.decode.Interactions;
import coppice.decode.RawValues;
import coppice.decode.Vocabulary;
import coppice.formula.Design;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.table.Header;
import coppice.table.Row;
import coppice.value.CalendarPart;
import coppice.value.MissingMarker;
import coppice.value.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Copies rows of inputs, and adds the features that a {@link Design} derives. For one thread. */
final class DerivedRows {
  private final List<Feature> columns;

  /** The derived features that are not words, which come before the words. */
  private final int[] computed;

  /** By feature; null if it is no part of a time. */
  private final @Nullable CalendarPart[] parts;

  private final List<Vocabulary> vocabularies;

  /** The word features of the latest row that are not 0, and their values. */
  private final BitSet found = new BitSet();

  private final double[] values;
  private final MissingMarker missing;
  private final Row extended;

  /** By input, its entry in the latest row, or -1. */
  private final int[] entries;

  /** The header has the derived features too. */
  DerivedRows(Design design, Header header, MissingMarker missing) {
    this.columns = design.featuresOf(header);
    this.missing = missing;
    extended = new Row(columns.size());
    entries = new int[columns.size() - design.added()];
    computed =
        IntStream.range(entries.length, columns.size())
            .filter(f -> !columns.get(f).derivation().readsText())
            .toArray();
    parts =
        columns.stream()
            .map(own -> CalendarPart.find(own.derivation().part()).orElse(null))
            .toArray(CalendarPart[]::new);
    vocabularies = Vocabulary.of(columns, f -> f);
    values = new double[columns.size()];
  }

  /** The result is valid until the next call. */
  Row extend(Row row) {
    extended.clear();
    Arrays.fill(entries, -1);
    for (int entry = 0; entry < row.size(); entry++) {
      entries[row.feature(entry)] = entry;
      if (row.text(entry) == null) {
        extended.add(row.feature(entry), row.number(entry));
      } else {
        extended.add(row.feature(entry), row.text(entry));
      }
    }
    for (int f : computed) {
      List<Integer> factors = columns.get(f).factors();
      CalendarPart part = parts[f];
      if (columns.get(f).isCategorical()) {
        extended.add(f, cross(row, factors));
      } else {
        extended.add(f, part == null ? product(row, factors) : part.of(product(row, factors)));
      }
    }
    addWords(row);
    if (row.hasGroup()) {
      extended.group(row.group());
    }
    return (row.labelText() == null ? extended.label(row.label()) : extended.label(row.labelText()))
        .upperBound(row.upperBound())
        .weight(row.weight())
        .baseMargin(row.baseMargin())
        .validation(row.isValidation());
  }

  private void addWords(Row row) {
    found.clear();
    for (Vocabulary vocabulary : vocabularies) {
      int entry = entries[vocabulary.input()];
      vocabulary.read(
          entry < 0 ? null : row.text(entry),
          (feature, value) -> {
            found.set(feature);
            values[feature] = value;
          });
    }
    for (int f = found.nextSetBit(0); f >= 0; f = found.nextSetBit(f + 1)) {
      extended.add(f, values[f]);
    }
  }

  private double product(Row row, List<Integer> members) {
    double product = 1;
    for (int f : members) {
      product *= number(row, f);
    }
    return product;
  }

  private @Nullable String cross(Row row, List<Integer> members) {
    StringJoiner name = new StringJoiner(String.valueOf(Interactions.JOINT));
    for (int f : members) {
      String category;
      if (columns.get(f).type() == FeatureType.TEXT) {
        category = entries[f] < 0 ? null : RawValues.text(row, entries[f], columns.get(f).name());
      } else {
        category = Double.isNaN(number(row, f)) ? null : Numbers.text(number(row, f));
      }
      if (category == null) {
        return null;
      }
      name.add(category);
    }
    return name.toString();
  }

  private double number(Row row, int f) {
    double value = entries[f] < 0 ? 0 : RawValues.number(row, entries[f], columns.get(f).name());
    return missing.matches(value) ? Double.NaN : value;
  }
}
