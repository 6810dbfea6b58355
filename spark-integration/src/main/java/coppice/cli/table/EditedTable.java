package coppice.cli.table;

import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.parameter.Parameters;
import coppice.local.edit.Dictionaries;
import coppice.local.edit.Lines;
import coppice.local.edit.RowEdit;
import coppice.local.file.Binding;
import coppice.local.file.CellReader;
import coppice.local.file.ColumnTypes;
import coppice.local.file.CsvWriter;
import coppice.local.file.FilePart;
import coppice.local.file.Layout;
import coppice.local.file.OrderedOutput;
import coppice.local.file.Records;
import coppice.local.file.Syntax;
import coppice.local.file.TableScan;
import coppice.model.FeatureType;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of text that {@code coppice data} writes again with changes. */
public final class EditedTable {
  private final Backend backend;
  private final Console console;
  private final TableScan tableScan;
  private final ColumnTypes types;
  private final Layout first;
  private final boolean rawText;

  public EditedTable(Backend backend, Console console, TextSource source, boolean rawText) {
    this.backend = backend;
    this.console = console;
    this.rawText = rawText;
    first = source.table().first();
    for (Layout layout : source.table().layouts()) {
      if (!layout.columns().equals(first.columns())) {
        throw new BadInputException(
            layout.describe()
                + " does not have the columns of "
                + first.describe()
                + " in their order");
      }
    }
    tableScan = source.tableScan(List.of(), List.of());
    types = source.types(tableScan, null);
  }

  public int column(String name) {
    return first.strictFinder().applyAsInt(name);
  }

  public RowEdit.Label label(String name) {
    int column = column(name);
    if (first.isLibsvm() && column != 0) {
      throw new BadInputException("the label of a libsvm file is named label");
    }
    CellReader reader = types.as(name, FeatureType.NUMBER, "the label");
    return record -> reader.number(record, column, "the label");
  }

  public RowEdit encoding(
      String folder,
      boolean existing,
      List<String> categoricalPieces,
      List<String> ignoredPieces,
      int mostCuts) {
    List<String> categorical = ColumnLists.resolve(categoricalPieces, first.columns());
    List<String> ignored = ColumnLists.resolve(ignoredPieces, first.columns());
    if (first.isLibsvm()) {
      throw new BadInputException("a libsvm file has only numbers, so there is nothing to encode");
    }
    Stream.concat(categorical.stream(), ignored.stream()).forEach(this::column);
    List<Binding.Field> fields =
        tableScan.names().stream()
            .filter(name -> !ignored.contains(name))
            .map(
                name ->
                    new Binding.Field(
                        name,
                        categorical.contains(name)
                            ? types.as(name, FeatureType.TEXT, name)
                            : types.detect(name)))
            .toList();
    Dictionaries dictionaries =
        existing
            ? Dictionaries.read(
                backend::lines,
                folder,
                fields.stream()
                    .filter(field -> field.reader().type().isCategorical())
                    .map(Binding.Field::name)
                    .toList())
            : generate(fields, folder, mostCuts);
    int[] columns =
        fields.stream().map(Binding.Field::name).mapToInt(first.strictFinder()).toArray();
    return (record, row) -> {
      List<String> encoded = new ArrayList<>(record.texts());
      for (int f = 0; f < columns.length; f++) {
        encoded.set(columns[f], encode(fields.get(f), record, columns[f], dictionaries));
      }
      return encoded;
    };
  }

  private static String encode(
      Binding.Field field, Records record, int cell, Dictionaries dictionaries) {
    if (!field.reader().type().isCategorical()) {
      double number = field.reader().number(record, cell, field.name());
      return Double.isNaN(number) ? "" : Numbers.text(number);
    }
    String category = field.reader().text(record, cell);
    int id = category == null ? -1 : dictionaries.id(field.name(), category);
    return id < 0 ? "" : Integer.toString(id);
  }

  private Dictionaries generate(List<Binding.Field> fields, String folder, int mostCuts) {
    Parts parts =
        new Parts.Listed(
            FilePart.of(
                    tableScan,
                    layout -> new Binding(layout, fields, Binding.Roles.ofOffset(null)),
                    new long[0],
                    false)
                .stream()
                .map(Unlabelled::new)
                .toList());
    try (Input input = backend.input(List.of(parts), Parameters.of(Map.of()))) {
      backend.storage().makeFolder(folder);
      Dictionaries found =
          Dictionaries.of(
              input,
              new Header(
                  fields.stream()
                      .map(field -> new Column(field.name(), field.reader().type()))
                      .toList(),
                  ""),
              mostCuts,
              console::note);
      found.write(folder, (path, lines) -> backend.write(path, Lines.of(lines)));
      return found;
    } catch (IOException e) {
      throw Storage.failure("write", folder, e);
    }
  }

  /** Every row with the label 0, since a pass over a table wants one. */
  private record Unlabelled(FilePart part) implements RowSource, Serializable {
    @Override
    public RowReader open() {
      return part.chunk()
          .reader(
              (record, number, row) -> {
                part.binding().fill(record, row.label(0));
                return true;
              });
    }
  }

  /** {@code added} are the names of the fields that the edit appends. */
  public void write(@Nullable String out, List<String> added, RowEdit edit) {
    if (first.isLibsvm() && !added.isEmpty()) {
      throw new BadInputException("a libsvm file cannot take another column");
    } else if (added.stream().anyMatch(first.columns()::contains)) {
      throw new BadInputException(first.describe() + " already has a column " + Names.list(added));
    }
    LongAdder written = new LongAdder();
    Storage.Content content =
        stream -> {
          if (first.hasHeader()) {
            writer(stream).line(Stream.concat(header(), added.stream()).toList()).flush();
          }
          OrderedOutput.write(
              tableScan,
              0,
              (chunk, piece) -> {
                CsvWriter csv = writer(piece);
                chunk.forEach(
                    (record, row) -> {
                      List<String> fields = edit.apply(record, row);
                      if (fields != null) {
                        written.increment();
                        csv.line(first.isLibsvm() ? libsvm(record, fields) : fields);
                      }
                    });
                csv.flush();
              },
              stream);
        };
    if (out == null) {
      console.stream(content);
    } else {
      backend.writeTable(out, content, console::note);
      console.note("wrote " + out + ": " + Numbers.count(written.sum(), "row"));
    }
  }

  /** An index keeps its empty name, by which it is known again. */
  private Stream<String> header() {
    List<String> indexes = first.heading().indexNames();
    return first.columns().stream()
        .map(name -> name.equals("c0") && indexes.contains(name) ? "" : name);
  }

  /**
   * A copy of CSV has the very cells. One of another format is CSV for the first time, and its
   * guard against formulas is a space, which reading takes off again.
   */
  private CsvWriter writer(OutputStream out) {
    boolean isCopy = first.syntax() instanceof Syntax.Delimited || first.isLibsvm();
    return new CsvWriter(out, rawText || isCopy ? "" : " ", first.separator());
  }

  private static List<String> libsvm(Records record, List<String> fields) {
    return IntStream.range(0, fields.size())
        .mapToObj(
            cell ->
                (record.column(cell) == 0
                        ? ""
                        : record.column(cell) == 1 ? "qid:" : record.column(cell) - 2 + ":")
                    + fields.get(cell))
        .toList();
  }
}
