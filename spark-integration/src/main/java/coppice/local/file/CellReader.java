package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.read.notation.WrittenValues;
import coppice.read.value.Booleans;
import java.io.Serializable;
import java.text.Normalizer;
import org.jspecify.annotations.Nullable;

/** Reads the cells of one column, each without regard to the others. */
public final class CellReader implements Serializable {
  private static final long serialVersionUID = 1L;

  static final CellReader PLAIN = ofValues(FeatureType.NUMBER, Notation.PLAIN, false, false);

  private final FeatureType type;
  private final Notation notation;

  /** Whether a cell that does not fit is missing, and not a mistake. */
  private final boolean lenient;

  /** Whether 15 and 15% are one value: 0.15 if the notation has percent signs, and otherwise 15. */
  private final boolean percentPoints;

  /** Whether every spelling of true and false becomes "true" or "false". */
  private final boolean truths;

  private final @Nullable KnownCategories known;

  /** Whether a plain number is what it seems, if it has a point and if it has none. */
  private final boolean takesPoint;

  private final boolean takesPlain;

  private CellReader(
      FeatureType type,
      Notation notation,
      boolean lenient,
      boolean percentPoints,
      boolean truths,
      @Nullable KnownCategories known) {
    this.type = type;
    this.notation = notation;
    this.lenient = lenient;
    this.percentPoints = percentPoints;
    this.truths = truths;
    this.known = known;
    takesPlain = type != FeatureType.TIME && !(percentPoints && notation.has(Trait.PERCENT));
    takesPoint = takesPlain && !notation.has(Trait.DECIMAL_COMMA);
  }

  /** For numbers, times or codes. */
  static CellReader ofValues(
      FeatureType type, Notation notation, boolean lenient, boolean percentPoints) {
    return new CellReader(type, notation, lenient, percentPoints, false, null);
  }

  /** For categories that no model has yet. */
  static CellReader ofText(Notation notation, boolean truths) {
    return new CellReader(FeatureType.TEXT, notation, false, false, truths, null);
  }

  static CellReader ofText(Notation notation, KnownCategories known) {
    return new CellReader(FeatureType.TEXT, notation, false, false, false, known);
  }

  public FeatureType type() {
    return type;
  }

  public Notation notation() {
    return notation;
  }

  /** The number in a cell; NaN if it is missing. {@code what} names the column in a message. */
  public double number(Records record, int cell, String what) {
    double number = takesPoint || isPlainAnyway(record, cell) ? record.number(cell) : Double.NaN;
    return !Double.isNaN(number) || record.isMissing(cell) ? number : slowly(record, cell, what);
  }

  private boolean isPlainAnyway(Records record, int cell) {
    return takesPlain
        && (record.isTyped(cell)
            || !Cells.has(record.cells, record.starts[cell], record.ends[cell], '.'));
  }

  private double slowly(Records record, int cell, String what) {
    String text = WrittenValues.withoutUnit(record.text(cell), notation);
    double number;
    if (type == FeatureType.TIME) {
      number = WrittenValues.time(text, notation);
    } else {
      String bare = percentPoints ? text.replace("%", "").strip() : text;
      number =
          WrittenValues.number(
              percentPoints && notation.has(Trait.PERCENT) ? bare + "%" : bare,
              record.isTyped(cell) ? Notation.PLAIN : notation);
      number = Double.isNaN(number) ? word(text) : number;
    }
    if (Double.isNaN(number)
        && !lenient
        && notation.levels().isEmpty()
        && !WrittenValues.isMissing(text, notation)) {
      throw new BadInputException(refusal(what, record.text(cell)));
    }
    return number;
  }

  /** No level has the code -1, so an unknown one is counted as such. */
  private double word(String text) {
    if (notation.levels().isEmpty()) {
      return Booleans.ofWord(text).map(truth -> truth ? 1.0 : 0.0).orElse(Double.NaN);
    }
    int level = notation.levels().indexOf(text);
    return level >= 0 || type == FeatureType.CODE ? level : Double.NaN;
  }

  String refusal(String what, String text) {
    return what
        + " takes "
        + (type == FeatureType.TIME ? "dates and times" : "numbers")
        + (notation.unit().isEmpty() ? "" : " of " + Names.quote(notation.unit()))
        + " but is "
        + Names.quote(text);
  }

  /** The category in a cell, with its accents composed; null if it is missing. */
  public @Nullable String text(Records record, int cell) {
    String text = record.text(cell);
    if (notation.missing().contains(text)) {
      return null;
    }
    String listed = known == null ? null : known.find(record, cell, text);
    if (listed != null) {
      return listed;
    } else if (record.isMissing(cell) && !notation.literal().contains(text)) {
      return null;
    } else if (truths) {
      return Booleans.ofWord(text).map(Object::toString).orElse(text);
    }
    return text.length() == record.ends[cell] - record.starts[cell]
        ? text
        : Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
