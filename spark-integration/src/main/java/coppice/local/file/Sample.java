package coppice.local.file;

import coppice.error.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The first records of a file under one syntax.
 *
 * @param mistake why the record after the last could not be read, if so
 */
record Sample(Syntax syntax, List<Sample.Line> lines, @Nullable BadInputException mistake) {
  private static final int MOST_LINES = 200;
  private static final int MOST_BYTES = 1 << 20;

  /** A record, with where it starts and where what follows it does. */
  record Line(
      List<String> cells,
      boolean startsQuoted,
      long offset,
      long line,
      long nextOffset,
      long nextLine) {}

  static Sample of(Records.Span span, Syntax syntax) {
    List<Line> lines = new ArrayList<>();
    try (Records records = syntax.open(span, List.of())) {
      try {
        for (long at = span.offset(), on = span.firstLine();
            lines.size() < MOST_LINES && (at < MOST_BYTES || lines.size() < 3) && records.next();
            at = records.offset(), on = records.nextLine()) {
          lines.add(
              new Line(
                  records.texts(),
                  records.isQuoted(0),
                  at,
                  on,
                  records.offset(),
                  records.nextLine()));
        }
      } catch (BadInputException broken) {
        return new Sample(
            syntax,
            lines,
            new BadInputException(records.place() + ": " + broken.getMessage(), broken));
      }
    }
    return new Sample(syntax, lines, null);
  }

  /** The commonest number of fields; of equally common ones the largest. */
  int usualWidth() {
    Map<Integer, Long> counts =
        lines.stream()
            .collect(Collectors.groupingBy(line -> line.cells().size(), Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** The share of the records that have the usual width, if that is more than 1. */
  double fit() {
    int width = usualWidth();
    return width < 2
        ? 0
        : (double) lines.stream().filter(line -> line.cells().size() == width).count()
            / (lines.size() + 0.5);
  }
}
