package coppice.fit.derive;

import coppice.base.math.Hash;
import coppice.fit.binning.Fingerprints;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LabelCoder;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.model.FeatureType;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Row;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some raw rows of a table in this JVM, and all those of a small one. A row is in or out by the
 * hash of its {@link RowScan.Rules#unit unit}, and they are in the order of their own hashes, so
 * any order and any partitions give the same. The training rows are numbered from 0.
 */
public final class Sample {
  /** About the most of each that the training rows have. The validation rows have half as many. */
  private static final int ROWS = 50_000;

  private static final int ENTRIES = 1_500_000;
  private static final int CHARACTERS = 12_000_000;

  private final RowScan.Rules rules;
  private final List<RawRow> training;
  private final List<RawRow> validation;
  private final double share;
  private final boolean whole;

  private Sample(
      RowScan.Rules rules, Taken taken, double share, double validationShare, Profile profile) {
    this.rules = rules;
    this.share = share;
    training = taken.rows(false, share * (double) profile.rows());
    validation = taken.rows(true, validationShare * (double) profile.validationRows());
    whole = training.size() == profile.rows() && validation.size() == profile.validationRows();
  }

  /**
   * Reads the table by the rules that it was profiled by: once, or once for each slice of a sample
   * that is too large to arrive at once.
   */
  public static Sample of(Input input, RowScan.Rules rules, Profile profile) {
    double entries =
        (double) IntStream.range(0, rules.inputs().size()).mapToLong(profile::entries).sum();
    double room =
        Math.min(
            ROWS,
            (double) profile.rows()
                * Math.min(ENTRIES / entries, CHARACTERS / (double) profile.characters()));
    double share = Math.min(1, room / (double) profile.rows());
    double validationShare = room / 2 / (double) profile.validationRows();
    // With the validation rows, and with room to spare.
    double bytes =
        3 * share * (150 * (double) profile.rows() + 17 * entries + (double) profile.characters());
    int slices = 1 + (int) (bytes / (double) input.resultLimit());
    Taken all = new Taken();
    try (Shared<RowScan.Rules> shared = input.sources().share(rules)) {
      for (int slice = 0; slice < slices; slice++) {
        Take take = new Take(shared, share, validationShare, slice, slices);
        Taken taken = input.sources().run(take);
        Fingerprints.check(profile.fingerprint(), taken.fingerprint);
        all = take.merge(taken, all);
      }
    }
    return new Sample(rules, all, share, validationShare, profile);
  }

  /** Whether it has every row of the table. */
  public boolean isWhole() {
    return whole;
  }

  /** The share of the table's units that it has. */
  double share() {
    return share;
  }

  public int size() {
    return training.size();
  }

  public List<Column> inputs() {
    return rules.inputs();
  }

  RawRow row(int row) {
    return training.get(row);
  }

  /** Whether a row is a copy of the one before it. */
  public boolean isCopy(int row) {
    return row > 0 && row(row).hash == row(row - 1).hash;
  }

  /** All its rows as a table of so many parts. Their weights are final. */
  public List<RowSource> parts(int count) {
    List<RawRow> all = Stream.concat(training.stream(), validation.stream()).toList();
    return IntStream.range(0, count)
        .mapToObj(
            p ->
                RowSource.of(
                    all.subList(all.size() * p / count, all.size() * (p + 1) / count),
                    (own, row) -> own.fill(row)))
        .toList();
  }

  /** The values of an input of numbers, times or codes in some rows; NaN if missing. */
  public double[] numbers(int input, int[] rows) {
    double[] numbers = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      numbers[i] = number(input, row(rows[i]));
    }
    return numbers;
  }

  private double number(int input, RawRow row) {
    String text = row.text(input);
    double number = text == null ? row.number(input) : Numbers.parse(text.strip());
    return rules.missing().matches(number) ? Double.NaN : number;
  }

  /** The category of an input in a row, or null. */
  @Nullable String category(int input, int row) {
    if (inputs().get(input).type() == FeatureType.TEXT) {
      return row(row).text(input);
    }
    double code = number(input, row(row));
    return Double.isNaN(code) ? null : Numbers.text(code + 0.0);
  }

  /** Hands over some rows, one after another in the same buffer. */
  public void forEach(int[] rows, Consumer<Row> action) {
    Row buffer = new Row(inputs().size());
    for (int row : rows) {
      buffer.clear();
      action.accept(row(row).fill(buffer));
    }
  }

  /** The label of each row, as blocks hold it. */
  public double[] labels(LabelCoder coder) {
    return ofEach(coder::encode);
  }

  private double[] ofEach(ToDoubleFunction<Row> function) {
    Row row = new Row(inputs().size());
    double[] values = new double[size()];
    for (int r = 0; r < values.length; r++) {
      row.clear();
      values[r] = function.applyAsDouble(row(r).fill(row));
    }
    return values;
  }

  /** The rows that a fold trains on. Each gets the key and the place that it has in a block. */
  public int[] trainingRows(Fold fold, Dealing dealing, double[] labels, boolean grouped) {
    FoldColumn column = dealing.column();
    double[] places = ofEach(row -> column == null ? 0 : column.placeOf(row, rules));
    Map<Long, Double> ofGroups = new HashMap<>();
    for (int r = 0; r < places.length && grouped; r++) {
      ofGroups.merge(row(r).unit, places[r], Math::min);
    }
    IntStream.Builder rows = IntStream.builder();
    for (int r = 0, ordinal = 0; r < places.length; r++) {
      ordinal = isCopy(r) ? ordinal + 1 : 0;
      long key = grouped ? row(r).unit : dealing.key(row(r).hash, ordinal);
      if (fold.sideOf(labels[r], key, grouped ? ofGroups.getOrDefault(key, 0.0) : places[r])
          == Fold.Side.TRAINING) {
        rows.add(r);
      }
    }
    return rows.build().toArray();
  }

  /** Each row that was taken, once, and the number of its copies; both by its hash. */
  private static final class Taken implements Serializable {
    private static final long serialVersionUID = 1L;

    final HashMap<Long, RawRow> rows = new HashMap<>();
    final HashMap<Long, Long> counts = new HashMap<>();
    long fingerprint;

    /** If very common rows have made them far more than expected, each keeps some of its copies. */
    List<RawRow> rows(boolean validation, double expected) {
      List<RawRow> distinct =
          rows.values().stream()
              .filter(row -> row.validation == validation)
              .sorted(Comparator.comparingLong(row -> row.hash))
              .toList();
      double kept =
          Math.min(
              1,
              2
                  * expected
                  / (double)
                      distinct.stream().mapToLong(row -> counts.getOrDefault(row.hash, 0L)).sum());
      List<RawRow> all = new ArrayList<>();
      distinct.forEach(
          row ->
              all.addAll(
                  Collections.nCopies(
                      (int) Math.ceil(kept * (double) counts.getOrDefault(row.hash, 0L)), row)));
      return all;
    }
  }

  private record Take(
      Shared<RowScan.Rules> rules, double share, double validationShare, int slice, int slices)
      implements Task<RowSource, Taken> {
    @Override
    public String name() {
      return "sample";
    }

    @Override
    public Taken run(RowSource source, TaskEnvironment environment) {
      RowScan.Rules table = rules.get();
      Map<String, String> texts = new HashMap<>();
      Taken taken = new Taken();
      RowScan.forEach(
          source,
          table,
          row -> {
            long hash = table.hash(row);
            long unit = table.unit(row);
            taken.fingerprint += hash;
            if (Hash.uniform(Hash.of(0, unit)) < (row.isValidation() ? validationShare : share)
                && Math.floorMod(hash, slices) == slice
                && taken.counts.merge(hash, 1L, Long::sum) == 1) {
              taken.rows.put(
                  hash,
                  new RawRow(
                      row,
                      table.inputs().size(),
                      hash,
                      unit,
                      text -> texts.computeIfAbsent(text, same -> same)));
            }
          });
      return taken;
    }

    @Override
    public Taken merge(Taken a, Taken b) {
      a.rows.putAll(b.rows);
      b.counts.forEach((hash, count) -> a.counts.merge(hash, count, Long::sum));
      a.fingerprint += b.fingerprint;
      return a;
    }

    /** The parts share one sample, which merging makes no smaller. */
    @Override
    public long resultBytes() {
      return 0;
    }
  }
}
