package coppice.file;

import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * One chunk of a file as a part of a table.
 *
 * @param groupEnds from a {@link QueryFile}, those that reach into the chunk; they are also the
 *     groups' ids
 */
public record FilePart(
    Layout layout, Binding binding, Survey.Chunk chunk, long[] groupEnds, boolean validation)
    implements RowSource, Serializable {

  /** A part for each chunk. */
  public static List<FilePart> of(
      Survey survey, Binding binding, long[] groupEnds, boolean validation) {
    return survey.chunks.stream()
        .map(
            chunk -> {
              int first = groupOf(groupEnds, chunk.firstRow());
              int end =
                  Math.min(
                      groupEnds.length, groupOf(groupEnds, chunk.firstRow() + chunk.rows()) + 1);
              return new FilePart(
                  survey.layout,
                  binding,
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
    Records records = layout.records(chunk.start(), chunk.end(), chunk.firstLine());
    return new RowReader() {
      private long next = chunk.firstRow();

      @Override
      public boolean next(Row row) {
        if (!records.next()) {
          return false;
        }
        binding.fill(records, row.validation(validation));
        if (groupEnds.length > 0) {
          row.group(groupEnds[Math.min(groupEnds.length - 1, groupOf(groupEnds, next++))]);
        }
        return true;
      }

      @Override
      public String place() {
        return records.place();
      }

      @Override
      public void close() {
        records.close();
      }
    };
  }
}
