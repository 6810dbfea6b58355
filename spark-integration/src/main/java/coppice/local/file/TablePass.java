package coppice.local.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one parallel pass over all the files of a table finds, under the layouts that it is given.
 */
final class TablePass {
  /** The results of one job are held together, so a table of many files takes several. */
  private static final long MOST_RESULT_BYTES = 1 << 27;

  final TextTable table;
  final List<Chunk> chunks = new ArrayList<>();
  final Map<String, ColumnFacts> columns = new LinkedHashMap<>();
  final IrregularRecords oddities = new IrregularRecords();

  /** By file, the lines at its end that are no rows, and the doubts about those that stay. */
  final List<List<Footer.Line>> footers = new ArrayList<>();

  final List<String> doubts = new ArrayList<>();
  long rows;
  int width;
  boolean hasQuery;

  /** The first, with its place. The pass ends there. */
  @Nullable String mistake;

  private final ToIntFunction<String> finder;
  private final List<String> names;

  /** Of the file that is being added. */
  private final List<ColumnFacts> fileColumns = new ArrayList<>();

  private final List<Footer.Line> tail = new ArrayList<>();
  private long fileRows;
  private long nextLine;

  private TablePass(TextTable table) {
    this.table = table;
    finder = table.first().finder();
    names = table.first().columns();
  }

  /**
   * Reads the files. A range's guess at its start is right if the range before it ends there. It is
   * wrong only where a quoted line break lies on the border, and then the range is read again.
   */
  static TablePass of(TextTable table, ChunkScan scan, Runner runner) {
    TablePass pass = new TablePass(table);
    long resultBytes = ChunkScan.resultBytes(table);
    List<ChunkScan.Range> ranges = ChunkScan.ranges(table, runner);
    Map<Integer, ChunkScan.Result> results = new HashMap<>();
    long end = 0;
    for (int next = 0; next < ranges.size() && pass.mistake == null; ) {
      ChunkScan.Range range = ranges.get(next);
      ChunkScan.Result result = results.remove(next);
      if (result != null && (range.aligned() || result.start() == end)) {
        pass.add(range, result);
        end = result.end();
        next++;
        continue;
      }
      List<ChunkScan.Range> todo =
          new ArrayList<>(List.of(range.aligned() ? range : range.startingAt(end)));
      for (int r = next + 1;
          r < Math.min(ranges.size(), next + MOST_RESULT_BYTES / resultBytes);
          r++) {
        ChunkScan.Result before = results.get(r - 1);
        ChunkScan.Result own = results.get(r);
        if (own == null) {
          todo.add(ranges.get(r));
        } else if (!ranges.get(r).aligned()
            && before != null
            && before.end() >= 0
            && own.start() != before.end()) {
          todo.add(ranges.get(r).startingAt(before.end()));
        }
      }
      runner
          .map("survey " + table.name(), todo, resultBytes, scan)
          .forEach(found -> results.put(found.index(), found));
    }
    return pass;
  }

  private void add(ChunkScan.Range range, ChunkScan.Result result) {
    Layout layout = range.layout();
    String file = layout.file().name();
    nextLine = range.aligned() ? layout.body().line() : nextLine;
    long before = nextLine - 1;
    ChunkScan.Findings found = result.findings();
    oddities.add(found.oddities, file, before);
    if (found.mistake != null) {
      mistake = file + " line " + (before + result.lines()) + ": " + found.mistake;
      return;
    }
    long[] marks = result.marks();
    for (int m = 0; m < marks.length; m += 3) {
      marks[m + 1] += before;
      marks[m + 2] += rows;
    }
    chunks.add(
        new Chunk(layout, result.start(), result.end(), nextLine, rows, found.rows, marks, null));
    List<String> own = layout.names(0);
    for (int c = 0; c < found.columns.length; c++) {
      if (fileColumns.size() == c) {
        fileColumns.add(new ColumnFacts(0));
      }
      fileColumns.get(c).add(found.columns[c], file, before);
      columns
          .computeIfAbsent(known(own.get(c)), name -> new ColumnFacts(0))
          .add(found.columns[c], file, before);
    }
    found.tail.forEach(line -> tail.add(line.after(before)));
    rows += found.rows;
    fileRows += found.rows;
    nextLine += result.lines();
    width = Math.max(width, found.width);
    hasQuery |= found.hasQuery;
    if (range.to() == Long.MAX_VALUE) {
      endFile(layout);
    }
  }

  /** A line of the tail that cannot be a row is a mistake unless it belongs to the footer. */
  private void endFile(Layout layout) {
    Integer given = table.hints().footerLines();
    boolean isOpen = layout.syntax().isTabular() && layout.body().end() == Long.MAX_VALUE;
    Footer footer =
        new Footer(
            layout,
            tail,
            fileColumns.subList(0, fileColumns.size() - layout.folders().size()),
            fileRows);
    List<Footer.Line> lines = isOpen ? List.copyOf(footer.lines(given)) : List.of();
    footers.add(lines);
    if (layout.syntax().isTabular() && given == null) {
      footer.doubt().ifPresent(doubts::add);
    }
    mistake =
        tail.subList(0, tail.size() - lines.size()).stream()
            .filter(line -> line.mistake() != null)
            .findFirst()
            .map(line -> layout.file().name() + " line " + line.line() + ": " + line.mistake())
            .orElse(null);
    tail.clear();
    fileColumns.clear();
    fileRows = 0;
  }

  /** A column's name as the first file spells it. */
  String known(String name) {
    int column = table.first().isLibsvm() ? -1 : finder.applyAsInt(name);
    return column < 0 ? name : names.get(column);
  }
}
