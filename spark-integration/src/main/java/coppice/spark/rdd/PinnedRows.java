package coppice.spark.rdd;

import coppice.error.BadInputException;
import coppice.fit.dataset.RowBytes;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * A table's raw rows as chunks of {@link RowBytes}, which Spark can store so that every pass finds
 * the same rows.
 */
final class PinnedRows {
  private static final int CHUNK_BYTES = 1 << 16;

  private PinnedRows() {}

  /** The chunks of each part, whose rows have {@code width} features. */
  static RDD<byte[]> write(RDD<RowSource> parts, int width) {
    return ScalaBridge.mapPartitions(
        parts,
        part -> {
          Writer writer = new Writer(part.next(), width);
          TaskContext.get()
              .addTaskCompletionListener((TaskCompletionListener) task -> writer.close());
          return Iterators.untilNull(writer::nextChunk);
        },
        ScalaBridge.BYTES);
  }

  static RDD<RowSource> read(RDD<byte[]> chunks) {
    return ScalaBridge.mapPartitions(
        chunks,
        part -> List.<RowSource>of(() -> RowBytes.read(part)).iterator(),
        ScalaBridge.tag(RowSource.class));
  }

  /** Reads one part, once. */
  static final class Writer {
    private final RowSource source;
    private final Row row;
    private final RowBytes out = new RowBytes();
    private @Nullable RowReader reader;
    private boolean ended;

    Writer(RowSource source, int width) {
      this.source = source;
      this.row = new Row(width);
    }

    /** Null at the end. */
    byte @Nullable [] nextChunk() {
      boolean started = false;
      try {
        while (!ended && (!started || out.size() < CHUNK_BYTES)) {
          reader = reader == null ? source.open() : reader;
          row.clear();
          if (reader.next(row)) {
            (started ? out : out.start(reader.place())).add(row);
            started = true;
          } else {
            close();
          }
        }
      } catch (BadInputException mistake) {
        (started ? out : out.start(""))
            .addMistake(reader == null ? "" : reader.place(), String.valueOf(mistake.getMessage()));
        started = true;
        close();
      }
      return started ? out.toChunk() : null;
    }

    void close() {
      if (!ended && reader != null) {
        reader.close();
      }
      ended = true;
    }
  }
}
