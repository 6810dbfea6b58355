package coppice.local.file;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about the cells of a table; what is null is found from them.
 *
 * @param centuryStart the first of the hundred years that two digits stand for
 * @param percentPoints whether 15 without a sign is 15%, and not 1500%
 * @param missingWords what means missing in a column of text, in place of the usual words, and in
 *     any other column beside them
 * @param lenient whether a stray word in a column of numbers or times is missing, and not a mistake
 */
public record CellHints(
    @Nullable Boolean decimalComma,
    @Nullable Boolean dayFirst,
    @Nullable Integer centuryStart,
    @Nullable Boolean percentPoints,
    @Nullable Boolean dashIsZero,
    @Nullable List<String> missingWords,
    boolean lenient) {
  public static final CellHints NONE = new CellHints(null, null, null, null, null, null, false);

  /** The words that the user has called missing. */
  public List<String> givenMissingWords() {
    return missingWords == null ? List.of() : missingWords;
  }
}
