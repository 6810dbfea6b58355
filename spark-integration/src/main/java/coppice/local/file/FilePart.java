package coppice.local.file;

import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One chunk of a file as a part of a table.
 *
 * @param groupEnds from a {@link QueryFile}, those that reach into the chunk; they are also the
 *     groups' ids
 */
public record FilePart(Binding binding, Chunk chunk, long[] groupEnds, boolean validation)
    implements RowSource, Serializable {
  /** A part for each chunk. */
  public static List<FilePart> of(
      TableScan tableScan, Function<Layout, Binding> bind, long[] groupEnds, boolean validation) {
    Map<String, Binding> byFile = new HashMap<>();
    return tableScan.chunks().stream()
        .map(
            chunk -> {
              int first = groupOf(groupEnds, chunk.firstRow());
              int end =
                  Math.min(
                      groupEnds.length, groupOf(groupEnds, chunk.firstRow() + chunk.rows()) + 1);
              return new FilePart(
                  byFile.computeIfAbsent(
                      chunk.layout().file().name(), name -> bind.apply(chunk.layout())),
                  chunk,
                  Arrays.copyOfRange(groupEnds, first, end),
                  validation);
            })
        .toList();
  }

  private static int groupOf(long[] ends, long row) {
    int found = Arrays.binarySearch(ends, row);
    return found >= 0 ? found + 1 : -found - 1;
  }

  @Override
  public RowReader open() {
    return chunk.reader(
        (record, number, row) -> {
          binding.fill(record, row.validation(validation));
          if (groupEnds.length > 0) {
            row.group(groupEnds[Math.min(groupEnds.length - 1, groupOf(groupEnds, number))]);
          }
          return true;
        });
  }
}
