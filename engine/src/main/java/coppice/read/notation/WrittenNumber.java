package coppice.read.notation;

import coppice.read.value.Numbers;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Numbers as people write them. The common forms are 1,234.5 or 1.234,5, 1 234, 12%, $5, (7) and
 * 7-. The rare ones have a currency's code or a multiplier, or are the zero of accounts: EUR 1200,
 * $15.4M and $-.
 */
public final class WrittenNumber {
  private static final String CURRENCIES = "$€£¥₹₽₩";
  private static final Pattern CURRENCY_CODE =
      Pattern.compile(
          "(?<![A-Za-z])(USD|EUR|GBP|JPY|CNY|RMB|INR|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB"
              + "|UAH|TRY|BRL|MXN|ARS|CLP|COP|ZAR|NGN|KES|EGP|AED|SAR|ILS|KRW|HKD|SGD|TWD|THB|IDR"
              + "|MYR|PHP|VND|PKR|BDT|(?:US|NZ|HK|CA|AU|[ACRS])\\$|kr\\.?|zł|Kč|Rs\\.?)(?![A-Za-z])");

  /** Groups 1 to 3 are thousands, millions and billions. A small m or b needs a currency. */
  private static final Pattern MULTIPLIER =
      Pattern.compile(
          "(?<=\\d)\\h?(?:([kK]|thousand)|(MM?|mn?|Mio\\.?|[mM]illion)|(Bn?|bn?|Mrd\\.?|[bB]illion))(?![A-Za-z])");

  private static final Pattern ACCOUNTING_ZERO =
      Pattern.compile("[#]\\h*-\\h*\\?*|-\\h*\\?*\\h*[#]".replace("#", CURRENCIES));

  private WrittenNumber() {}

  /** The cell's currency sign, or 0. */
  private static char currency(String text) {
    return (char) text.chars().filter(c -> CURRENCIES.indexOf(c) >= 0).findFirst().orElse(0);
  }

  /** The cell's currency code or sign, or the empty text. The dollar and USD are one currency. */
  public static String currencyName(String text) {
    Matcher code = CURRENCY_CODE.matcher(text);
    String name = code.find() ? code.group() : currency(text) == 0 ? "" : "" + currency(text);
    return switch (name) {
      case "USD", "US$" -> "$";
      case "EUR" -> "€";
      case "GBP" -> "£";
      default -> name;
    };
  }

  /**
   * NaN unless the text is a number with this decimal mark, whose thousands are grouped rightly if
   * at all.
   */
  public static double parse(String cell, boolean decimalComma) {
    double common = parseCommon(cell, decimalComma);
    return Double.isNaN(common) ? parseRare(cell, decimalComma) : common;
  }

  /** As {@link #parse}, for the common forms alone. */
  public static double parseCommon(String cell, boolean decimalComma) {
    return parseCommon(cell, decimalComma, 0);
  }

  private static double parseRare(String cell, boolean decimalComma) {
    String text =
        CURRENCY_CODE
            .matcher(cell)
            .replaceFirst(currency(cell) == 0 || cell.contains("$") ? "\\$" : "");
    text = text.indexOf('$') == text.lastIndexOf('$') ? text : text.replaceFirst("\\$", "");
    Matcher multiplier = MULTIPLIER.matcher(text);
    if (ACCOUNTING_ZERO.matcher(text).matches()) {
      return 0;
    } else if (!multiplier.find()) {
      return parseCommon(text, decimalComma, 0);
    } else if (multiplier.group().matches("\\h?[mb]") && currency(text) == 0) {
      return Double.NaN;
    }
    int exponent = multiplier.group(1) != null ? 3 : multiplier.group(2) != null ? 6 : 9;
    return parseCommon(multiplier.replaceFirst(""), decimalComma, exponent);
  }

  /** The number times ten to the power of {@code exponent}. */
  private static double parseCommon(String cell, boolean decimalComma, int exponent) {
    // This also makes plain spaces and digits of no-break and full-width ones.
    String text =
        cell.chars().allMatch(c -> c < 128)
            ? cell
            : Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-').replace('’', '\'');
    int from = 0;
    int to = text.length();
    while (from < to
        && !isDigit(text.charAt(from))
        && text.charAt(from) != '.'
        && text.charAt(from) != ',') {
      from++;
    }
    while (to > from && !isDigit(text.charAt(to - 1))) {
      to--;
    }
    String marks =
        text.substring(0, from).replace(" ", "") + "#" + text.substring(to).replace(" ", "");
    char currency = currency(marks);
    String around =
        currency == 0
            ? marks
            : marks.substring(0, marks.indexOf(currency))
                + marks.substring(marks.indexOf(currency) + 1);
    boolean percent = around.contains("%");
    int shift = exponent - (percent ? 2 : 0);
    return switch (percent && currency == 0 ? around.replaceFirst("%", "") : around) {
      case "#", "+#" -> size(text.substring(from, to), decimalComma, shift);
      case "-#", "(#)", "#-" -> -size(text.substring(from, to), decimalComma, shift);
      default -> Double.NaN;
    };
  }

  /** The decimal is moved in the text, so that 12.3% is the very number that 0.123 is. */
  private static double size(String digits, boolean decimalComma, int exponent) {
    int end = 0;
    while (end < digits.length()
        && digits.charAt(end) != (decimalComma ? ',' : '.')
        && (digits.charAt(end) | 0x20) != 'e') {
      end++;
    }
    String whole = ungrouped(digits.substring(0, end), decimalComma ? '.' : ',');
    String rest =
        decimalComma && digits.startsWith(",", end)
            ? "." + digits.substring(end + 1)
            : digits.substring(end);
    return whole == null
        ? Double.NaN
        : Numbers.parse(whole + rest + (exponent == 0 ? "" : "e" + exponent));
  }

  /**
   * Null unless the groups have three digits after one mark, or in India two before the last three.
   */
  private static @Nullable String ungrouped(String whole, char usualMark) {
    int first = 0;
    while (first < whole.length() && isDigit(whole.charAt(first))) {
      first++;
    }
    if (first == whole.length()) {
      return whole;
    }
    char mark = whole.charAt(first);
    if ((mark != usualMark && mark != ' ' && mark != '\'')
        || first == 0
        || first > 3
        || whole.charAt(0) == '0') {
      return null;
    }
    int run = 0;
    for (int at = first + 1; at < whole.length(); at++) {
      boolean ends = whole.charAt(at) == mark;
      if (ends ? run != 3 && (run != 2 || mark != ',') : !isDigit(whole.charAt(at))) {
        return null;
      }
      run = ends ? 0 : run + 1;
    }
    return run == 3 ? whole.replace(String.valueOf(mark), "") : null;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
