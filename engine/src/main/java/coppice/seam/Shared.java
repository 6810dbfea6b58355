package coppice.seam;

import java.io.Serializable;

/** A handle on a large immutable value, which tasks carry in place of the value. */
public interface Shared<T> extends Serializable, AutoCloseable {
  T get();

  /** Frees the copies; closing the partitions that shared it does so too. */
  @Override
  void close();
}
