package coppice.local.file;

import coppice.error.BadInputException;

/** The words of one line of ARFF, which single or double quotes may wrap. A % starts a comment. */
final class ArffWords {
  private final String line;
  private int at;

  ArffWords(String line) {
    this.line = line;
  }

  /** The next char that is no space, or % at the end. */
  private char peek() {
    while (at < line.length() && line.charAt(at) <= ' ') {
      at++;
    }
    return at < line.length() ? line.charAt(at) : '%';
  }

  boolean isOver() {
    return peek() == '%';
  }

  boolean isAtQuote() {
    return peek() == '\'' || peek() == '"';
  }

  /** Takes this mark if it comes next. */
  boolean skip(char mark) {
    boolean found = peek() == mark;
    at += found ? 1 : 0;
    return found;
  }

  /** Empty only before a comma. */
  String next() {
    if (isAtQuote()) {
      return quoted(line.charAt(at++));
    }
    int start = at;
    while (at < line.length() && line.charAt(at) > ' ' && ",{}".indexOf(line.charAt(at)) < 0) {
      at++;
    }
    if (at == start && peek() != ',') {
      throw new BadInputException("a value is missing, or a brace is out of place");
    }
    return line.substring(start, at);
  }

  private String quoted(char quote) {
    StringBuilder word = new StringBuilder();
    for (; at < line.length(); at++) {
      char c = line.charAt(at);
      if (c == quote) {
        at++;
        return word.toString();
      } else if (c == '\\' && at + 1 < line.length()) {
        c = line.charAt(++at);
        c = c == 'n' ? '\n' : c == 't' ? '\t' : c == 'r' ? '\r' : c;
      }
      word.append(c);
    }
    throw new BadInputException("a quote opens here and is never closed");
  }
}
