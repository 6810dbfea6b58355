package coppice.local.file;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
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
    List<String> expected)
    implements Serializable {
  /** In place of a separator, for a table that is aligned with runs of spaces. */
  public static final String SPACES = "spaces";

  /**
   * What the user says about getting a file's text.
   *
   * @param entry a name in an archive, in which * stands for any text
   */
  public record Unpacking(@Nullable String entry, @Nullable String sheet, @Nullable String encoding)
      implements Serializable {
    /** One, unless the file is an archive. */
    List<TextFile> texts(StoredFile file, Consumer<String> notes) {
      List<TextFile> texts =
          ZipArchive.isOne(file) ? ZipArchive.open(file, this, notes) : List.of(TextFile.of(file));
      return texts.stream().map(text -> encoding == null ? text : text.in(encoding)).toList();
    }
  }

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
