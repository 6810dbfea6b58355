package coppice.local.file;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Records whose cells are not ranges of their line, but are decoded into a buffer of their own. A
 * zero byte stands between two cells there.
 */
abstract class DecodedRecords extends Records {
  private final BitSet typed = new BitSet();
  private byte[] decoded = new byte[1 << 10];
  private int used;

  DecodedRecords(Span span) {
    super(span);
  }

  /** Sets the cells of the line from {@code from} up to {@code end}, which is not blank. */
  abstract void decode(int from, int end);

  @Override
  final int parse(int from) {
    int end = lineEnd(from);
    if (end == limit && !atEnd) {
      return NEEDS_MORE;
    }
    typed.clear();
    used = 1;
    int start = from;
    while (start < end && (buffer[start] == ' ' || buffer[start] == '\t')) {
      start++;
    }
    if (start < end) {
      decode(start, end);
    }
    cells = decoded;
    return end;
  }

  /** Fills a cell that exists. {@code isTyped} if the format says that it is a number. */
  final void set(int cell, String text, boolean isTyped) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (used + bytes.length >= decoded.length) {
      decoded = Arrays.copyOf(decoded, 2 * (used + bytes.length + 1));
    }
    System.arraycopy(bytes, 0, decoded, used, bytes.length);
    int start = used;
    int end = used + bytes.length;
    decoded[end] = 0;
    used = end + 1;
    while (start < end && decoded[start] == ' ') {
      start++;
    }
    while (end > start && decoded[end - 1] == ' ') {
      end--;
    }
    starts[cell] = start;
    ends[cell] = end;
    typed.set(cell, isTyped);
  }

  @Override
  final boolean isTyped(int cell) {
    return typed.get(cell);
  }
}
