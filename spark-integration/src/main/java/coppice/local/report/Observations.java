package coppice.local.report;

import static java.util.Objects.requireNonNull;

import coppice.model.Link;
import coppice.model.Model;
import coppice.read.decode.RowDecoder;
import coppice.read.value.MissingMarker;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one pass over some labelled rows sees of them and of a model's scores. Its size does not
 * depend on the rows.
 */
final class Observations implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The classes that get curves, and a row and a column in the confusion matrix. */
  static final int MOST_CLASSES = 8;

  /** The inputs that are described. */
  static final int MOST_COLUMNS = 200;

  /** The sampled rows that get a dot, and contributions. */
  private static final int MOST_SHOWN = 600;

  long rows;

  /** Those that some model has scored. */
  long scored;

  final long[] missing;
  final double[] least;
  final double[] greatest;
  final long[] stored;
  final ScoreCounts[] scores;

  /** By actual and then predicted class; the last stands for all further ones. */
  final double[][] confusion;

  /** The rows with the least hashes. */
  final TreeMap<Long, SampledRow> sample = new TreeMap<>();

  final @Nullable Experience experience;
  private final int sampleSize;

  Observations(Model model) {
    int columns = Math.min(MOST_COLUMNS, model.schema().inputs().size());
    missing = new long[columns];
    stored = new long[columns];
    least = DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(columns).toArray();
    greatest = DoubleStream.generate(() -> Double.NEGATIVE_INFINITY).limit(columns).toArray();
    int classes = model.isMultiLabel() ? 2 : model.schema().classes().size();
    scores =
        Stream.generate(ScoreCounts::new)
            .limit(classes == 0 ? 0 : Math.min(MOST_CLASSES, model.outputs()))
            .toArray(ScoreCounts[]::new);
    confusion =
        new double[Math.min(MOST_CLASSES + 1, classes)][Math.min(MOST_CLASSES + 1, classes)];
    sampleSize = sampleSize(model);
    experience = Experience.of(model);
  }

  static int sampleSize(Model model) {
    return Math.max(50, Math.min(2000, 1_000_000 / Math.max(1, model.schema().inputs().size())));
  }

  List<SampledRow> shown() {
    return sample.values().stream().limit(MOST_SHOWN).toList();
  }

  void describe(Row row, MissingMarker marker) {
    rows++;
    for (int entry = 0; entry < row.size() && row.feature(entry) < missing.length; entry++) {
      int f = row.feature(entry);
      stored[f]++;
      if (row.text(entry) == null && marker.matches(row.number(entry))) {
        missing[f]++;
      } else if (row.text(entry) == null) {
        least[f] = Math.min(least[f], row.number(entry));
        greatest[f] = Math.max(greatest[f], row.number(entry));
      }
    }
  }

  /** Of several labels, the charts of one are those of the first. */
  void score(Row row, long hash, double coded, Scorer scorer, int judge, RowDecoder decoder) {
    double label = row.labels().length > 0 ? row.labels()[0] : coded;
    if (scorer.model().isMultiLabel()) {
      addLabels(scorer, row);
    }
    if (Double.isNaN(label)) {
      return;
    }
    scored++;
    if (experience != null) {
      experience.add(
          row, label, scorer.predict(row, new double[scorer.model().outputs()])[0], decoder);
    } else if (scores.length > 0 && !scorer.model().isMultiLabel()) {
      addClass(
          scorer, scorer.predict(row, new double[scorer.model().outputs()]), label, row.weight());
    }
    if (sample.size() < sampleSize || hash <= sample.lastKey()) {
      sample.merge(hash, SampledRow.of(row, label, judge), SampledRow::plus);
      trim();
    }
  }

  private void addClass(Scorer scorer, double[] predictions, double label, double weight) {
    int last = confusion.length - 1;
    confusion[(int) Math.min(last, Math.rint(label))][
            Math.min(last, scorer.classIndex(predictions))] +=
        weight;
    for (int k = 0; k < scores.length; k++) {
      scores[k].add(
          probability(scorer, predictions[k]),
          predictions.length == 1 ? label : label == k ? 1 : 0,
          weight);
    }
  }

  private void addLabels(Scorer scorer, Row row) {
    double[] predictions = scorer.predict(row, new double[scorer.model().outputs()]);
    for (int k = 0; k < scores.length; k++) {
      if (!Double.isNaN(row.labels()[k])) {
        scores[k].add(probability(scorer, predictions[k]), row.labels()[k], row.weight());
      }
    }
  }

  private static double probability(Scorer scorer, double prediction) {
    return scorer.model().link() == Link.IDENTITY ? Link.LOGISTIC.apply(prediction) : prediction;
  }

  private void trim() {
    while (sample.size() > sampleSize) {
      sample.pollLastEntry();
    }
  }

  Observations add(Observations other) {
    if (experience != null) {
      experience.add(requireNonNull(other.experience));
    }
    rows += other.rows;
    scored += other.scored;
    for (int f = 0; f < missing.length; f++) {
      missing[f] += other.missing[f];
      stored[f] += other.stored[f];
      least[f] = Math.min(least[f], other.least[f]);
      greatest[f] = Math.max(greatest[f], other.greatest[f]);
    }
    for (int k = 0; k < scores.length; k++) {
      scores[k].add(other.scores[k]);
    }
    for (int cell = 0; cell < confusion.length * confusion.length; cell++) {
      confusion[cell / confusion.length][cell % confusion.length] +=
          other.confusion[cell / confusion.length][cell % confusion.length];
    }
    other.sample.forEach((hash, row) -> sample.merge(hash, row, SampledRow::plus));
    trim();
    return this;
  }
}
