package coppice.local.file;

import java.io.Serializable;

/**
 * What is done with the lines of a table that are not plain rows.
 *
 * @param keepsEmptyRows whether a row of bare separators is a row
 * @param skipsHeaders whether a row that repeats the header is passed over
 */
public record RowRules(boolean keepsEmptyRows, ShortRows shortRows, boolean skipsHeaders)
    implements Serializable {
  static final RowRules STRICT = new RowRules(false, ShortRows.ERROR, false);

  /** What a row with too few fields is. */
  public enum ShortRows {
    ERROR,
    /** Its last cells are missing. */
    MISSING,
    /**
     * The same, unless it looks broken: it has one field of many, lacks the label, or is where the
     * file stops in the middle of a line.
     */
    MISSING_UNLESS_BROKEN
  }

  RowRules keepingEmptyRows() {
    return new RowRules(true, shortRows, skipsHeaders);
  }
}
