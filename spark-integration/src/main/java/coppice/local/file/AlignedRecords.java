package coppice.local.file;

/** Lines of fields between runs of spaces or tabs. Quotes may wrap a field that has spaces. */
final class AlignedRecords extends Records {
  private final int gap;

  /** Fewer than {@code gap} spaces belong to their field. */
  AlignedRecords(Span span, int gap) {
    super(span);
    this.gap = gap;
  }

  @Override
  int parse(int from) {
    int end = lineEnd(from);
    for (int at = skipBlanks(from, end); at < end; at = skipBlanks(at, end)) {
      int start = at;
      int close = buffer[at] == '"' ? closingQuote(at + 1, end) : end;
      if (close < end) {
        addCell(start + 1, close);
        at = close + 1;
        continue;
      }
      while (at < end && !endsField(at, end)) {
        at++;
      }
      addCell(start, at);
    }
    return end;
  }

  private int closingQuote(int from, int end) {
    int at = from;
    while (at < end && !(buffer[at] == '"' && (at + 1 == end || isBlank(buffer[at + 1])))) {
      at++;
    }
    return at;
  }

  private boolean endsField(int at, int end) {
    return isBlank(buffer[at])
        && (gap == 1 || buffer[at] == '\t' || at + 1 == end || isBlank(buffer[at + 1]));
  }

  private int skipBlanks(int from, int end) {
    int at = from;
    while (at < end && isBlank(buffer[at])) {
      at++;
    }
    return at;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  @Override
  boolean isPadding(byte b) {
    return false;
  }
}
