package coppice.local.file;

import coppice.model.Notation;
import coppice.read.notation.MissingWords;
import coppice.read.notation.WrittenNumber;
import coppice.read.notation.WrittenTime;
import coppice.read.value.Numbers;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;

/** What the bytes of a cell mean. */
final class Cells {
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

  private Cells() {}

  static boolean isMissing(byte[] bytes, int from, int to) {
    return from == to || missingWord(bytes, from, to) >= 0;
  }

  /** The position among {@link MissingWords#USUAL} of a cell that is not empty, or -1. */
  static int missingWord(byte[] bytes, int from, int to) {
    byte first = bytes[from];
    return to - from <= 4
            && ((first | 0x20) == 'n'
                || first == '?'
                || first == '#'
                || first == '\\'
                || first == '<')
        ? MissingWords.USUAL.indexOf(latin(bytes, from, to))
        : -1;
  }

  /** Whether the text is a number or a time, in any of the common forms. */
  static boolean isValue(String text) {
    WrittenTime time = WrittenTime.ofCommon(text);
    return !Double.isNaN(Numbers.parse(text))
        || !Double.isNaN(WrittenNumber.parseCommon(text, true))
        || !Double.isNaN(WrittenNumber.parseCommon(text, false))
        || (time != null
            && !(Double.isNaN(time.seconds(true, Notation.USUAL_CENTURY_START))
                && Double.isNaN(time.seconds(false, Notation.USUAL_CENTURY_START))));
  }

  /**
   * The plain number that the cell spells, or NaN. Digits that make an integer below 2^53 are read
   * here: that and the power of ten are then exact doubles, so their quotient is correctly rounded.
   */
  static double number(byte[] bytes, int from, int to) {
    boolean negative = from < to && bytes[from] == '-';
    int start = negative ? from + 1 : from;
    long digits = 0;
    int at = start;
    for (; at < to && (char) (bytes[at] - '0') <= 9; at++) {
      digits = 10 * digits + (bytes[at] - '0');
    }
    int point = at;
    if (at < to && bytes[at] == '.') {
      at++;
      for (; at < to && (char) (bytes[at] - '0') <= 9; at++) {
        digits = 10 * digits + (bytes[at] - '0');
      }
    }
    int decimals = Math.max(0, at - point - 1);
    int count = point - start + decimals;
    if (at < to || count == 0) {
      boolean couldBe =
          at < to
              && (count > 0
                  ? (bytes[at] | 0x20) == 'e'
                  : bytes[at] == '+' || (bytes[at] | 0x20) == 'i');
      return couldBe ? Numbers.parse(latin(bytes, from, to)) : Double.NaN;
    } else if (count > 18 || digits >= 1L << 53) {
      return Numbers.parseDecimal(latin(bytes, from, to));
    }
    double size = (double) digits / POWERS_OF_TEN[decimals];
    return negative ? -size : size;
  }

  private static String latin(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
  }

  static boolean has(byte[] bytes, int from, int to, char wanted) {
    for (int at = from; at < to; at++) {
      if (bytes[at] == wanted) {
        return true;
      }
    }
    return false;
  }

  /**
   * Rules out most words at a glance: a number or a time of a common form has a digit, and starts
   * with a letter only in "May 1, 2024".
   */
  static boolean mayBeValue(byte[] bytes, int from, int to) {
    if (to - from > 48
        || ((char) ((bytes[from] | 0x20) - 'a') < 26
            && !has(bytes, from, Math.min(to, from + 10), ' '))) {
      return false;
    }
    for (int at = from; at < to; at++) {
      // 0xEF starts a full-width digit.
      if ((bytes[at] >= '0' && bytes[at] <= '9') || bytes[at] == (byte) 0xEF) {
        return true;
      }
    }
    return false;
  }

  static String text(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.UTF_8);
  }
}
