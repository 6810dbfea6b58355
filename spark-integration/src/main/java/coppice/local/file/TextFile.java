package coppice.local.file;

import coppice.error.BadInputException;
import coppice.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file of text, which is read as UTF-8 bytes.
 *
 * @param name as the user gave it, for messages
 * @param size in bytes on the disk
 * @param packing null if those bytes are the text
 * @param encoding empty for UTF-8, which may have cells in Windows-1252
 * @param markBytes the length of the byte order mark in what is read
 */
public record TextFile(
    Storage storage,
    String name,
    String path,
    long size,
    @Nullable Packing packing,
    String encoding,
    int markBytes)
    implements Serializable {
  /** Wide encodings by their first bytes: a mark, or the zeros of Latin letters. */
  private static final List<Map.Entry<String, String>> WIDE =
      List.of(
          Map.entry("\\xFF\\xFE\\x00\\x00", "UTF-32LE"),
              Map.entry("\\x00\\x00\\xFE\\xFF", "UTF-32BE"),
          Map.entry("\\xFF\\xFE|([^\\x00]\\x00){4}", "UTF-16LE"),
              Map.entry("\\xFE\\xFF|(\\x00[^\\x00]){4}", "UTF-16BE"));

  public static TextFile of(Storage storage, String path) {
    return of(storage, path, path);
  }

  public static TextFile of(Storage storage, String name, String path) {
    try {
      TextFile raw =
          new TextFile(storage, name, storage.absolute(path), storage.size(path), null, "", 0);
      return raw.packed(name, Compression.of(raw.head(10)).orElse(null));
    } catch (IOException e) {
      throw Storage.failure("read", name, e);
    }
  }

  /** The text that a packing finds in this file, in the encoding that its first bytes show. */
  TextFile packed(String ownName, @Nullable Packing own) {
    String start = new TextFile(storage, ownName, path, size, own, "", 0).head(8);
    String wide =
        WIDE.stream()
            .filter(kind -> Pattern.compile(kind.getKey()).matcher(start).lookingAt())
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse("");
    boolean marked =
        new TextFile(storage, ownName, path, size, own, wide, 0)
            .head(3)
            .equals("\u00EF\u00BB\u00BF");
    return new TextFile(storage, ownName, path, size, own, wide, marked ? 3 : 0);
  }

  public boolean isPacked() {
    return packing != null;
  }

  public boolean isSheet() {
    return packing instanceof Workbook;
  }

  /** The first bytes, one char each. */
  public String head(int bytes) {
    try (InputStream in = open(0)) {
      return new String(in.readNBytes(bytes), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Whether reading can start anywhere without reading all before it. */
  boolean isSplittable() {
    return packing == null && encoding.isEmpty();
  }

  InputStream open(long offset) throws IOException {
    if (isSplittable()) {
      return storage.open(path, offset);
    }
    InputStream bytes = packing == null ? storage.open(path, 0) : packing.unpack(this);
    try {
      InputStream text =
          encoding.isEmpty()
              ? bytes
              : new Utf8Stream(new InputStreamReader(bytes, Charset.forName(encoding)));
      text.skipNBytes(offset);
      return text;
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  BadInputException failure(IOException e) {
    return Storage.failure("read", name, e);
  }

  /** This file as text in a code page, unless it shows another encoding itself. */
  public TextFile in(Charset charset) {
    return markBytes > 0
            || isSheet()
            || !encoding.isEmpty()
            || charset.equals(StandardCharsets.UTF_8)
        ? this
        : new TextFile(storage, name, path, size, packing, charset.name(), 0);
  }
}
