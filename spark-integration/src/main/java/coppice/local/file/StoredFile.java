package coppice.local.file;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes as they are stored. Finding its format and layout reads its start many times, and
 * on an object store each opening is a request, so the JVM that first looks at it keeps the start.
 */
public final class StoredFile implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int START = 1 << 17;

  /**
   * A file that has not been looked at.
   *
   * @param name what messages call it
   * @param folders the values that its folders give to columns
   */
  public record Name(Storage storage, String name, String path, Map<String, String> folders)
      implements Serializable {
    public Name(Storage storage, String path) {
      this(storage, path, path, Map.of());
    }

    public StoredFile look() {
      try {
        return new StoredFile(this);
      } catch (IOException e) {
        throw Storage.failure("read", name, e);
      }
    }
  }

  final Name name;
  final long size;
  private final transient @Nullable SoftReference<byte[]> start;

  private StoredFile(Name given) throws IOException {
    name = new Name(given.storage, given.name, given.storage.absolute(given.path), given.folders);
    size = name.storage.size(name.path);
    try (InputStream in = name.storage.open(name.path, 0)) {
      start = new SoftReference<>(in.readNBytes((int) Math.min(START, size)));
    }
  }

  String name() {
    return name.name;
  }

  /** The first bytes, one char each. */
  public String head(int bytes) {
    try (InputStream in = open(0)) {
      return new String(in.readNBytes(bytes), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  InputStream open(long offset) throws IOException {
    byte[] known = start == null ? null : start.get();
    if (known == null || offset >= known.length) {
      // Some stores refuse a seek to the end.
      return offset >= size ? InputStream.nullInputStream() : name.storage.open(name.path, offset);
    }
    return new ProxyInputStream(new ByteArrayInputStream(known, (int) offset, known.length)) {
      private boolean isPast;

      @Override
      protected void beforeRead(int wanted) throws IOException {
        if (!isPast && in.available() == 0) {
          isPast = true;
          in = open(known.length);
        }
      }
    };
  }

  BadInputException failure(IOException e) {
    return Storage.failure("read", name.name, e);
  }
}
