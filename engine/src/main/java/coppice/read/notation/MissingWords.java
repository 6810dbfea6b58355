package coppice.read.notation;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The words that programs and people write for a missing value. */
public final class MissingWords {
  /** Missing in any column, unless its notation takes one literally. None has over four letters. */
  public static final List<String> USUAL =
      List.of(
          "NA", "?", "N/A", "n/a", "#N/A", "NaN", "nan", "NAN", "null", "NULL", "Null", "\\N",
          "<NA>");

  /** In any letter case. Among text they may be categories. */
  private static final Set<String> NO_NUMBER =
      Set.of(
          "-", "--", "---", "–", "—", ".", "na", "n.a.", "n/a", "nat", "nil", "none", "null",
          "(null)", "missing", "(blank)", "#null!", "#div/0!", "#value!", "#num!", "#ref!",
          "#name?");

  public static final int LONGEST_NO_NUMBER = 7;

  private MissingWords() {}

  /** Whether a word, in a column of numbers or times, says that there is none. */
  public static boolean isNoNumber(String text) {
    return text.length() <= LONGEST_NO_NUMBER && NO_NUMBER.contains(text.toLowerCase(Locale.ROOT));
  }
}
