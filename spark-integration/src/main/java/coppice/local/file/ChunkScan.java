package coppice.local.file;

import coppice.error.BadInputException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first reading of a range of a file. Where its first record starts is not known beforehand, so
 * it is guessed to be after the first line break; {@link TablePass} checks the guess.
 *
 * @param missingWords those that the user has called missing
 * @param units by column, what is taken off the ends of its cells
 */
record ChunkScan(List<String> missingWords, Map<String, String> units)
    implements Runner.Work<ChunkScan.Range, ChunkScan.Result> {
  static final long MARK_BYTES = 1 << 20;

  /** The values of all columns among which a chunk looks for repeats. */
  private static final int WATCHED = 1 << 17;

  /**
   * The records that start from {@code from} up to {@code to}; {@code aligned} if one starts at
   * {@code from}.
   */
  record Range(int index, Layout layout, long from, long to, boolean aligned)
      implements Serializable {
    Range startingAt(long offset) {
      return new Range(index, layout, offset, to, true);
    }

    /** Where the first record starts, or is guessed to. */
    long start() {
      if (aligned) {
        return from;
      }
      try (Records records = layout.records(from - 1, Long.MAX_VALUE, 1)) {
        records.skipLine();
        return records.offset();
      }
    }
  }

  /**
   * Lines count from 1 at {@code start}, and rows from 0.
   *
   * @param end where the next range's first record starts; -1 after a mistake
   * @param lines those that were read, up to a mistake's own
   * @param marks see {@link Chunk}
   */
  record Result(int index, long start, long end, long lines, long[] marks, Findings findings)
      implements Serializable {}

  /** What the records of a range hold. */
  static final class Findings implements Serializable {
    private static final long serialVersionUID = 1L;

    final ColumnFacts[] columns;
    final IrregularRecords oddities = new IrregularRecords();

    /** The records that end near the end of the file. */
    final ArrayList<Footer.Line> tail = new ArrayList<>();

    long rows;

    /** One more than the last column that has a cell. */
    int width;

    boolean hasQuery;
    @Nullable String mistake;

    private Findings(int typed) {
      columns =
          Stream.generate(() -> new ColumnFacts(Math.min(2048, WATCHED / typed)))
              .limit(typed)
              .toArray(ColumnFacts[]::new);
    }
  }

  /** The files cut into about as many ranges as the runner wants. */
  static List<Range> ranges(TextTable table, Runner runner) {
    long all = table.layouts().stream().mapToLong(layout -> layout.file().size()).sum();
    double share = (double) runner.chunks(all) / (double) Math.max(1, all);
    List<Range> ranges = new ArrayList<>();
    for (Layout layout : table.layouts()) {
      long first = layout.body().offset();
      long bytes = Math.min(layout.file().size(), layout.body().end()) - first;
      int count =
          layout.file().isSplittable()
              ? (int)
                  Math.max(1, Math.min(bytes, Math.round(share * (double) layout.file().size())))
              : 1;
      for (int r = 0; r < count; r++) {
        ranges.add(
            new Range(
                ranges.size(),
                layout,
                first + bytes / count * r,
                r + 1 == count ? Long.MAX_VALUE : first + bytes / count * (r + 1),
                r == 0));
      }
    }
    return ranges;
  }

  @Override
  public Result on(Range range) {
    Layout layout = range.layout();
    long start = range.start();
    Findings found =
        new Findings(layout.isLibsvm() ? 1 : layout.isVerbatim() ? 0 : layout.columns().size());
    byte[][] endings = new byte[found.columns.length][];
    ToIntFunction<String> finder = layout.finder();
    units.forEach(
        (name, unit) -> {
          int column = finder.applyAsInt(name);
          if (column >= 0 && column < endings.length) {
            endings[column] = unit.getBytes(StandardCharsets.UTF_8);
          }
        });
    LongStream.Builder marks = LongStream.builder();
    try (Records records = layout.records(start, range.to(), 1)) {
      records.repeatedHeaders = found.oddities.repeatedHeaders;
      try {
        for (long marked = start; records.next(); ) {
          if (hasWidth(layout, records, found)) {
            add(layout, records, endings, found);
          }
          if (records.offset() - marked >= MARK_BYTES && layout.file().isSplittable()) {
            marked = records.offset();
            marks.add(marked).add(records.nextLine()).add(found.rows);
          }
        }
      } catch (BadInputException mistake) {
        found.mistake = mistake.getMessage();
      }
      found.oddities.hasBackslashQuote = records.hasBackslashQuote;
      boolean failed = found.mistake != null;
      return new Result(
          range.index(),
          start,
          failed ? -1 : records.offset(),
          failed ? records.line() : records.nextLine() - 1,
          marks.build().toArray(),
          found);
    }
  }

  /** Near the end of a file a wrong width is not yet a mistake, since it may be a footer's. */
  private static boolean hasWidth(Layout layout, Records records, Findings found) {
    if (!records.isInTail() || !layout.syntax().isTabular()) {
      layout.checkWidth(records);
      return true;
    }
    List<String> cells = records.texts();
    String mistake = null;
    try {
      layout.checkWidth(records);
    } catch (BadInputException wrong) {
      mistake = wrong.getMessage();
    }
    found.tail.add(
        new Footer.Line(cells, records.start(), records.line(), records.isAfterBlank(), mistake));
    return mistake == null;
  }

  private void add(Layout layout, Records records, byte[][] endings, Findings found) {
    if (!layout.fits(records)) {
      found.oddities.misfits.add(records, 0);
    } else if (records.fields() < records.size() && layout.isShort(records)) {
      found.oddities.shortRows.add(records, 0);
    }
    if (records.innerLines > 0) {
      found.oddities.innerLines += records.innerLines;
      if (records.spansRows(layout.names().size())) {
        found.oddities.swallowing.add(records, 0);
      }
    }
    found.width = Math.max(found.width, records.column(records.size() - 1) + 1);
    found.hasQuery |= layout.isLibsvm() && records.cell(1) >= 0;
    ColumnFacts[] facts = found.columns;
    for (int cell = 0; cell < records.size() && records.column(cell) < facts.length; cell++) {
      if (endings[records.column(cell)] != null) {
        records.dropUnit(cell, endings[records.column(cell)]);
      }
      facts[records.column(cell)].add(records, cell, missingWords);
    }
    found.rows++;
  }

  static long resultBytes(TextTable table) {
    return 20_000 + 2000L * table.first().names().size();
  }
}
