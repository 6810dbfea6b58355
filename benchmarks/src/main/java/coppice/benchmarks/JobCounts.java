package coppice.benchmarks;

import coppice.spark.rdd.CostModel;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Counts what an application does. Processor time is that of the tasks and of the driver's threads,
 * and so leaves out the JVMs' compilers and collectors.
 */
final class JobCounts extends SparkListener {
  private final SparkContext spark;
  private long jobs;
  private long stages;
  private long tasks;
  private long bytes;
  private long taskNanos;

  JobCounts(SparkContext spark) {
    this.spark = spark;
    spark.addSparkListener(this);
  }

  @Override
  public synchronized void onJobStart(SparkListenerJobStart event) {
    jobs++;
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    stages++;
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    tasks++;
    TaskMetrics metrics = event.taskMetrics();
    if (metrics != null) {
      bytes += metrics.resultSize() + metrics.shuffleWriteMetrics().bytesWritten();
      taskNanos +=
          metrics.executorCpuTime()
              + metrics.executorDeserializeCpuTime()
              + 1_000_000 * metrics.resultSerializationTime();
    }
  }

  /** The totals so far, with the clock's reading. */
  CostModel.Cost now() {
    double clock = System.nanoTime() / 1e9;
    try {
      spark.listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long driverNanos =
        Arrays.stream(threads.getAllThreadIds())
            .map(id -> Math.max(0, threads.getThreadCpuTime(id)))
            .sum();
    synchronized (this) {
      return new CostModel.Cost(
          (double) jobs,
          (double) stages,
          (double) tasks,
          (double) bytes,
          (double) (taskNanos + driverNanos) / 1e9,
          clock);
    }
  }

  /** The mean of so many trees between two totals. */
  static CostModel.Cost perTree(CostModel.Cost before, CostModel.Cost after, int trees) {
    return new CostModel.Cost(
        (after.jobs() - before.jobs()) / trees,
        (after.stages() - before.stages()) / trees,
        (after.tasks() - before.tasks()) / trees,
        (after.bytes() - before.bytes()) / trees,
        (after.processorSeconds() - before.processorSeconds()) / trees,
        (after.seconds() - before.seconds()) / trees);
  }
}
