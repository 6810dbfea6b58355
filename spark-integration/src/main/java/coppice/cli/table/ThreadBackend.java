package coppice.cli.table;

import coppice.base.storage.Storage;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import coppice.fit.parameter.Parameters;
import coppice.local.file.Chunk;
import coppice.local.file.ColumnTypes;
import coppice.local.file.StoredFile;
import coppice.local.file.TableScan;
import coppice.table.RowSource;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** Local files and this JVM's threads; with {@code threads} 0, one for each core. */
public record ThreadBackend(int threads, Spool spool) implements Backend {
  private static final long LEAST_CHUNK = 1 << 19;

  @Override
  public Storage storage() {
    return Storage.LOCAL;
  }

  @Override
  public <P extends Serializable, R extends Serializable> R run(List<P> items, Task<P, R> task) {
    try (Workers workers = new Workers(threads);
        Partitions<P> partitions = new ThreadPartitions<>(items, workers)) {
      return partitions.run(task);
    }
  }

  @Override
  public int chunks(long bytes) {
    return (int)
        Math.min(
            bytes / LEAST_CHUNK + 1,
            threads > 0 ? threads : Runtime.getRuntime().availableProcessors());
  }

  @Override
  public Input input(List<Parts> tables, Parameters parameters) {
    return new LocalInput(
        tables.stream()
            .<RowSource>flatMap(table -> ((Parts.Listed) table).list().stream())
            .toList(),
        threads);
  }

  @Override
  public StoredFile.Name spool(String path) {
    return spool.copy(path);
  }

  @Override
  public List<String> list(String path) throws IOException {
    return LocalFiles.list(path);
  }

  @Override
  public void close() {
    spool.close();
  }

  @Override
  public TableScan filter(TableScan all, ColumnTypes types, String condition) {
    throw new IllegalStateException("a condition needs Spark");
  }

  @Override
  public void writeFrame(
      Prediction prediction,
      ChunkScorer scorer,
      List<Chunk> chunks,
      List<String> names,
      PredictionColumns columns,
      Consumer<String> notes) {
    throw new IllegalStateException("a frame needs Spark");
  }
}
