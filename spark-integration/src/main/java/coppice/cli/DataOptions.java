package coppice.cli;

import coppice.base.Names;
import coppice.error.BadInputException;
import coppice.file.Layout;
import coppice.file.LayoutFinder;
import coppice.file.LayoutHints;
import coppice.file.TextFile;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a table. */
final class DataOptions {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "The table: CSV, TSV or libsvm, perhaps gzipped.")
  String data;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      order = 100,
      description = "The character between fields, or 'tab'. By default it is found.")
  @Nullable String separator;

  @Option(
      names = "--header",
      arity = "1",
      paramLabel = "true|false",
      order = 101,
      description = "Whether the first row names the columns. By default it is found.")
  @Nullable Boolean header;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      order = 102,
      description = "The lines above the table. By default title lines are found.")
  @Nullable Integer skipLines;

  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 103,
      description = "Run on Spark, such as local[4] or spark://host:7077. Paths are then Hadoop's.")
  @Nullable String master;

  /**
   * Finds and reports the layout of a file whose header, if it has one, has the {@code expected}
   * names.
   */
  Layout layout(Backend backend, String file, List<String> expected, Consumer<String> notes) {
    Layout layout =
        LayoutFinder.find(
            TextFile.of(backend.storage(), file),
            new LayoutHints(separatorChar(), header, skipLines, expected));
    notes.accept(layout.summary());
    return layout;
  }

  private @Nullable Character separatorChar() {
    if (skipLines != null && skipLines < 0) {
      throw new BadInputException("--skip-lines is " + skipLines + " but must be >= 0");
    }
    if (separator == null) {
      return null;
    }
    String text = separator.equals("tab") || separator.equals("\\t") ? "\t" : separator;
    if (!text.matches("[\t -~&&[^\"]]")) {
      throw new BadInputException(
          "--separator is "
              + Names.quote(separator)
              + " but must be one ASCII character, or 'tab'");
    }
    return text.charAt(0);
  }
}
