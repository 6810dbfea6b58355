package coppice.local.file;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The records of a text file, each as cells that are ranges of one buffer: a cell becomes a number
 * with no string in between. A line ends with LF, CR LF or CR, and blank lines are passed over.
 */
public abstract class Records implements AutoCloseable {
  /** The most bytes of a record: 64 MB, or in a small heap an eighth of it or less. */
  private static final int LONGEST =
      (int) Math.min(1 << 26, Long.highestOneBit(Runtime.getRuntime().maxMemory() / 8));

  /** A record that ends this near the end of its file may belong to a footer. */
  private static final int TAIL = 1 << 13;

  /** The most columns of a table. */
  static final int WIDEST = 1 << 22;

  /** What {@link #parse} returns if the buffer ends before the record does. */
  static final int NEEDS_MORE = -1;

  /**
   * The records that start from {@code offset}, which is on {@code firstLine}, up to {@code end}.
   */
  public record Span(TextFile file, long offset, long end, long firstLine) {}

  private final TextFile file;
  private final InputStream in;
  private final long endOffset;

  byte[] buffer = new byte[1 << 16];
  int limit;
  boolean atEnd;
  private int position;
  private long bufferOffset;

  /** What {@link #starts} and {@link #ends} point into: the buffer, unless cells are decoded. */
  byte[] cells = buffer;

  int size;
  int[] starts = new int[16];
  int[] ends = new int[16];

  /** The line breaks inside the latest record's quotes. */
  int innerLines;

  /** Whether a backslash has stood before a quote inside quotes. */
  boolean hasBackslashQuote;

  /** Whether a row of bare separators is a record. */
  boolean keepsEmptyRows;

  CellOccurrences repeatedHeaders = new CellOccurrences();

  /** A record of just these cells is passed over; none if it is empty. */
  private List<String> header = List.of();

  private byte[] headerStart = {};

  /** The rows that are not passed over, counted from 0; null for all. */
  @Nullable BitSet kept;

  private int rows;

  /** The cells that the file's folders add to each row, with a zero byte before each. */
  byte[] folderCells = {};

  private byte[] extended = {};

  /** Whether the latest record has a cell for each column. */
  boolean isComplete;

  private final CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
  private final CharBuffer decoded = CharBuffer.allocate(1 << 12);

  /** The offset up to which the bytes are known to be UTF-8. */
  private long decodedTo;

  /** Of the latest record: its place in the buffer, and the fields that it had. */
  private int recordStart;

  private int recordEnd;
  private int fields;
  private boolean afterBlank;
  private long line;
  private long nextLine;

  Records(Span span) {
    this.file = span.file;
    this.bufferOffset = span.offset;
    this.endOffset = span.end;
    this.line = span.firstLine;
    this.nextLine = span.firstLine;
    try {
      in = file.open(span.offset);
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /**
   * Cuts the record at {@code from} into cells, and returns where its line end is, or {@link
   * #NEEDS_MORE}.
   */
  abstract int parse(int from);

  /** The column of a cell of the latest record. */
  public int column(int cell) {
    return cell;
  }

  /** The cell in a column, or -1. */
  public int cell(int column) {
    return column;
  }

  /** A header of one cell or of only numbers could also be a row, and is not looked for. */
  final void skipRepeatsOf(List<String> written) {
    if (written.size() > 1
        && !written.stream().allMatch(name -> name.isEmpty() || Cells.isValue(name))) {
      header = written;
      headerStart = written.get(0).getBytes(StandardCharsets.UTF_8);
    }
  }

  /** Moves to the next record that is not blank. */
  public final boolean next() {
    afterBlank = false;
    while (offset() < endOffset && (position < limit || fill())) {
      line = nextLine;
      size = 0;
      innerLines = 0;
      isComplete = false;
      cells = buffer;
      int end = parse(position + (header.isEmpty() ? 0 : markBytes()));
      if (end == NEEDS_MORE || (end + TAIL >= limit && !atEnd)) {
        fill();
        continue;
      }
      checkText(end);
      recordStart = position;
      recordEnd = end;
      fields = size;
      passLineEnd(end);
      nextLine += innerLines + 1;
      if (size > 0 && size == header.size() && repeatsHeader()) {
        repeatedHeaders.add(this, 0);
      } else if (size == 0) {
        afterBlank = true;
      } else if (kept == null || kept.get(rows++)) {
        return true;
      }
    }
    return false;
  }

  /** Refuses the record up to {@code end} unless it is UTF-8. Each byte is decoded once. */
  private void checkText(int end) {
    if (decodedTo < bufferOffset + end) {
      ByteBuffer bytes = ByteBuffer.wrap(buffer, position, limit - position);
      while (decoder.decode(bytes, decoded.clear(), false).isOverflow()) {}
      decodedTo = bufferOffset + bytes.position();
      if (bytes.position() < end) {
        throw new BadInputException("the text is not UTF-8" + TextFile.NAME_THE_ENCODING);
      }
    }
  }

  /** Files that were joined keep the byte order mark before each header. */
  private int markBytes() {
    return buffer[position] == (byte) 0xEF
            && position + 2 < limit
            && buffer[position + 1] == (byte) 0xBB
            && buffer[position + 2] == (byte) 0xBF
        ? 3
        : 0;
  }

  private boolean repeatsHeader() {
    return Arrays.equals(cells, starts[0], ends[0], headerStart, 0, headerStart.length)
        && texts().equals(header);
  }

  /** Passes over the rest of a line, whatever quotes it has. */
  final void skipLine() {
    int end = lineEnd(position);
    while (end + 1 >= limit && !atEnd) {
      fill();
      end = lineEnd(position);
    }
    passLineEnd(end);
    nextLine++;
  }

  final int lineEnd(int from) {
    int at = from;
    while (at < limit && buffer[at] != '\n' && buffer[at] != '\r') {
      at++;
    }
    return at;
  }

  private void passLineEnd(int end) {
    position =
        Math.min(
            limit,
            end + (end + 1 < limit && buffer[end] == '\r' && buffer[end + 1] == '\n' ? 2 : 1));
  }

  /** Keeps the unread bytes and adds more; returns whether there are any. */
  private boolean fill() {
    int unread = limit - position;
    if (unread >= LONGEST) {
      throw new BadInputException(
          "the record is longer than the limit of "
              + (LONGEST >> 20)
              + (LONGEST < 1 << 26 ? " MB in this heap" : " MB")
              + "; is a quote not closed?");
    }
    byte[] target =
        unread > buffer.length / 2 ? new byte[Math.min(LONGEST, 2 * buffer.length)] : buffer;
    System.arraycopy(buffer, position, target, 0, unread);
    buffer = target;
    bufferOffset += position;
    position = 0;
    try {
      limit = unread + in.readNBytes(buffer, unread, buffer.length - unread);
    } catch (IOException e) {
      throw file.failure(e);
    }
    atEnd = limit < buffer.length;
    return limit > 0;
  }

  final void addCell(int start, int end) {
    if (size == starts.length) {
      if (size >= WIDEST) {
        throw new BadInputException(
            "the record has more than the limit of " + Numbers.count(WIDEST, "field"));
      }
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    starts[size] = start;
    ends[size++] = end;
  }

  /** Takes cells off the end, or adds empty ones. */
  final void resize(int cells) {
    while (size < cells) {
      addCell(0, 0);
    }
    size = cells;
  }

  /** Adds the {@link #folderCells}, after a copy of the latest record's bytes. */
  final void addFolderCells() {
    int from = cells == buffer ? recordStart : 0;
    int length = (cells == buffer ? recordEnd : cells.length) - from;
    int end = length + folderCells.length;
    extended = extended.length > end ? extended : new byte[2 * end];
    System.arraycopy(cells, from, extended, 0, length);
    System.arraycopy(folderCells, 0, extended, length, folderCells.length);
    extended[end] = 0;
    cells = extended;
    for (int cell = 0; cell < size; cell++) {
      starts[cell] = Math.max(0, starts[cell] - from);
      ends[cell] = Math.max(0, ends[cell] - from);
    }
    for (int at = length + 1, start = at; at <= end; at++) {
      if (cells[at] == 0) {
        addCell(start, at);
        start = at + 1;
      }
    }
  }

  /** Takes a unit, and the spaces before it, off the end of a cell that has it. */
  final void dropUnit(int cell, byte[] unit) {
    int end = ends[cell] - unit.length;
    if (end >= starts[cell]
        && (end == starts[cell] || !Character.isLetter(cells[end - 1]))
        && Arrays.equals(cells, end, ends[cell], unit, 0, unit.length)) {
      while (end > starts[cell] && cells[end - 1] == ' ') {
        end--;
      }
      ends[cell] = end;
    }
  }

  /** Where the next record or blank line starts. */
  final long offset() {
    return bufferOffset + position;
  }

  /** Where the latest record starts. */
  final long start() {
    return bufferOffset + recordStart;
  }

  /** The cells that the latest record had before any were added or taken off. */
  final int fields() {
    return fields;
  }

  final boolean isInTail() {
    return atEnd && recordEnd + TAIL >= limit;
  }

  final boolean isAfterBlank() {
    return afterBlank;
  }

  /** False if the file stops in the middle of the latest record's line. */
  final boolean hasLineEnd() {
    return recordEnd < limit;
  }

  /** Whether each line of the latest record has the separators of a row of this width. */
  boolean spansRows(int width) {
    return false;
  }

  /** The number of times that a byte occurs in the latest record. */
  final long occurrences(byte wanted) {
    return IntStream.range(recordStart, recordEnd).filter(at -> buffer[at] == wanted).count();
  }

  /** The line on which the latest record starts. */
  final long line() {
    return line;
  }

  final long nextLine() {
    return nextLine;
  }

  public final String place() {
    return file.name() + " line " + line;
  }

  public final int size() {
    return size;
  }

  public final boolean isMissing(int cell) {
    return Cells.isMissing(cells, starts[cell], ends[cell]);
  }

  /** NaN if the cell is missing or not a number. */
  public final double number(int cell) {
    return Cells.number(cells, starts[cell], ends[cell]);
  }

  public final String text(int cell) {
    return text(cell, starts[cell], ends[cell]);
  }

  /** What some of the bytes around a cell say. */
  String text(int cell, int from, int to) {
    return Cells.text(cells, from, to);
  }

  /** The cell's text with the spaces around it. */
  final String spelling(int cell) {
    int from = starts[cell];
    int to = ends[cell];
    int end = cells == buffer ? limit : cells.length;
    while (from > 0 && isPadding(cells[from - 1])) {
      from--;
    }
    while (to > 0 && to < end && isPadding(cells[to])) {
      to++;
    }
    return text(cell, from, to);
  }

  /** Whether a cell that is not empty had spaces around it. */
  final boolean isPadded(int cell) {
    return (starts[cell] > 0 && isPadding(cells[starts[cell] - 1]))
        || (ends[cell] < (cells == buffer ? limit : cells.length) && isPadding(cells[ends[cell]]));
  }

  /** Whether a cell's text leaves such a byte off at its ends. */
  boolean isPadding(byte b) {
    return b == ' ';
  }

  final boolean isQuoted(int cell) {
    int at = starts[cell];
    while (at > 0 && isPadding(cells[at - 1])) {
      at--;
    }
    return at > 0 && cells[at - 1] == '"';
  }

  /** Whether the format stores the cell as a number, whose decimal mark is then the point. */
  boolean isTyped(int cell) {
    return false;
  }

  /** The cells as they are written, since their padding may decide what they mean. */
  public final List<String> spellings() {
    return IntStream.range(0, size).mapToObj(this::spelling).toList();
  }

  public final List<String> texts() {
    return IntStream.range(0, size).mapToObj(this::text).toList();
  }

  @Override
  public final void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }
}
