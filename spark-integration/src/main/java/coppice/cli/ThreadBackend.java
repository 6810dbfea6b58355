package coppice.cli;

import coppice.dataset.Input;
import coppice.dataset.LocalInput;
import coppice.execution.Partitions;
import coppice.execution.Task;
import coppice.execution.ThreadPartitions;
import coppice.execution.Workers;
import coppice.local.file.StoredFile;
import coppice.parameter.Parameters;
import coppice.storage.Storage;
import coppice.table.RowSource;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** Local files and this JVM's threads; with {@code threads} 0, one for each core. */
record ThreadBackend(int threads, Spool spool) implements Backend {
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
}
