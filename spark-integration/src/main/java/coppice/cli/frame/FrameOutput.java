package coppice.cli.frame;

import static java.util.Objects.requireNonNull;

import coppice.Coppice;
import coppice.cli.table.ChunkScorer;
import coppice.cli.table.Prediction;
import coppice.cli.table.PredictionColumns;
import coppice.local.file.Chunk;
import coppice.local.file.CsvWriter;
import coppice.local.file.PartFolder;
import coppice.model.Model;
import coppice.spark.rdd.Broadcasts;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;

/** Predictions as Parquet, ORC or a table, and a frame of them as CSV. */
final class FrameOutput {
  private FrameOutput() {}

  /** Each column is text or a number. */
  static StructType schema(List<String> names, List<Boolean> texts) {
    return new StructType(
        IntStream.range(0, names.size())
            .mapToObj(
                c ->
                    DataTypes.createStructField(
                        names.get(c),
                        texts.get(c) ? DataTypes.StringType : DataTypes.DoubleType,
                        true))
            .toArray(StructField[]::new));
  }

  /** Scores text files on the executors. */
  static void ofText(
      SparkBackend backend,
      Prediction prediction,
      ChunkScorer scorer,
      List<Chunk> chunks,
      List<String> names,
      PredictionColumns columns,
      FrameTally unknown) {
    Broadcasts.Handle<ChunkScorer> shared = Broadcasts.of(backend.session().sparkContext(), scorer);
    JavaRDD<Row> rows =
        backend
            .distribute(chunks)
            .flatMap(
                chunk -> {
                  Model model = shared.get().prediction().model();
                  Stream<List<Object>> values =
                      shared
                          .get()
                          .rows(chunk, Coppice.scorer(model), unknown.counter(model.schema()));
                  TaskContext.get()
                      .addTaskCompletionListener((TaskCompletionListener) task -> values.close());
                  return values.map(row -> RowFactory.create(row.toArray())).iterator();
                });
    write(
        backend,
        prediction,
        backend
            .session()
            .createDataFrame(
                rows,
                schema(
                    names,
                    Stream.concat(
                            scorer.kept().stream().map(kept -> true), columns.texts().stream())
                        .toList())));
  }

  static void write(SparkBackend backend, Prediction prediction, Dataset<?> frame) {
    if (prediction.table() != null) {
      Tables.write(backend, prediction.table(), frame);
      return;
    }
    PartFolder.replace(
        backend.storage(),
        requireNonNull(prediction.out()),
        folder ->
            frame
                .write()
                .format(Prediction.frameFormat(prediction.out()).orElseThrow())
                .save(folder));
  }

  /** One partition at a time passes through the driver. */
  static void writeCsv(Dataset<Row> frame, CsvWriter csv) throws IOException {
    for (Iterator<Row> rows = frame.toLocalIterator(); rows.hasNext(); ) {
      Row row = rows.next();
      csv.line(
          IntStream.range(0, row.size()).mapToObj(c -> row.isNullAt(c) ? "" : row.get(c)).toList());
    }
    csv.flush();
  }
}
