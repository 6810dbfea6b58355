package coppice.local.file;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/** How a file's lines are cut into cells. */
public sealed interface Syntax extends Serializable {
  /** {@code names} are the columns, as far as they are known. */
  Records open(Records.Span span, List<String> names);

  /** What to tell the user. */
  String summary();

  /** Whether people edit such files, which may then have titles, footers and short rows. */
  default boolean isTabular() {
    return false;
  }

  /** Fields between separators. */
  record Delimited(char separator, Quoting quoting) implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new DelimitedRecords(span, this, false);
    }

    @Override
    public String summary() {
      return switch (separator) {
            case ',' -> "comma";
            case ';' -> "semicolon";
            case '\t' -> "tab";
            default -> "'" + separator + "'";
          }
          + "-separated"
          + quoting.summary;
    }

    @Override
    public boolean isTabular() {
      return true;
    }
  }

  /** The CSV that a {@link Workbook} makes. */
  record Sheet() implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new DelimitedRecords(span, new Delimited(',', Quoting.DOUBLED), true);
    }

    @Override
    public String summary() {
      return "xlsx";
    }

    @Override
    public boolean isTabular() {
      return true;
    }
  }

  /** Fields between runs of at least {@code gap} spaces. */
  record Aligned(int gap) implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new AlignedRecords(span, gap);
    }

    @Override
    public String summary() {
      return "separated by " + (gap > 1 ? "two or more spaces" : "spaces");
    }

    @Override
    public boolean isTabular() {
      return true;
    }
  }

  /** A label and pairs of an index and a value. */
  record Libsvm() implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new LibsvmRecords(span);
    }

    @Override
    public String summary() {
      return "libsvm";
    }
  }

  /** Exactly what lies between tabs. */
  record Verbatim() implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new VerbatimRecords(span);
    }

    @Override
    public String summary() {
      return "tab-separated";
    }
  }

  /** A JSON object on each line. */
  record JsonLines() implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new JsonRecords(span, names);
    }

    @Override
    public String summary() {
      return "JSON Lines";
    }
  }

  /**
   * Weka's format.
   *
   * @param zeros by column, what a sparse row means by leaving it out
   * @param categorical the columns that are declared as nominal or as strings
   */
  record Arff(List<String> zeros, Set<String> categorical) implements Syntax {
    @Override
    public Records open(Records.Span span, List<String> names) {
      return new ArffRecords(span, zeros);
    }

    @Override
    public String summary() {
      return "ARFF";
    }
  }
}
