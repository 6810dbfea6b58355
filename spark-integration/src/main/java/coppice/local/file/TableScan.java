package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  private final ChunkScan scan;
  private final List<Chunk> chunks;

  private TableScan(TablePass pass, List<String> footers, ChunkScan scan, List<Chunk> chunks) {
    this.pass = pass;
    this.footers = footers;
    this.scan = scan;
    this.chunks = chunks;
  }

  public static TableScan of(TextTable table, Runner runner) {
    return of(table, List.of(), Map.of(), runner);
  }

  /**
   * Reads a table.
   *
   * @param missingWords those that the user has called missing
   * @param units by column, the one that its numbers are known to have
   */
  public static TableScan of(
      TextTable table, List<String> missingWords, Map<String, String> units, Runner runner) {
    ChunkScan scan = new ChunkScan(missingWords, units);
    TableScan tableScan = withoutFooters(table, scan, runner);
    for (Quoting quoting : tableScan.otherQuotings()) {
      TableScan other = withoutFooters(table.quotedBy(quoting), scan, runner);
      if (other.pass.mistake == null && other.readsMoreRowsThan(tableScan, quoting)) {
        return other;
      }
    }
    if (tableScan.pass.mistake != null) {
      throw new BadInputException(tableScan.pass.mistake);
    }
    return tableScan;
  }

  private static TableScan withoutFooters(TextTable table, ChunkScan scan, Runner runner) {
    TablePass pass = TablePass.of(table, scan, runner);
    if (pass.mistake != null || pass.footers.stream().allMatch(List::isEmpty)) {
      return new TableScan(pass, List.of(), scan, pass.chunks);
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
    TablePass again = TablePass.of(table.with(layouts), scan, runner);
    return new TableScan(again, notes, scan, again.chunks);
  }

  /** By column, the unit that all its numbers have, where that alone makes them words. */
  public Map<String, String> findUnits(List<String> numeric) {
    Map<String, String> units = new HashMap<>();
    pass.columns.forEach(
        (name, facts) ->
            LikelyType.unit(facts, numeric.contains(name))
                .filter(unit -> !declaresCategorical(name))
                .ifPresent(unit -> units.put(name, unit)));
    return units;
  }

  /** The unit that this scan has taken off a column's cells; else empty. */
  String unit(String name) {
    return scan.units().getOrDefault(name, "");
  }

  /** The table with some rows of each chunk. The facts stay those of all rows. */
  public TableScan keeping(List<BitSet> rowsByChunk) {
    List<Chunk> kept = new ArrayList<>();
    for (int c = 0; c < chunks.size(); c++) {
      kept.add(chunks.get(c).keeping(rowsByChunk.get(c), c == 0 ? 0 : end(kept)));
    }
    return new TableScan(pass, footers, scan, kept);
  }

  private static long end(List<Chunk> chunks) {
    Chunk last = chunks.get(chunks.size() - 1);
    return last.firstRow() + last.rows();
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
    return chunks;
  }

  public long rows() {
    return chunks.isEmpty() ? 0 : end(chunks);
  }

  /** The columns, without any at the end that have neither a name nor a value. */
  public List<String> names() {
    Layout first = table().first();
    List<String> names = new ArrayList<>(first.names(pass.width));
    for (int c = first.names().size() - 1;
        c >= first.heading().named() && facts(names.get(c)).values() == 0;
        c--) {
      names.remove(c);
    }
    names.addAll(table().laterColumns());
    return names;
  }

  /** Whether a libsvm file has qid fields. */
  public boolean hasQuery() {
    return pass.hasQuery;
  }

  /** The rows that have a field for each name. */
  public long fittingRows() {
    return rows() - pass.oddities.misfits.count;
  }

  /** Refuses a table in which no row has a field for each name, unless the user has allowed it. */
  public void checkSomeRowIsWhole() {
    CellOccurrences shortRows = pass.oddities.shortRows;
    if (shortRows.count == pass.rows
        && table().hints().rules().shortRows() != RowRules.ShortRows.MISSING) {
      throw new BadInputException(
          shortRows.place()
              + ": this and every other row has fewer fields than the header, when "
              + table().first().syntax().summary()
              + "; give --separator, or --short-rows missing if the last cells are missing");
    }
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
    if (isLibsvm() && !table().first().file().stored().name.folders().isEmpty()) {
      notes.accept("folders named COLUMN=VALUE give no column to libsvm");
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
