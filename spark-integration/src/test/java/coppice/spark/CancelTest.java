package coppice.spark;

import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.training.RoundListener;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One cancel, or one interrupt, ends a fit and its jobs. */
class CancelTest {
  private static final List<Sample> ROWS = Synthetic.rows(2000, "binary:logistic", 1);

  /** Spark is local, so its tasks see this field. */
  private static final AtomicInteger ROWS_READ = new AtomicInteger();

  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @AfterEach
  void nothingIsLeft() {
    Sparks.await(() -> spark.sparkContext().statusTracker().getActiveJobIds().length == 0);
    Sparks.await(() -> spark.sparkContext().statusTracker().getActiveStageIds().length == 0);
    Sparks.awaitNoLeftovers(spark);
  }

  private static Thread start(FutureTask<Model> fit) {
    Thread thread = new Thread(fit);
    thread.start();
    return thread;
  }

  private static FutureTask<Model> inGroup(String group, Supplier<Model> fit) {
    return new FutureTask<>(
        () -> {
          spark.sparkContext().setJobGroup(group, "a test", false);
          spark.sparkContext().addJobTag(group);
          return fit.get();
        });
  }

  /** A listener runs when the fit has no job of its own. */
  @ParameterizedTest
  @CsvSource({
    "distributed, group",
    "distributed, tag",
    "distributed, all",
    "single, group",
    "single, all"
  })
  void aCancelBetweenTwoJobsIsEnough(String execution, String way) {
    SparkContext context = spark.sparkContext();
    RoundListener cancels =
        Sparks.after(
            2,
            () -> {
              switch (way) {
                case "group" -> context.cancelJobGroup("between");
                case "tag" -> context.cancelJobsWithTag("between");
                default -> context.cancelAllJobs();
              }
            });
    String settings = "num_round=20000 max_depth=1 execution=" + execution;
    FutureTask<Model> fit =
        inGroup(
            "between", () -> Sparks.train(spark, ROWS, 2, options(settings).withListener(cancels)));
    start(fit);
    assertThatThrownBy(() -> fit.get(60, TimeUnit.SECONDS))
        .hasCauseInstanceOf(CancellationException.class);
  }

  @Test
  void anInterruptEndsTheRunningTasksAndStartsNoOthers() {
    RowWriter<Sample> slow =
        (sample, row) -> {
          ROWS_READ.incrementAndGet();
          while (!TaskContext.get().isInterrupted()) {
            LockSupport.parkNanos(1_000_000);
          }
          sample.write(row);
        };
    FutureTask<Model> fit =
        inGroup(
            "interrupted",
            () ->
                CoppiceSpark.train(
                    Sparks.context(spark).parallelize(ROWS, 40),
                    Synthetic.HEADER,
                    slow,
                    options("")));
    Thread thread = start(fit);
    Sparks.await(() -> ROWS_READ.get() == 2);
    thread.interrupt();
    assertThatThrownBy(() -> fit.get(60, TimeUnit.SECONDS))
        .hasCauseInstanceOf(CancellationException.class);
    nothingIsLeft();
    assertThat(ROWS_READ).hasValue(2);
  }

  @Test
  void aFitThatEndsWellShowsNoFailedJob() throws Exception {
    FutureTask<Model> fit =
        inGroup("well", () -> Sparks.train(spark, ROWS, 2, options("num_round=2")));
    start(fit);
    assertThat(fit.get().rounds()).isEqualTo(2);
    Sparks.drain(spark);
    assertThat(
            Arrays.stream(spark.sparkContext().statusTracker().getJobIdsForGroup("well"))
                .mapToObj(
                    job -> spark.sparkContext().statusTracker().getJobInfo(job).get().status()))
        .containsOnly(JobExecutionStatus.SUCCEEDED);
  }
}
