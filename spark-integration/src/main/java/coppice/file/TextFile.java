package coppice.file;

import coppice.error.BadInputException;
import coppice.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.zip.GZIPInputStream;

/**
 * A file of text, as UTF-8 bytes.
 *
 * @param name as the user gave it, for messages
 * @param size in bytes on the disk
 */
public record TextFile(Storage storage, String name, String path, long size, boolean gzip)
    implements Serializable {

  public static TextFile of(Storage storage, String name) {
    try {
      long size = storage.size(name);
      try (InputStream in = storage.open(name, 0)) {
        return new TextFile(
            storage, name, storage.absolute(name), size, in.read() == 0x1F && in.read() == 0x8B);
      }
    } catch (IOException e) {
      throw Storage.failure("read", name, e);
    }
  }

  InputStream open(long offset) throws IOException {
    if (!gzip) {
      return storage.open(path, offset);
    }
    InputStream in = new GZIPInputStream(storage.open(path, 0), 1 << 16);
    in.skipNBytes(offset);
    return in;
  }

  BadInputException failure(IOException e) {
    return Storage.failure("read", name, e);
  }
}
