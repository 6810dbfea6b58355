package coppice.serve.importer;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/**
 * The text of a folder that Spark wrote, without its line ends. xgboost.spark cuts one JSON
 * document into lines, even in the middle of a number.
 */
final class JoinedLines extends InputStream {
  private final Storage storage;
  private final Iterator<String> parts;
  private InputStream part = InputStream.nullInputStream();

  private JoinedLines(Storage storage, List<String> parts) {
    this.storage = storage;
    this.parts = parts.iterator();
  }

  static InputStream of(Storage storage, String folder) throws IOException {
    List<String> parts =
        storage.list(folder).stream()
            .filter(name -> name.startsWith("part-"))
            .sorted()
            .map(name -> folder + "/" + name)
            .toList();
    if (parts.isEmpty()) {
      throw new BadInputException(folder + " has no part");
    }
    return new JoinedLines(storage, parts);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int kept = 0;
    while (kept == 0 && length > 0) {
      int count = part.read(bytes, offset, length);
      if (count < 0 && !parts.hasNext()) {
        return -1;
      } else if (count < 0) {
        open(parts.next());
      }
      for (int i = offset; i < offset + count; i++) {
        if (bytes[i] != '\n') {
          bytes[offset + kept++] = bytes[i];
        }
      }
    }
    return kept;
  }

  /** Hadoop names a compressed part after its codec, of which two need no Spark. */
  private void open(String path) throws IOException {
    part.close();
    part = storage.open(path, 0);
    if (path.endsWith(".gz")) {
      part = new GZIPInputStream(part);
    } else if (path.endsWith(".deflate")) {
      part = new InflaterInputStream(part);
    } else if (path.matches(".*\\.(bz2|lz4|snappy|zst)")) {
      part = storage.unpack(path, part);
    }
  }

  @Override
  public void close() throws IOException {
    part.close();
  }
}
