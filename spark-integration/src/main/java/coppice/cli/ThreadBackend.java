package coppice.cli;

import coppice.data.Input;
import coppice.data.LocalInput;
import coppice.file.FilePart;
import coppice.parameter.Parameters;
import coppice.seam.Partitions;
import coppice.seam.Task;
import coppice.seam.ThreadPartitions;
import coppice.seam.Workers;
import coppice.storage.Storage;
import java.io.Serializable;
import java.util.List;

/** Local files and this JVM's threads; with {@code threads} 0, one for each core. */
record ThreadBackend(int threads) implements Backend {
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
  public Input input(List<FilePart> parts, Parameters parameters) {
    return new LocalInput(List.copyOf(parts), threads);
  }

  @Override
  public void close() {}
}
