package coppice.spark.rdd;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Lets cancelling a job group stop a fit that runs in the driver. Spark cancels running jobs only,
 * so while the thread has a job group, one idle task is kept running in it.
 */
final class CancelWatch implements Runnable {
  private static final long LIFE_MILLIS = 1500;
  private static final long RENEW_MILLIS = 1000;

  private final JavaSparkContext spark;
  private final List<JavaFutureAction<Void>> jobs = new ArrayList<>();
  private long started;

  CancelWatch(JavaSparkContext spark) {
    this.spark = spark;
  }

  /** Throws if the group was cancelled. */
  @Override
  public void run() {
    if (spark.getLocalProperty("spark.jobGroup.id") == null) {
      return;
    }
    for (JavaFutureAction<Void> job : List.copyOf(jobs)) {
      if (job.isDone()) {
        jobs.remove(job);
        check(job);
      }
    }
    if (jobs.isEmpty()
        || (jobs.size() == 1 && System.nanoTime() - started > RENEW_MILLIS * 1_000_000)) {
      started = System.nanoTime();
      jobs.add(
          Jobs.named(
              spark.sc(),
              "trains on the driver",
              () -> spark.parallelize(List.of(LIFE_MILLIS), 1).foreachAsync(CancelWatch::idle)));
    }
  }

  private static void check(JavaFutureAction<Void> job) {
    try {
      job.get();
    } catch (ExecutionException e) {
      if (String.valueOf(e.getCause()).contains("cancelled")) {
        throw Jobs.cancelled("the fit was cancelled", e);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void idle(long millis) throws InterruptedException {
    for (long slept = 0; slept < millis && !TaskContext.get().isInterrupted(); slept += 50) {
      Thread.sleep(50);
    }
  }
}
