package coppice.spark.rdd;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.Shared;
import coppice.fit.execution.WorkingState;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/**
 * A store on Spark's public API. An empty {@link Shelf} is broadcast, which gives each executor a
 * copy of its own for its tasks to fill. Destroying the broadcast makes all of them garbage.
 *
 * <p>Spark does not count this memory. So a shelf takes at most a quarter of the heap, through soft
 * references, and puts the rest in temporary files. Shard i has the key 2i, and its state 2i + 1.
 */
final class BroadcastStore implements ShardStore {
  private static final long serialVersionUID = 1L;

  private final Shared<Shelf> shelf;

  BroadcastStore(SparkContext spark) {
    shelf = Broadcasts.shared(spark, new Shelf());
  }

  @Override
  public Optional<Shard> get(int shard) {
    return shelf.get().get(2 * shard).map(Shard.class::cast);
  }

  @Override
  public void put(int shard, Shard rows) {
    shelf.get().put(2 * shard, rows, rows.bytes());
  }

  @Override
  public Optional<WorkingState> takeState(int shard) {
    return shelf.get().take(2 * shard + 1).map(WorkingState.class::cast);
  }

  @Override
  public void keepState(int shard, WorkingState state) {
    shelf.get().put(2 * shard + 1, state, state.bytes());
  }

  @Override
  public boolean hasRoomFor(long bytes) {
    return bytes < shelf.get().room() / 8;
  }

  @Override
  public void remove(int shard) {
    shelf.get().remove(2 * shard);
    shelf.get().remove(2 * shard + 1);
  }

  @Override
  public List<RDD<?>> shownAs() {
    return List.of();
  }

  @Override
  public void forget(int shard) {
    // Only a task can reach a shelf.
  }

  @Override
  public void close() {
    shelf.close();
  }

  /** One executor's values. It serialises as an empty shelf. */
  private static final class Shelf implements Serializable {
    private static final long serialVersionUID = 1L;

    private final transient Map<Integer, Item> items = new HashMap<>();

    private Object readResolve() {
      return new Shelf();
    }

    synchronized long room() {
      return Runtime.getRuntime().maxMemory() / 4
          - items.values().stream().mapToLong(Item::heapBytes).sum();
    }

    synchronized Optional<Object> get(int key) {
      return Optional.ofNullable(items.get(key)).map(Item::value);
    }

    synchronized Optional<Object> take(int key) {
      Optional<Object> value = get(key);
      remove(key);
      return value;
    }

    synchronized void put(int key, Object value, long bytes) {
      remove(key);
      items.put(
          key, bytes <= room() ? new InHeap(new SoftReference<>(value), bytes) : InFile.of(value));
    }

    synchronized void remove(int key) {
      Optional.ofNullable(items.remove(key)).ifPresent(Item::free);
    }
  }

  private interface Item {
    @Nullable Object value();

    long heapBytes();

    void free();
  }

  private record InHeap(SoftReference<Object> reference, long heapBytes) implements Item {
    @Override
    public @Nullable Object value() {
      return reference.get();
    }

    @Override
    public void free() {
      reference.clear();
    }
  }

  /** The file is deleted when its channel is closed or is garbage, or when the JVM ends. */
  private record InFile(FileChannel file) implements Item {
    static InFile of(Object value) {
      try {
        FileChannel file =
            FileChannel.open(
                Files.createTempFile("coppice-", ".spill"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        Codec.write(value, new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16));
        return new InFile(file);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public @Nullable Object value() {
      try {
        return Codec.read(
            new BufferedInputStream(Channels.newInputStream(file.position(0)), 1 << 16));
      } catch (IOException lost) { // Killing a task while it reads closes the channel.
        return null;
      }
    }

    @Override
    public long heapBytes() {
      return 0;
    }

    @Override
    public void free() {
      try {
        file.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
