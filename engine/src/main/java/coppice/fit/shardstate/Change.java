package coppice.fit.shardstate;

import java.io.Serializable;

/** One step in the life of a shard's state. The same changes always lead to the same state. */
public interface Change extends Serializable {
  void apply(ActiveShard active);

  /** Whether it should be sent once to each executor, and not inside every task. */
  default boolean isLarge() {
    return false;
  }
}
