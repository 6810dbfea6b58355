package coppice.local.file;

import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.function.Consumer;

/** The records of a table that are not plain rows, of which the user is told. */
final class IrregularRecords implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Those of a verbatim layout that have another width than its names. */
  final CellOccurrences misfits = new CellOccurrences();

  final CellOccurrences shortRows = new CellOccurrences();
  final CellOccurrences repeatedHeaders = new CellOccurrences();

  /** Those whose quotes span lines that each have a row's number of separators. */
  final CellOccurrences swallowing = new CellOccurrences();

  /** The line breaks inside quotes. */
  long innerLines;

  boolean hasBackslashQuote;

  /** Adds later lines, whose numbers start after {@code linesBefore} in their file. */
  void add(IrregularRecords later, String file, long linesBefore) {
    misfits.add(later.misfits, file, linesBefore);
    shortRows.add(later.shortRows, file, linesBefore);
    repeatedHeaders.add(later.repeatedHeaders, file, linesBefore);
    swallowing.add(later.swallowing, file, linesBefore);
    innerLines += later.innerLines;
    hasBackslashQuote |= later.hasBackslashQuote;
  }

  void report(Consumer<String> notes) {
    if (repeatedHeaders.any()) {
      notes.accept(
          "passed over "
              + Numbers.count(repeatedHeaders.count, "repeat")
              + " of the header, first at "
              + repeatedHeaders.place()
              + "; --repeated-headers keep reads them as rows");
    }
    if (shortRows.any()) {
      notes.accept(
          "the last cells are missing in "
              + Numbers.count(shortRows.count, "row")
              + " with too few fields, first at "
              + shortRows.place()
              + "; --short-rows error refuses such rows");
    }
    if (swallowing.any()) {
      notes.accept(
          "a quoted field at "
              + swallowing.place()
              + " spans lines that look like rows; if quotes are just text, give --quotes none");
    }
  }
}
