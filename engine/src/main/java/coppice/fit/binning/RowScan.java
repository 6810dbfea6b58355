package coppice.fit.binning;

import coppice.base.message.Names;
import coppice.base.message.Remedy;
import coppice.error.BadInputException;
import coppice.fit.formula.Design;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.read.decode.RowDecoder;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** One checked pass over raw rows. Every mistake leaves it with the row's place in front. */
public final class RowScan implements AutoCloseable {
  /**
   * What a missing feature does to its row: the parameter handle_invalid of a logistic regression.
   */
  public enum Gaps {
    /** Trees take missing values, but not missing labels. */
    ALLOWED,
    ERROR,
    SKIP,
    KEEP
  }

  /** Some of a table's training rows. */
  public interface Selection extends Serializable {
    boolean has(Row row, long hash, Rules rules);
  }

  /** What every pass over one table applies. It is made once, since a table may be very wide. */
  public static final class Rules implements Serializable {
    private static final long serialVersionUID = 1L;

    final Header header;
    final Design design;
    private final Gaps gaps;
    final MissingMarker missing;
    final RowHash hash;
    final FeatureValues values;
    private final boolean skipInvalidLabels;
    private final double marker;
    private final Dialect dialect;
    private final @Nullable FoldColumn hidden;
    final CrossFit crossFit;

    /** Null for all the rows. */
    private final GroupColumn.@Nullable Only only;

    /** The rows that bins are chosen from; null for all the training rows. */
    private final @Nullable Selection profiled;

    private final List<Column> inputs;
    private final Weighing weighing;

    public Rules(Header header, Parameters parameters, Dialect dialect) {
      this(header, Design.PLAIN, parameters, dialect, Gaps.ALLOWED);
    }

    /** The header has the design's derived features, which the table's rows lack. */
    public Rules(Header header, Design design, Parameters parameters, Dialect dialect, Gaps gaps) {
      hidden = null;
      crossFit = CrossFit.NONE;
      profiled = null;
      only = null;
      inputs = List.copyOf(header.features().subList(0, header.features().size() - design.added()));
      this.weighing = Weighing.AS_GIVEN;
      this.design = design;
      this.gaps = gaps;
      this.dialect = dialect;
      marker = parameters.get(ParameterTable.MISSING);
      this.header = header;
      missing = new MissingMarker(marker);
      hash = new RowHash(header.features(), design.made().size(), marker, dialect);
      values = new FeatureValues(header.features(), missing);
      skipInvalidLabels =
          parameters.get(ParameterTable.SKIP_INVALID_LABELS)
              || gaps == Gaps.SKIP
              || gaps == Gaps.KEEP;
    }

    private Rules(
        Rules other,
        Weighing weighing,
        @Nullable FoldColumn hidden,
        CrossFit crossFit,
        @Nullable Selection profiled,
        GroupColumn.@Nullable Only only) {
      this.only = only;
      this.profiled = profiled;
      this.weighing = weighing;
      this.hidden = hidden;
      this.crossFit = crossFit;
      inputs = other.inputs;
      design = other.design;
      gaps = other.gaps;
      dialect = other.dialect;
      marker = other.marker;
      header = other.header;
      missing = other.missing;
      hash = other.hash;
      values = other.values;
      skipInvalidLabels = other.skipInvalidLabels;
    }

    public Rules with(Weighing other) {
      return new Rules(this, other, hidden, crossFit, profiled, only);
    }

    public Rules with(CrossFit other) {
      return new Rules(this, weighing, hidden, other, profiled, only);
    }

    public Rules profiling(@Nullable Selection rows) {
      return new Rules(this, weighing, hidden, crossFit, rows, only);
    }

    /** These rules for a table that has no other rows than a group's. */
    public Rules within(GroupColumn.@Nullable Only group) {
      return new Rules(this, weighing, hidden, crossFit, profiled, group);
    }

    /** Whether bins are chosen from a row. To a profile, any other is a validation row. */
    boolean profiles(Row row, long rowHash) {
      return !row.isValidation() && (profiled == null || profiled.has(row, rowHash, this));
    }

    /** These rules for raw rows that also have this column, if it is hidden. */
    public Rules with(@Nullable FoldColumn column) {
      return new Rules(
          this,
          weighing,
          column != null && column.role() == FoldColumn.Role.HIDDEN ? column : null,
          crossFit,
          profiled,
          only);
    }

    /** The features that a row gives. */
    public List<Column> inputs() {
      return inputs;
    }

    public MissingMarker missing() {
      return missing;
    }

    /**
     * What rows share that must not be told apart by their labels: their query, or their inputs.
     */
    public long unit(Row row) {
      return row.hasGroup() ? row.group() : hash.sumOfEntries(row, inputs.size());
    }

    public Header header() {
      return header;
    }

    /** For one thread, gives the {@link #hash} of a row of inputs once its features are derived. */
    public ToLongFunction<Row> hashOfInputs() {
      DerivedRows derived = new DerivedRows(this);
      return row -> {
        double given = row.weight();
        long own = hash(derived.extend(row.weight(weighing.apply(given))));
        row.weight(given);
        return own;
      };
    }

    /** A hash of a row's content. */
    public long hash(Row row) {
      return hash.of(row);
    }

    RowDecoder decoder(List<Feature> features) {
      return new RowDecoder(features, marker, dialect);
    }
  }

  private final Rules rules;
  private final RowReader reader;
  private final Row row;

  /** The row without a hidden column. */
  private final Row shown;

  private final @Nullable DerivedRows derived;
  private long seen;
  private long skipped;
  private long incomplete;

  public RowScan(RowSource source, Rules rules) {
    this.rules = rules;
    this.shown = new Row(rules.inputs.size());
    this.row = rules.hidden == null ? shown : new Row(rules.inputs.size() + 1);
    this.derived = rules.design.added() == 0 ? null : new DerivedRows(rules);
    this.reader = source.open();
  }

  /** Hands the next row with a label to {@code action}, or returns false at the end. */
  public boolean next(Consumer<Row> action) {
    try {
      for (row.clear(); reader.next(row); row.clear()) {
        if ((++seen & 0xFFF) == 0 && Thread.currentThread().isInterrupted()) {
          throw new CancellationException("the fit was interrupted");
        }
        if (rules.only != null && !rules.only.has(row)) {
          continue;
        }
        // A row without weight needs no label.
        if (row.weight() == 0
            && (rules.weighing.dropsZeros() || (rules.gaps == Gaps.ALLOWED && !isLabelled()))) {
          continue;
        }
        if (!hasLabel()) {
          skipped++;
        } else if ((rules.gaps == Gaps.ERROR || rules.gaps == Gaps.SKIP) && hasGap()) {
          incomplete++;
        } else {
          checkWeightAndMargin();
          row.weight(rules.weighing.apply(row.weight()));
          FoldColumn hidden = rules.hidden;
          Row inputs =
              hidden == null
                  ? row
                  : shown.copyWithout(row, hidden.feature()).place(hidden.read(row, rules.missing));
          action.accept(derived == null ? inputs : derived.extend(inputs));
          return true;
        }
      }
      return false;
    } catch (BadInputException e) {
      throw new BadInputException(reader.place() + ": " + e.getMessage(), e);
    }
  }

  /** Hands every row with a label to {@code action}, and returns the number of rows without one. */
  public static long forEach(RowSource source, Rules rules, Consumer<Row> action) {
    try (RowScan scan = new RowScan(source, rules)) {
      while (scan.next(action)) {}
      return scan.skipped;
    }
  }

  public ReadCounts counts() {
    return new ReadCounts(skipped, incomplete, 0, 0);
  }

  private boolean hasGap() {
    for (int entry = 0; entry < row.size(); entry++) {
      if (rules.missing.matches(row.number(entry)) && row.text(entry) == null) {
        if (rules.gaps == Gaps.ERROR) {
          throw new BadInputException(
              "the feature "
                  + Names.quote(rules.header.features().get(row.feature(entry)).name())
                  + " is missing; set handle_invalid to skip or keep");
        }
        return true;
      }
    }
    return false;
  }

  private boolean isLabelled() {
    return row.labelText() != null || Double.isFinite(row.label());
  }

  private boolean hasLabel() {
    int wanted = rules.header.labels().size();
    if (row.labels().length != wanted && (wanted > 0 || row.labels().length > 1)) {
      throw new BadInputException(
          "the row has "
              + Numbers.count(Math.max(1, row.labels().length), "label")
              + " but the table has "
              + Math.max(1, wanted));
    }
    boolean valid = isLabelled();
    if (!valid && !rules.skipInvalidLabels) {
      throw new BadInputException(
          (wanted > 0 ? "each of the labels " : "the label ")
              + Names.quote(rules.header.label())
              + " is "
              + (Double.isNaN(row.label()) ? "missing" : "infinite")
              + "; "
              + (rules.gaps == Gaps.ERROR ? "handle_invalid=skip" : Remedy.SKIP_LABELS.text())
              + " skips and counts such rows");
    }
    return valid;
  }

  private void checkWeightAndMargin() {
    double weight = row.weight();
    if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
      String fault =
          Double.isNaN(weight)
              ? "missing"
              : weight < 0 ? "negative (" + Numbers.text(weight) + ")" : "infinite";
      throw new BadInputException("the weight is " + fault + "; a weight is a finite number >= 0");
    }
    for (double margin : row.baseMargin()) {
      if (!Double.isFinite(margin)) {
        throw new BadInputException(
            "the base margin is " + (Double.isNaN(margin) ? "missing" : "infinite"));
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
