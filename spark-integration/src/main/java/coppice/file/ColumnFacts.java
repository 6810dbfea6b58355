package coppice.file;

import coppice.base.Names;
import coppice.base.Numbers;
import coppice.error.BadInputException;
import coppice.model.FeatureType;
import java.io.Serializable;

/** What the cells of one column hold, in some lines of a file. */
final class ColumnFacts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A column of which this share looks like numbers was meant as numbers. */
  private static final double MOSTLY = 0.9;

  private long numbers;
  private long formatted;
  private long words;
  private boolean notCodes;
  private boolean notUtf8;
  private String firstText = "";
  private long firstTextLine;

  void add(Records record, int cell) {
    int from = record.starts[cell];
    int to = record.ends[cell];
    double number = record.number(cell);
    if (!Double.isNaN(number)) {
      numbers++;
      notCodes |=
          !Numbers.isWhole(number)
              || (to - from > 1 && record.buffer[from] == '0' && record.buffer[from + 1] != '.');
    } else if (!record.isMissing(cell)) {
      if (!hasText()) {
        firstText = record.text(cell);
        firstTextLine = record.line();
      }
      if (Cells.looksFormatted(record.buffer, from, to)) {
        formatted++;
      } else {
        words++;
      }
      notUtf8 |= !Cells.isUtf8(record.buffer, from, to);
    }
  }

  /** Adds later lines, whose numbers start after {@code linesBefore}. */
  void add(ColumnFacts later, long linesBefore) {
    if (!hasText()) {
      firstText = later.firstText;
      firstTextLine = later.firstTextLine + linesBefore;
    }
    numbers += later.numbers;
    formatted += later.formatted;
    words += later.words;
    notCodes |= later.notCodes;
    notUtf8 |= later.notUtf8;
  }

  boolean hasText() {
    return formatted + words > 0;
  }

  boolean isLegacyText() {
    return notUtf8;
  }

  /**
   * The column's type. Numbers with a few other cells are refused, since they would become
   * categories.
   */
  FeatureType type(String name, boolean categorical, TextFile file) {
    if (categorical) {
      return hasText() || notCodes ? FeatureType.TEXT : FeatureType.CODE;
    }
    if (hasText()
        && (double) (numbers + formatted) >= MOSTLY * (double) (numbers + formatted + words)) {
      throw new BadInputException(
          file.name()
              + " line "
              + firstTextLine
              + ": "
              + Names.quote(name)
              + " looks like a column of numbers, but "
              + Names.quote(firstText)
              + " is not a plain one ("
              + Numbers.count(formatted + words, "such cell")
              + "); correct it, or name the column in --categorical or --ignore");
    }
    return hasText() ? FeatureType.TEXT : FeatureType.NUMBER;
  }
}
