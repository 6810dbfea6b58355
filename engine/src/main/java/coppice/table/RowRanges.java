package coppice.table;

import coppice.base.annotation.Internal;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts a table in memory into even ranges of rows, one for each core, unless it is small. */
@Internal
public final class RowRanges {
  private static final int LEAST_ROWS = 20_000;

  /** Reads the rows from {@code start} up to {@code end}. */
  @Internal
  public interface Opener {
    RowReader open(int start, int end);
  }

  private RowRanges() {}

  public static List<RowSource> of(long rows, Opener opener) {
    int count =
        (int) Math.max(1, Math.min(rows / LEAST_ROWS, Runtime.getRuntime().availableProcessors()));
    return IntStream.range(0, count)
        .<RowSource>mapToObj(
            p -> () -> opener.open((int) (rows * p / count), (int) (rows * (p + 1) / count)))
        .toList();
  }
}
