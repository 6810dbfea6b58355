package coppice.table;

import coppice.base.annotation.Internal;
import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.model.Offset;
import coppice.read.value.Numbers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One raw row: a buffer that a {@link RowReader} fills again for each row.
 *
 * <p>Features are entries in ascending order. A feature with no entry is 0, or missing if it is
 * text. NaN and null are missing.
 */
public final class Row {
  static final Offset EXPOSURE = new Offset("exposure", true);

  private static final double[] NONE = {};

  private final int[] features;
  private final double[] numbers;
  private final @Nullable String[] texts;
  private boolean hasTexts;
  private int size;
  private double label = Double.NaN;
  private @Nullable String labelText;
  private double[] labels = NONE;
  private double upperBound = Double.NaN;
  private double weight = 1;
  private boolean hasGroup;
  private long group;
  private double[] baseMargin = NONE;
  private boolean validation;
  private @Nullable String slice;
  private double place = Double.NaN;
  private int position = -1;

  /** An empty row of a table with {@code width} features. */
  public Row(int width) {
    features = new int[width];
    numbers = new double[width];
    texts = new String[width];
  }

  /** Empties the row. */
  public void clear() {
    if (hasTexts) {
      Arrays.fill(texts, 0, size, null);
      hasTexts = false;
    }
    size = 0;
    label = Double.NaN;
    labelText = null;
    labels = NONE;
    upperBound = Double.NaN;
    weight = 1;
    hasGroup = false;
    baseMargin = NONE;
    validation = false;
    slice = null;
    place = Double.NaN;
    position = -1;
  }

  /** Adds a number for a feature that comes after all those added so far. */
  public Row add(int feature, double value) {
    if (feature >= features.length || feature < (size == 0 ? 0 : features[size - 1] + 1)) {
      throw new BadInputException(
          "feature index "
              + feature
              + " is out of order or outside the table's "
              + Numbers.count(features.length, "feature"));
    }
    features[size] = feature;
    numbers[size++] = value;
    return this;
  }

  /** Adds a category for a feature that comes after all those added so far. */
  public Row add(int feature, @Nullable String category) {
    add(feature, Double.NaN);
    texts[size - 1] = category;
    hasTexts = true;
    return this;
  }

  /** Sets every feature. */
  public Row addAll(double[] values) {
    startDense(values.length);
    System.arraycopy(values, 0, numbers, 0, size);
    return this;
  }

  /** Sets every feature. */
  public Row addAll(float[] values) {
    startDense(values.length);
    for (int f = 0; f < values.length; f++) {
      numbers[f] = values[f];
    }
    return this;
  }

  private void startDense(int count) {
    if (size != 0 || count != features.length) {
      throw new BadInputException(
          "the row has "
              + Numbers.count(size + count, "value")
              + " but the table has "
              + Numbers.count(features.length, "feature"));
    }
    for (int f = 0; f < count; f++) {
      features[f] = f;
    }
    size = count;
  }

  /**
   * Makes this row a copy of a wider one, without one feature and any for which it then has no
   * room.
   */
  @Internal
  public Row copyWithout(Row wider, int feature) {
    clear();
    for (int entry = 0; entry < wider.size; entry++) {
      int own = wider.features[entry];
      if (own != feature && (own < feature ? own : own - 1) < features.length) {
        features[size] = own < feature ? own : own - 1;
        numbers[size] = wider.numbers[entry];
        texts[size++] = wider.texts[entry];
      }
    }
    hasTexts = wider.hasTexts;
    label = wider.label;
    labelText = wider.labelText;
    labels = wider.labels;
    slice = wider.slice;
    upperBound = wider.upperBound;
    weight = wider.weight;
    hasGroup = wider.hasGroup;
    group = wider.group;
    baseMargin = wider.baseMargin;
    validation = wider.validation;
    position = wider.position;
    return this;
  }

  /** Sets a label that is a number. */
  public Row label(double value) {
    label = value;
    labelText = null;
    return this;
  }

  /** Sets a label that is the name of a class. */
  public Row label(@Nullable String text) {
    label = Double.NaN;
    labelText = text;
    return this;
  }

  /**
   * Sets the labels of a table whose header names several, NaN where the row lacks one. The array
   * is not copied. The first that the row has stands for them as {@link #label()}.
   */
  public Row labels(double... values) {
    labels = values;
    for (int k = values.length - 1; k >= 0; k--) {
      label = Double.isNaN(values[k]) && k < values.length - 1 ? label : values[k];
    }
    return this;
  }

  /** The labels if there are several; else empty. */
  public double[] labels() {
    return labels;
  }

  /** Sets the value of the column that an evaluation slices the rows by; null if it is missing. */
  public Row slice(@Nullable String value) {
    slice = value;
    return this;
  }

  /** That value. */
  public @Nullable String slice() {
    return slice;
  }

  /** The label if it is a number, else NaN. */
  public double label() {
    return label;
  }

  /** The label if it is text, else null. */
  public @Nullable String labelText() {
    return labelText;
  }

  /**
   * For survival:aft, makes the label the earliest time of the event, and this the latest. It is
   * infinite if the event had not come when the row was last seen.
   */
  public Row upperBound(double time) {
    upperBound = time;
    return this;
  }

  /** The latest time of the event; NaN if not set. */
  public double upperBound() {
    return upperBound;
  }

  /** Sets the value of a column that is no feature, and decides which fold the row is in. */
  @Internal
  public Row place(double value) {
    place = value;
    return this;
  }

  /** That value; NaN if not set. */
  @Internal
  public double place() {
    return place;
  }

  /** Sets the row's index in the arrays of a user's functions. */
  @Internal
  public Row position(int index) {
    position = index;
    return this;
  }

  /** That index; -1 if not set. */
  @Internal
  public int position() {
    return position;
  }

  /** Sets how much the row counts; 1 if not set. */
  public Row weight(double value) {
    weight = value;
    return this;
  }

  /** How much the row counts. */
  public double weight() {
    return weight;
  }

  /** Sets the query that the row answers, for ranking. Rows of a query may lie anywhere. */
  public Row group(long id) {
    hasGroup = true;
    group = id;
    return this;
  }

  /** As {@link #group(long)}; "7" is the same query as 7. */
  public Row group(String id) {
    double number = Numbers.parse(id);
    return group(
        Numbers.isWhole(number) && Numbers.text(number).equals(id) ? (long) number : Hash.of(id));
  }

  /** The query's id, or a 64-bit hash of it. */
  public long group() {
    return group;
  }

  /** Whether a query is set. */
  public boolean hasGroup() {
    return hasGroup;
  }

  /** Sets the base margin to the logarithm of an exposure, which must be above 0. */
  public Row exposure(double exposure) {
    return baseMargin(EXPOSURE.margin(exposure));
  }

  /** Sets the row's offset, which is added to its margin: one for all outputs, or one for each. */
  public Row baseMargin(double... margins) {
    baseMargin = margins;
    return this;
  }

  /** The row's offset; empty if not set. */
  public double[] baseMargin() {
    return baseMargin;
  }

  /** Sets whether the row is for validation and not for training. */
  public Row validation(boolean value) {
    validation = value;
    return this;
  }

  /** Whether the row is for validation. */
  public boolean isValidation() {
    return validation;
  }

  /** The number of features of the table. */
  public int width() {
    return features.length;
  }

  /** The number of entries. */
  public int size() {
    return size;
  }

  /** The feature of an entry. */
  public int feature(int entry) {
    return features[entry];
  }

  /** The entry of a feature, or -1. */
  @Internal
  public int entryOf(int feature) {
    int entry = Math.min(feature, size - 1);
    while (entry >= 0 && features[entry] > feature) {
      entry--;
    }
    return entry >= 0 && features[entry] == feature ? entry : -1;
  }

  /** The number of an entry; NaN if it is text. */
  public double number(int entry) {
    return numbers[entry];
  }

  /** Whether some entry may have text. */
  @Internal
  public boolean mayHaveTexts() {
    return hasTexts;
  }

  /** The text of an entry, or null. */
  public @Nullable String text(int entry) {
    return texts[entry];
  }
}
