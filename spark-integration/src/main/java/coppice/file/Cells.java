package coppice.file;

import coppice.base.Numbers;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;

/** What the bytes of a cell mean. */
final class Cells {
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();
  private static final Set<String> MISSING =
      Set.of("NA", "?", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL");
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private Cells() {}

  static boolean isMissing(byte[] bytes, int from, int to) {
    if (from == to) {
      return true;
    }
    byte first = bytes[from];
    return to - from <= 4
        && ((first | 0x20) == 'n' || first == '?' || first == '#')
        && MISSING.contains(new String(bytes, from, to - from, StandardCharsets.ISO_8859_1));
  }

  /**
   * The number that the cell spells, or NaN. Up to 15 digits with a decimal point are read here:
   * the digits and the power of ten are then exact doubles, so their quotient is correctly rounded.
   */
  static double number(byte[] bytes, int from, int to) {
    boolean negative = from < to && bytes[from] == '-';
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        count++;
      } else if (bytes[at] == '.' && point < 0) {
        point = at;
      } else {
        boolean couldBe =
            count > 0 ? (bytes[at] | 0x20) == 'e' : bytes[at] == '+' || (bytes[at] | 0x20) == 'i';
        return couldBe ? slowNumber(bytes, from, to) : Double.NaN;
      }
    }
    if (count == 0 || count > 15) {
      return slowNumber(bytes, from, to);
    }
    double size = (double) digits / POWERS_OF_TEN[point < 0 ? 0 : to - point - 1];
    return negative ? -size : size;
  }

  private static double slowNumber(byte[] bytes, int from, int to) {
    return Numbers.parse(new String(bytes, from, to - from, StandardCharsets.ISO_8859_1));
  }

  /**
   * Whether the cell is digits with the marks of a number that is formatted for people: 1,5 or 12%
   * or $1 200.
   */
  static boolean looksFormatted(byte[] bytes, int from, int to) {
    boolean hasDigit = false;
    for (int at = from; at < to; at++) {
      byte b = bytes[at];
      hasDigit |= b >= '0' && b <= '9';
      if (b >= 0
          && (b < '0' || b > '9')
          && ",.%$' ()".indexOf(b) < 0
          && !(at == from && b == '-')) {
        return false;
      }
    }
    return hasDigit;
  }

  /** UTF-8, or Windows-1252 if the bytes are not UTF-8. */
  static String text(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    return text.indexOf('\uFFFD') >= 0 && !isUtf8(bytes, from, to)
        ? new String(bytes, from, to - from, LEGACY)
        : text;
  }

  static boolean isUtf8(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= 0) {
      at++;
    }
    if (at == to) {
      return true;
    }
    byte[] again =
        new String(bytes, from, to - from, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8);
    return Arrays.equals(bytes, from, to, again, 0, again.length);
  }
}
