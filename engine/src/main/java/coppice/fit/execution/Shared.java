package coppice.fit.execution;

import java.io.Serializable;

/** A handle on a large immutable value, which tasks carry in place of the value. */
public interface Shared<T> extends Serializable, AutoCloseable {
  T get();

  /** A handle that holds the value itself, for one that is small or stays in this JVM. */
  static <T extends Serializable> Shared<T> inline(T value) {
    record Inline<V>(V get) implements Shared<V> {
      @Override
      public void close() {}
    }
    return new Inline<>(value);
  }

  /** Frees the copies; closing the partitions that shared it does so too. */
  @Override
  void close();
}
