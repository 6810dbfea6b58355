package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Finds the table in a zip archive, which may be a workbook. Nothing is unpacked to a disk. */
final class ZipArchive {
  private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?[._].*");
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?is)(.*/)?(readme|licen[cs]e|notice)[^/]*|.*\\.(md|pdf|names|html?|docx?|png|jpe?g)");

  private ZipArchive() {}

  static boolean isOne(StoredFile file) {
    return file.head(4).matches("PK(\\x03\\x04|\\x05\\x06)");
  }

  /** The files of text that make up an archive's table. */
  static List<TextFile> open(
      StoredFile file, LayoutHints.Unpacking choice, Consumer<String> notes) {
    try (ZipFile zip = zip(file)) {
      List<String> names =
          Collections.list(zip.getEntries()).stream()
              .filter(entry -> !entry.isDirectory())
              .map(ZipArchiveEntry::getName)
              .sorted()
              .toList();
      if (names.contains("xl/workbook.xml")) {
        return List.of(Workbook.sheet(file, zip, choice.sheet(), notes));
      } else if (names.contains("[Content_Types].xml") || names.contains("META-INF/manifest.xml")) {
        throw new BadInputException(
            file.name()
                + " is an office document, such as ods or xlsb, that Coppice does not read; save it as xlsx or CSV");
      }
      List<String> chosen = chosen(file, names, choice.entry(), notes);
      if (chosen.stream().anyMatch(name -> name.matches("(?s).*[^/]=[^/]*/.*"))) {
        notes.accept(
            file.name()
                + " has folders named COLUMN=VALUE, which give columns only once it is unpacked");
      }
      return chosen.stream()
          .map(name -> TextFile.of(file, file.name() + " (" + name + ")", new Entry(name)))
          .toList();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private static List<String> chosen(
      StoredFile file, List<String> all, @Nullable String wanted, Consumer<String> notes) {
    List<String> visible = all.stream().filter(name -> !HIDDEN.matcher(name).matches()).toList();
    if (wanted != null) {
      Pattern pattern =
          Pattern.compile("(?s)(.*/)?" + Pattern.quote(wanted).replace("*", "\\E.*\\Q"));
      List<String> found = visible.stream().filter(pattern.asMatchPredicate()).toList();
      if (found.isEmpty()) {
        throw new BadInputException(
            file.name() + " holds no " + Names.quote(wanted) + Names.hint(wanted, visible));
      }
      return found;
    }
    List<String> tables = visible.stream().filter(NO_TABLE.asMatchPredicate().negate()).toList();
    boolean areParts = tables.stream().allMatch(name -> name.matches("(?s)(.*/)?part-[^/]*"));
    if (tables.isEmpty() || (tables.size() > 1 && !areParts)) {
      throw new BadInputException(
          file.name()
              + (visible.isEmpty()
                  ? " is an empty archive"
                  : " holds " + Names.list(visible) + "; name the table with --zip-entry"));
    } else if (tables.size() < visible.size()) {
      notes.accept(
          file.name()
              + ": passed over "
              + Names.list(visible.stream().filter(NO_TABLE.asMatchPredicate()).toList())
              + "; --zip-entry names another file");
    }
    return tables;
  }

  @SuppressWarnings("deprecation") // Spark's own Commons Compress has no builders.
  private static ZipFile zip(StoredFile file) throws IOException {
    StoredChannel channel = new StoredChannel(file);
    try {
      return new ZipFile(channel, file.name(), "UTF-8", true, true);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw new IOException("it is a zip archive or a workbook that is damaged or cut short", e);
    }
  }

  /** An entry's bytes. The size that it declares gives a quick refusal, but is not trusted. */
  static InputStream read(StoredFile file, ZipFile zip, ZipArchiveEntry entry) throws IOException {
    UnpackLimit.check(entry.getSize(), file.size);
    if (!zip.canReadEntryData(entry) || entry.getMethod() > 12) {
      throw new IOException(
          "it is encrypted, or packed in a way that is not read; unpack it first");
    }
    try {
      return new CheckedEntry(new UnpackLimit(zip.getInputStream(entry), file), entry.getCrc());
    } catch (RuntimeException e) {
      throw new IOException("the archive is damaged", e);
    }
  }

  /** The library leaves the checksum to its caller. */
  private static final class CheckedEntry extends CheckedInputStream {
    private final long expected;

    CheckedEntry(InputStream in, long expected) {
      super(in, new CRC32());
      this.expected = expected;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = super.read(bytes, offset, length);
      if (read < 0 && getChecksum().getValue() != expected) {
        throw new IOException("its checksum shows that it is damaged");
      }
      return read;
    }
  }

  private record Entry(String name) implements Packing {
    @Override
    public InputStream unpack(StoredFile file) throws IOException {
      ZipFile zip = zip(file);
      try {
        ZipArchiveEntry entry = zip.getEntry(name);
        if (entry == null) {
          throw new IOException("the archive is damaged, or has changed");
        }
        return new FilterInputStream(read(file, zip, entry)) {
          @Override
          public void close() throws IOException {
            try (zip) {
              super.close();
            }
          }
        };
      } catch (IOException e) {
        zip.close();
        throw e;
      }
    }
  }
}
