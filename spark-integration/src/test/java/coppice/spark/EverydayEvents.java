package coppice.spark;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * A listener for {@code spark.extraListeners}, on two executors. From round 2 another job holds
 * executor 0, and in round 6 that executor dies.
 */
public final class EverydayEvents extends SparkListener {
  public static final String NEW_EXECUTOR_WORKS = "the new executor has run 20 tasks";

  private Future<?> neighbour;
  private Future<?> killing;
  private int tasksOnTheNew;

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    String name = event.stageInfo().name();
    if (neighbour == null && name.startsWith("Coppice round 2:")) {
      neighbour = Executors.occupy(new JavaSparkContext(SparkContext.getOrCreate()), "0");
    } else if (killing == null && name.startsWith("Coppice round 6:")) {
      killing = CompletableFuture.runAsync(() -> Executors.kill("0"));
    }
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.taskInfo().executorId().equals("2") && ++tasksOnTheNew == 20) {
      System.err.println(NEW_EXECUTOR_WORKS);
    }
  }
}
