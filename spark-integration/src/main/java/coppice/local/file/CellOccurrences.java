package coppice.local.file;

import java.io.Serializable;

/** How many cells of some kind a column has, and the first of them. */
final class CellOccurrences implements Serializable {
  private static final long serialVersionUID = 1L;

  long count;
  String text = "";
  private String file = "";
  private long line;

  void add(Records record, int cell) {
    if (count++ == 0) {
      text = record.text(cell);
      line = record.line();
    }
  }

  /** Adds later lines, whose numbers start after {@code linesBefore} in their file. */
  void add(CellOccurrences later, String laterFile, long linesBefore) {
    if (count == 0) {
      text = later.text;
      file = laterFile;
      line = later.line + linesBefore;
    }
    count += later.count;
  }

  boolean any() {
    return count > 0;
  }

  String place() {
    return file + " line " + line;
  }
}
