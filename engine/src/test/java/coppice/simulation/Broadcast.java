package coppice.simulation;

import coppice.fit.execution.Shared;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A shared value that, as Spark's, cannot be read once it is closed. */
record Broadcast<T>(long id) implements Shared<T> {
  private static final AtomicLong IDS = new AtomicLong();
  private static final Map<Long, Object> OPEN = new ConcurrentHashMap<>();

  /** Only a task that outlives its job may meet this. */
  static final class Destroyed extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  static <T> Broadcast<T> of(T value) {
    Broadcast<T> handle = new Broadcast<>(IDS.incrementAndGet());
    OPEN.put(handle.id, Wire.copy(value));
    return handle;
  }

  @Override
  @SuppressWarnings("unchecked")
  public T get() {
    Object value = OPEN.get(id);
    if (value == null) {
      throw new Destroyed();
    }
    return (T) value;
  }

  @Override
  public void close() {
    OPEN.remove(id);
  }
}
