package coppice.spark.rdd;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.WorkingState;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.rdd.RDD;

/**
 * Where each executor keeps its shards and their working state between jobs. A task sees only its
 * own executor's part, and anything there may be gone at any time.
 *
 * <p>Spark's own cache will not do. It reads a block from wherever it was first made, in every job,
 * so shards could never follow the cluster.
 */
interface ShardStore extends Serializable {
  Optional<Shard> get(int shard);

  void put(int shard, Shard rows);

  /** Of two attempts of a task that run at once, only one gets the state. */
  Optional<WorkingState> takeState(int shard);

  void keepState(int shard, WorkingState state);

  /** As {@link coppice.fit.execution.TaskEnvironment#hasRoomFor}. */
  boolean hasRoomFor(long bytes);

  /** Removes a shard and its state from this executor. */
  void remove(int shard);

  /** On the driver: what a job should depend on, for the store to show in the Spark UI. */
  List<RDD<?>> shownAs();

  /** On the driver: frees a shard on an executor that takes no more tasks. */
  void forget(int shard);

  /** On the driver: frees everything, on all executors. */
  void close();
}
