package coppice.local.file;

import coppice.fit.execution.Workers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes something for each record of a table, on all cores, in the records' order and in bounded
 * memory.
 */
public final class OrderedOutput {
  private OrderedOutput() {}

  /** What is written for a chunk. */
  public interface Content {
    void write(Chunk chunk, OutputStream out) throws IOException;
  }

  /** With {@code threads} 0, one for each core. */
  public static void write(TableScan tableScan, int threads, Content content, OutputStream out)
      throws IOException {
    try (Workers workers = new Workers(threads)) {
      List<Chunk> wave = new ArrayList<>();
      for (Chunk piece :
          tableScan.chunks().stream().flatMap(chunk -> chunk.pieces().stream()).toList()) {
        if (wave.size() == 2 * workers.count() || !piece.isSmall()) {
          flush(wave, workers, content, out);
        }
        if (piece.isSmall()) {
          wave.add(piece);
        } else {
          content.write(piece, out);
        }
      }
      flush(wave, workers, content, out);
    }
  }

  private static void flush(List<Chunk> wave, Workers workers, Content content, OutputStream out)
      throws IOException {
    ByteArrayOutputStream[] buffers = new ByteArrayOutputStream[wave.size()];
    workers.forEach(
        wave.size(),
        (c, worker) -> {
          buffers[c] = new ByteArrayOutputStream();
          try {
            content.write(wave.get(c), buffers[c]);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    for (ByteArrayOutputStream buffer : buffers) {
      buffer.writeTo(out);
    }
    wave.clear();
  }
}
