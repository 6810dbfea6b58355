package coppice.fit.binning;

import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.function.Consumer;

/**
 * What reading did to rows and labels, of which the user is told.
 *
 * @param skipped rows left out for a missing or infinite label
 * @param incomplete rows left out for a missing feature
 * @param fullStops labels that matched a class once their full stop was taken off
 * @param unknown rows that were scored with a category which the model does not list
 */
public record ReadCounts(long skipped, long incomplete, long fullStops, long unknown)
    implements Serializable {
  public static final ReadCounts NONE = new ReadCounts(0, 0, 0, 0);

  public ReadCounts plus(ReadCounts other) {
    return new ReadCounts(
        skipped + other.skipped,
        incomplete + other.incomplete,
        fullStops + other.fullStops,
        unknown + other.unknown);
  }

  public void report(Consumer<String> notes) {
    if (skipped > 0) {
      notes.accept(
          "skipped " + Numbers.count(skipped, "row") + " with a missing or infinite label");
    }
    if (incomplete > 0) {
      notes.accept("skipped " + Numbers.count(incomplete, "row") + " with a missing feature");
    }
    if (fullStops > 0) {
      notes.accept(
          "read "
              + Numbers.count(fullStops, "label")
              + " without the full stop at the end, to match the model's classes");
    }
    if (unknown > 0) {
      notes.accept(unknownCategories(unknown));
    }
  }

  /** What is said of rows with a category that a model does not list. */
  public static String unknownCategories(long rows) {
    return Numbers.count(rows, "row") + " had a category that is new or was rare in training";
  }
}
