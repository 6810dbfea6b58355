package coppice.file;

import coppice.error.BadInputException;
import coppice.model.FeatureType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What one parallel pass over a whole file finds: its chunks, and what its columns hold. */
public final class Survey {
  /** Whole records, from {@code start} on line {@code firstLine} up to {@code end}. */
  record Chunk(long start, long end, long firstLine, long firstRow, long rows)
      implements Serializable {}

  final Layout layout;
  final List<Chunk> chunks = new ArrayList<>();
  private final List<ColumnFacts> columns = new ArrayList<>();
  private long rows;
  private long nextLine;
  private int width;
  private boolean hasQuery;

  private Survey(Layout layout) {
    this.layout = layout;
    this.nextLine = layout.dataLine();
  }

  /**
   * Reads the file. A range's guess at its start is right if the range before it ends there. It is
   * wrong only where a quoted line break lies on the border, and then the range is read again.
   *
   * @param typed whether to look at the cells too
   */
  public static Survey of(Layout layout, boolean typed, Runner runner) {
    List<ChunkScan.Range> ranges = ranges(layout, runner);
    ChunkScan.Result[] results = new ChunkScan.Result[ranges.size()];
    Survey survey = new Survey(layout);
    List<ChunkScan.Range> todo = ranges;
    for (int next = 0; next < results.length; ) {
      runner
          .run(todo, new ChunkScan(layout, typed))
          .forEach(result -> results[result.index()] = result);
      for (;
          next < results.length && (next == 0 || results[next].start() == results[next - 1].end());
          next++) {
        survey.add(results[next]);
      }
      todo =
          IntStream.range(next, results.length)
              .filter(r -> results[r - 1].end() >= 0 && results[r].start() != results[r - 1].end())
              .mapToObj(r -> new ChunkScan.Range(r, results[r - 1].end(), ranges.get(r).to(), true))
              .toList();
    }
    return survey;
  }

  private static List<ChunkScan.Range> ranges(Layout layout, Runner runner) {
    long first = layout.dataOffset();
    long bytes = layout.file().size() - first;
    int count = layout.file().gzip() ? 1 : (int) Math.max(1, Math.min(bytes, runner.chunks(bytes)));
    return IntStream.range(0, count)
        .mapToObj(
            r ->
                new ChunkScan.Range(
                    r,
                    first + bytes * r / count,
                    r + 1 == count ? Long.MAX_VALUE : first + bytes * (r + 1) / count,
                    r == 0))
        .toList();
  }

  private void add(ChunkScan.Result result) {
    if (result.mistake() != null) {
      throw new BadInputException(
          layout.file().name()
              + " line "
              + (nextLine - 1 + result.lines())
              + ": "
              + result.mistake());
    }
    chunks.add(new Chunk(result.start(), result.end(), nextLine, rows, result.rows()));
    for (int c = 0; c < result.columns().size(); c++) {
      if (c == columns.size()) {
        columns.add(new ColumnFacts());
      }
      columns.get(c).add(result.columns().get(c), nextLine - 1);
    }
    rows += result.rows();
    nextLine += result.lines();
    width = Math.max(width, result.width());
    hasQuery |= result.hasQuery();
  }

  public long rows() {
    return rows;
  }

  public List<String> names() {
    return layout.names(width);
  }

  /** Whether a libsvm file has qid fields. */
  public boolean hasQuery() {
    return hasQuery;
  }

  /** The type of a column, from all its cells. */
  public FeatureType type(int column, String name, boolean categorical) {
    return (column < columns.size() ? columns.get(column) : new ColumnFacts())
        .type(name, categorical, layout.file());
  }

  /** Whether some text is not UTF-8. */
  public boolean hasLegacyText() {
    return columns.stream().anyMatch(ColumnFacts::isLegacyText);
  }
}
