package coppice.file;

import coppice.error.BadInputException;
import java.util.BitSet;

/**
 * Records of fields between separators, quoted as in RFC 4180. Spaces around a value are dropped,
 * and a quote inside a field that does not start with one is plain text.
 */
final class DelimitedRecords extends Records {
  private final byte separator;

  /** The cells whose quotes are doubled. */
  private final BitSet escaped = new BitSet();

  DelimitedRecords(TextFile file, long offset, long endOffset, long firstLine, char separator) {
    super(file, offset, endOffset, firstLine);
    this.separator = (byte) separator;
  }

  @Override
  int parse(int from) {
    escaped.clear();
    for (int at = from; ; at++) {
      int start = skipSpaces(at);
      boolean quoted = start < limit && buffer[start] == '"';
      at = quoted ? quotedField(start + 1) : plainField(start);
      if (at == NEEDS_MORE || at == limit || buffer[at] != separator) {
        size = size == 1 && !quoted && starts[0] == ends[0] ? 0 : size;
        return at;
      }
    }
  }

  private int plainField(int start) {
    byte[] bytes = buffer;
    int at = start;
    while (at < limit && bytes[at] != separator && bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    addTrimmed(start, at);
    return at;
  }

  private int quotedField(int start) {
    int at = start;
    for (; at < limit && (buffer[at] != '"' || (at + 1 < limit && buffer[at + 1] == '"')); at++) {
      if (buffer[at] == '"') {
        escaped.set(size);
        at++;
      } else if (buffer[at] == '\r' || (buffer[at] == '\n' && buffer[at - 1] != '\r')) {
        innerLines++;
      }
    }
    if (at == limit) {
      if (atEnd) {
        throw new BadInputException("a quote opens here and is never closed");
      }
      return NEEDS_MORE;
    }
    int end = skipSpaces(at + 1);
    if (end < limit && buffer[end] != separator && buffer[end] != '\n' && buffer[end] != '\r') {
      throw new BadInputException(
          "field "
              + (size + 1)
              + " goes on after its closing quote; a quote inside quotes is written twice");
    }
    addTrimmed(skipSpaces(start), at);
    return end;
  }

  private void addTrimmed(int start, int end) {
    int last = end;
    while (last > start && isSpace(buffer[last - 1])) {
      last--;
    }
    addCell(start, last);
  }

  private int skipSpaces(int from) {
    int at = from;
    while (at < limit && isSpace(buffer[at])) {
      at++;
    }
    return at;
  }

  private boolean isSpace(byte b) {
    return (b == ' ' || b == '\t') && b != separator;
  }

  @Override
  public int column(int cell) {
    return cell;
  }

  @Override
  public int cell(int column) {
    return column;
  }

  @Override
  public String text(int cell) {
    return escaped.get(cell) ? super.text(cell).replace("\"\"", "\"") : super.text(cell);
  }
}
