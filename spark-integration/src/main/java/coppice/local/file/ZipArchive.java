package coppice.local.file;

import coppice.error.BadInputException;
import coppice.message.Names;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.jspecify.annotations.Nullable;

/** Finds the table in a zip archive, which may be a workbook. Nothing is unpacked to a disk. */
final class ZipArchive {
  /** The record that ends an archive, with its comment. */
  private static final int LONGEST_END = 22 + 0xFFFF;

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
    try {
      SortedMap<String, Entry> entries = entries(file);
      if (entries.containsKey("xl/workbook.xml")) {
        Entry words = entries.get("xl/sharedStrings.xml");
        return List.of(Workbook.sheet(file, words == null ? 0 : words.size, choice.sheet(), notes));
      } else if (entries.containsKey("[Content_Types].xml")
          || entries.containsKey("META-INF/manifest.xml")) {
        throw new BadInputException(
            file.name()
                + " is an office document, such as ods or xlsb, that Coppice does not read; save it as xlsx or CSV");
      }
      return chosen(file, List.copyOf(entries.keySet()), choice.entry(), notes).stream()
          .map(name -> TextFile.of(file, file.name() + " (" + name + ")", entries.get(name)))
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

  /** Reads the archive through, and checks its size and its checksums. */
  private static SortedMap<String, Entry> entries(StoredFile file) throws IOException {
    SortedMap<String, Entry> entries = new TreeMap<>();
    IdentityHashMap<ZipArchiveEntry, Long> checksums = new IdentityHashMap<>();
    try (ZipArchiveInputStream zip = stream(file, 0);
        InputStream end = file.open(Math.max(0, file.size - LONGEST_END))) {
      // To the library, an archive that is cut between two entries is whole.
      if (!new String(end.readAllBytes(), StandardCharsets.ISO_8859_1).contains("PK\5\6")) {
        throw new EOFException();
      }
      InputStream limited = new UnpackLimit(zip, file);
      for (ZipArchiveEntry entry = next(zip); entry != null; entry = next(zip)) {
        UnpackLimit.check(entry.getSize(), file.size);
        if (!zip.canReadEntryData(entry) || entry.getMethod() > ZipMethod.BZIP2.getCode()) {
          throw new IOException(
              "it is encrypted, or packed in a way that is not read; unpack it first");
        }
        CheckedInputStream bytes = new CheckedInputStream(limited, new CRC32());
        long size = bytes.transferTo(OutputStream.nullOutputStream());
        checksums.put(entry, bytes.getChecksum().getValue());
        if (!entry.isDirectory()) {
          entries.put(entry.getName(), new Entry(entry.getLocalHeaderOffset(), size));
        }
      }
    } catch (ZipException | EOFException | RuntimeException e) {
      throw new IOException("it is a zip archive or a workbook that is damaged or cut short", e);
    }
    // An entry's own checksum may stand behind its data.
    if (checksums.entrySet().stream().anyMatch(own -> own.getKey().getCrc() != own.getValue())) {
      throw new IOException("its checksum shows that it is damaged");
    }
    return entries;
  }

  private static ZipArchiveInputStream stream(StoredFile file, long offset) throws IOException {
    return new ZipArchiveInputStream(
        new BufferedInputStream(file.open(offset), 1 << 16), "UTF-8", true, true);
  }

  /** By the signature that Spark's own, older Commons Compress has too. */
  private static @Nullable ZipArchiveEntry next(ArchiveInputStream<ZipArchiveEntry> zip)
      throws IOException {
    return zip.getNextEntry();
  }

  private record Entry(long offset, long size) implements Packing {
    @Override
    public InputStream unpack(StoredFile file) throws IOException {
      ZipArchiveInputStream zip = stream(file, offset);
      next(zip);
      return zip;
    }
  }
}
