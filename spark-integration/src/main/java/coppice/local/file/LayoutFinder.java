package coppice.local.file;

import coppice.base.message.Names;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds a file's layout from its first records. */
final class LayoutFinder {
  private static final int MOST_TITLES = 30;
  private static final Pattern GENERATED_NAME = Pattern.compile("c\\d+");
  private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\{\\h*(\"[^\"\\n]*\"\\h*:|})");

  /** What databases and Markdown draw under a header. */
  private static final Pattern RULE = Pattern.compile("[-=+:| ]*");

  private final TextFile file;
  private final LayoutHints hints;

  private LayoutFinder(TextFile file, LayoutHints hints) {
    this.file = file;
    this.hints = hints;
  }

  /** Nothing if the file has no rows. The columns of JSON Lines are still to be found. */
  static Optional<Layout> find(TextFile file, LayoutHints hints) {
    return new LayoutFinder(file, hints).find();
  }

  private Optional<Layout> find() {
    int mark = file.markBytes();
    String head = file.head(1 << 16).substring(mark);
    Matcher declared = Pattern.compile("\"?sep=([ -~\t])\"?[\r\n]").matcher(head);
    boolean declares = declared.lookingAt();
    int skipped = hints.titleLines() != null ? hints.titleLines() : declares ? 1 : 0;
    Records.Span span = after(mark, skipped);
    if (file.isSheet()) {
      return tabular(Sample.of(span, new Syntax.Sheet()), skipped);
    }
    OtherFormats.refuseDecoded(file.name(), head);
    SyntaxFinder syntaxes = new SyntaxFinder(span, hints);
    if (hints.separator() != null || declares) {
      return tabular(
          syntaxes.with(hints.separator() != null ? hints.separator() : declared.group(1)),
          skipped);
    }
    String table = head.substring((int) Math.min(span.offset() - mark, head.length()));
    boolean isJson = JSON_OBJECT.matcher(table).lookingAt();
    if (ArffHeader.begins(table)) {
      return Optional.of(ArffHeader.read(span));
    } else if (!isJson && !SyntaxFinder.isLibsvm(table)) {
      return tabular(syntaxes.best(), skipped);
    }
    return Optional.of(
        new Layout(
            file,
            isJson ? new Syntax.JsonLines() : new Syntax.Libsvm(),
            new Heading(List.of(), 0, List.of(), skipped),
            new Layout.Body(span.offset(), span.firstLine(), Long.MAX_VALUE),
            RowRules.STRICT));
  }

  /** The file without its first lines. */
  private Records.Span after(int mark, int lines) {
    try (Records records = new VerbatimRecords(new Records.Span(file, mark, Long.MAX_VALUE, 1))) {
      for (long before = -1; records.nextLine() <= lines && records.offset() > before; ) {
        before = records.offset();
        records.skipLine();
      }
      return new Records.Span(file, records.offset(), Long.MAX_VALUE, records.nextLine());
    }
  }

  private Optional<Layout> tabular(Sample sample, int skipped) {
    List<Sample.Line> lines = sample.lines();
    if (lines.isEmpty()) {
      if (sample.mistake() != null) {
        throw sample.mistake();
      }
      return Optional.empty();
    }
    int titles = titles(sample);
    Sample.Line first = lines.get(titles);
    List<Sample.Line> below = lines.subList(titles + 1, lines.size());
    Sample.Line last = first;
    if (!below.isEmpty() && isRule(below.get(0).cells())) {
      last = below.get(0);
      below = below.subList(1, below.size());
    }
    boolean rowNames = !Boolean.FALSE.equals(hints.header()) && hasRowNames(sample, first, below);
    boolean header =
        hints.header() != null ? hints.header() : rowNames || isHeader(first.cells(), below);
    List<String> cells = new ArrayList<>(rowNames ? List.of("") : List.of());
    cells.addAll(first.cells());
    int filled =
        1 + IntStream.range(0, cells.size()).filter(c -> !cells.get(c).isEmpty()).max().orElse(0);
    if (file.isSheet()) {
      // A sheet's row ends with its last filled cell, so the first may be shorter than others.
      int width = below.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
      cells.addAll(Collections.nCopies(Math.max(0, width - cells.size()), ""));
    }
    return Optional.of(
        new Layout(
            file,
            sample.syntax(),
            new Heading(
                Heading.unique(header ? cells : Collections.nCopies(cells.size(), "")),
                filled,
                header ? List.copyOf(cells.subList(rowNames ? 1 : 0, cells.size())) : List.of(),
                skipped + titles),
            header
                ? new Layout.Body(last.nextOffset(), last.nextLine(), Long.MAX_VALUE)
                : new Layout.Body(first.offset(), first.line(), Long.MAX_VALUE),
            hints.rules()));
  }

  /** The records above the table's first. */
  private int titles(Sample sample) {
    List<Sample.Line> lines = sample.lines();
    if (hints.titleLines() != null) {
      return 0;
    }
    int width = sample.usualWidth();
    // A row that has the wanted names is the header, whatever stands above it.
    int titles =
        Boolean.FALSE.equals(hints.header()) || expectsGenerated()
            ? 0
            : IntStream.range(0, Math.min(lines.size(), MOST_TITLES))
                .filter(
                    r ->
                        namesExpected(lines.get(r).cells())
                            && 2 * lines.get(r).cells().size() > width)
                .findFirst()
                .orElse(0);
    while (titles + 1 < lines.size() && isTitle(lines.get(titles).cells(), width)) {
      titles++;
    }
    return titles;
  }

  private static boolean isRule(List<String> cells) {
    return cells.stream().allMatch(cell -> RULE.matcher(cell).matches())
        && cells.stream().anyMatch(cell -> cell.length() > 2)
        && cells.stream().allMatch(cell -> cell.length() != 1);
  }

  /**
   * R writes no field of the header above its row names. Between commas it quotes them, which tells
   * them from a row that has a comma too many.
   */
  private boolean hasRowNames(Sample sample, Sample.Line first, List<Sample.Line> below) {
    int width = first.cells().size() + 1;
    if (below.isEmpty() || sample.usualWidth() != width || file.isSheet()) {
      return false;
    } else if (hints.rowNames() != null) {
      return hints.rowNames();
    }
    List<Sample.Line> rows = below.stream().filter(line -> line.cells().size() == width).toList();
    boolean hasCommas = sample.syntax() instanceof Syntax.Delimited own && own.separator() == ',';
    return 10 * rows.size() >= 9 * below.size()
        && first.cells().stream().noneMatch(Cells::isValue)
        && rows.stream().anyMatch(line -> !line.cells().get(width - 1).isEmpty())
        && rows.stream().map(line -> line.cells().get(0)).distinct().count() == rows.size()
        && (!hasCommas || rows.stream().allMatch(Sample.Line::startsQuoted));
  }

  /** Words on a line much shorter than the table. */
  private boolean isTitle(List<String> cells, int width) {
    return 2 * cells.size() <= width
        && cells.stream().noneMatch(Cells::isValue)
        && cells.stream().noneMatch(hints.expected()::contains);
  }

  /** Whether most of the expected names are among the cells. */
  private boolean namesExpected(List<String> cells) {
    ToIntFunction<String> finder = Names.finder(cells);
    return 2
            * hints.expected().stream()
                .filter(name -> !Cells.isValue(name) && finder.applyAsInt(name) >= 0)
                .count()
        > hints.expected().size();
  }

  private boolean expectsGenerated() {
    return !hints.expected().isEmpty()
        && hints.expected().stream().allMatch(name -> GENERATED_NAME.matcher(name).matches());
  }

  private boolean isHeader(List<String> cells, List<Sample.Line> below) {
    boolean hasNumbers = cells.stream().anyMatch(Cells::isValue);
    boolean wordOverNumbers = false;
    boolean recurs = false;
    for (int c = 0; c < cells.size(); c++) {
      int column = c;
      List<String> values =
          below.stream()
              .map(Sample.Line::cells)
              .filter(row -> column < row.size())
              .map(row -> row.get(column))
              .filter(cell -> !isMissing(cell))
              .toList();
      wordOverNumbers |=
          !Cells.isValue(cells.get(c))
              && !isMissing(cells.get(c))
              && !values.isEmpty()
              && values.stream().allMatch(Cells::isValue);
      recurs |= values.contains(cells.get(c));
    }
    if (expectsGenerated()) {
      // A stray word in a first row of numbers does not make it a header.
      return !hasNumbers && (wordOverNumbers || (namesExpected(cells) && !recurs));
    }
    return namesExpected(cells)
        || (!hints.expected().isEmpty() && cells.containsAll(hints.expected()))
        || wordOverNumbers
        || (!hasNumbers && !recurs);
  }

  private static boolean isMissing(String cell) {
    byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
    return Cells.isMissing(bytes, 0, bytes.length);
  }
}
