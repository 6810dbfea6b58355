package coppice.read.decode;

import coppice.read.value.Booleans;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds the position of a text feature's category. */
public final class CategoryIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A whole number of more digits may have been rounded on its way. */
  private static final int MOST_DIGITS = 15;

  private final List<String> categories;
  private final Map<String, Integer> positions = new HashMap<>();

  /** Those with spaces around them, by their text without; -1 where two share that. */
  private final Map<String, Integer> paddedPositions = new HashMap<>();

  /** The length of the categories if all are digits of one length, as postal codes are; else 0. */
  private final int digits;

  public CategoryIndex(List<String> categories) {
    this.categories = categories;
    for (int c = 0; c < categories.size(); c++) {
      positions.put(categories.get(c), c);
      String trimmed = categories.get(c).strip();
      if (trimmed.length() < categories.get(c).length()) {
        paddedPositions.merge(trimmed, c, (first, second) -> -1);
      }
    }
    int length = categories.isEmpty() ? 0 : categories.get(0).length();
    digits =
        length <= MOST_DIGITS
                && categories.stream()
                    .allMatch(
                        own ->
                            own.length() == length
                                && own.chars().allMatch(c -> c >= '0' && c <= '9'))
            ? length
            : 0;
  }

  /** The position of just this text, or -1. */
  public int exact(String text) {
    return positions.getOrDefault(text, -1);
  }

  /** As {@link #exact}, and also for another spelling of true or false, or of an accent. */
  public int find(String text) {
    int position = exact(text);
    if (position < 0) {
      position = Booleans.among(categories, text);
    }
    // An accent may be one character with its letter or two, and tables have both.
    for (int at = 0; position < 0 && at < text.length(); at++) {
      if (text.charAt(at) >= 128) {
        int composed = exact(Normalizer.normalize(text, Normalizer.Form.NFC));
        return composed >= 0 ? composed : exact(Normalizer.normalize(text, Normalizer.Form.NFD));
      }
    }
    return position;
  }

  /** The only category that is this text but for spaces around either, as in CHAR(n); or -1. */
  public int trimmed(String text) {
    String trimmed = text.strip();
    Integer padded = paddedPositions.get(trimmed);
    return padded == null ? find(trimmed) : exact(trimmed) < 0 ? padded : -1;
  }

  /** The position of 02134 for 2134 or 2134.0, which is what a spreadsheet makes of it; or -1. */
  public int padded(String text) {
    double number = digits == 0 ? Double.NaN : Numbers.parse(text);
    return Numbers.isWhole(number)
        ? exact(String.format(Locale.ROOT, "%0" + digits + "d", (long) number))
        : -1;
  }
}
