package coppice.fit.derive;

import coppice.base.math.Hash;
import coppice.read.value.Numbers;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A copy of a {@link Row} that keeps only the entries which differ from an absent one. */
final class RawRow implements Serializable {
  private static final long serialVersionUID = 1L;

  final long hash;

  /** See {@link coppice.fit.binning.RowScan.Rules#unit}. */
  final long unit;

  final int[] features;
  final double weight;
  final boolean validation;
  private final double[] numbers;
  private final @Nullable String[] texts;
  private final double label;
  private final @Nullable String labelText;
  final double[] labels;
  private final double upperBound;
  private final boolean hasGroup;
  private final double[] baseMargin;
  private final double place;

  /** Takes the first {@code inputs} features. {@code shared} gives one string for equal ones. */
  RawRow(Row row, int inputs, long hash, long unit, UnaryOperator<String> shared) {
    this.hash = hash;
    this.unit = unit;
    features =
        IntStream.range(0, row.size())
            .filter(entry -> row.feature(entry) < inputs && row.number(entry) != 0)
            .toArray();
    numbers = new double[features.length];
    texts = new String[row.mayHaveTexts() ? features.length : 0];
    for (int i = 0; i < features.length; i++) {
      String text = row.text(features[i]);
      if (text != null) {
        texts[i] = shared.apply(text);
      }
      numbers[i] = row.number(features[i]);
      features[i] = row.feature(features[i]);
    }
    label = row.label();
    labelText = row.labelText() == null ? null : shared.apply(row.labelText());
    labels = row.labels().length == 0 ? row.labels() : row.labels().clone();
    upperBound = row.upperBound();
    weight = row.weight();
    hasGroup = row.hasGroup();
    baseMargin = row.baseMargin().length == 0 ? row.baseMargin() : row.baseMargin().clone();
    place = row.place();
    validation = row.isValidation();
  }

  /** Fills an empty row. */
  Row fill(Row row) {
    for (int i = 0; i < features.length; i++) {
      if (texts.length > 0 && texts[i] != null) {
        row.add(features[i], texts[i]);
      } else {
        row.add(features[i], numbers[i]);
      }
    }
    if (hasGroup) {
      row.group(unit);
    }
    return (labelText == null ? row.label(label) : row.label(labelText))
        .labels(labels)
        .upperBound(upperBound)
        .weight(weight)
        .baseMargin(baseMargin)
        .place(place)
        .validation(validation);
  }

  /** 0 if it is absent, and NaN if it is text. */
  double number(int feature) {
    int at = Arrays.binarySearch(features, feature);
    return at < 0 ? 0 : numbers[at];
  }

  @Nullable String text(int feature) {
    int at = texts.length == 0 ? -1 : Arrays.binarySearch(features, feature);
    return at < 0 ? null : texts[at];
  }

  long labelHash() {
    return labelText == null ? Hash.of(-1, Numbers.key(label)) : Hash.of(labelText);
  }

  double offset(int output) {
    return baseMargin.length == 0 ? 0 : baseMargin[output % baseMargin.length];
  }
}
