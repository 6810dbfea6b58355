package coppice.file;

import coppice.base.Numbers;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How a file is laid out.
 *
 * @param separator {@link #LIBSVM} for that format
 * @param names the columns; empty for libsvm, whose columns show only as its rows are read
 * @param dataOffset where the rows start, on line {@code dataLine}
 * @param titleLines the lines above the table that are passed over
 */
public record Layout(
    TextFile file,
    char separator,
    List<String> names,
    boolean hasHeader,
    long dataOffset,
    long dataLine,
    int titleLines)
    implements Serializable {
  static final char LIBSVM = 0;

  public boolean isLibsvm() {
    return separator == LIBSVM;
  }

  Records records(long offset, long endOffset, long firstLine) {
    return isLibsvm()
        ? new LibsvmRecords(file, offset, endOffset, firstLine)
        : new DelimitedRecords(file, offset, endOffset, firstLine, separator);
  }

  /** All the rows. */
  public Records records() {
    return records(dataOffset, Long.MAX_VALUE, dataLine);
  }

  /** The names of the columns, if a libsvm file has {@code width} of them. */
  public List<String> names(int width) {
    return isLibsvm()
        ? IntStream.range(0, Math.max(width, LibsvmRecords.FIRST_FEATURE))
            .mapToObj(LibsvmRecords::name)
            .toList()
        : names;
  }

  /** The column with a name, or -1. A libsvm file has every index. */
  int column(String name, Map<String, Integer> byName) {
    if (isLibsvm()) {
      return name.matches("f(0|[1-9]\\d{0,6})")
          ? Integer.parseInt(name.substring(1)) + LibsvmRecords.FIRST_FEATURE
          : names(0).indexOf(name);
    }
    return byName.getOrDefault(name, -1);
  }

  /** What to call the file in a message about its columns. */
  public String describe() {
    return file.name() + (isLibsvm() ? " (libsvm)" : hasHeader ? "" : " (read with no header)");
  }

  /** What was found, for the user. */
  public String summary() {
    String fields =
        switch (separator) {
          case ',' -> "comma";
          case ';' -> "semicolon";
          case '\t' -> "tab";
          default -> "'" + separator + "'";
        };
    return file.name()
        + ": "
        + (isLibsvm()
            ? "libsvm"
            : fields
                + "-separated, "
                + (hasHeader
                    ? "with a header"
                    : "no header (columns c0 to c" + (names.size() - 1) + ")"))
        + (titleLines > 0 ? ", " + Numbers.count(titleLines, "title line") + " passed over" : "");
  }

  void checkWidth(Records record) {
    if (!isLibsvm() && record.size() != names.size()) {
      throw new BadInputException(
          "the row has "
              + Numbers.count(record.size(), "field")
              + ", but "
              + (hasHeader ? "the header" : "the first row")
              + " has "
              + names.size());
    }
  }
}
