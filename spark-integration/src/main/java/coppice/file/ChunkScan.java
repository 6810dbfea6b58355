package coppice.file;

import coppice.error.BadInputException;
import coppice.seam.Site;
import coppice.seam.Task;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first reading of a range of a file. Where its first record starts is not known beforehand, so
 * it is guessed to be after the first line break; {@link Survey} checks the guess.
 */
record ChunkScan(Layout layout, boolean typed)
    implements Task<ChunkScan.Range, ArrayList<ChunkScan.Result>> {

  /**
   * The records that start from {@code from} up to {@code to}; {@code aligned} if one starts at
   * {@code from}.
   */
  record Range(int index, long from, long to, boolean aligned) implements Serializable {}

  /**
   * Line numbers count from 1 at {@code start}.
   *
   * @param end where the next range's first record starts; -1 after a mistake
   * @param width one more than the last column that has a cell
   */
  record Result(
      int index,
      long start,
      long end,
      long lines,
      long rows,
      int width,
      boolean hasQuery,
      List<ColumnFacts> columns,
      @Nullable String mistake)
      implements Serializable {}

  @Override
  public String name() {
    return "survey " + layout.file().name();
  }

  @Override
  public ArrayList<Result> run(Range range, Site site) {
    long start = range.aligned() ? range.from() : afterLineBreak(range.from() - 1);
    List<ColumnFacts> columns =
        Stream.generate(ColumnFacts::new)
            .limit(!typed ? 0 : layout.isLibsvm() ? 1 : layout.names().size())
            .toList();
    long rows = 0;
    int width = 0;
    boolean hasQuery = false;
    try (Records records = layout.records(start, range.to(), 1)) {
      try {
        for (; records.next(); rows++) {
          layout.checkWidth(records);
          width = Math.max(width, records.column(records.size() - 1) + 1);
          hasQuery |= layout.isLibsvm() && records.cell(1) >= 0;
          for (int cell = 0;
              cell < records.size() && records.column(cell) < columns.size();
              cell++) {
            columns.get(records.column(cell)).add(records, cell);
          }
        }
      } catch (BadInputException mistake) {
        return new ArrayList<>(
            List.of(
                new Result(
                    range.index(),
                    start,
                    -1,
                    records.line(),
                    rows,
                    width,
                    hasQuery,
                    List.of(),
                    mistake.getMessage())));
      }
      return new ArrayList<>(
          List.of(
              new Result(
                  range.index(),
                  start,
                  records.offset(),
                  records.nextLine() - 1,
                  rows,
                  width,
                  hasQuery,
                  columns,
                  null)));
    }
  }

  private long afterLineBreak(long offset) {
    try (Records records = layout.records(offset, Long.MAX_VALUE, 1)) {
      records.skipLine();
      return records.offset();
    }
  }

  @Override
  public ArrayList<Result> merge(ArrayList<Result> a, ArrayList<Result> b) {
    a.addAll(b);
    return a;
  }

  @Override
  public long resultBytes() {
    return 200 + 60L * layout.names().size();
  }
}
