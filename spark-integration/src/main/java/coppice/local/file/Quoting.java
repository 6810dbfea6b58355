package coppice.local.file;

/** What a double quote at the start of a field means. */
public enum Quoting {
  /** RFC 4180: the field runs to the closing quote, and a quote inside it is written twice. */
  DOUBLED(""),
  /** As Spark writes: a quote or a backslash inside has a backslash in front. */
  BACKSLASH(", quotes escaped by a backslash"),
  /**
   * A quote never spans a separator or a line. Quotes that wrap a whole field are taken off, so
   * that such a field reads as it would under {@link #DOUBLED}; any other is text.
   */
  LOOSE(", quotes as text"),
  /** Every quote is text. */
  NONE(", quotes as text");

  final String summary;

  Quoting(String summary) {
    this.summary = summary;
  }
}
