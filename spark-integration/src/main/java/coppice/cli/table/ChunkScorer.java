package coppice.cli.table;

import coppice.local.file.Binding;
import coppice.local.file.Chunk;
import coppice.local.file.CsvWriter;
import coppice.local.file.Records;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Scores the records of a text file's chunks, wherever they are read. */
public record ChunkScorer(
    Prediction prediction, List<Binding.Field> features, Binding.Roles roles, List<String> kept)
    implements Serializable {
  void writeCsv(Chunk chunk, Scorer scorer, UnknownCategories unknown, OutputStream out)
      throws IOException {
    CsvWriter csv = prediction.csv(out);
    Cursor cursor = new Cursor(chunk, scorer);
    chunk.forEach(
        (record, number) -> {
          csv.line(cursor.values(record));
          unknown.look(cursor.row, number, () -> " at " + record.place());
        });
    csv.flush();
  }

  /** The output's rows, read as they are asked for. */
  public Stream<List<Object>> rows(Chunk chunk, Scorer scorer, UnknownCategories unknown) {
    Cursor cursor = new Cursor(chunk, scorer);
    Records records = chunk.open();
    return Stream.generate(records::next)
        .takeWhile(more -> more)
        .map(
            more -> {
              List<Object> values = cursor.values(records);
              unknown.look(cursor.row, chunk.firstRow(), () -> " at " + records.place());
              return values;
            })
        .onClose(records::close);
  }

  private final class Cursor {
    final Row row = new Row(features.size());
    private final Binding binding;
    private final int[] keptColumns;
    private final PredictionColumns columns;

    Cursor(Chunk chunk, Scorer scorer) {
      binding = new Binding(chunk.layout(), features, roles);
      keptColumns = kept.stream().mapToInt(chunk.layout().strictFinder()).toArray();
      columns = prediction.columns(scorer);
    }

    List<Object> values(Records record) {
      row.clear();
      binding.fill(record, row);
      List<Object> values = new ArrayList<>();
      for (int column : keptColumns) {
        values.add(record.cell(column) < 0 ? "" : record.text(record.cell(column)));
      }
      columns.addTo(values, row);
      return values;
    }
  }
}
