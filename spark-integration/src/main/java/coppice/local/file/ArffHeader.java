package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads the declarations of an ARFF file. */
final class ArffHeader {
  private final List<String> names = new ArrayList<>();
  private final List<String> zeros = new ArrayList<>();
  private final Set<String> categorical = new HashSet<>();

  private ArffHeader() {}

  /** {@code head} has the file's first bytes. */
  static boolean begins(String head) {
    return head.lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("%"))
        .limit(1)
        .anyMatch(line -> line.toLowerCase(Locale.ROOT).matches("(?s)@relation\\s.*"));
  }

  static Layout read(Records.Span span) {
    ArffHeader header = new ArffHeader();
    try (Records lines = new VerbatimRecords(span)) {
      try {
        while (lines.next()) {
          ArffWords words = new ArffWords(String.join("\t", lines.texts()));
          String keyword = words.isOver() ? "@relation" : words.next().toLowerCase(Locale.ROOT);
          if (keyword.equals("@data") && !header.names.isEmpty()) {
            return header.layout(span.file(), lines);
          } else if (keyword.equals("@attribute")) {
            header.add(words);
          } else if (!keyword.equals("@relation")) {
            throw new BadInputException("expected @attribute, not " + Names.quote(keyword));
          }
        }
      } catch (BadInputException e) {
        throw new BadInputException(lines.place() + ": " + e.getMessage(), e);
      }
    }
    throw new BadInputException(span.file().name() + " is ARFF with no @data");
  }

  private void add(ArffWords words) {
    String name = words.next();
    names.add(name);
    boolean nominal = words.skip('{');
    String word = words.next();
    if (nominal || word.equalsIgnoreCase("string")) {
      categorical.add(name);
    } else if (!word.matches("(?i)numeric|real|integer|date")) {
      throw new BadInputException(
          Names.quote(name) + " has the type " + Names.quote(word) + ", which is not read");
    }
    zeros.add(nominal ? word : word.matches("(?i)string|date") ? "" : "0");
  }

  private Layout layout(TextFile file, Records lines) {
    return new Layout(
        file,
        new Syntax.Arff(List.copyOf(zeros), Set.copyOf(categorical)),
        Heading.of(names),
        new Layout.Body(lines.offset(), lines.nextLine(), Long.MAX_VALUE),
        RowRules.STRICT);
  }
}
