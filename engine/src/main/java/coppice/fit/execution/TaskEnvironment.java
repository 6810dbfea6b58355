package coppice.fit.execution;

import java.util.Optional;

/** What a task finds where it runs: threads, and the working state that earlier tasks have left. */
public interface TaskEnvironment {
  /** The threads that the task may use. */
  Workers workers();

  /**
   * Takes the state that an earlier task on this partition kept here. There is none after a failed
   * task, an eviction or a move, and it may be older than the latest task.
   */
  Optional<WorkingState> takeState();

  /** Whether state that only makes tasks faster may take this many bytes. */
  boolean hasRoomFor(long bytes);

  /** Leaves state for the next task on this partition, until the partitions are closed. */
  void keepState(WorkingState state);

  /** Throws if the job has been given up. Work that takes long calls this now and then. */
  default void checkCancelled() {}
}
