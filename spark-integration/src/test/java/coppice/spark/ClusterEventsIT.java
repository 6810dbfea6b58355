package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.apache.spark.sql.functions.avg;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.training.CustomObjective;
import coppice.training.RoundListener;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.ExecutorAllocationClient;
import org.apache.spark.scheduler.ExecutorDecommissionInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shards follow a cluster of real executors as it changes, with Spark's default settings. */
@Tag("slow")
@Tag("cluster")
class ClusterEventsIT {
  private static final List<Sample> ROWS = Synthetic.rows(4000, "reg:squarederror", 1);
  private static final String SETTINGS = "num_round=12 max_depth=3 subsample=0.99";

  private final List<Run> runs = new CopyOnWriteArrayList<>();
  private SparkSession spark;

  /** A task of the fit. It is at home if it got the executor that it asked for. */
  private record Run(int round, String executor, boolean atHome, boolean threw) {}

  private void start(String master, int executors, String settings) {
    spark = Sparks.start(master, "spark.shuffle.io.maxRetries=0 " + settings);
    awaitExecutors(executors);
    Map<Integer, Integer> rounds = new ConcurrentHashMap<>();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onStageSubmitted(SparkListenerStageSubmitted event) {
                String name = event.stageInfo().name();
                if (name.startsWith("Coppice round ")) {
                  rounds.put(
                      event.stageInfo().stageId(), Integer.valueOf(name.replaceAll("\\D", "")));
                }
              }

              @Override
              public void onTaskEnd(SparkListenerTaskEnd event) {
                if (rounds.containsKey(event.stageId())) {
                  runs.add(
                      new Run(
                          rounds.get(event.stageId()),
                          event.taskInfo().executorId(),
                          event.taskInfo().taskLocality().toString().equals("PROCESS_LOCAL"),
                          event.reason() instanceof ExceptionFailure));
                }
              }
            });
  }

  private void awaitExecutors(int count) {
    Sparks.await(() -> spark.sparkContext().getExecutorIds().size() == count);
  }

  @AfterEach
  void stop() {
    spark.stop();
  }

  private void trainsTheQuietModel(String merge, RoundListener events) {
    Model model =
        Sparks.train(
            spark,
            ROWS,
            4,
            options(SETTINGS + " execution=distributed merge=" + merge).withListener(events));
    assertThat(file(model)).isEqualTo(Sparks.expected(ROWS, SETTINGS));
    Sparks.drain(spark);
  }

  private List<Run> runsIn(int firstRound, int lastRound) {
    return runs.stream()
        .filter(run -> run.round() >= firstRound && run.round() <= lastRound)
        .toList();
  }

  private void killAndAwaitTheNext(String killed, String next) {
    Executors.kill(killed);
    Sparks.await(() -> spark.sparkContext().getExecutorIds().contains(next));
    LockSupport.parkNanos(4_100_000_000L); // The public API looks at the cluster this often.
  }

  @ParameterizedTest
  @CsvSource({
    "direct, ''",
    "sample, ''",
    "direct, spark.coppice.privateApi=false spark.scheduler.mode=FAIR"
  })
  void aNeighbourIsWaitedForOnceAndAReplacementTakesItsShare(String merge, String settings) {
    start("local-cluster[2,1,600]", 2, settings);
    AtomicReference<Future<Void>> neighbour = new AtomicReference<>();
    trainsTheQuietModel(
        merge,
        (metrics, last) -> {
          if (metrics.round() == 1) {
            neighbour.set(Executors.occupy(Sparks.context(spark), "0"));
          } else if (metrics.round() == 7) {
            killAndAwaitTheNext("1", "2");
          } else if (metrics.round() == 9) {
            neighbour.get().cancel(true);
            killAndAwaitTheNext("0", "3");
          }
          return true;
        });
    assertThat(runsIn(merge.equals("sample") ? 4 : 3, 7))
        .isNotEmpty()
        .allMatch(run -> run.executor().equals("1") && run.atHome());
    assertThat(runsIn(11, 12))
        .filteredOn(run -> run.executor().equals("3"))
        .hasSize(runsIn(11, 12).size() / 2)
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "sample"})
  void aClusterThatGrowsPastTheShardsIsUsedWithinAFewTrees(String merge) {
    start("local-cluster[3,1,600]", 3, "");
    ExecutorAllocationClient cluster =
        (ExecutorAllocationClient) spark.sparkContext().schedulerBackend();
    spark.sparkContext().killExecutor("1");
    spark.sparkContext().killExecutor("2");
    awaitExecutors(1);
    trainsTheQuietModel(
        merge,
        Sparks.after(
            3,
            () -> {
              assertThat(cluster.requestExecutors(3)).isTrue();
              awaitExecutors(3);
            }));
    assertThat(runsIn(1, 3)).isNotEmpty().allMatch(run -> run.executor().equals("0"));
    assertThat(runsIn(10, 12).stream().map(Run::executor).distinct()).hasSize(3);
  }

  /** Squared error, whose tasks wait while a file exists. */
  private record Held(File hold, File waiting) implements CustomObjective {
    @Override
    public void derivatives(double label, double[] margins, double[] g, double[] h) {
      while (hold.exists()) {
        boolean unused = StrikesOnce.first(waiting.toString());
        LockSupport.parkNanos(20_000_000);
      }
      g[0] = margins[0] - label;
      h[0] = 1;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "sample"})
  void aDecommissioningExecutorFinishesItsTaskAndGivesItsShardsUp(
      String merge, @TempDir Path folder) {
    start(
        "local-cluster[2,1,600]",
        2,
        "spark.decommission.enabled=true spark.storage.decommission.enabled=true spark.task.maxFailures=1");
    Held held = new Held(folder.resolve("hold").toFile(), folder.resolve("waiting").toFile());
    CompletableFuture<Void> decommissioned =
        CompletableFuture.runAsync(
            () -> {
              Sparks.await(held.waiting()::exists);
              LockSupport.parkNanos(500_000_000);
              ((ExecutorAllocationClient) spark.sparkContext().schedulerBackend())
                  .decommissionExecutor(
                      "0", new ExecutorDecommissionInfo("spot", scala.Option.empty()), true, false);
              LockSupport.parkNanos(1_500_000_000);
              assertThat(held.hold().delete()).isTrue();
            });
    Model model =
        Sparks.train(
            spark,
            ROWS,
            4,
            options(SETTINGS + " execution=distributed merge=" + merge)
                .withObjective(held)
                .withListener(Sparks.after(3, () -> StrikesOnce.first(held.hold().toString()))));
    decommissioned.join();
    assertThat(file(model)).isEqualTo(Sparks.expected(ROWS, SETTINGS));
    Sparks.drain(spark);
    assertThat(runs).noneMatch(Run::threw);
    assertThat(runsIn(5, 12))
        .filteredOn(run -> run.executor().equals("0"))
        .as("the task that was held")
        .hasSize(1);
  }

  @Test
  void uncachedAveragesTrainThroughALostExecutor() {
    start(
        "local-cluster[2,1,600]",
        2,
        "spark.sql.shuffle.partitions=6 spark.sql.adaptive.enabled=false");
    Dataset<?> features =
        spark
            .range(0, 60_000, 1, 12)
            .selectExpr(
                "id % 2000 as customer",
                "sin(id) / 3 + id % 2 as x", "sqrt(id) as z", "id % 2 as y")
            .groupBy("customer")
            .agg(avg("x").as("x"), avg("z").as("z"), avg("y").as("label"))
            .drop("customer");
    for (String killed : List.of("0", "1")) {
      awaitExecutors(2);
      Model model =
          CoppiceSpark.train(
              features,
              ColumnRoles.ofLabel("label"),
              options(
                      "num_round=6 max_depth=2 execution=distributed"
                          + (killed.equals("0") ? "" : " sample_rows=1000 merge=sample"))
                  .withListener(Sparks.after(2, () -> Executors.kill(killed))));
      assertThat(
              CoppiceSpark.evaluate(
                      model, features, ColumnRoles.ofLabel("label"), Map.of("eval_metric", "auc"))
                  .metrics())
          .containsEntry("auc", 1.0);
    }
  }
}
