package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.local.file.RowRules.ShortRows;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How a file is laid out. */
public record Layout(TextFile file, Syntax syntax, Heading heading, Body body, RowRules rules)
    implements Serializable {
  /** The rows start at {@code offset}, on {@code line}, and a footer at {@code end}. */
  public record Body(long offset, long line, long end) implements Serializable {}

  public boolean isLibsvm() {
    return syntax instanceof Syntax.Libsvm;
  }

  boolean isVerbatim() {
    return syntax instanceof Syntax.Verbatim;
  }

  /** The columns that the file itself has. */
  List<String> names() {
    return heading.names();
  }

  /** The columns that its folders add, with their values. */
  Map<String, String> folders() {
    Map<String, String> folders = new LinkedHashMap<>(file.stored().name.folders());
    folders.keySet().removeIf(name -> isLibsvm() || names().contains(name));
    return folders;
  }

  /** The file's own columns and then its folders'; none for libsvm. */
  public List<String> columns() {
    return Stream.concat(names().stream(), folders().keySet().stream()).toList();
  }

  /** Whether the file names its columns. */
  public boolean hasHeader() {
    return !heading.written().isEmpty();
  }

  /** What stands between the fields when the table is written again. */
  public char separator() {
    return syntax instanceof Syntax.Delimited own ? own.separator() : isLibsvm() ? ' ' : ',';
  }

  Layout with(Syntax other) {
    return new Layout(file, other, heading, body, rules);
  }

  Layout with(Heading other) {
    return new Layout(file, syntax, other, body, rules);
  }

  Layout with(RowRules others) {
    return new Layout(file, syntax, heading, body, others);
  }

  Layout endingAt(long offset) {
    return new Layout(file, syntax, heading, new Body(body.offset, body.line, offset), rules);
  }

  Records records(long offset, long endOffset, long firstLine) {
    Records records =
        syntax.open(
            new Records.Span(file, offset, Math.min(endOffset, body.end), firstLine), names());
    records.keepsEmptyRows = rules.keepsEmptyRows();
    records.folderCells =
        folders().values().stream()
            .map(value -> "\0" + value.strip())
            .collect(Collectors.joining())
            .getBytes(StandardCharsets.UTF_8);
    if (rules.skipsHeaders() && hasHeader()) {
      records.skipRepeatsOf(heading.written());
    }
    return records;
  }

  /** All the rows. */
  public Records records() {
    return records(body.offset, Long.MAX_VALUE, body.line);
  }

  /** The names of the columns, if a libsvm file has {@code width} of them. */
  public List<String> names(int width) {
    return isLibsvm()
        ? IntStream.range(0, Math.max(width, LibsvmRecords.FIRST_FEATURE))
            .mapToObj(LibsvmRecords::name)
            .toList()
        : columns();
  }

  /** Gives the column with a name, or -1. A libsvm file has every index. */
  public ToIntFunction<String> finder() {
    return isLibsvm()
        ? name ->
            name.matches("f(0|[1-9]\\d{0,6})")
                ? Integer.parseInt(name.substring(1)) + LibsvmRecords.FIRST_FEATURE
                : names(0).indexOf(name)
        : Names.finder(columns());
  }

  /** As {@link #finder}, but refuses a name that the file lacks. */
  public ToIntFunction<String> strictFinder() {
    ToIntFunction<String> finder = finder();
    return name -> {
      int column = finder.applyAsInt(name);
      if (column < 0) {
        throw new BadInputException(
            describe() + " has no column " + Names.quote(name) + Names.hint(name, names(4)));
      }
      return column;
    };
  }

  /** Refuses a name that the file lacks. */
  public void require(Stream<String> wanted) {
    int[] unused = wanted.mapToInt(strictFinder()).toArray();
  }

  /** What to call the file in a message about its columns. */
  public String describe() {
    return file.name() + (isLibsvm() ? " (libsvm)" : hasHeader() ? "" : " (read with no header)");
  }

  String summary() {
    int titles = heading.titleLines();
    return (file.isUtf8() ? "" : file.encoding() + ", ")
        + syntax.summary()
        + (!syntax.isTabular()
            ? ""
            : hasHeader()
                ? ", with a header"
                : ", no header (columns c0 to c" + (names().size() - 1) + ")")
        + (heading.lacksFirstName() ? " and row names" : "")
        + (titles > 0 ? ", " + Numbers.count(titles, "title line") + " passed over" : "");
  }

  /** Whether a verbatim record has a field for each name, if there are any. */
  public boolean fits(Records record) {
    return !isVerbatim() || names().isEmpty() || record.size() == names().size();
  }

  /**
   * Gives a record a cell for each column. Empty fields at its end may be added or taken off, and
   * {@link Records#fields} keeps the number that it had.
   */
  public void checkWidth(Records record) {
    if (record.isComplete || isLibsvm() || isVerbatim()) {
      return;
    } else if (record.size() != names().size()) {
      resize(record, names().size());
    }
    if (record.folderCells.length > 0) {
      record.addFolderCells();
    }
    record.isComplete = true;
  }

  private void resize(Records record, int width) {
    boolean fits = !isShort(record) || mayPad(record);
    for (int cell = width; cell < record.size(); cell++) {
      fits &= record.starts[cell] == record.ends[cell];
    }
    if (!fits) {
      throw wrongWidth(record, remedy(record));
    }
    record.resize(width);
  }

  /** Whether the record lacked a field that the header names. A sheet leaves out empty cells. */
  boolean isShort(Records record) {
    return record.fields() < (hasHeader() ? heading.named() : names().size())
        && !(syntax instanceof Syntax.Sheet);
  }

  private boolean mayPad(Records record) {
    return rules.shortRows() == ShortRows.MISSING
        || (rules.shortRows() == ShortRows.MISSING_UNLESS_BROKEN
            && syntax instanceof Syntax.Delimited
            && (record.fields() > 1 || names().size() == 2)
            && record.hasLineEnd());
  }

  /** Refuses a record that ended before a column which no row may lack. */
  void checkReaches(Records record, int column) {
    if (column >= record.fields()
        && rules.shortRows() != ShortRows.MISSING
        && !isLibsvm()
        && isShort(record)) {
      throw wrongWidth(record, "");
    }
  }

  private String remedy(Records record) {
    if (syntax.isTabular() && record.fields() < names().size()) {
      return "; if its last cells are missing, give --short-rows missing, and for a footer --skip-footer";
    }
    return syntax.isTabular()
            && record.fields() == names().size() + 1
            && record.start() == body.offset
        ? "; if each row starts with its name, give --row-names true"
        : "";
  }

  private BadInputException wrongWidth(Records record, String remedy) {
    return new BadInputException(
        "the row has "
            + Numbers.count(record.fields(), "field")
            + ", but "
            + (hasHeader() ? "the header" : "the first row")
            + " has "
            + names().size()
            + remedy);
  }
}
