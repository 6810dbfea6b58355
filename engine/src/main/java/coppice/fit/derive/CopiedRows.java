package coppice.fit.derive;

import coppice.base.math.Hash;
import coppice.read.value.Numbers;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Tells rows that were copied, as by oversampling or a join, from rows that are equal by chance.
 *
 * <p>Copies must share a fold, or a fit is measured on rows that it has seen. Rows that are equal
 * by chance must not: new rows will repeat them too, and a fit that lacked all the positive rows of
 * some kind would learn the opposite of the truth.
 *
 * <p>Where rows are equal by chance, many more are equal in all but one column. So a row's chance
 * is the number of such neighbours, times the chance that two values of that column agree.
 */
public final class CopiedRows {
  /** Fewer distinct rows say too little. */
  private static final int LEAST_ROWS = 30;

  private static final int MOST_COLUMNS = 100;

  /** The repeats are copies if chance explains less than this share of them. */
  private static final double MOST_EXPLAINED = 0.1;

  private CopiedRows() {}

  /** Whether the sample has copies, which may differ in the input {@code ignored}; -1 for none. */
  public static boolean areIn(Sample sample, int ignored) {
    int[] all = IntStream.range(0, sample.size()).toArray();
    int[] inputs = Deriver.fullest(sample, all, f -> f != ignored, MOST_COLUMNS);
    List<long[]> columns = new ArrayList<>();
    columns.add(Arrays.stream(all).mapToLong(row -> sample.row(row).labelHash()).toArray());
    Arrays.stream(inputs).forEach(input -> columns.add(hashes(sample, input, all)));
    long[] sums = new long[all.length];
    columns.forEach(column -> Arrays.setAll(sums, row -> sums[row] + column[row]));
    Long2IntOpenHashMap copies = counts(Arrays.stream(sums));
    Set<Long> seen = new HashSet<>();
    int[] distinct = Arrays.stream(all).filter(row -> seen.add(sums[row])).toArray();
    int[] repeated = Arrays.stream(distinct).filter(row -> copies.get(sums[row]) > 1).toArray();
    if (distinct.length < LEAST_ROWS
        || repeated.length == 0
        || areFewCategories(sample, inputs, distinct)) {
      return false;
    }
    double[] chances = new double[all.length];
    for (int c = 0; c < columns.size(); c++) {
      long[] column = columns.get(c);
      long pairs =
          counts(Arrays.stream(distinct).mapToLong(row -> column[row]))
              .values()
              .intStream()
              .mapToLong(count -> count * (count - 1L))
              .sum();
      // The sample has all the rows that differ only in their labels, but not the other neighbours.
      double agreement =
          (double) pairs / distinct.length / (distinct.length - 1) / (c == 0 ? 1 : sample.share());
      Long2IntOpenHashMap alike =
          counts(Arrays.stream(distinct).mapToLong(row -> sums[row] - column[row]));
      for (int row : repeated) {
        chances[row] =
            Math.min(1, chances[row] + agreement * (alike.get(sums[row] - column[row]) - 1));
      }
    }
    return Arrays.stream(chances).reduce(0, Double::sum) < MOST_EXPLAINED * repeated.length;
  }

  /**
   * Whether the inputs are categories with fewer combinations than there are rows. If those decide
   * the label, a row has no neighbours, and yet new rows will repeat it. Sentences are no
   * categories.
   */
  private static boolean areFewCategories(Sample sample, int[] inputs, int[] rows) {
    double combinations = 1;
    for (int input : inputs) {
      if (!sample.inputs().get(input).type().isCategorical()) {
        return false;
      }
      List<String> levels =
          Arrays.stream(rows)
              .mapToObj(row -> sample.category(input, row))
              .filter(Objects::nonNull)
              .distinct()
              .toList();
      combinations *=
          PlainFeatures.areSentences(levels)
              ? Double.POSITIVE_INFINITY
              : Math.max(1, levels.size());
    }
    return combinations <= sample.size();
  }

  private static long[] hashes(Sample sample, int input, int[] rows) {
    return Arrays.stream(rows)
        .mapToObj(sample::row)
        .mapToLong(
            row -> {
              String text = row.text(input);
              return Hash.of(input, text == null ? Numbers.key(row.number(input)) : Hash.of(text));
            })
        .toArray();
  }

  private static Long2IntOpenHashMap counts(LongStream values) {
    Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
    values.forEach(value -> counts.addTo(value, 1));
    return counts;
  }
}
