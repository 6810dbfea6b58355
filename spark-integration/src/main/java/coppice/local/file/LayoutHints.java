package coppice.local.file;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file's layout; what is null is found from the file.
 *
 * @param separator one character, or {@link #SPACES}
 * @param rowNames whether the first column only names the rows
 * @param expected names that a header would have
 */
public record LayoutHints(
    @Nullable String separator,
    @Nullable Quoting quoting,
    @Nullable Boolean header,
    @Nullable Boolean rowNames,
    @Nullable Integer titleLines,
    @Nullable Integer footerLines,
    RowRules rules,
    List<String> expected) {
  /** In place of a separator, for a table that is aligned with runs of spaces. */
  public static final String SPACES = "spaces";

  /** Those that leave everything to be found. */
  public static LayoutHints expecting(List<String> names) {
    return new LayoutHints(
        null,
        null,
        null,
        null,
        null,
        null,
        new RowRules(false, RowRules.ShortRows.MISSING_UNLESS_BROKEN, true),
        names);
  }

  /** The hints for a later file of the same table. */
  LayoutHints after(Layout first) {
    return new LayoutHints(
        separator,
        quoting,
        first.hasHeader() ? header : Boolean.FALSE,
        rowNames,
        titleLines,
        footerLines,
        rules,
        first.names());
  }
}
