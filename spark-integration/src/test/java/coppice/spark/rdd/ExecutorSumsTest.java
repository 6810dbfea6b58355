package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.Workers;
import coppice.fit.parameter.Parameters;
import coppice.spark.Sparks;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark is local, so its tasks see the static fields. */
class ExecutorSumsTest {
  private static final AtomicInteger RUNS = new AtomicInteger();
  private static final AtomicBoolean LAST_FAILS = new AtomicBoolean();
  private static volatile CountDownLatch started;
  private static volatile CountDownLatch othersEnded;
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[3,2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  /** Sums the partitions, whose tasks overlap. That of 100 ends last. */
  private record Sum() implements SlicedTask<Integer, Integer, Integer> {
    @Override
    public String name() {
      return "sum";
    }

    @Override
    public Result result() {
      return Result.OWN_SUM;
    }

    @Override
    public Integer run(Integer partition, TaskEnvironment environment) {
      RUNS.incrementAndGet();
      started.countDown();
      Sparks.await(() -> started.getCount() == 0);
      if (partition == 100) {
        Sparks.await(() -> othersEnded.getCount() == 0);
        if (LAST_FAILS.getAndSet(false)) {
          throw new IllegalStateException("a failure that the test asks for");
        }
      } else {
        CountDownLatch ended = othersEnded;
        TaskContext.get()
            .addTaskCompletionListener((TaskCompletionListener) t -> ended.countDown());
      }
      return partition;
    }

    @Override
    public Integer merge(Integer a, Integer b) {
      return a + b;
    }

    @Override
    public long resultBytes() {
      return 4;
    }

    @Override
    public int slices() {
      return 2;
    }

    @Override
    public List<Integer> cut(Integer whole) {
      return List.of(whole, -whole);
    }

    @Override
    public Integer finish(int slice, Integer merged, TaskEnvironment environment) {
      return merged;
    }
  }

  @ParameterizedTest
  @CsvSource({"false, false, 3", "false, true, 7", "true, false, 3", "true, true, 7"})
  void aSumThatItsLastTaskLosesIsMadeAgain(boolean sliced, boolean fails, int runs) {
    RUNS.set(0);
    LAST_FAILS.set(fails);
    started = new CountDownLatch(3);
    othersEnded = new CountDownLatch(2);
    RDD<Integer> rdd = new ListRdd<>(spark.sparkContext(), List.of(1, 10, 100));
    Cluster cluster = new Cluster(spark.sparkContext(), Parameters.of(Map.of()), Workers.SERIAL);
    try (Partitions<Integer> parts = new RddPartitions<>(cluster, new UnstoredSource<>(() -> rdd));
        Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      if (sliced) {
        assertThat(parts.runBySlices(new Sum())).containsExactly(111, -111);
        assertThat(stages.all().get(0).taskMetrics().shuffleWriteMetrics().recordsWritten())
            .as("one task's two slices")
            .isEqualTo(2);
      } else {
        assertThat(parts.run(new Sum())).isEqualTo(111);
      }
    }
    assertThat(RUNS).hasValue(runs);
  }
}
