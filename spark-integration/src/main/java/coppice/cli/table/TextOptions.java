package coppice.cli.table;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.local.file.CellHints;
import coppice.local.file.LayoutHints;
import coppice.local.file.Quoting;
import coppice.local.file.RowRules;
import coppice.local.file.RowRules.ShortRows;
import coppice.read.value.Numbers;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that override what is found about a table of text. */
public final class TextOptions {
  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      order = 100,
      description =
          "The character between fields, 'tab', or 'spaces' for runs of them. By default it is found.")
  public @Nullable String separator;

  @Option(
      names = "--quotes",
      paramLabel = "doubled|backslash|none",
      order = 101,
      description =
          "How a quote inside quotes is written, or none if quotes are just text. By default it is found.")
  public @Nullable String quotes;

  @Option(
      names = "--header",
      arity = "1",
      paramLabel = "true|false",
      order = 102,
      description = "Whether the first row names the columns. By default it is found.")
  @Nullable Boolean header;

  @Option(
      names = "--row-names",
      arity = "1",
      paramLabel = "true|false",
      order = 103,
      description =
          "Whether the first column only numbers or names the rows, and is no feature. By default it is found.")
  public @Nullable Boolean rowNames;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 104,
      description =
          "The code page of a file that is not Unicode, such as windows-1252 or Shift_JIS.")
  public @Nullable Charset encoding;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      order = 105,
      description = "The lines above the table. By default title lines are found.")
  @Nullable Integer skipLines;

  @Option(
      names = "--skip-footer",
      paramLabel = "N",
      order = 106,
      description =
          "The lines below the table, not counting empty ones. By default totals and remarks are found.")
  @Nullable Integer skipFooter;

  @Option(
      names = "--short-rows",
      paramLabel = "error|missing",
      order = 107,
      description =
          "What the cells are that a row lacks at its end. By default missing, unless the row looks broken.")
  @Nullable String shortRows;

  @Option(
      names = "--repeated-headers",
      paramLabel = "skip|keep",
      order = 108,
      description = "What to do with a row that repeats the header. By default skip.")
  @Nullable String repeatedHeaders;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      order = 109,
      description = "The decimal mark, where neither the numbers nor the model show it.")
  @Nullable String decimal;

  @Option(
      names = "--percent",
      paramLabel = "fractions|points",
      order = 110,
      description =
          "Whether 15%% is the same as 0.15 or as 15, in a column that is written both ways.")
  @Nullable String percent;

  @Option(
      names = "--dash",
      paramLabel = "missing|zero",
      order = 111,
      description =
          "What a dash among numbers is. By default missing, unless it is padded as in Excel's accounts.")
  @Nullable String dash;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      order = 112,
      description = "How to read 01/02/2024, where neither the dates nor the model show it.")
  @Nullable String dateOrder;

  @Option(
      names = "--century-start",
      paramLabel = "YEAR",
      order = 113,
      description =
          "The first of the hundred years that two digits stand for. By default it is found, or is the model's.")
  @Nullable Integer centuryStart;

  @Option(
      names = "--missing-words",
      paramLabel = "WORDS",
      order = 114,
      description =
          "The words that mean missing, separated by commas. In columns of text they replace the usual ones, so '' keeps NA as a category.")
  @Nullable String missingWords;

  @Option(
      names = "--stray-words",
      paramLabel = "error|missing",
      order = 115,
      description = "What a word in a column of numbers or dates is. By default an error.")
  @Nullable String strayWords;

  /** Whether any is given that says how lines are cut into rows and fields. */
  public boolean hasLayout() {
    return Stream.of(separator, quotes, header, skipFooter, shortRows, repeatedHeaders)
        .anyMatch(Objects::nonNull);
  }

  /** Whether any is given that Parquet and ORC have no use for. */
  public boolean hasTextOnly() {
    return hasLayout()
        || Stream.of(encoding, skipLines, decimal, percent, dash, missingWords, strayWords)
            .anyMatch(Objects::nonNull);
  }

  public LayoutHints layout(List<String> expected) {
    Boolean pads = choice("--short-rows", shortRows, "error", "missing");
    return new LayoutHints(
        separatorText(),
        quoting(),
        header,
        rowNames,
        count("--skip-lines", skipLines),
        count("--skip-footer", skipFooter),
        new RowRules(
            false,
            pads == null
                ? ShortRows.MISSING_UNLESS_BROKEN
                : pads ? ShortRows.MISSING : ShortRows.ERROR,
            !Boolean.TRUE.equals(choice("--repeated-headers", repeatedHeaders, "skip", "keep"))),
        expected);
  }

  public CellHints cells() {
    if (centuryStart != null && (centuryStart < 1000 || centuryStart > 9900)) {
      throw new BadInputException(
          "--century-start is "
              + centuryStart
              + " but must be a year of four digits, such as 1930");
    }
    return new CellHints(
        choice("--decimal", decimal, "point", "comma"),
        choice("--date-order", dateOrder, "mdy", "dmy"),
        centuryStart,
        choice("--percent", percent, "fractions", "points"),
        choice("--dash", dash, "missing", "zero"),
        missingWords == null ? null : words(missingWords),
        Boolean.TRUE.equals(choice("--stray-words", strayWords, "error", "missing")));
  }

  private static List<String> words(String list) {
    List<String> words =
        Stream.of(list.split(",", -1)).map(String::strip).filter(word -> !word.isEmpty()).toList();
    for (String word : words) {
      if (!Double.isNaN(Numbers.parse(word))) {
        throw new BadInputException(
            "--missing-words has the number "
                + word
                + "; a number that means missing is given as --missing");
      }
    }
    return words;
  }

  private static @Nullable Integer count(String flag, @Nullable Integer value) {
    if (value != null && value < 0) {
      throw new BadInputException(flag + " is " + value + " but must be >= 0");
    }
    return value;
  }

  /** Whether the value is the second word. */
  private static @Nullable Boolean choice(
      String flag, @Nullable String value, String first, String second) {
    if (value != null && !value.equals(first) && !value.equals(second)) {
      throw new BadInputException(
          flag + " is " + Names.quote(value) + " but must be " + first + " or " + second);
    }
    return value == null ? null : value.equals(second);
  }

  private @Nullable Quoting quoting() {
    return quotes == null
        ? null
        : switch (quotes) {
          case "doubled" -> Quoting.DOUBLED;
          case "backslash" -> Quoting.BACKSLASH;
          case "none" -> Quoting.NONE;
          default ->
              throw new BadInputException(
                  "--quotes is " + Names.quote(quotes) + " but must be doubled, backslash or none");
        };
  }

  private @Nullable String separatorText() {
    if (separator == null || separator.equals(LayoutHints.SPACES)) {
      return separator;
    }
    String text = separator.equals("tab") || separator.equals("\\t") ? "\t" : separator;
    if (!text.matches("[\t -~&&[^\"]]")) {
      throw new BadInputException(
          "--separator is "
              + Names.quote(separator)
              + " but must be one ASCII character, 'tab' or 'spaces'");
    }
    return text;
  }
}
