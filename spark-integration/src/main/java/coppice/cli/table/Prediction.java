package coppice.cli.table;

import coppice.base.storage.Storage;
import coppice.cli.console.Console;
import coppice.local.file.CsvWriter;
import coppice.model.Model;
import coppice.model.Offset;
import coppice.score.Scorer;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code predict} is to write.
 *
 * @param offset the column that is added to the margins
 * @param keep the columns to copy, or just "all"
 * @param out the file or folder; null for standard output or a {@code table}
 */
public record Prediction(
    Model model,
    @Nullable Offset offset,
    PredictionColumns.Extras extras,
    List<String> keep,
    @Nullable String out,
    @Nullable OutputTable table,
    boolean rawText)
    implements Serializable {
  /** "parquet" or "orc" if the output's name says so. */
  public static Optional<String> frameFormat(@Nullable String out) {
    return Stream.of("parquet", "orc")
        .filter(
            format -> out != null && out.toLowerCase(Locale.ROOT).matches(".*\\." + format + "/?"))
        .findFirst();
  }

  /** Whether the output has typed columns, which Spark writes. */
  public boolean isFrame() {
    return table != null || frameFormat(out).isPresent();
  }

  public CsvWriter csv(OutputStream stream) {
    return new CsvWriter(stream, rawText ? "" : "'", ',');
  }

  public PredictionColumns columns(Scorer scorer) {
    return new PredictionColumns(scorer, extras);
  }

  public List<String> kept(List<String> all) {
    return keep.equals(List.of("all")) ? all : ColumnLists.resolve(keep, all);
  }

  /** The output's columns. A kept one must not take the name of another. */
  public List<String> names(List<String> kept, PredictionColumns columns) {
    List<String> written = columns.names();
    return Stream.concat(
            kept.stream().map(name -> written.contains(name) ? "input_" + name : name),
            written.stream())
        .toList();
  }

  public void writeCsv(Backend backend, Console console, List<String> names, Storage.Content rows) {
    Storage.Content content =
        stream -> {
          csv(stream).line(names).flush();
          rows.writeTo(stream);
        };
    if (out == null) {
      console.stream(content);
    } else {
      backend.writeTable(out, content, console::note);
    }
  }
}
