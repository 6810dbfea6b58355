package coppice.binning;

import coppice.decode.RawValues;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.execution.Shared;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.math.Hash;
import coppice.math.ValueBuckets;
import coppice.message.Names;
import coppice.model.FeatureType;
import coppice.table.Column;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.value.Numbers;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One fold of a cross-validation by the values of a feature, which marks raw rows as they are read.
 * A row's position is its time, or 1 + a hash of its group in [0, 1), and the cuts part the
 * positions.
 *
 * @param feature its position in the raw rows
 * @param byTime whether the fold validates on the part after its own number, and leaves out the
 *     later ones
 * @param hides whether the feature serves only to part the rows. {@link RowScan} then takes it out
 *     of them, so the fit's header does not have it.
 */
public record ColumnFold(
    Column column, int feature, boolean byTime, boolean hides, long seed, double[] cuts, int fold)
    implements Serializable {
  private static final int BUCKETS = 1 << 14;

  /**
   * Reads the table once, by the {@code rules} for its raw rows, to give each of so many folds
   * about as many rows.
   */
  public static List<ColumnFold> of(
      Partitions<RowSource> sources,
      RowScan.Rules rules,
      int feature,
      boolean byTime,
      boolean hides,
      long seed,
      int folds) {
    Column column = rules.header.features().get(feature);
    List<ValueBuckets.Bucket> buckets;
    try (Shared<RowScan.Rules> shared = sources.share(rules)) {
      buckets =
          sources
              .run(
                  new Sketch(
                      shared,
                      new ColumnFold(column, feature, byTime, hides, seed, new double[0], 0)))
              .sorted();
    }
    int parts = byTime ? folds + 1 : folds;
    if (buckets.size() < parts) {
      throw new BadInputException(
          Names.quote(column.name())
              + " has "
              + Numbers.count(buckets.size(), "distinct value")
              + ", but "
              + folds
              + " folds need "
              + parts);
    }
    double[] cuts = Quantiles.evenCuts(buckets, parts);
    return IntStream.range(0, folds)
        .mapToObj(fold -> new ColumnFold(column, feature, byTime, hides, seed, cuts, fold))
        .toList();
  }

  /** The rows of all folds, with none marked. */
  public ColumnFold whole() {
    return new ColumnFold(column, feature, byTime, hides, seed, cuts, cuts.length + 1);
  }

  /** Marks the row if it is to validate, and says whether it belongs to this fit at all. */
  boolean admits(Row row, RowScan.Rules rules) {
    int part = Quantiles.partOf(position(row, rules), cuts) - (byTime ? 1 : 0);
    row.validation(part == fold);
    return !byTime || part <= fold;
  }

  private int entryOf(Row row) {
    int entry = Math.min(feature, row.size() - 1);
    while (entry >= 0 && row.feature(entry) > feature) {
      entry--;
    }
    return entry >= 0 && row.feature(entry) == feature ? entry : -1;
  }

  private double position(Row row, RowScan.Rules rules) {
    int entry = entryOf(row);
    boolean isText = column.type() == FeatureType.TEXT;
    String text = isText && entry >= 0 ? RawValues.text(row, entry, column.name()) : null;
    double number = isText || entry < 0 ? 0 : RawValues.number(row, entry, column.name());
    if (row.isValidation()) {
      throw new BadInputException(
          "the row is marked for validation, but a cross-validation makes its own folds");
    } else if (isText ? text == null : rules.missing.matches(number)) {
      throw new BadInputException(
          Names.quote(column.name()) + " is missing, so the row has no fold");
    }
    return byTime
        ? number
        : 1 + Hash.uniform(Hash.of(seed, text == null ? Numbers.key(number) : Hash.of(text)));
  }

  private record Sketch(Shared<RowScan.Rules> rules, ColumnFold column)
      implements Task<RowSource, ValueBuckets> {
    @Override
    public String name() {
      return "folds";
    }

    @Override
    public ValueBuckets run(RowSource source, TaskEnvironment environment) {
      RowScan.Rules table = rules.get();
      ValueBuckets positions = new ValueBuckets(BUCKETS);
      RowScan.forEach(source, table, row -> positions.add(column.position(row, table), 1, 0));
      return positions;
    }

    @Override
    public ValueBuckets merge(ValueBuckets a, ValueBuckets b) {
      a.add(b);
      return a;
    }

    @Override
    public long resultBytes() {
      return ValueBuckets.bytes(BUCKETS);
    }
  }
}
