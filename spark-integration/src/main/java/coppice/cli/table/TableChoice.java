package coppice.cli.table;

import coppice.error.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that the user has named: those of some paths or of a table of Spark's catalog.
 *
 * @param where a condition in SQL that they must meet
 */
public record TableChoice(List<String> paths, @Nullable String table, @Nullable String where) {
  /** {@code flags} names the two options, of which exactly one must be given. */
  public static TableChoice of(
      List<String> paths, @Nullable String table, @Nullable String where, String flags) {
    if (paths.isEmpty() == (table == null)) {
      throw new BadInputException("give " + flags + (table == null ? "" : ", but not both"));
    }
    return new TableChoice(paths, table, where);
  }

  /** What to call it in messages. */
  public String name() {
    return table != null
        ? table
        : paths.size() > 1
            ? paths.get(0) + " and " + (paths.size() - 1) + " more"
            : paths.get(0).equals("-") ? "standard input" : paths.get(0);
  }
}
