package coppice.read.decode;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import coppice.table.Row;
import org.jspecify.annotations.Nullable;

/** What a row's entry means before any dictionary exists. */
public final class RawValues {
  private RawValues() {}

  /** The number in an entry of a NUMBER or CODE feature, which may be given as text. */
  public static double number(Row row, int entry, String feature) {
    String text = row.text(entry);
    return text == null ? row.number(entry) : parse(text, feature);
  }

  private static double parse(String text, String feature) {
    double number = Numbers.parse(text.strip());
    if (Double.isNaN(number) && !text.isBlank() && !text.equalsIgnoreCase("nan")) {
      throw notNumber(feature, text);
    }
    return number;
  }

  /** The category in an entry of a TEXT feature, or null if it is missing. */
  public static @Nullable String text(Row row, int entry, String feature) {
    if (!Double.isNaN(row.number(entry))) {
      throw notText(feature, row.number(entry));
    }
    return row.text(entry);
  }

  static BadInputException notText(String feature, double number) {
    return new BadInputException(
        "the feature "
            + Names.quote(feature)
            + " takes text but is the number "
            + Numbers.text(number)
            + "; categories that are numbers need a column of type CODE");
  }

  static BadInputException notNumber(String feature, String text) {
    return new BadInputException(
        "the feature " + Names.quote(feature) + " takes numbers but is " + Names.quote(text));
  }

  static BadInputException notTime(String feature, Object value) {
    return new BadInputException(
        "the feature "
            + Names.quote(feature)
            + " takes a date or a time, such as 2024-01-31, but is "
            + Names.quote(value.toString()));
  }
}
