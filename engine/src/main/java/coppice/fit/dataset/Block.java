package coppice.fit.dataset;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Some binned rows, as primitive arrays that nobody changes. An array that the rows do not need is
 * empty. The rows of a query group lie together in one block.
 *
 * @param termValues what a linear fit has in place of bins
 * @param labels the number to predict, or the position of the class
 * @param weights empty if all are 1
 * @param baseMargins one for each output, row after row
 * @param groups the query of each row
 * @param keys what random draws hash: a function of the row's content; see {@link Dealing}
 * @param places what folds go by, if that is a column
 * @param positions see {@link coppice.table.Row#position}
 * @param labelColumns by label, if there are several: NaN where a row lacks it. Then {@code labels}
 *     has the first that each row has.
 */
public record Block(
    int rows,
    BlockBins bins,
    TermValues termValues,
    double[] labels,
    double[] weights,
    double[] baseMargins,
    long[] groups,
    long[] keys,
    double[] places,
    int[] positions,
    double[][] labelColumns)
    implements Serializable {

  /**
   * The most rows in a block: twice the 8,000 whose packed sums fit one long, and few enough for a
   * lane of eight byte columns (128 KB) to fit the L2 cache.
   */
  static final int MOST_ROWS = 16_000;

  /** A block of wide rows ends earlier, at about this size. */
  static final int MOST_BYTES = 1 << 23;

  private static final double[][] ONE_LABEL = {};

  /** The labels that an output is to predict. */
  public double[] labelsOf(int output) {
    return labelColumns.length == 0 ? labels : labelColumns[output];
  }

  /** The rows that have one of several labels. */
  public int[] rowsWith(int label) {
    return IntStream.range(0, rows)
        .filter(row -> !Double.isNaN(labelColumns[label][row]))
        .toArray();
  }

  /**
   * Those rows, with nothing but that label, their weights and their offsets for it. There may be
   * none.
   */
  public Block ofLabel(int label) {
    int[] ids = rowsWith(label);
    return new Block(
        ids.length,
        BlockBins.NONE,
        TermValues.NONE,
        Arrays.stream(ids).mapToDouble(row -> labelColumns[label][row]).toArray(),
        weights.length == 0 ? weights : Arrays.stream(ids).mapToDouble(this::weight).toArray(),
        baseMargins.length == 0
            ? baseMargins
            : Arrays.stream(ids).mapToDouble(row -> offset(row, label)).toArray(),
        new long[0],
        new long[0],
        new double[0],
        new int[0],
        ONE_LABEL);
  }

  public double weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }

  /** A row's own part of the margin of an output. */
  public double offset(int row, int output) {
    return baseMargins.length == 0 ? 0 : baseMargins[row * (baseMargins.length / rows) + output];
  }

  /** The row after the last of the group that starts at {@code start}. */
  public int groupEnd(int start) {
    int end = start + 1;
    while (end < rows && groups[end] == groups[start]) {
      end++;
    }
    return end;
  }

  /** The weight of a group: the mean of its rows' weights. */
  public double groupWeight(int start, int end) {
    double sum = 0;
    for (int row = start; row < end; row++) {
      sum += weight(row);
    }
    return sum / (end - start);
  }

  public long bytes() {
    return termValues.bytes()
        + bins.bytes(rows)
        + 8L
            * (labels.length
                + weights.length
                + baseMargins.length
                + groups.length
                + keys.length
                + places.length
                + (long) rows * labelColumns.length);
  }

  /** By row, its key; in a query, that of the whole query. */
  long[] foldKeys() {
    return groups.length > 0 ? groups : keys;
  }

  /** By row, its place or else 0; in a query, the least of all its rows. */
  double[] foldPlaces() {
    double[] least = Arrays.copyOf(places, rows);
    for (int start = 0, end; start < groups.length; start = end) {
      end = groupEnd(start);
      Arrays.fill(least, start, end, Arrays.stream(least, start, end).min().orElseThrow());
    }
    return least;
  }

  double firstFoldPlace() {
    return places.length == 0
        ? 0
        : Arrays.stream(places, 0, groups.length == 0 ? 1 : groupEnd(0)).min().orElseThrow();
  }

  /**
   * Its rows by their value in a column of the base margins, which is a whole number. They keep
   * their order.
   */
  public Map<Integer, Block> splitBy(int column) {
    Map<Integer, RowList> lists = new TreeMap<>();
    for (int row = 0; row < rows; row++) {
      lists
          .computeIfAbsent((int) offset(row, column), any -> new RowList(new Block[] {this}))
          .add(0, row);
    }
    return lists.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, own -> own.getValue().toBlock()));
  }

  /** The same bins, labels and weights, with nothing else. */
  public Block labelledBins() {
    return forSample(weights, new double[0]);
  }

  /** The same bins and labels, with other weights and offsets. */
  public Block forSample(double[] newWeights, double[] offsets) {
    return new Block(
        rows,
        bins,
        TermValues.NONE,
        labels,
        newWeights,
        offsets,
        new long[0],
        new long[0],
        new double[0],
        new int[0],
        labelColumns);
  }

  /** The same bins, with nothing else. */
  public Block binsAlone() {
    double[] none = {};
    return new Block(
        rows,
        bins,
        TermValues.NONE,
        none,
        none,
        none,
        new long[0],
        new long[0],
        none,
        new int[0],
        ONE_LABEL);
  }

  /** A block with nothing but labels and weights, whose arrays may be longer than its rows. */
  public static Block ofLabels(int rows, double[] labels, double[] weights) {
    return new Block(
        rows,
        BlockBins.NONE,
        TermValues.NONE,
        labels,
        weights,
        new double[0],
        new long[0],
        new long[0],
        new double[0],
        new int[0],
        ONE_LABEL);
  }

  Block withLabels(double[] newLabels) {
    return new Block(
        rows,
        bins,
        termValues,
        newLabels,
        weights,
        baseMargins,
        groups,
        keys,
        places,
        positions,
        labelColumns);
  }

  Block withKeys(long[] newKeys) {
    return new Block(
        rows,
        bins,
        termValues,
        labels,
        weights,
        baseMargins,
        groups,
        newKeys,
        places,
        positions,
        labelColumns);
  }
}
