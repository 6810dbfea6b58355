package coppice.local.file;

import coppice.base.message.Names;
import coppice.read.value.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds how the first lines of a table are cut into fields. */
final class SyntaxFinder {
  /** Of separators that do equally well the first wins, since commas also occur inside numbers. */
  private static final String SEPARATORS = "\t;|,";

  private static final Pattern PAIR = Pattern.compile("(\\d+|qid):[^\\s,;:]+");

  private static final Pattern ALIGNED_NUMBERS = Pattern.compile("[-+.\\d]++ {2,}+[-+.\\d ?]++");

  private final Records.Span span;
  private final LayoutHints hints;

  SyntaxFinder(Records.Span span, LayoutHints hints) {
    this.span = span;
    this.hints = hints;
  }

  /** {@code head} has the first bytes of the table, one char each. */
  static boolean isLibsvm(String head) {
    List<List<String>> lines =
        head.lines()
            .map(text -> text.replaceFirst("#.*", "").strip())
            .filter(text -> !text.isEmpty())
            .limit(20)
            .map(text -> List.of(text.split("\\s+", 3)))
            .toList();
    return lines.stream()
            .allMatch(
                words ->
                    !Double.isNaN(Numbers.parse(words.get(0)))
                        || PAIR.matcher(words.get(0)).matches())
        && lines.stream()
            .anyMatch(words -> words.size() > 1 && PAIR.matcher(words.get(1)).matches());
  }

  /** The sample under a separator that the user or the file has named. */
  Sample with(String separator) {
    return separator.equals(LayoutHints.SPACES) ? aligned() : delimited(separator.charAt(0));
  }

  /** The sample under the syntax that fits best. */
  Sample best() {
    Sample best = null;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      Sample sample = delimited(SEPARATORS.charAt(i));
      best = best == null || best.fit() == 0 || sample.fit() > best.fit() ? sample : best;
    }
    Sample found = Objects.requireNonNull(best);
    if (found.lines().isEmpty()) {
      return found;
    }
    int named = found.lines().get(0).cells().size();
    if (found.fit() > 0 && named > 1) {
      return named > found.usualWidth() || hasAlignedNumbers(found) ? orAligned(found) : found;
    }
    Sample aligned = aligned();
    return aligned.fit() > found.fit() && isAlignedTable(aligned, found) ? aligned : found;
  }

  /** Whether most rows have a field of several numbers with runs of spaces between them. */
  private static boolean hasAlignedNumbers(Sample sample) {
    return 2
            * sample.lines().stream()
                .filter(line -> line.cells().stream().anyMatch(ALIGNED_NUMBERS.asMatchPredicate()))
                .count()
        > sample.lines().size();
  }

  /** A table that is aligned with spaces may also have some tabs, as in its header. */
  private Sample orAligned(Sample delimited) {
    Sample aligned = aligned();
    return ((Syntax.Delimited) delimited.syntax()).separator() == '\t'
            && aligned.fit() >= delimited.fit()
            && aligned.usualWidth() > delimited.usualWidth()
            && aligned.lines().get(0).cells().size() == aligned.usualWidth()
        ? aligned
        : delimited;
  }

  /** Words with spaces between them may also be one column, or be parts of fields. */
  private boolean isAlignedTable(Sample aligned, Sample delimited) {
    ToIntFunction<String> whole = Names.finder(delimited.lines().get(0).cells());
    int width = aligned.usualWidth();
    List<Sample.Line> full =
        aligned.lines().stream().filter(line -> line.cells().size() == width).toList();
    return hints.expected().stream().noneMatch(name -> whole.applyAsInt(name) >= 0)
        && 2 * full.size() > aligned.lines().size()
        && full.stream()
            .flatMap(line -> line.cells().stream())
            .noneMatch(
                cell ->
                    delimited.fit() > 0
                        && cell.endsWith("" + ((Syntax.Delimited) delimited.syntax()).separator()))
        && (delimited.fit() == 0 || aligned.lines().get(0).cells().size() >= width - 1)
        && (full.stream().flatMap(line -> line.cells().stream()).anyMatch(Cells::isValue)
            || aligned.lines().get(0).cells().stream().anyMatch(hints.expected()::contains));
  }

  /** Two spaces part the fields where one would cut a name such as New York. */
  private Sample aligned() {
    return Stream.of(1, 2)
        .map(gap -> Sample.of(span, new Syntax.Aligned(gap)))
        .max(Comparator.comparingDouble(Sample::fit))
        .orElseThrow();
  }

  /** Under the first way of quoting that reads the whole sample. */
  private Sample delimited(char separator) {
    Quoting given = hints.quoting();
    Sample first =
        Sample.of(span, new Syntax.Delimited(separator, given == null ? Quoting.DOUBLED : given));
    return given != null || first.mistake() == null
        ? first
        : alternatives(separator).stream()
            .map(quoting -> Sample.of(span, new Syntax.Delimited(separator, quoting)))
            .filter(other -> other.mistake() == null && other.fit() > 0)
            .findFirst()
            .orElse(first);
  }

  /**
   * What to try where quotes break RFC 4180. Between commas or semicolons a quote is hardly ever
   * just text, and a stray one is better reported.
   */
  static List<Quoting> alternatives(char separator) {
    return separator == ',' || separator == ';'
        ? List.of(Quoting.BACKSLASH)
        : List.of(Quoting.BACKSLASH, Quoting.LOOSE);
  }
}
