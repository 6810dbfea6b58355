package coppice.local.file;

/** Lines of fields between tabs, with no quoting and no trimming. */
final class VerbatimRecords extends Records {
  VerbatimRecords(Span span) {
    super(span);
  }

  @Override
  int parse(int from) {
    int end = lineEnd(from);
    for (int at = from, start = from; at <= end && end > from; at++) {
      if (at == end || buffer[at] == '\t') {
        addCell(start, at);
        start = at + 1;
      }
    }
    return end;
  }

  @Override
  boolean isPadding(byte b) {
    return false;
  }
}
