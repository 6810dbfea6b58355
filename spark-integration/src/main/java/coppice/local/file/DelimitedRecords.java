package coppice.local.file;

import coppice.error.BadInputException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.regex.Pattern;

/**
 * Records of fields between separators, with some {@link Quoting}. Spaces around a value are
 * dropped, and a quote inside a field that does not start with one is plain text.
 */
final class DelimitedRecords extends Records {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final Pattern ESCAPED = Pattern.compile("\\\\([\\\\\"])");

  private final byte separator;
  private final Quoting quoting;
  private final boolean typed;

  /** The cells that have escaped quotes. */
  private final BitSet escaped = new BitSet();

  /** {@code typed} if only text is quoted, and numbers are written plainly. */
  DelimitedRecords(Span span, Syntax.Delimited syntax, boolean typed) {
    super(span);
    this.separator = (byte) syntax.separator();
    this.quoting = syntax.quoting();
    this.typed = typed;
  }

  @Override
  int parse(int from) {
    escaped.clear();
    for (int at = from; ; at++) {
      int start = skipSpaces(at);
      boolean quoted = start < limit && buffer[start] == '"';
      at = quoted ? fieldWithQuote(start) : plainField(start);
      if (at == NEEDS_MORE || at == limit || buffer[at] != separator) {
        size = isEmpty() && (size == 1 ? !quoted : !keepsEmptyRows) ? 0 : size;
        return at;
      }
    }
  }

  private int fieldWithQuote(int start) {
    if (quoting == Quoting.DOUBLED || quoting == Quoting.BACKSLASH) {
      return quotedField(start + 1);
    }
    int end = plainField(start);
    int close = ends[size - 1] - 1;
    int at = start + 1;
    while (at < close && (buffer[at] != '"' || buffer[at + 1] == '"')) {
      at += buffer[at] == '"' ? 2 : 1;
    }
    if (quoting == Quoting.LOOSE && at == close && buffer[close] == '"') {
      escaped.set(--size);
      addTrimmed(skipSpaces(start + 1), close);
    }
    return end;
  }

  private boolean isEmpty() {
    for (int cell = 0; cell < size; cell++) {
      if (starts[cell] < ends[cell]) {
        return false;
      }
    }
    return true;
  }

  private int plainField(int start) {
    byte[] bytes = buffer;
    int at = start;
    // Eight bytes at a time, since the end of a field is a branch that cannot be foreseen.
    for (long separators = ONES * separator; at + 8 <= limit; at += 8) {
      long word = (long) WORDS.get(bytes, at);
      long found = zeros(word ^ separators) | zeros(word ^ ONES * '\n') | zeros(word ^ ONES * '\r');
      if (found != 0) {
        at += Long.numberOfTrailingZeros(found) >>> 3;
        addTrimmed(start, at);
        return at;
      }
    }
    while (at < limit && bytes[at] != separator && bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    addTrimmed(start, at);
    return at;
  }

  /** The lowest bit that is set lies in the first byte that is 0. */
  private static long zeros(long word) {
    return (word - ONES) & ~word & ONES << 7;
  }

  private int quotedField(int start) {
    int at = start;
    byte escape = (byte) (quoting == Quoting.BACKSLASH ? '\\' : '"');
    for (; at < limit; at++) {
      byte b = buffer[at];
      if (b == escape && at + 1 < limit && (buffer[at + 1] == '"' || buffer[at + 1] == escape)) {
        hasBackslashQuote |= buffer[at - 1] == '\\';
        escaped.set(size);
        at++;
      } else if (b == '"') {
        hasBackslashQuote |= buffer[at - 1] == '\\';
        break;
      } else if (b == '\r' || (b == '\n' && buffer[at - 1] != '\r')) {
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
              + " goes on after its closing quote; a quote inside quotes is written twice, or else give --quotes backslash or none");
    }
    addTrimmed(skipSpaces(start), at);
    return end;
  }

  private void addTrimmed(int start, int end) {
    int last = end;
    while (last > start && isPadding(buffer[last - 1])) {
      last--;
    }
    addCell(start, last);
  }

  private int skipSpaces(int from) {
    int at = from;
    while (at < limit && isPadding(buffer[at])) {
      at++;
    }
    return at;
  }

  @Override
  boolean isPadding(byte b) {
    return (b == ' ' || b == '\t') && b != separator;
  }

  @Override
  boolean isTyped(int cell) {
    return typed && !isQuoted(cell);
  }

  @Override
  boolean spansRows(int width) {
    return width > 1 && occurrences(separator) == (innerLines + 1L) * (width - 1);
  }

  @Override
  String text(int cell, int from, int to) {
    String text = super.text(cell, from, to);
    return !escaped.get(cell)
        ? text
        : quoting == Quoting.BACKSLASH
            ? ESCAPED.matcher(text).replaceAll("$1")
            : text.replace("\"\"", "\"");
  }
}
