package coppice.cli;

import coppice.local.file.FileNames;
import coppice.local.file.TextFile;
import coppice.local.file.TextTable;
import coppice.local.file.ZipArchive;
import coppice.parameter.Parameters;
import coppice.storage.Storage;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads a table. */
final class DataOptions {
  @Option(
      names = "--data",
      required = true,
      arity = "1..*",
      paramLabel = "FILE",
      order = 0,
      description =
          "The table: CSV, TSV, JSON Lines, ARFF or libsvm, perhaps compressed; xlsx; or Parquet or ORC. Several files, a folder, a glob, or - for standard input.")
  List<String> data = new ArrayList<>();

  @Mixin TextOptions text = new TextOptions();

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 120,
      description = "The sheet of a workbook. By default the first that is not hidden.")
  @Nullable String sheet;

  @Option(
      names = "--zip-entry",
      paramLabel = "NAME",
      order = 121,
      description = "The file in a zip archive that holds several; * stands for any text.")
  @Nullable String zipEntry;

  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 122,
      description = "Run on Spark, such as local[4] or spark://host:7077. Paths are then Hadoop's.")
  @Nullable String master;

  /**
   * Local Spark is started for a Hadoop path, and for Parquet and ORC. {@code others} are the
   * command's other paths.
   */
  Backend backend(Parameters parameters, Console console, @Nullable String... others) {
    List<String> paths =
        Stream.concat(data.stream(), Stream.of(others).filter(Objects::nonNull)).toList();
    return Backend.of(
        master,
        parameters,
        console::note,
        Backend.needsSpark(paths) || data.stream().anyMatch(DataOptions::isLocalFrame));
  }

  private static boolean isLocalFrame(String path) {
    return !Spool.isNeeded(path)
        && frameFormat(Storage.LOCAL, FileNames.expand(Storage.LOCAL, path).get(0)).isPresent();
  }

  private static Optional<String> frameFormat(Storage storage, String file) {
    TextFile own = TextFile.of(storage, file);
    String head = own.isPacked() ? "" : own.head(64);
    return head.matches("(?s)PAR1[\\x00-\\x1F].*")
        ? Optional.of("parquet")
        : head.matches("(?s)ORC.*[\\x00-\\x08].*") ? Optional.of("orc") : Optional.empty();
  }

  /** Opens a table whose header, if it has one, has the {@code expected} names. */
  Source open(Backend backend, List<String> paths, List<String> expected, Console console) {
    String name =
        paths.size() > 1
            ? paths.get(0) + " and " + (paths.size() - 1) + " more"
            : paths.get(0).equals("-") ? "standard input" : paths.get(0);
    List<TextFile> files = new ArrayList<>();
    for (String path : paths) {
      if (Spool.isNeeded(path)) {
        files.add(backend.spool(path));
        continue;
      }
      List<String> found = FileNames.expand(backend.storage(), path);
      Optional<String> format =
          files.isEmpty() ? frameFormat(backend.storage(), found.get(0)) : Optional.empty();
      if (format.isPresent()) {
        if (text.hasTextOnly() || sheet != null || zipEntry != null) {
          console.note("the options about text have no effect on " + format.get());
        }
        return backend.frame(console, name, format.get(), paths, text);
      } else if (found.stream()
          .anyMatch(
              file ->
                  file.substring(Math.min(file.length(), path.length())).matches(".*=[^/]*/.*"))) {
        console.note(
            path + " has folders named COLUMN=VALUE, which give a column only to Parquet and ORC");
      }
      found.forEach(file -> files.add(TextFile.of(backend.storage(), file)));
    }
    List<TextFile> unpacked =
        files.stream().flatMap(file -> unpack(file, console).stream()).toList();
    TextTable table = TextTable.of(name, unpacked, text.layout(expected), backend);
    if (text.hasLayout()
        && (!table.first().syntax().isTabular()
            || (unpacked.get(0).isSheet() && (text.separator != null || text.quotes != null)))) {
      console.note(
          "the options about fields and rows have no effect on "
              + table.first().syntax().summary());
    }
    if (sheet != null && unpacked.stream().noneMatch(TextFile::isSheet)) {
      console.note("--sheet has no effect on " + name + ", which is no workbook");
    } else if (zipEntry != null && files.stream().noneMatch(ZipArchive::isOne)) {
      console.note("--zip-entry has no effect on " + name + ", which is no zip archive");
    }
    return new TextSource(backend, console, table, text.cells());
  }

  private List<TextFile> unpack(TextFile file, Console console) {
    Charset encoding = text.encoding;
    List<TextFile> inside =
        ZipArchive.isOne(file)
            ? ZipArchive.open(file, new ZipArchive.Choice(zipEntry, sheet), console::note)
            : List.of(file);
    return inside.stream().map(own -> encoding == null ? own : own.in(encoding)).toList();
  }
}
