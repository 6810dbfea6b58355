package coppice.read.notation;

import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.read.value.Numbers;

/** What text means in a column of numbers or times whose {@link Notation} is settled. */
public final class WrittenValues {
  /**
   * Without a percent sign, a number up to this size is taken for the fraction that it seems. A
   * larger one more likely counts percentage points.
   */
  public static final double LARGEST_BARE_FRACTION = 2;

  private WrittenValues() {}

  /** Text without the column's unit at its end. The g of kg is not the unit g. */
  public static String withoutUnit(String text, Notation notation) {
    int end = text.length() - notation.unit().length();
    return notation.unit().isEmpty()
            || !text.endsWith(notation.unit())
            || (end > 0 && Character.isLetter(text.charAt(end - 1)))
        ? text
        : text.substring(0, end).replaceFirst("\\h+$", "");
  }

  /** NaN if the text is no number in this notation. */
  public static double number(String text, Notation notation) {
    if (notation.has(Trait.DURATION)) {
      double seconds = WrittenDuration.parse(text);
      if (!Double.isNaN(seconds)) {
        return seconds;
      }
    } else if (notation.has(Trait.DASH_IS_ZERO) && text.equals("-")) {
      return 0;
    }
    double number = WrittenNumber.parse(text, notation.has(Trait.DECIMAL_COMMA));
    return Double.isNaN(number) && Double.isInfinite(Numbers.parse(text))
        ? Numbers.parse(text)
        : number;
  }

  /** NaN if the text is no time in this notation. */
  public static double time(String text, Notation notation) {
    WrittenTime time = WrittenTime.of(text);
    return time == null
        ? Double.NaN
        : time.seconds(notation.has(Trait.DAY_FIRST), notation.century());
  }

  /** Whether text that is no number or time stands for a missing one. */
  public static boolean isMissing(String text, Notation notation) {
    return text.isEmpty()
        || MissingWords.USUAL.contains(text)
        || MissingWords.isNoNumber(text)
        || notation.missing().contains(text);
  }
}
