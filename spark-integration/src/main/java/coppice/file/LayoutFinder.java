package coppice.file;

import coppice.base.Numbers;
import coppice.error.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds a file's layout from its first records. */
public final class LayoutFinder {
  private static final int SAMPLE = 200;
  private static final int SAMPLE_BYTES = 1 << 20;

  /** Of separators that do equally well the first wins, since commas also occur inside numbers. */
  private static final String SEPARATORS = "\t;|,";

  private static final Pattern PAIR = Pattern.compile("(\\d+|qid):[^\\s,;:]+");
  private static final Pattern GENERATED_NAME = Pattern.compile("c\\d+");

  /** A record, with where it starts and where what follows it does. */
  private record Sampled(
      List<String> cells, long offset, long line, long nextOffset, long nextLine) {}

  private final TextFile file;
  private final LayoutHints hints;
  private long offset;
  private long line = 1;

  private LayoutFinder(TextFile file, LayoutHints hints) {
    this.file = file;
    this.hints = hints;
  }

  public static Layout find(TextFile file, LayoutHints hints) {
    return new LayoutFinder(file, hints).find();
  }

  private Layout find() {
    String head = head();
    offset = head.startsWith("\u00EF\u00BB\u00BF") ? 3 : 0;
    Matcher declared =
        Pattern.compile("\"?sep=([ -~\t])\"?[\r\n]")
            .matcher(head)
            .region((int) offset, head.length());
    boolean declares = declared.lookingAt();
    int skipped = hints.titleLines() != null ? hints.titleLines() : declares ? 1 : 0;
    try (Records records = new LibsvmRecords(file, offset, Long.MAX_VALUE, line)) {
      for (int i = 0; i < skipped; i++) {
        records.skipLine();
      }
      offset = records.offset();
      line = records.nextLine();
    }
    if (hints.separator() != null || declares) {
      return delimited(
          hints.separator() != null ? hints.separator() : declared.group(1).charAt(0), skipped);
    }
    if (isLibsvm(head.substring((int) Math.min(offset, head.length())))) {
      return new Layout(file, Layout.LIBSVM, List.of(), false, offset, line, skipped);
    }
    char best = ',';
    double bestFit = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      double fit = fit(sample(SEPARATORS.charAt(i), false));
      if (fit > bestFit) {
        best = SEPARATORS.charAt(i);
        bestFit = fit;
      }
    }
    return delimited(best, skipped);
  }

  /** The first bytes, one char each. */
  private String head() {
    try (InputStream in = file.open(0)) {
      String head = new String(in.readNBytes(1 << 16), StandardCharsets.ISO_8859_1);
      if (head.indexOf(0) >= 0 || head.startsWith("PAR1")) {
        boolean utf16 =
            head.startsWith("\u00FF\u00FE")
                || head.startsWith("\u00FE\u00FF")
                || head.matches("(?s)(\\x00[^\\x00]){4}.*|([^\\x00]\\x00){4}.*");
        throw new BadInputException(
            file.name()
                + (utf16
                    ? " is UTF-16 text; save it as UTF-8"
                    : " is not a text file; Coppice reads CSV, TSV and libsvm"));
      }
      return head;
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private static boolean isLibsvm(String head) {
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

  /**
   * The first records; a broken one ends them, and is an error if it is the first and {@code
   * strict}.
   */
  private List<Sampled> sample(char separator, boolean strict) {
    List<Sampled> sample = new ArrayList<>();
    try (Records records = new DelimitedRecords(file, offset, Long.MAX_VALUE, line, separator)) {
      try {
        for (long at = offset, on = line;
            sample.size() < SAMPLE && (at < SAMPLE_BYTES || sample.size() < 3) && records.next();
            at = records.offset(), on = records.nextLine()) {
          sample.add(new Sampled(records.texts(), at, on, records.offset(), records.nextLine()));
        }
      } catch (BadInputException broken) {
        if (strict && sample.isEmpty()) {
          throw new BadInputException(records.place() + ": " + broken.getMessage(), broken);
        }
      }
    }
    return sample;
  }

  /** The commonest number of fields; of equally common ones the largest. */
  private static int usualWidth(List<Sampled> sample) {
    Map<Integer, Long> counts =
        sample.stream()
            .collect(Collectors.groupingBy(record -> record.cells().size(), Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** The share of the records that have the usual width, if that is more than 1. */
  private static double fit(List<Sampled> sample) {
    int width = usualWidth(sample);
    return width < 2
        ? 0
        : (double) sample.stream().filter(record -> record.cells().size() == width).count()
            / (sample.size() + 0.5);
  }

  private Layout delimited(char separator, int skipped) {
    List<Sampled> sample = sample(separator, true);
    int width = usualWidth(sample);
    int titles = 0;
    while (hints.titleLines() == null
        && titles + 1 < sample.size()
        && isTitle(sample.get(titles).cells(), width, sample.subList(titles + 1, sample.size()))) {
      titles++;
    }
    if (sample.isEmpty()) {
      throw new BadInputException(file.name() + " has no rows");
    }
    Sampled first = sample.get(titles);
    boolean header =
        hints.header() != null
            ? hints.header()
            : isHeader(first.cells(), sample.subList(titles + 1, sample.size()));
    return new Layout(
        file,
        separator,
        names(first.cells(), header),
        header,
        header ? first.nextOffset() : first.offset(),
        header ? first.nextLine() : first.line(),
        skipped + titles);
  }

  /** Words on a line much shorter than the table, or padded to its width above a header. */
  private boolean isTitle(List<String> cells, int width, List<Sampled> below) {
    if (cells.stream().anyMatch(LayoutFinder::isNumber)
        || cells.stream().anyMatch(hints.expected()::contains)) {
      return false;
    }
    boolean padded =
        width > 2
            && cells.stream().skip(1).allMatch(String::isEmpty)
            && below.stream().limit(10).anyMatch(record -> namesExpected(record.cells()));
    return 2 * cells.size() <= width || padded;
  }

  private boolean namesExpected(List<String> cells) {
    return !hints.expected().isEmpty() && new HashSet<>(cells).containsAll(hints.expected());
  }

  private boolean isHeader(List<String> cells, List<Sampled> below) {
    boolean expectsGenerated =
        !hints.expected().isEmpty()
            && hints.expected().stream().allMatch(name -> GENERATED_NAME.matcher(name).matches());
    boolean hasNumbers = cells.stream().anyMatch(LayoutFinder::isNumber);
    boolean wordOverNumbers = false;
    boolean recurs = false;
    for (int c = 0; c < cells.size(); c++) {
      int column = c;
      List<String> values =
          below.stream()
              .map(Sampled::cells)
              .filter(row -> column < row.size())
              .map(row -> row.get(column))
              .filter(cell -> !isMissing(cell))
              .toList();
      wordOverNumbers |=
          !isNumber(cells.get(c))
              && !isMissing(cells.get(c))
              && !values.isEmpty()
              && values.stream().allMatch(LayoutFinder::isNumber);
      recurs |= values.contains(cells.get(c));
    }
    if (expectsGenerated) {
      // A stray word in a first row of numbers does not make it a header.
      return !hasNumbers && (wordOverNumbers || (namesExpected(cells) && !recurs));
    }
    return namesExpected(cells) || wordOverNumbers || (!hasNumbers && !recurs);
  }

  /** An empty name becomes c0, c1, ... by its place, and a repeated one gets _2, _3, .... */
  private static List<String> names(List<String> cells, boolean header) {
    Set<String> names = new LinkedHashSet<>();
    for (String cell : cells) {
      String name = header && !cell.isEmpty() ? cell : "c" + names.size();
      String unique = name;
      for (int repeat = 2; !names.add(unique); repeat++) {
        unique = name + "_" + repeat;
      }
    }
    return List.copyOf(names);
  }

  private static boolean isNumber(String cell) {
    return !Double.isNaN(Numbers.parse(cell));
  }

  private static boolean isMissing(String cell) {
    byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
    return Cells.isMissing(bytes, 0, bytes.length);
  }
}
