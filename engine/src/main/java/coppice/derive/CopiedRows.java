package coppice.derive;

import coppice.math.Hash;
import coppice.value.Numbers;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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

  /**
   * So few categories may decide the label, and then have no neighbours, though every new row will
   * be one of them.
   */
  private static final int FEW_CATEGORIES = 7;

  private CopiedRows() {}

  public static boolean areIn(Sample sample) {
    int[] distinct = IntStream.range(0, sample.size()).filter(row -> !sample.isCopy(row)).toArray();
    int[] repeated =
        IntStream.range(0, distinct.length)
            .filter(i -> distinct[i] + 1 < sample.size() && sample.isCopy(distinct[i] + 1))
            .toArray();
    if (distinct.length < LEAST_ROWS
        || repeated.length == 0
        || (sample.inputs().size() <= FEW_CATEGORIES
            && sample.inputs().stream().allMatch(own -> own.type().isCategorical()))) {
      return false;
    }
    List<long[]> columns = new ArrayList<>();
    columns.add(Arrays.stream(distinct).mapToLong(row -> sample.row(row).labelHash()).toArray());
    for (int input : Deriver.fullest(sample, distinct, f -> true, MOST_COLUMNS)) {
      columns.add(hashes(sample, input, distinct));
    }
    long[] sums = new long[distinct.length];
    columns.forEach(column -> Arrays.setAll(sums, i -> sums[i] + column[i]));
    double[] chances = new double[distinct.length];
    for (int c = 0; c < columns.size(); c++) {
      long[] column = columns.get(c);
      // The sample has all the rows that differ only in their labels, but not the other neighbours.
      double agreement = agreement(column) / (c == 0 ? 1 : sample.share());
      Long2IntOpenHashMap alike =
          counts(IntStream.range(0, sums.length).mapToLong(i -> sums[i] - column[i]).toArray());
      for (int i : repeated) {
        chances[i] = Math.min(1, chances[i] + agreement * (alike.get(sums[i] - column[i]) - 1));
      }
    }
    return Arrays.stream(chances).reduce(0, Double::sum) < MOST_EXPLAINED * repeated.length;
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

  /** The chance that two rows have one value. */
  private static double agreement(long[] column) {
    long pairs = counts(column).values().intStream().mapToLong(count -> count * (count - 1L)).sum();
    return (double) pairs / column.length / (column.length - 1);
  }

  private static Long2IntOpenHashMap counts(long[] values) {
    Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
    for (long value : values) {
      counts.addTo(value, 1);
    }
    return counts;
  }
}
