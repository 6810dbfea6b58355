package coppice.boostedtrees;

import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.cli.table.Parts;
import coppice.fit.dataset.Input;
import coppice.fit.parameter.Parameters;
import coppice.local.edit.Lines;
import coppice.local.edit.RowEdit;
import coppice.local.file.Chunk;
import coppice.local.file.PartFolder;
import coppice.local.file.TableScan;
import coppice.local.file.TextTable;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * One run of a program: its flags, and the files that it reads and writes. Every output is a folder
 * of parts.
 */
record Run(Flags flags, Backend backend, Console console) {
  List<String> lines(String flag) {
    return backend.lines(flags.text(flag));
  }

  HeaderFile header() {
    return HeaderFile.of(lines("header-file"), flags.text("header-file"));
  }

  /** Reads a table once, and reports the rows that do not have a field for each name. */
  TableScan tableScan(String flag, List<String> names) {
    return surveyOf(flags.text(flag), names);
  }

  TableScan surveyOf(String path, List<String> names) {
    TableScan tableScan =
        TableScan.of(TextTable.verbatim(path, backend.stored(path), names, backend), backend);
    tableScan.reportMisfits(console::note);
    return tableScan;
  }

  /** The path of an output, which must not replace the data. */
  String output(String flag) {
    backend.checkFolder(flags.text(flag), List.of(flags.text("data-file")));
    return flags.text(flag);
  }

  /** Makes a folder for several outputs, and fails now if they could not be written. */
  String folder(String flag) {
    try {
      backend.storage().makeFolder(flags.text(flag));
      backend.storage().checkWritable(flags.text(flag) + "/part");
      return flags.text(flag);
    } catch (IOException e) {
      throw Storage.failure("write to", flags.text(flag), e);
    }
  }

  void write(String path, Iterable<String> lines) {
    PartFolder.write(backend.storage(), path, Lines.of(lines));
  }

  /** Writes the rows that fit, as the edit leaves them. */
  void write(String path, TableScan tableScan, RowEdit edit) {
    PartFolder.write(
        backend.storage(),
        path,
        backend,
        tableScan.chunks(),
        (chunk, out) ->
            chunk.forEach(
                (record, row) -> {
                  List<String> fields =
                      chunk.layout().fits(record) ? edit.apply(record, row) : null;
                  if (fields != null) {
                    out.write((String.join("\t", fields) + "\n").getBytes(StandardCharsets.UTF_8));
                  }
                }));
    console.note("wrote " + path);
  }

  Input input(TableScan tableScan, Chunk.Filler filler, Parameters parameters) {
    return backend.input(
        List.of(
            new Parts.Listed(
                tableScan.chunks().stream().map(chunk -> new Part(chunk, filler)).toList())),
        parameters);
  }

  private record Part(Chunk chunk, Chunk.Filler filler) implements RowSource, Serializable {
    @Override
    public RowReader open() {
      return chunk.reader(filler);
    }
  }
}
