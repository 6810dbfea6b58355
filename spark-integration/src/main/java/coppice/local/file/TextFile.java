package coppice.local.file;

import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file of text, which is read as UTF-8 bytes. A code page is never guessed: the same bytes are
 * good words in several, so a wrong guess would go unnoticed.
 *
 * @param name for messages
 * @param packing null if the stored bytes are the text
 */
public record TextFile(StoredFile stored, String name, @Nullable Packing packing, String encoding)
    implements Serializable {
  private static final String UTF_8 = "UTF-8";
  private static final String MARK = "\u00EF\u00BB\u00BF";

  /** What is said of bytes that are not text in their encoding. */
  static final String NAME_THE_ENCODING =
      "; save the file as UTF-8, or name its code page, as in --encoding windows-1252";

  /** The text of a file that is no archive. */
  public static TextFile of(StoredFile file) {
    return of(file, file.name(), Compression.of(file).orElse(null));
  }

  /** JSON's rule tells UTF-8, UTF-16 and UTF-32 apart, with a byte order mark or without. */
  @SuppressWarnings("deprecation") // Spark's Jackson has no other constructor.
  static TextFile of(StoredFile file, String name, @Nullable Packing packing) {
    TextFile bytes = new TextFile(file, name, packing, UTF_8);
    String head = bytes.head(512);
    OtherFormats.refuse(name, head);
    try {
      byte[] start = head.getBytes(StandardCharsets.ISO_8859_1);
      IOContext context = new IOContext(null, ContentReference.unknown(), false);
      return new TextFile(
          file,
          name,
          packing,
          new ByteSourceJsonBootstrapper(context, start, 0, start.length)
              .detectEncoding()
              .getJavaName());
    } catch (IOException e) {
      throw OtherFormats.notText(name);
    }
  }

  /** This file as text in a code page, unless it shows another encoding itself. */
  TextFile in(String codePage) {
    return markBytes() > 0 || isSheet() || !isUtf8()
        ? this
        : new TextFile(stored, name, packing, codePage);
  }

  /** In bytes as it is stored. */
  public long size() {
    return stored.size;
  }

  public boolean isSheet() {
    return packing instanceof Workbook;
  }

  boolean isUtf8() {
    return encoding.equals(UTF_8);
  }

  /** The length of the byte order mark in what is read. */
  public int markBytes() {
    return head(MARK.length()).equals(MARK) ? MARK.length() : 0;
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
    return packing == null && isUtf8();
  }

  InputStream open(long offset) throws IOException {
    if (isSplittable()) {
      return stored.open(offset);
    }
    InputStream bytes = packing == null ? stored.open(0) : packing.unpack(stored);
    try {
      InputStream text =
          isUtf8()
              ? bytes
              : ReaderInputStream.builder()
                  .setReader(new InputStreamReader(bytes, Charset.forName(encoding).newDecoder()))
                  .setCharset(StandardCharsets.UTF_8)
                  .get();
      text.skipNBytes(offset);
      return text;
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  BadInputException failure(IOException e) {
    return e instanceof CharacterCodingException
        ? new BadInputException(name + " is not text in " + encoding + NAME_THE_ENCODING)
        : Storage.failure("read", name, e);
  }
}
