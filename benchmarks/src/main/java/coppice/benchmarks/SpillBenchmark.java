package coppice.benchmarks;

import coppice.model.Model;
import coppice.training.TrainingOptions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.RDDInfo;

/**
 * The dense workload on executors whose heaps are much smaller than its binned rows. Arguments:
 * rows, rounds, megabytes of each heap, sample_rows, trees_per_pass, features, and the round after
 * which an executor is killed.
 */
public final class SpillBenchmark {
  private SpillBenchmark() {}

  public static void main(String[] args) {
    long rows = args.length > 0 ? Long.parseLong(args[0]) : 100_000_000;
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 100;
    int megabytes = args.length > 2 ? Integer.parseInt(args[2]) : 1536;
    int sampleRows = args.length > 3 ? Integer.parseInt(args[3]) : 500_000;
    int perPass = args.length > 4 ? Integer.parseInt(args[4]) : 1;
    int width = args.length > 5 ? Integer.parseInt(args[5]) : DenseRows.WIDTH;
    int fatalRound = args.length > 6 ? Integer.parseInt(args[6]) : 0;
    int executors = Runtime.getRuntime().availableProcessors();
    SparkSession spark = LocalCluster.start(executors, 1, megabytes);
    try {
      AtomicLong heap = watchHeap(spark);
      long[] stored = new long[2];
      Stopwatch watch =
          new Stopwatch(
              round -> {
                if (round == fatalRound) {
                  killAnExecutor();
                }
                RDDInfo[] rdds = spark.sparkContext().getRDDStorageInfo();
                stored[0] = Arrays.stream(rdds).mapToLong(RDDInfo::memSize).sum();
                stored[1] = Arrays.stream(rdds).mapToLong(RDDInfo::diskSize).sum();
              });
      Map<String, Object> parameters = new HashMap<>(DenseRows.PARAMETERS);
      parameters.putAll(
          Map.of(
              "execution",
              "distributed",
              "num_round",
              rounds,
              "sample_rows",
              sampleRows,
              "trees_per_pass",
              perPass));
      Model model =
          LocalCluster.trainOnDense(
              spark, rows, width, TrainingOptions.of(parameters).withListener(watch));
      String name =
          String.format(
              Locale.ROOT, "%,d rows, %d rounds, sample_rows %d", rows, rounds, sampleRows);
      System.out.printf(
          Locale.ROOT,
          "%s%n%s%n%n%.2f seconds a tree. Binned rows at the end: %,d MB in memory, %,d MB on disk. Heap: %d executors of %,d MB, of which one used at most %,d MB%n",
          Timing.heading(),
          watch.stop(name, model, DenseRows.test(width)).row(),
          watch.perRound(1, rounds),
          stored[0] >> 20,
          stored[1] >> 20,
          executors,
          megabytes,
          heap.get() >> 20);
    } finally {
      spark.stop();
    }
  }

  /** The executors are this process's own children. */
  private static void killAnExecutor() {
    ProcessHandle.current()
        .children()
        .filter(ProcessHandle::isAlive)
        .findFirst()
        .orElseThrow()
        .destroyForcibly();
    System.err.println("killed an executor");
  }

  /** The most heap, garbage included, that an executor's heartbeat has reported. */
  private static AtomicLong watchHeap(SparkSession spark) {
    AtomicLong most = new AtomicLong();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate event) {
                if (!event.execId().equals("driver")) {
                  scala.collection.JavaConverters.mapAsJavaMap(event.executorUpdates())
                      .values()
                      .forEach(
                          own ->
                              most.accumulateAndGet(
                                  own.getMetricValue("JVMHeapMemory"), Math::max));
                }
              }
            });
    return most;
  }
}
