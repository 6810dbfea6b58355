package coppice.fit.automatic;

import coppice.base.message.Names;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.RowSample;
import coppice.fit.derive.CopiedRows;
import coppice.fit.derive.Sample;
import coppice.fit.request.Survey;
import coppice.model.FeatureType;
import coppice.read.value.Numbers;
import coppice.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the features that tell the order of the rows: times, and running numbers. New rows will lie
 * beyond all their values, so what a model learns of them may be of no use.
 */
final class RowOrder {
  /** So many distinct times show an order. */
  private static final int LEAST_TIMES = 5;

  /** An id that is not named so starts this many times further from 0 than it runs. */
  private static final int FAR = 100;

  /** Fewer rows do not show a running number. */
  private static final int LEAST_VALUES = 20;

  /** A running number may skip so many values for each that it has, as in a part of a file. */
  private static final int SPARSEST = 3;

  /** The share of the rows that a time must be there in. */
  private static final double LEAST_FILLED = 0.4;

  /** Two features that agree on the order of this share of the pairs of rows tell the same. */
  private static final double ALIKE = 0.9;

  /** Wider tables are measurements or counts, and hold no running number worth the search. */
  private static final int MOST_INPUTS = 300;

  /** A date of birth tells an age, and new rows have the same ones. */
  private static final Pattern BIRTH =
      Pattern.compile("(?i)birth(?!s)|born|(?<![a-z])dob(?![a-z])");

  private final Sample sample;
  private final int[] rows;
  private final long tableRows;

  RowOrder(Sample sample, long tableRows) {
    this.sample = sample;
    this.tableRows = tableRows;
    rows = IntStream.range(0, sample.size()).filter(row -> !sample.isCopy(row)).toArray();
  }

  /** The latest of the times, which is the event's; else the first running number. */
  Optional<FoldColumn> find(List<String> except) {
    List<Integer> all =
        IntStream.range(0, sample.inputs().size())
            .filter(f -> !except.contains(sample.inputs().get(f).name()) && isCandidate(f))
            .boxed()
            .toList();
    return all.stream()
        .filter(f -> sample.inputs().get(f).type() == FeatureType.TIME)
        .max(Comparator.comparingDouble(f -> median(sample.numbers(f, rows))))
        .or(() -> all.stream().findFirst())
        .map(f -> new FoldColumn(sample.inputs().get(f), f, true, FoldColumn.Role.FOUND));
  }

  /** A running number without which the table has copies of rows. */
  Optional<FoldColumn> numberingCopies() {
    return IntStream.range(0, Math.min(MOST_INPUTS, sample.inputs().size()))
        .filter(f -> isRunning(sample.inputs().get(f), sample.numbers(f, rows), tableRows))
        .limit(1)
        .filter(f -> CopiedRows.areIn(sample, f))
        .mapToObj(f -> new FoldColumn(sample.inputs().get(f), f, false, FoldColumn.Role.IGNORED))
        .findFirst();
  }

  /** The names of one feature and of the others that tell the same order. */
  List<String> alike(int feature) {
    double[] order = sample.numbers(feature, rows);
    return IntStream.range(0, sample.inputs().size())
        .filter(f -> f == feature || (isCandidate(f) && agree(order, sample.numbers(f, rows))))
        .mapToObj(f -> sample.inputs().get(f).name())
        .toList();
  }

  private boolean isCandidate(int f) {
    Column column = sample.inputs().get(f);
    if (column.type().isCategorical()
        || (column.type() == FeatureType.NUMBER && f >= MOST_INPUTS)) {
      return false;
    }
    double[] values = sample.numbers(f, rows);
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    if (column.type() == FeatureType.NUMBER
        && !Arrays.stream(known).allMatch(RowOrder::spellsDate)) {
      return isRunning(column, values, tableRows);
    }
    return !BIRTH.matcher(column.name()).find()
        && known.length >= LEAST_FILLED * rows.length
        && Arrays.stream(known).distinct().limit(LEAST_TIMES).count() == LEAST_TIMES;
  }

  /** As 20240131 does. */
  private static boolean spellsDate(double number) {
    return Numbers.isWhole(number)
        && number > 19e6
        && number < 21e6
        && number % 10_000 > 100
        && number % 10_000 < 1232
        && number % 100 <= 31;
  }

  private static double median(double[] values) {
    return Arrays.stream(values)
        .filter(Double::isFinite)
        .sorted()
        .skip(Arrays.stream(values).filter(Double::isFinite).count() / 2)
        .findFirst()
        .orElseThrow();
  }

  /** The rows are in a random order, so neighbours are random pairs. */
  private static boolean agree(double[] a, double[] b) {
    long[] signs = new long[2];
    for (int row = 1; row < a.length; row++) {
      double product = Math.signum(a[row] - a[row - 1]) * Math.signum(b[row] - b[row - 1]);
      signs[0] += product > 0 ? 1 : 0;
      signs[1] += product < 0 ? 1 : 0;
    }
    return signs[0] > ALIKE * (double) (signs[0] + signs[1]);
  }

  /** Whether some of a table's values are whole and distinct, and lie close or are named as ids. */
  private static boolean isRunning(Column column, double[] values, long tableRows) {
    if (column.type() != FeatureType.NUMBER
        || values.length < LEAST_VALUES
        || !Arrays.stream(values).allMatch(Numbers::isWhole)) {
      return false;
    }
    double[] sorted = Arrays.stream(values).sorted().toArray();
    long step = 0;
    for (int i = 1; i < sorted.length; i++) {
      long gap = (long) sorted[i] - (long) sorted[i - 1];
      if (gap == 0) {
        return false;
      }
      step = greatestDivisor(gap, step);
    }
    return Names.isLikeId(column.name())
        || sorted[sorted.length - 1] - sorted[0] < (double) SPARSEST * step * tableRows;
  }

  private static long greatestDivisor(long a, long b) {
    return b == 0 ? a : greatestDivisor(b, a % b);
  }

  /**
   * The running numbers that tell the label because the table was sorted by it, and that cannot be
   * amounts: they are named as ids, or lie far from 0. The profile's few rows are enough to see
   * that.
   */
  static List<String> ofSortedIds(Survey survey) {
    List<Column> inputs = survey.request().inputs().features();

    List<String> names = new ArrayList<>();
    for (int f = 0; f < inputs.size(); f++) {
      double[] values = profiled(survey, f);
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      if ((Names.isLikeId(inputs.get(f).name())
              || range.getMin() > FAR * (range.getMax() - range.getMin()))
          && isRunning(inputs.get(f), values, survey.profile().rows())
          && sortsLabels(survey, f)) {
        names.add(inputs.get(f).name());
      }
    }
    return names.size() < inputs.size() ? names : List.of();
  }

  /** Whether the profile's few rows leave it possible that some input is a running number. */
  static boolean mayHaveRunningNumber(Survey survey) {
    List<Column> inputs = survey.request().inputs().features();
    return IntStream.range(0, inputs.size())
        .anyMatch(f -> isRunning(inputs.get(f), profiled(survey, f), survey.profile().rows()));
  }

  private static double[] profiled(Survey survey, int feature) {
    return survey.profile().sample().rows().stream()
        .mapToDouble(row -> row.values()[feature])
        .toArray();
  }

  /**
   * Whether each class is one run in the order of a feature, or a number only rises or only falls.
   */
  static boolean sortsLabels(Survey survey, int feature) {
    double[] labels =
        survey.profile().sample().rows().stream()
            .filter(row -> !Double.isNaN(row.values()[feature]))
            .sorted(Comparator.comparingDouble(row -> row.values()[feature]))
            .mapToDouble(RowSample.Sampled::label)
            .toArray();
    long rises = IntStream.range(1, labels.length).filter(i -> labels[i] > labels[i - 1]).count();
    long falls = IntStream.range(1, labels.length).filter(i -> labels[i] < labels[i - 1]).count();
    long commonest =
        Arrays.stream(labels)
            .boxed()
            .collect(Collectors.groupingBy(label -> label, Collectors.counting()))
            .values()
            .stream()
            .reduce(0L, Math::max);
    boolean sorted =
        survey.target().classes().isEmpty()
            ? rises == 0 || falls == 0
            : rises + falls + 1 == Arrays.stream(labels).distinct().count();
    return sorted && labels.length - commonest >= LEAST_VALUES / 2;
  }
}
