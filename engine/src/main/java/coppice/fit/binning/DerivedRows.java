package coppice.fit.binning;

import coppice.fit.formula.Design;
import coppice.model.Addend;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.read.decode.Interactions;
import coppice.read.decode.RawValues;
import coppice.read.decode.Vocabulary;
import coppice.read.value.CalendarPart;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.table.Row;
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
  private final RowScan.Rules rules;
  private final MissingMarker missing;

  /** The position of the first linear score. */
  private final int firstScore;

  private final Row extended;

  /** By input, its entry in the latest row, or -1. */
  private final int[] entries;

  DerivedRows(RowScan.Rules rules) {
    this.rules = rules;
    columns = rules.design.featuresOf(rules.header);
    missing = rules.missing;
    firstScore =
        (int)
            columns.stream()
                .takeWhile(own -> own.derivation().kind() != Derivation.Kind.LINEAR)
                .count();
    extended = new Row(columns.size());
    entries = new int[rules.inputs().size()];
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
    CrossFit crossFit = rules.crossFit;
    int part =
        crossFit.scores().isEmpty() || row.isValidation() ? -1 : crossFit.find(rules.unit(row));
    for (int f : computed) {
      List<Integer> factors = columns.get(f).factors();
      Derivation derivation = columns.get(f).derivation();
      if (columns.get(f).isCategorical()) {
        extended.add(f, cross(row, factors));
      } else if (derivation.isArithmetic()) {
        extended.add(f, derivation.of(number(row, factors.get(0)), number(row, factors.get(1))));
      } else if (derivation.kind() == Derivation.Kind.LINEAR) {
        extended.add(
            f,
            score(
                row,
                factors,
                part < 0 ? derivation : crossFit.scores().get(f - firstScore).get(part)));
      } else {
        CalendarPart ofTime = parts[f];
        extended.add(f, ofTime == null ? product(row, factors) : ofTime.of(product(row, factors)));
      }
    }
    addWords(row);
    if (row.hasGroup()) {
      extended.group(row.group());
    }
    return (row.labelText() == null ? extended.label(row.label()) : extended.label(row.labelText()))
        .labels(row.labels())
        .upperBound(row.upperBound())
        .weight(row.weight())
        .baseMargin(row.baseMargin())
        .place(row.place())
        .position(row.position())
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
      String category = category(row, f);
      if (category == null) {
        return null;
      }
      name.add(category);
    }
    return name.toString();
  }

  private double score(Row row, List<Integer> factors, Derivation derivation) {
    double sum = 0;
    for (int i = 0; i < factors.size(); i++) {
      int f = factors.get(i);
      Addend addend = derivation.addends().get(i);
      sum +=
          columns.get(f).isCategorical() ? addend.of(category(row, f)) : addend.of(number(row, f));
    }
    return sum;
  }

  private @Nullable String category(Row row, int f) {
    if (columns.get(f).type() == FeatureType.TEXT) {
      return entries[f] < 0 ? null : RawValues.text(row, entries[f], columns.get(f).name());
    }
    return Double.isNaN(number(row, f)) ? null : Numbers.text(number(row, f) + 0.0);
  }

  private double number(Row row, int f) {
    double value = entries[f] < 0 ? 0 : RawValues.number(row, entries[f], columns.get(f).name());
    return missing.matches(value) ? Double.NaN : value;
  }
}
