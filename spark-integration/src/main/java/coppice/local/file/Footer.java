package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.notation.WrittenNumber;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the lines at the end of a file that are no rows: remarks, such as "(60 rows)", and above
 * them totals. A word does not make a row a total, since Total is also a company. Its numbers must
 * be their columns' sums, or the word must stand among numbers.
 */
final class Footer {
  private static final Pattern ROW_COUNT =
      Pattern.compile("(?is)\\(?[\\d,]+ (rows?|records?)\\b.*");
  private static final Pattern REMARK =
      Pattern.compile(
          "(?is)((sources?|notes?|quelle|filters?)\\s*:|(generated|exported|printed|downloaded|copyright|end of)\\b|[#*©] |©).*");
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?iu)((grand|sub) ?)?(totals?|sum|summe|gesamt(summe|ergebnis)?|totale|totaal|all|average|avg|mean|合计|合計|итого)( .{0,20})?:?");
  private static final int MOST_SUMMARIES = 4;

  /** In a column that is nearly all zeros, a row is the sum of the others by chance. */
  private static final int FEWEST_ADDENDS = 3;

  /** Displayed values are rounded before they are saved, and their total is not. */
  private static final double TOLERANCE = 0.005;

  /**
   * One of the last records of a file.
   *
   * @param afterBlank whether an empty line is above it
   * @param mistake why it cannot be a row, if so; it then counts in no column's facts
   */
  record Line(
      List<String> cells, long offset, long line, boolean afterBlank, @Nullable String mistake)
      implements Serializable {
    Line after(long linesBefore) {
      return new Line(cells, offset, line + linesBefore, afterBlank, mistake);
    }

    String firstText() {
      return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    }
  }

  private final Layout layout;
  private final List<Line> tail;
  private final List<ColumnFacts> columns;
  private final long rows;

  /** {@code columns} and {@code rows} are those of this file alone, with its tail. */
  Footer(Layout layout, List<Line> tail, List<ColumnFacts> columns, long rows) {
    this.layout = layout;
    this.tail = tail;
    this.columns = columns;
    this.rows = rows;
  }

  /** The footer's lines; {@code given} is their number if the user has said it. */
  List<Line> lines(@Nullable Integer given) {
    if (given != null && given > tail.size()) {
      throw new BadInputException(
          "--skip-footer is "
              + given
              + ", but the last 8 KB of "
              + layout.file().name()
              + " have only "
              + Numbers.count(tail.size(), "row"));
    }
    return tail.subList(given != null ? tail.size() - given : start(), tail.size());
  }

  private int start() {
    int remarks = tail.size();
    while (remarks > 0 && isRemark(remarks - 1)) {
      remarks--;
    }
    int summaries = remarks;
    while (summaries > Math.max(0, remarks - MOST_SUMMARIES) && wordAt(summaries - 1) >= 0) {
      summaries--;
    }
    for (int first = summaries; first < remarks; first++) {
      int from = first;
      if (IntStream.range(from, remarks).anyMatch(row -> isTotal(row, from))) {
        return first;
      }
    }
    return remarks > 0 && isBareTotal(remarks - 1) ? remarks - 1 : remarks;
  }

  /** The last row, if it is named as totals are and is kept all the same. */
  Optional<String> doubt() {
    int last = start() - 1;
    if (last < 0 || wordAt(last) < 0 || (last > 0 && wordAt(last - 1) >= 0)) {
      return Optional.empty();
    }
    ColumnFacts facts = columns.get(wordAt(last));
    String word = tail.get(last).cells().get(wordAt(last));
    boolean recurs =
        tail.stream().limit(last).anyMatch(line -> line.cells().contains(word))
            || !facts.words.any();
    return recurs
        ? Optional.empty()
        : Optional.of(
            layout.file().name()
                + " line "
                + tail.get(last).line()
                + " has "
                + Names.quote(word)
                + " but not the sums of the rows, so it is read as a row; --skip-footer leaves it out");
  }

  private boolean isRemark(int row) {
    Line line = tail.get(row);
    String text = line.firstText();
    int width = layout.heading().named();
    boolean isAlone = line.cells().stream().filter(cell -> !cell.isEmpty()).count() == 1;
    boolean isRagged = line.cells().size() < width || line.mistake() != null;
    String whole =
        layout.syntax() instanceof Syntax.Aligned ? String.join(" ", line.cells()) : text;
    if (ROW_COUNT.matcher(whole).matches() && (isAlone || isRagged || !text.equals(whole))) {
      return true;
    } else if (width < 2 || Cells.isValue(text)) {
      return false;
    }
    boolean belowBlank =
        tail.subList(Math.max(0, row - 8), row + 1).stream().anyMatch(Line::afterBlank);
    boolean isProse = text.contains(" ") || !text.matches("[\\p{L}\\p{N}].*");
    return REMARK.matcher(whole).matches()
        ? isAlone || isRagged
        : isAlone && isProse && (isRagged || belowBlank);
  }

  /** The column in which a row has a word such as Total, or -1. */
  private int wordAt(int row) {
    List<String> cells = tail.get(row).cells();
    return IntStream.range(0, Math.min(cells.size(), columns.size()))
        .filter(c -> SUMMARY.matcher(cells.get(c)).matches())
        .findFirst()
        .orElse(-1);
  }

  /** {@code from} is the first line that is taken not to be a row. */
  private boolean isTotal(int row, int from) {
    ColumnFacts facts = columns.get(wordAt(row));
    int others = tail.size() - from;
    boolean amongValues =
        facts.words.count <= others
            && facts.values() > facts.words.count + 2
            && !tail.get(row).cells().get(wordAt(row)).matches("(?is)all.*");
    return amongValues
        || (rows - others >= 3
            && IntStream.range(0, columns.size()).anyMatch(c -> isSum(row, c, from)));
  }

  /** Without a word, a row must have a gap, and all its numbers, at least two, must be sums. */
  private boolean isBareTotal(int row) {
    List<String> cells = tail.get(row).cells();
    int[] filled =
        IntStream.range(0, Math.min(cells.size(), columns.size()))
            .filter(c -> !cells.get(c).isEmpty())
            .toArray();
    return rows >= 10
        && filled.length >= 2
        && filled.length < columns.size()
        && IntStream.of(filled).allMatch(c -> isSum(row, c, row));
  }

  private boolean isSum(int row, int column, int from) {
    ColumnFacts facts = columns.get(column);
    if ((facts.formatted ? facts.numbers.all.count : facts.bareNumbers) <= FEWEST_ADDENDS) {
      return false;
    }
    for (boolean comma : new boolean[] {false, true}) {
      double sum = facts.numbers.sum(comma);
      for (Line line : tail.subList(from, tail.size())) {
        double own = number(line, column, comma);
        sum -= line.mistake() != null || Double.isNaN(own) ? 0 : own;
      }
      double total = number(tail.get(row), column, comma);
      if (Math.abs(sum - total) < TOLERANCE * Math.abs(total)) {
        return true;
      }
    }
    return false;
  }

  private static double number(Line line, int column, boolean comma) {
    return column < line.cells().size()
        ? WrittenNumber.parse(line.cells().get(column), comma)
        : Double.NaN;
  }
}
