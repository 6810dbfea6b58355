package coppice.spark.rdd;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges the results of a job's tasks that run on one executor at the same time. A task that ends
 * while others run leaves its result to them, and the last hands in the sum. None waits.
 *
 * <p>A sum is lost if that last task fails, and counted twice if a task that is in it runs again.
 * The {@link Outcome}'s cover shows both, and the job then runs again with no such merging.
 */
final class ExecutorSums {
  /** By job. An entry goes with its last task, so nothing is left behind. */
  private static final Map<UUID, ExecutorSums> RUNNING = new HashMap<>();

  private int tasks;
  private @Nullable Object left;

  private ExecutorSums() {}

  /** What this task has to hand in: nothing, or its result with those that others have left. */
  @SuppressWarnings("unchecked")
  static <R> Optional<R> run(UUID job, Supplier<R> task, BinaryOperator<R> merge) {
    ExecutorSums sums;
    synchronized (RUNNING) {
      sums = RUNNING.computeIfAbsent(job, id -> new ExecutorSums());
      sums.tasks++;
    }
    boolean ended = false;
    try {
      R sum = task.get();
      while (true) {
        R other;
        synchronized (RUNNING) {
          other = (R) sums.left;
          sums.left = null;
          if (other == null) {
            ended = true;
            boolean isLast = sums.end(job);
            sums.left = isLast ? null : sum;
            return isLast ? Optional.of(sum) : Optional.empty();
          }
        }
        sum = merge.apply(sum, other);
      }
    } finally {
      if (!ended) {
        synchronized (RUNNING) {
          boolean unused = sums.end(job);
        }
      }
    }
  }

  /** Whether that was the last task. */
  private boolean end(UUID job) {
    return --tasks == 0 && RUNNING.remove(job, this);
  }
}
