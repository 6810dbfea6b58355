package coppice.local.report;

import coppice.table.Row;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A lasting copy of a row, with its label as a number.
 *
 * @param weight that of all its copies
 * @param judge the position of the model that scores it, among {@link ScoredModels}
 */
record SampledRow(
    int width,
    int[] features,
    double[] numbers,
    List<@Nullable String> texts,
    double[] baseMargin,
    double label,
    double weight,
    int judge)
    implements Serializable {
  static SampledRow of(Row row, double label, int judge) {
    List<@Nullable String> texts = new ArrayList<>();
    IntStream.range(0, row.size()).forEach(entry -> texts.add(row.text(entry)));
    return new SampledRow(
        row.width(),
        IntStream.range(0, row.size()).map(row::feature).toArray(),
        IntStream.range(0, row.size()).mapToDouble(row::number).toArray(),
        texts,
        row.baseMargin(),
        label,
        row.weight(),
        judge);
  }

  SampledRow plus(SampledRow copy) {
    return new SampledRow(
        width, features, numbers, texts, baseMargin, label, weight + copy.weight, judge);
  }

  /** The value of a feature: text, or a number, which is NaN for missing text. */
  Object value(int feature, boolean isText) {
    int entry = Arrays.binarySearch(features, feature);
    String text = entry < 0 ? null : texts.get(entry);
    return text != null ? text : entry >= 0 ? numbers[entry] : isText ? Double.NaN : 0.0;
  }

  /** Fills a row with this one, but for one feature, which gets a {@link #value}. */
  Row into(Row row, int feature, Object value) {
    row.clear();
    int found = Arrays.binarySearch(features, feature);
    add(row, 0, found < 0 ? -found - 1 : found);
    if (value instanceof String text) {
      row.add(feature, text);
    } else {
      row.add(feature, (Double) value);
    }
    return add(row, found < 0 ? -found - 1 : found + 1, features.length);
  }

  Row toRow() {
    return add(new Row(width), 0, features.length);
  }

  private Row add(Row row, int from, int to) {
    for (int entry = from; entry < to; entry++) {
      if (texts.get(entry) == null) {
        row.add(features[entry], numbers[entry]);
      } else {
        row.add(features[entry], texts.get(entry));
      }
    }
    return row.baseMargin(baseMargin);
  }
}
