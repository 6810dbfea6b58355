package coppice.local.file;

import coppice.error.BadInputException;
import coppice.table.Row;
import coppice.table.RowReader;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whole records of a file, from {@code start} on line {@code firstLine} up to {@code end}.
 *
 * @param firstRow counted from 0 over all the files of its table
 * @param marks for about every megabyte, the offset, line and row at which a record starts
 * @param kept those of its records that are rows, counted from 0; null for all
 */
public record Chunk(
    Layout layout,
    long start,
    long end,
    long firstLine,
    long firstRow,
    long rows,
    long[] marks,
    @Nullable BitSet kept)
    implements Serializable {
  public Records open() {
    Records records = layout.records(start, end, firstLine);
    records.kept = kept;
    return records;
  }

  /** This chunk with only some of its rows, the first of which has this number. */
  Chunk keeping(BitSet only, long first) {
    return new Chunk(layout, start, end, firstLine, first, only.cardinality(), new long[0], only);
  }

  /** Whether what is written for it may be held in memory. */
  boolean isSmall() {
    return end - start <= 4 * ChunkScan.MARK_BYTES;
  }

  /** The chunk cut at its marks. */
  List<Chunk> pieces() {
    List<Chunk> pieces = new ArrayList<>();
    for (int m = -3; m < marks.length; m += 3) {
      long first = m < 0 ? firstRow : marks[m + 2];
      boolean last = m + 3 == marks.length;
      pieces.add(
          new Chunk(
              layout,
              m < 0 ? start : marks[m],
              last ? end : marks[m + 3],
              m < 0 ? firstLine : marks[m + 1],
              first,
              (last ? firstRow + rows : marks[m + 5]) - first,
              new long[0],
              kept));
    }
    return pieces;
  }

  /** Work on one record, whose row counts from 0 over the table. */
  public interface RecordWork {
    void run(Records record, long row) throws IOException;
  }

  /** A mistake leaves this with the record's place in front. */
  public void forEach(RecordWork work) throws IOException {
    try (Records records = open()) {
      try {
        for (long row = firstRow; records.next(); row++) {
          layout.checkWidth(records);
          work.run(records, row);
        }
      } catch (BadInputException e) {
        throw new BadInputException(records.place() + ": " + e.getMessage(), e);
      }
    }
  }

  /**
   * Fills a row from a record, or returns false to pass over it. {@code number} counts from 0 over
   * the table.
   */
  public interface Filler extends Serializable {
    boolean fill(Records record, long number, Row row);
  }

  public RowReader reader(Filler filler) {
    Records records = open();
    return new RowReader() {
      private long next = firstRow;

      @Override
      public boolean next(Row row) {
        while (records.next()) {
          if (layout.fits(records) && filler.fill(records, next++, row)) {
            return true;
          }
        }
        return false;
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
