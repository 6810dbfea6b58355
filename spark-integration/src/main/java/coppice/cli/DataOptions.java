package coppice.cli;

import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.cli.frame.FrameFiles;
import coppice.cli.frame.Tables;
import coppice.cli.table.Backend;
import coppice.cli.table.Backend.Need;
import coppice.cli.table.Source;
import coppice.cli.table.Spool;
import coppice.cli.table.TableChoice;
import coppice.cli.table.TableFormat;
import coppice.cli.table.TextOptions;
import coppice.cli.table.TextSource;
import coppice.cli.table.ThreadBackend;
import coppice.fit.parameter.Parameters;
import coppice.local.file.Compression;
import coppice.local.file.FolderColumns;
import coppice.local.file.Layout;
import coppice.local.file.LayoutHints;
import coppice.local.file.StoredFile;
import coppice.local.file.TextTable;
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
      arity = "1..*",
      paramLabel = "FILE",
      order = 0,
      description =
          "The table: CSV, TSV, JSON Lines, ARFF or libsvm, perhaps compressed; xlsx; Parquet or ORC; or the folder of a Delta or Iceberg table. Several files, a folder, a glob, or - for standard input.")
  List<String> data = new ArrayList<>();

  @Option(
      names = "--table",
      paramLabel = "NAME",
      order = 0,
      description = "A table or a view of Spark's catalog, in place of --data.")
  @Nullable String table;

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      order = 0,
      description = "Take only the rows that meet a condition in Spark's SQL.")
  @Nullable String where;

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

  private TableChoice choice() {
    return TableChoice.of(data, table, where, "--data FILE or --table NAME");
  }

  /** {@code others} are the command's other paths. */
  Backend backend(Parameters parameters, Console console, @Nullable String... others) {
    return backend(parameters, console, List.of(), others);
  }

  /** Local Spark is started if some table or path needs it. {@code more} are other tables. */
  Backend backend(
      Parameters parameters, Console console, List<TableChoice> more, @Nullable String... others) {
    List<TableChoice> tables = Stream.concat(Stream.of(choice()), more.stream()).toList();
    List<String> inputs = tables.stream().flatMap(own -> own.paths().stream()).toList();
    Need need =
        Backend.needOf(
            Stream.concat(inputs.stream(), Stream.of(others).filter(Objects::nonNull)).toList());
    if (tables.stream().anyMatch(own -> own.table() != null)) {
      need = Need.CATALOG;
    } else if (tables.stream().anyMatch(own -> own.where() != null)
        || (master == null
            && !Backend.isSubmitted()
            && need == Need.NOTHING
            && inputs.stream().anyMatch(DataOptions::showsNeedOfSpark))) {
      need = Need.SPARK;
    }
    return Backends.of(master, parameters, console::note, need);
  }

  /** Whether what lies at a local path is something that only Spark reads. */
  private static boolean showsNeedOfSpark(String path) {
    if (Spool.isNeeded(path)) {
      return false;
    } else if (TableFormat.at(Storage.LOCAL, path).isPresent()) {
      return true;
    }
    List<StoredFile.Name> files = new ThreadBackend(1, new Spool()).stored(path);
    return Compression.needsHadoop(files.get(0).path()) || frameFormat(files).isPresent();
  }

  /** By the first file that is not empty. */
  private static Optional<String> frameFormat(List<StoredFile.Name> files) {
    String head =
        files.stream()
            .map(file -> file.look().head(64))
            .filter(start -> !start.isEmpty())
            .findFirst()
            .orElse("");
    return head.matches("(?s)PAR1[\\x00-\\x1F].*")
        ? Optional.of("parquet")
        : head.matches("(?s)ORC.*[\\x00-\\x08].*") ? Optional.of("orc") : Optional.empty();
  }

  /** Opens the command's table, whose header, if it has one, has the {@code expected} names. */
  Source open(Backend backend, List<String> expected, Console console) {
    return open(backend, choice(), expected, console);
  }

  Source open(Backend backend, TableChoice choice, List<String> expected, Console console) {
    Storage storage = backend.storage();
    if (choice.table() != null) {
      return checked(Tables.named(backend, choice.table(), choice, text, console), console);
    }
    List<String> paths = choice.paths();
    Optional<TableFormat> lake =
        paths.size() == 1 ? TableFormat.at(storage, paths.get(0)) : Optional.empty();
    if (lake.isPresent()) {
      return checked(Tables.inFolder(backend, lake.get(), choice, text, console), console);
    }
    List<StoredFile.Name> files = new ArrayList<>();
    for (String path : paths) {
      files.addAll(Spool.isNeeded(path) ? List.of(backend.spool(path)) : backend.stored(path));
    }
    FolderColumns folders = new FolderColumns(storage, paths);
    Optional<String> format = Spool.isNeeded(paths.get(0)) ? Optional.empty() : frameFormat(files);
    return format.isPresent()
        ? checked(
            FrameFiles.open(backend, format.get(), files, folders, choice, text, console), console)
        : ofText(backend, choice, folders.addTo(files), expected, console);
  }

  private Source checked(Source frame, Console console) {
    if (text.hasTextOnly() || sheet != null || zipEntry != null) {
      console.note("the options about text have no effect on " + frame.describe());
    }
    return frame;
  }

  private Source ofText(
      Backend backend,
      TableChoice choice,
      List<StoredFile.Name> files,
      List<String> expected,
      Console console) {
    String name = choice.name();
    Charset encoding = text.encoding;
    TextTable found =
        TextTable.of(
            name,
            files,
            new LayoutHints.Unpacking(zipEntry, sheet, encoding == null ? null : encoding.name()),
            text.layout(expected),
            backend,
            console::note);
    Layout first = found.first();
    if (text.hasLayout()
        && (!first.syntax().isTabular()
            || (first.file().isSheet() && (text.separator != null || text.quotes != null)))) {
      console.note(
          "the options about fields and rows have no effect on " + first.syntax().summary());
    }
    if (sheet != null && !first.file().isSheet()) {
      console.note("--sheet has no effect on " + name + ", which is no workbook");
    } else if (zipEntry != null && !found.hasArchive()) {
      console.note("--zip-entry has no effect on " + name + ", which is no zip archive");
    }
    return new TextSource(backend, console, found, text.cells(), choice.where());
  }
}
