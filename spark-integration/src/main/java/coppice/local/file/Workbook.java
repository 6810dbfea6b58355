package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * A sheet of an xlsx workbook as CSV, in which text is quoted and numbers are not. The XML is slow
 * to read, so it is read once, and the CSV is kept gzipped in memory and sent to the tasks.
 */
final class Workbook implements Packing {
  private static final long serialVersionUID = 1L;
  private static final long MOST_BYTES = 1 << 28;
  private static final long MOST_CSV_CHARS = 1L << 31;
  private static final int MOST_ROWS = 1 << 20;

  /** The field of a formula that a program wrote and nothing has computed. */
  private static final String UNSAVED = "NaN";

  /** What a number's format prints as it stands: quoted or escaped text, a colour, a locale. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|(?i:general)");

  private final byte[] gzipped;

  private Workbook(byte[] gzipped) {
    this.gzipped = gzipped;
  }

  @Override
  public InputStream unpack(StoredFile file) throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(gzipped), 1 << 16);
  }

  /** The sheet with this name, or with null the first that is not hidden. */
  static TextFile sheet(StoredFile file, ZipFile zip, @Nullable String name, Consumer<String> notes)
      throws IOException {
    checkSize(file, zip);
    try (InputStream in = file.open(0);
        ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(true, true))) {
      List<Sheet> sheets = book.getSheets().toList();
      List<String> names = sheets.stream().map(Sheet::getName).toList();
      Sheet sheet =
          sheets.stream()
              .filter(
                  own ->
                      name == null
                          ? own.getVisibility() == SheetVisibility.VISIBLE
                          : own.getName().equals(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          file.name()
                              + " has no "
                              + (name == null ? "visible sheet" : "sheet " + Names.quote(name))
                              + "; --sheet names one of "
                              + Names.list(names)));
      if (name == null && sheets.size() > 1) {
        notes.accept(
            file.name()
                + ": read the sheet "
                + Names.quote(sheet.getName())
                + "; --sheet names another of "
                + Names.list(names));
      }
      return TextFile.of(
          file,
          file.name(),
          new Workbook(
              toCsv(sheet, book.isDate1904(), note -> notes.accept(file.name() + ": " + note))));
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("the workbook is damaged; open it, and save the sheet as CSV", e);
    } catch (OutOfMemoryError e) {
      throw new IOException("the workbook does not fit the heap; save the sheet as CSV", e);
    }
  }

  /** The library has no limits, and holds the packed file and all but the sheets in memory. */
  private static void checkSize(StoredFile file, ZipFile zip) throws IOException {
    long all = 0;
    long held = file.size;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (file.size > MOST_BYTES) {
        throw new IOException("it is over 256 MB, the limit for a workbook; save the sheet as CSV");
      }
      try (InputStream in = ZipArchive.read(file, zip, entry)) {
        long size = in.transferTo(OutputStream.nullOutputStream());
        all += size;
        held += entry.getName().endsWith("sharedStrings.xml") ? size : 0;
      }
      UnpackLimit.check(all, file.size);
      if (held > Runtime.getRuntime().maxMemory() / 4) {
        throw new IOException("its text needs over a quarter of the heap; save the sheet as CSV");
      }
    }
  }

  /**
   * Each row is on the line of its number, so that messages name it. An empty row between others is
   * bare separators, as Excel writes it.
   */
  private static byte[] toCsv(Sheet sheet, boolean from1904, Consumer<String> notes)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Stream<Row> rows = sheet.openStream();
        Writer out =
            new OutputStreamWriter(new GZIPOutputStream(bytes, 1 << 16), StandardCharsets.UTF_8)) {
      int line = 1;
      int separators = 0;
      long chars = 0;
      long unsaved = 0;
      for (Iterator<Row> all = rows.iterator(); all.hasNext(); ) {
        Row row = all.next();
        StringBuilder text = new StringBuilder();
        int written = 0;
        for (int c = 0; c < row.getCellCount(); c++) {
          String field = row.getOptionalCell(c).map(cell -> field(cell, from1904)).orElse("");
          if (!field.isEmpty()) {
            text.append(",".repeat(c - written)).append(field);
            written = c;
          }
          unsaved += field.equals(UNSAVED) ? 1 : 0;
        }
        if (text.isEmpty()) {
          continue;
        }
        int gap = Math.max(0, Math.min(MOST_ROWS, row.getRowNum()) - line);
        chars += text.length() + (long) gap * separators;
        if (chars > MOST_CSV_CHARS) {
          throw new IOException("its sheet has over 2 GB of text, the limit; save it as CSV");
        }
        for (int empty = 0; empty < gap; empty++) {
          out.append(",".repeat(separators)).append('\n');
        }
        out.append(text).append('\n');
        line += gap + 1;
        separators = Math.max(separators, written);
      }
      if (unsaved > 0) {
        notes.accept(
            Numbers.count(unsaved, "formula")
                + " with no saved value read as missing; open the workbook and save it to compute them");
      }
    }
    return bytes.toByteArray();
  }

  /** A formula gives the value that was saved with it, and an error is missing. */
  private static String field(Cell cell, boolean from1904) {
    Object value = cell.getValue();
    if (value instanceof Number number) {
      return number(number.doubleValue(), cell, from1904);
    } else if (value == null && cell.getFormula() != null) {
      return UNSAVED;
    }
    return switch (cell.getType()) {
      case EMPTY -> "";
      case ERROR -> "#N/A";
      default ->
          value == null || value.toString().isEmpty()
              ? ""
              : '"' + value.toString().replace("\"", "\"\"") + '"';
    };
  }

  /** Only its format tells that a number counts days. */
  private static String number(double value, Cell cell, boolean from1904) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        id == 0 || cell.getDataFormatString() == null
            ? ""
            : LITERALS.matcher(cell.getDataFormatString()).replaceAll("");
    boolean isBuiltInDate =
        (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    if (!(isBuiltInDate || format.matches("(?is).*[ymdhs].*")) || !(value >= 0 && value < 2.9e6)) {
      return Numbers.text(value);
    }
    Duration time = Duration.ofMillis(Math.round(value * 86_400_000));
    if (format.contains("[")) {
      return Numbers.text((double) time.toMillis() / 1000);
    } else if (time.toDays() == 0) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(time));
    }
    // Excel counts a 29 February 1900.
    LocalDateTime origin =
        from1904
            ? LocalDateTime.of(1904, 1, 1, 0, 0)
            : LocalDateTime.of(1899, 12, value < 61 ? 31 : 30, 0, 0);
    LocalDateTime date = origin.plus(time);
    return date.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? date.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(date);
  }
}
