package coppice.local.file;

import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.value.Numbers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * What all the files of a table hold: its chunks, and the facts about its columns. That takes one
 * pass, and another if the first shows what the first lines could not: a footer, or that quotes are
 * used in another way.
 */
public final class TableScan {
  private final TablePass pass;

  /** What is said of each footer. */
  private final List<String> footers;

  private TableScan(TablePass pass, List<String> footers) {
    this.pass = pass;
    this.footers = footers;
  }

  public static TableScan of(TextTable table, Runner runner) {
    return of(table, List.of(), runner);
  }

  /** {@code missingWords} are those that the user has called missing. */
  public static TableScan of(TextTable table, List<String> missingWords, Runner runner) {
    TableScan tableScan = withoutFooters(table, missingWords, runner);
    for (Quoting quoting : tableScan.otherQuotings()) {
      TableScan other = withoutFooters(table.quotedBy(quoting), missingWords, runner);
      if (other.pass.mistake == null && other.readsMoreRowsThan(tableScan, quoting)) {
        return other;
      }
    }
    if (tableScan.pass.mistake != null) {
      throw new BadInputException(tableScan.pass.mistake);
    }
    return tableScan;
  }

  private static TableScan withoutFooters(
      TextTable table, List<String> missingWords, Runner runner) {
    TablePass pass = TablePass.of(table, missingWords, runner);
    if (pass.mistake != null || pass.footers.stream().allMatch(List::isEmpty)) {
      return new TableScan(pass, List.of());
    }
    List<String> notes = new ArrayList<>();
    List<Layout> layouts = new ArrayList<>(table.layouts());
    for (int f = 0; f < layouts.size(); f++) {
      List<Footer.Line> lines = pass.footers.get(f);
      if (!lines.isEmpty()) {
        notes.add(
            "passed over "
                + Numbers.count(lines.size(), "line")
                + " of totals or remarks at the end, from "
                + Names.quote(lines.get(0).firstText())
                + " at "
                + layouts.get(f).file().name()
                + " line "
                + lines.get(0).line());
        layouts.set(f, layouts.get(f).endingAt(lines.get(0).offset()));
      }
    }
    return new TableScan(TablePass.of(table.with(layouts), missingWords, runner), notes);
  }

  /** The ways of quoting that might read the table better than the one that was tried. */
  private List<Quoting> otherQuotings() {
    if (table().hints().quoting() != null
        || !(table().first().syntax() instanceof Syntax.Delimited syntax)) {
      return List.of();
    }
    IrregularRecords odd = pass.oddities;
    boolean broke = pass.mistake != null;
    List<Quoting> others = new ArrayList<>();
    if (odd.hasBackslashQuote && (broke || odd.innerLines > 0)) {
      others.add(Quoting.BACKSLASH);
    }
    if (odd.swallowing.any()
        || (broke && SyntaxFinder.alternatives(syntax.separator()).contains(Quoting.LOOSE))) {
      others.add(Quoting.LOOSE);
    }
    others.remove(syntax.quoting());
    return others;
  }

  /** Under loose quotes the lines of a true quoted field would be short rows. */
  private boolean readsMoreRowsThan(TableScan other, Quoting quoting) {
    return (other.pass.mistake != null || rows() > other.rows())
        && !(quoting == Quoting.LOOSE && pass.oddities.shortRows.any());
  }

  public TextTable table() {
    return pass.table;
  }

  public List<Chunk> chunks() {
    return pass.chunks;
  }

  public long rows() {
    return pass.rows;
  }

  /** The columns, without any at the end that have neither a name nor a value. */
  public List<String> names() {
    List<String> names = table().first().names(pass.width);
    int end = names.size();
    while (end > table().first().heading().named()
        && !isLibsvm()
        && facts(names.get(end - 1)).values() == 0) {
      end--;
    }
    return names.subList(0, end);
  }

  /** Whether a libsvm file has qid fields. */
  public boolean hasQuery() {
    return pass.hasQuery;
  }

  /** The rows that have a field for each name. */
  public long fittingRows() {
    return rows() - pass.oddities.misfits.count;
  }

  /** Says how many records of a verbatim table have the wrong width, if any have. */
  public void reportMisfits(Consumer<String> notes) {
    CellOccurrences misfits = pass.oddities.misfits;
    if (misfits.any()) {
      notes.accept(
          "left out "
              + Numbers.count(misfits.count, "row")
              + " without exactly "
              + Numbers.count(table().first().names().size(), "field")
              + ", first at "
              + misfits.place());
    }
  }

  /** Says how the table was read, and what was passed over or taken for something else. */
  public void report(Consumer<String> notes) {
    notes.accept(table().summary());
    if (pass.columns.values().stream().anyMatch(facts -> facts.notUtf8)) {
      notes.accept(
          table().name()
              + " has text that is not UTF-8, which is read as Windows-1252; --encoding names another code page");
    }
    table().first().heading().repeats().stream()
        .limit(1)
        .forEach(
            repeat ->
                notes.accept(
                    "the header repeats "
                        + Names.quote(repeat.getKey())
                        + ", so the later column is called "
                        + Names.quote(repeat.getValue())));
    if (!footers.isEmpty()) {
      notes.accept(
          footers.get(0)
              + (footers.size() > 1 ? ", and so in " + footers.size() + " files" : "")
              + "; --skip-footer sets their number");
    }
    if (table().first().syntax() instanceof Syntax.JsonLines) {
      JsonKeys.rivals(names()).ifPresent(notes);
    }
    pass.doubts.stream().limit(1).forEach(notes);
    pass.oddities.report(notes);
  }

  ColumnFacts facts(String name) {
    return pass.columns.getOrDefault(pass.known(name), ColumnFacts.NONE);
  }

  Collection<ColumnFacts> allFacts() {
    return pass.columns.values();
  }

  boolean isLibsvm() {
    return table().first().isLibsvm();
  }

  boolean hasSemicolons() {
    return table().first().separator() == ';';
  }

  /** Whether the file itself says that a column has categories. */
  boolean declaresCategorical(String name) {
    return table().first().syntax() instanceof Syntax.Arff arff
        && arff.categorical().contains(pass.known(name));
  }
}
