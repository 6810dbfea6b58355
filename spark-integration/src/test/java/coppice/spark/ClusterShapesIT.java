package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.CustomObjective;
import coppice.training.RoundListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clusters that are elastic, short of memory, or have large executors. */
@Tag("slow")
@Tag("cluster")
class ClusterShapesIT {
  private SparkSession spark;

  @AfterEach
  void stop() {
    if (spark != null) {
      spark.stop();
    }
  }

  @Test
  void executorsComeAndGoUnderDynamicAllocation() {
    String dynamic = " spark.dynamicAllocation.";
    spark =
        Sparks.start(
            "local-cluster[3,1,600]",
            "spark.shuffle.io.maxRetries=0"
                + dynamic
                + "enabled=true"
                + dynamic
                + "minExecutors=0"
                + dynamic
                + "initialExecutors=1"
                + dynamic
                + "maxExecutors=3"
                + dynamic
                + "executorIdleTimeout=2s"
                + dynamic
                + "cachedExecutorIdleTimeout=2s"
                + dynamic
                + "shuffleTracking.enabled=true"
                + dynamic
                + "shuffleTracking.timeout=2s");
    List<Sample> rows = Synthetic.rows(3000, "binary:logistic", 1);
    RoundListener comeAndGo =
        (metrics, last) -> {
          if (metrics.round() == 1) {
            Future<Void> backlog =
                Sparks.context(spark)
                    .parallelize(List.of(1, 2, 3), 3)
                    .foreachAsync(
                        task -> {
                          while (!TaskContext.get().isInterrupted()) {
                            Thread.sleep(20);
                          }
                        });
            Sparks.await(() -> spark.sparkContext().getExecutorIds().size() == 3);
            backlog.cancel(true);
          } else if (metrics.round() == 3) {
            // Those stay that ran the two tasks of the job that watches for a cancel.
            Sparks.await(() -> spark.sparkContext().getExecutorIds().size() <= 2);
          }
          return true;
        };
    String parameters = "num_round=4 max_depth=2 subsample=0.8";
    assertThat(
            file(
                Sparks.train(
                    spark,
                    rows,
                    16,
                    options(parameters + " execution=distributed partitions=16")
                        .withListener(comeAndGo))))
        .isEqualTo(Sparks.expected(rows, parameters));
  }

  /**
   * Spark speculates only on another host, so a standalone cluster has two workers that go by the
   * two names of 127.0.0.1.
   */
  @ParameterizedTest
  @ValueSource(strings = {"direct", "sample"})
  void aSpeculativeTaskOvertakesAHungOne(String merge, @TempDir Path folder) {
    SparkConf conf = new SparkConf();
    RpcEnv master = Master.startRpcEnvAndEndpoint("127.0.0.1", 0, 0, conf)._1();
    String[] url = {master.address().toSparkURL()};
    List<RpcEnv> workers =
        Stream.of("127.0.0.1", "localhost")
            .map(
                host ->
                    Worker.startRpcEnvAndEndpoint(
                        host,
                        0,
                        0,
                        1,
                        600,
                        url,
                        folder.resolve(host).toString(),
                        scala.Option.empty(),
                        conf,
                        scala.Option.empty()))
            .toList();
    try {
      spark =
          Sparks.start(
              url[0],
              "spark.speculation=true spark.speculation.minTaskRuntime=2s spark.speculation.efficiency.enabled=false spark.locality.wait=500ms");
      Sparks.await(() -> spark.sparkContext().getExecutorIds().size() == 2);
      AtomicInteger speculative = new AtomicInteger();
      spark
          .sparkContext()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onTaskEnd(SparkListenerTaskEnd event) {
                  speculative.addAndGet(
                      event.taskInfo().speculative() && event.taskInfo().successful() ? 1 : 0);
                }
              });
      List<Sample> rows = Synthetic.rows(4000, "reg:squarederror", 1);
      String parameters = "num_round=5 max_depth=2 subsample=0.8 booster=dart rate_drop=0.3";
      CustomObjective hangs = new StrikesOnce(folder.resolve("struck").toString(), true);
      assertThat(
              file(
                  Sparks.train(
                      spark,
                      rows,
                      4,
                      options(parameters + " execution=distributed partitions=4 merge=" + merge)
                          .withObjective(hangs))))
          .isEqualTo(Sparks.expected(rows, parameters));
      assertThat(folder.resolve("struck")).exists();
      assertThat(speculative).hasPositiveValue();
      Sparks.awaitNoLeftovers(spark);
    } finally {
      stop();
      workers.forEach(RpcEnv::shutdown);
      workers.forEach(RpcEnv::awaitTermination);
      master.shutdown();
    }
  }

  private static void writeWide(Integer index, Row row) {
    SplittableRandom random = new SplittableRandom(index);
    double sum = 0;
    for (int f = 0; f < 48; f++) {
      int value = random.nextInt(100);
      row.add(f, value);
      sum += value / (f + 1.0);
    }
    row.label(sum).validation(index % 2 == 0);
  }

  /** Spark serialises with Kryo here. */
  @Test
  void rowsOverStorageMemorySpillAndNeverReachTheDriver() throws IOException {
    spark =
        Sparks.start(
            "local-cluster[1,4,600]",
            "spark.executor.cores=4 spark.memory.fraction=0.04 spark.driver.maxResultSize=8m spark.serializer=org.apache.spark.serializer.KryoSerializer");
    List<Integer> indices = IntStream.range(0, 500_000).boxed().toList();
    JavaRDD<Integer> rows =
        Sparks.context(spark)
            .parallelize(IntStream.range(0, 10).boxed().toList(), 10)
            .flatMap(p -> IntStream.range(50_000 * p, 50_000 * (p + 1)).iterator());
    List<String> notes = new ArrayList<>();
    AtomicLong spilled = new AtomicLong();
    RoundListener listener =
        new RoundListener() {
          @Override
          public boolean afterRound(RoundMetrics metrics, int lastRound) {
            Sparks.drain(spark);
            spilled.set(
                Arrays.stream(spark.sparkContext().getRDDStorageInfo())
                    .mapToLong(info -> info.diskSize())
                    .sum());
            return true;
          }

          @Override
          public void note(String line) {
            notes.add(line);
          }
        };
    String parameters = "num_round=3 max_depth=3 partitions=16";
    Model model =
        CoppiceSpark.train(
            rows,
            Header.ofNumbers(48),
            ClusterShapesIT::writeWide,
            options(parameters).withListener(listener));
    assertThat(file(model))
        .isEqualTo(
            file(
                Coppice.train(
                    Table.of(
                        Header.ofNumbers(48),
                        List.of(RowSource.of(indices, ClusterShapesIT::writeWide))),
                    options(parameters))));
    assertThat(notes)
        .anyMatch(
            line -> line.matches("execution: distributed.*over spark.driver.maxResultSize.*"));
    assertThat(spilled.get()).isGreaterThan(14_000_000);
    assertThatThrownBy(
            () ->
                CoppiceSpark.train(
                    rows,
                    Header.ofNumbers(48),
                    ClusterShapesIT::writeWide,
                    options("execution=single")))
        .hasMessageStartingWith("execution is single, but the binned rows take");
    Sparks.awaitNoLeftovers(spark);

    Path status =
        Path.of("/proc/" + rows.map(row -> ProcessHandle.current().pid()).first() + "/status");
    assumeTrue(Files.exists(status), "needs Linux's /proc");
    long peakKilobytes =
        Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
            .sum();
    assertThat(peakKilobytes >> 10)
        .as("the heap and Spark's default overhead")
        .isBetween(100L, 600L + 384);
  }

  @Test
  @Tag("long")
  void aHundredThousandFeaturesInTwoThousandPartitionsFitAOneGigabyteDriver(@TempDir Path folder) {
    Path root = Shell.ROOT;
    Shell.Result result =
        Shell.run(
            folder,
            Shell.JAVA,
            "-Xmx1g",
            "-XX:TieredStopAtLevel=1",
            "@" + root.resolve("bin/spark.options"),
            "-Dlog4j2.configurationFile=" + root.resolve("bin/log4j2.properties"),
            "-cp",
            Sparks.classPath(),
            Wide.class.getName());
    assertThat(result.status()).as(result.err()).isZero();
    Table same = Table.of(Header.ofNumbers(100_000), List.of(RowSource.of(Wide.ROWS, Wide::write)));
    assertThat(result.out()).isEqualTo(file(Coppice.train(same, options(Wide.PARAMETERS))));
  }

  /** A driver of its own, so that its heap can be limited. */
  static final class Wide {
    static final String PARAMETERS = "num_round=2 max_depth=4 execution=distributed";
    static final List<Integer> ROWS = IntStream.range(0, 40_000).boxed().toList();

    private Wide() {}

    static void write(Integer index, Row row) {
      SplittableRandom random = new SplittableRandom(index);
      int[] features =
          random
              .doubles(30)
              .mapToInt(u -> (int) Math.pow(100_000, u))
              .distinct()
              .sorted()
              .toArray();
      Arrays.stream(features).forEach(f -> row.add(f, random.nextDouble()));
      row.label(Arrays.stream(features).filter(f -> f % 7 == 0 && f < 200).count() > 1 ? 1 : 0);
    }

    public static void main(String[] args) {
      SparkSession spark = Sparks.start("local-cluster[2,1,1024]", "spark.executor.memory=1g");
      try {
        System.out.print(
            file(
                CoppiceSpark.train(
                    Sparks.context(spark).parallelize(ROWS, 2000),
                    Header.ofNumbers(100_000),
                    Wide::write,
                    options(PARAMETERS))));
      } finally {
        spark.stop();
      }
    }
  }
}
