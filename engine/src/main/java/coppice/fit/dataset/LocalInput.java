package coppice.fit.dataset;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows that threads of this JVM read, and that become a single shard. */
public final class LocalInput implements Input {
  private final List<RowSource> parts;
  private final Workers workers;
  private final Partitions<RowSource> partitions;

  /** The input whose threads this borrows, if any. */
  private final @Nullable Input owner;

  /** With {@code threads} 0, one for each core. */
  public LocalInput(List<RowSource> parts, int threads) {
    this(parts, new Workers(threads), null);
  }

  /** Rows that serve the fit of another input, on its threads. */
  public LocalInput(List<RowSource> parts, Input owner) {
    this(parts, owner.sources().workers(), owner);
  }

  private LocalInput(List<RowSource> parts, Workers workers, @Nullable Input owner) {
    this.owner = owner;
    this.parts =
        parts.isEmpty() ? List.of(RowSource.of(List.of(), (item, row) -> {})) : List.copyOf(parts);
    this.workers = workers;
    this.partitions = new ThreadPartitions<>(this.parts, workers);
  }

  @Override
  public Partitions<RowSource> sources() {
    return partitions;
  }

  /** A second copy of the raw rows would not fit where the binned ones barely do. */
  @Override
  public boolean canPin() {
    return false;
  }

  @Override
  public void pin(int width) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Partitions<Shard> toShards(Sharding sharding, Workload workload, Consumer<String> notes) {
    return toShard(sharding);
  }

  /** Its rows lie in the same order, however the threads ran. */
  public Partitions<Shard> toShard(Sharding sharding) {
    List<List<Piece>> pieces =
        Stream.<List<Piece>>generate(ArrayList::new).limit(parts.size()).toList();
    workers.forEach(
        parts.size(),
        (p, worker) -> {
          try (Scatter scatter = sharding.scatter(parts.get(p), Routing.ONE_SHARD)) {
            scatter.forEachRemaining(pieces.get(p)::add);
          }
        });
    return new ThreadPartitions<>(
        List.of(sharding.gather(pieces.stream().flatMap(List::stream).toList())),
        workers,
        this::checkCancelled);
  }

  @Override
  public void close() {
    if (owner == null) {
      workers.close();
    }
  }

  @Override
  public void checkCancelled() {
    if (owner != null) {
      owner.checkCancelled();
    }
  }
}
