package coppice.read.value;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers as text, alike on every JDK: {@link Double#toString} changed in Java 19. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private Numbers() {}

  /** The shortest text that reads back as {@code value}; a whole number has no fraction. */
  public static String text(double value) {
    return isWhole(value) ? Long.toString((long) value) : NumberOutput.toString(value, true);
  }

  /** As {@link Double#toString} spells it from Java 19 on. */
  public static String javaText(double value) {
    return NumberOutput.toString(value, true);
  }

  /** The shortest text that reads back as this float, always with a fraction or an exponent. */
  public static String floatText(float value) {
    return NumberOutput.toString(value, true);
  }

  /** Whether this is an integer that no other integer rounds to. */
  public static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < 0x1p53;
  }

  /** As {@link #parse}, for text that is known to be a decimal number. */
  public static double parseDecimal(String text) {
    return NumberInput.parseDouble(text, true);
  }

  /** The decimal number or infinity that the text spells, or NaN. */
  public static double parse(String text) {
    if (DECIMAL.matcher(text).matches()) {
      return NumberInput.parseDouble(text, true);
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.NaN;
    };
  }

  /** The bits of a number as the key of a hash table, in which 0 and -0 are one number. */
  public static long key(double number) {
    return Double.doubleToLongBits(number + 0.0);
  }

  /** A count for a message, such as "1 row" or "32,561 rows". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
