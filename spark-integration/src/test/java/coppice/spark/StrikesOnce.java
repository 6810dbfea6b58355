package coppice.spark;

import coppice.training.CustomObjective;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.TaskContext;

/**
 * Squared error, except that one task of round 3 fails, or hangs until it is killed. By then that
 * task has added the last tree to its margins.
 */
record StrikesOnce(String marker, boolean hangs) implements CustomObjective {
  /** True for the one caller, in any process, that gets to make the file. */
  static boolean first(String marker) {
    try {
      return new File(marker).createNewFile();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void derivatives(double label, double[] margins, double[] gradients, double[] hessians) {
    TaskContext task = TaskContext.get();
    if (task.partitionId() == 1
        && task.getLocalProperty("callSite.short").contains("round 3")
        && first(marker)) {
      if (!hangs) {
        throw new IllegalStateException("once");
      }
      Sparks.await(task::isInterrupted);
    }
    gradients[0] = margins[0] - label;
    hessians[0] = 1;
  }
}
