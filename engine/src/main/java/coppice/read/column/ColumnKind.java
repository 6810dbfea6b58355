package coppice.read.column;

/** What a typed column holds, whichever library it is from. */
public enum ColumnKind {
  NUMBERS("numbers"),
  /** Integers that a double may not hold, so that only their digits tell them apart. */
  DIGITS("numbers"),
  BOOLEANS("booleans"),
  TEXT("text"),
  /** Seconds since 1970. */
  TIMES("times"),
  /** Seconds. */
  DURATIONS("durations"),
  /** Only missing values, to which a library may give any type. */
  NOTHING("nothing");

  private final String word;

  ColumnKind(String word) {
    this.word = word;
  }

  String word() {
    return word;
  }
}
