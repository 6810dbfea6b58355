package coppice.spark.rdd;

import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.Workers;
import coppice.fit.execution.WorkingState;
import java.util.Optional;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** A task's environment on an executor, for its turn with one partition or slice. */
final class ExecutorEnvironment implements TaskEnvironment, AutoCloseable {
  private final @Nullable ShardStore store;
  private final int index;
  private final TaskContext task = TaskContext.get();
  private final Workers workers;

  /** As in {@link JobSource.Visit}. */
  ExecutorEnvironment(@Nullable ShardStore store, int index) {

    Jobs.stopIfKilled(task);
    this.store = store;
    this.index = index;
    workers = task.cpus() > 1 ? new Workers(task.cpus()) : Workers.SERIAL;
  }

  @Override
  public Workers workers() {
    return workers;
  }

  @Override
  public Optional<WorkingState> takeState() {
    return store == null ? Optional.empty() : store.takeState(index);
  }

  @Override
  public boolean hasRoomFor(long bytes) {
    return store != null && store.hasRoomFor(bytes);
  }

  @Override
  public void keepState(WorkingState state) {
    checkCancelled();
    if (store != null) {
      store.keepState(index, state);
    }
  }

  @Override
  public void checkCancelled() {
    Jobs.stopIfKilled(task);
  }

  @Override
  public void close() {
    if (workers.count() > 1) {
      workers.close();
    }
  }
}
