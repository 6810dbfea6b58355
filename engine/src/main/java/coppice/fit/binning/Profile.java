package coppice.fit.binning;

import coppice.base.math.ExactSum;
import coppice.base.math.ValueBuckets;
import coppice.error.BadInputException;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.table.RowSource;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a first pass learns about a table. The features and labels are those of its training rows.
 */
public final class Profile implements Serializable {
  private static final long serialVersionUID = 1L;

  long rows;
  long validationRows;
  long groupedRows;
  long rowsWithBaseMargin;
  long fingerprint;

  /** The length of all the training rows' texts together. */
  long characters;

  long formerFingerprint;

  /** The training rows whose label is the missing marker. */
  long markedLabels;

  double lightest = Double.POSITIVE_INFINITY;
  double heaviest;

  /** Whether a row has the weight 0, validation rows included. */
  boolean hasZeroWeights;

  /** The training rows whose weight is 0, and the sum over all others of their weight less 1. */
  long weightless;

  final ExactSum extraWeight = new ExactSum();

  /** What the sketches' second sums mean. */
  RowMass mass = RowMass.EQUAL;

  /** The {@link RowMass#excess} of all training rows. */
  long excess;

  /** The rows of the largest part, validation rows included. */
  long largestPart;

  final CommonRows commonRows = new CommonRows();
  final LabelValues labels = new LabelValues();
  final RowSample sample = new RowSample();

  /** By feature, the rows whose value is not that of an absent entry. */
  final long[] entries;

  /** By number feature, the {@link RowMass#excess} of those rows; empty while there is none. */
  long[] entryExcess = {};

  /** By number feature, the values other than 0; null until there is one. */
  transient @Nullable ValueBuckets[] sketches;

  /** By categorical feature, the levels other than the code 0; null until there is one. */
  transient @Nullable LevelCounts[] levels;

  Profile(int width) {
    entries = new long[width];
    sketches = new ValueBuckets[width];
    levels = new LevelCounts[width];
  }

  /** Reads the table once, or twice if its weights are very small or very large. */
  public static Profile of(Partitions<RowSource> sources, RowScan.Rules rules, BinLimits limits) {
    try (Shared<RowScan.Rules> shared = sources.share(rules)) {
      RowMass tried = limits.weighted() ? RowMass.USUAL : RowMass.EQUAL;
      Profile profile = sources.run(new ProfileTask(shared, limits, tried));
      RowMass suiting = tried.suiting(profile.lightest, profile.heaviest, profile.rows);
      if (!suiting.equals(tried) && !suiting.equals(RowMass.EQUAL)) {
        long first = profile.fingerprint;
        profile = sources.run(new ProfileTask(shared, limits, suiting));
        Fingerprints.check(first, profile.fingerprint);
      }
      profile.mass = suiting;
      return profile;
    }
  }

  Profile add(Profile other) {
    rows += other.rows;
    validationRows += other.validationRows;
    groupedRows += other.groupedRows;
    rowsWithBaseMargin += other.rowsWithBaseMargin;
    fingerprint += other.fingerprint;
    characters += other.characters;
    formerFingerprint += other.formerFingerprint;
    largestPart = Math.max(largestPart, other.largestPart);
    commonRows.add(other.commonRows);
    labels.add(other.labels);
    sample.add(other.sample);
    markedLabels += other.markedLabels;
    lightest = Math.min(lightest, other.lightest);
    heaviest = Math.max(heaviest, other.heaviest);
    hasZeroWeights |= other.hasZeroWeights;
    weightless += other.weightless;
    extraWeight.add(other.extraWeight);
    excess += other.excess;
    entryExcess =
        Arrays.copyOf(entryExcess, Math.max(entryExcess.length, other.entryExcess.length));
    for (int f = 0; f < other.entryExcess.length; f++) {
      entryExcess[f] += other.entryExcess[f];
    }
    for (int f = 0; f < entries.length; f++) {
      entries[f] += other.entries[f];
      sketches[f] = join(sketches[f], other.sketches[f], ValueBuckets::add);
      levels[f] = join(levels[f], other.levels[f], LevelCounts::add);
    }
    return this;
  }

  static <T> @Nullable T join(@Nullable T mine, @Nullable T theirs, BiConsumer<T, T> add) {
    if (mine != null && theirs != null) {
      add.accept(mine, theirs);
    }
    return mine != null ? mine : theirs;
  }

  public long rows() {
    return rows;
  }

  public long validationRows() {
    return validationRows;
  }

  /** The rows of the table's largest part, validation rows included. */
  public long largestPart() {
    return largestPart;
  }

  public CommonRows commonRows() {
    return commonRows;
  }

  /** The training rows in which a feature differs from an absent entry. */
  public long entries(int feature) {
    return entries[feature];
  }

  public long characters() {
    return characters;
  }

  /** By feature, the number of its categories; the largest int if they are too many to count. */
  public int[] levelCounts() {
    return Arrays.stream(levels).mapToInt(own -> own == null ? 0 : own.size()).toArray();
  }

  /** Any categories of a feature, up to so many. */
  public List<String> someLevels(int feature, int most) {
    LevelCounts own = levels[feature];
    return own == null ? List.of() : own.some(most);
  }

  /** Whether the training rows have weights other than 1. */
  public boolean hasWeights() {
    return lightest != 1 || heaviest != 1;
  }

  /** That of the training rows that have weight. */
  double meanWeight() {
    ExactSum total = new ExactSum();
    total.add(extraWeight);
    total.add((double) (rows - weightless));
    return total.value() / (double) (rows - weightless);
  }

  public boolean hasGroups() {
    return groupedRows > 0;
  }

  public boolean hasBaseMargins() {
    return rowsWithBaseMargin > 0;
  }

  /** The sum of the hashes of all rows, validation rows included. */
  public long fingerprint() {
    return fingerprint;
  }

  /**
   * The fingerprint with empty text taken for a missing value, which the earliest checkpoints are
   * named by. It differs from {@link #fingerprint} only if the table has empty text.
   */
  public long formerFingerprint() {
    return formerFingerprint;
  }

  public LabelValues labels() {
    return labels;
  }

  public RowSample sample() {
    return sample;
  }

  /** The training rows whose label is the missing marker. */
  public long markedLabels() {
    return markedLabels;
  }

  /** Refuses a table that nothing can be trained on. */
  public void checkRows() {
    if (rows == 0) {
      throw new BadInputException("the table has no rows to train on");
    }
    if (rows == weightless) {
      throw new BadInputException("every training row has a weight of zero");
    }
    if (entries.length == 0) {
      throw new BadInputException("the table has no features, only the label");
    }
  }

  /** Only the features that were seen are written: a partition of a wide table has few. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    for (int f = 0; f < entries.length; f++) {
      if (sketches[f] != null || levels[f] != null) {
        out.writeInt(f);
        out.writeObject(sketches[f]);
        out.writeObject(levels[f]);
      }
    }
    out.writeInt(-1);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    sketches = new ValueBuckets[entries.length];
    levels = new LevelCounts[entries.length];
    for (int f = in.readInt(); f >= 0; f = in.readInt()) {
      sketches[f] = (ValueBuckets) in.readObject();
      levels[f] = (LevelCounts) in.readObject();
    }
  }
}
