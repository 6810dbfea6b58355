package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DistributedFitTest {
  private static final List<Sample> ROWS = Synthetic.rows(3000, "binary:logistic", 1);
  private static SparkSession spark;

  @BeforeAll
  @BeforeContainer
  static void start() {
    spark = Sparks.start("local[2]", "");
  }

  @AfterAll
  @AfterContainer
  static void stop() {
    spark.stop();
  }

  @AfterEach
  void nothingIsLeft() {
    Sparks.awaitNoLeftovers(spark);
    assertThat(Sparks.context(spark).getPersistentRDDs()).isEmpty();
  }

  @Property(tries = 16, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyParametersGiveTheBytesThatThreadsGive(@ForAll long seed) {
    String parameters = Synthetic.randomParameters(seed) + " num_round=3";
    List<Sample> rows =
        Synthetic.rows(900, Synthetic.parameters(parameters).get("objective"), seed);
    Random random = new Random(seed);
    String execution =
        " execution=distributed partitions="
            + (1 + random.nextInt(5))
            + " merge="
            + List.of("direct", "auto", "slice", "sample").get(random.nextInt(4));
    assertThat(
            file(
                Sparks.train(
                    spark,
                    Synthetic.shuffled(rows, 1),
                    1 + random.nextInt(6),
                    options(parameters + execution))))
        .as(parameters + execution)
        .isEqualTo(Sparks.expected(rows, parameters));
  }

  @ParameterizedTest
  @CsvSource({
    "1, auto, distributed",
    "7, direct, distributed",
    "7, tree, distributed",
    "7, slice, distributed",
    "7, sample, distributed",
    "64, auto, distributed",
    "7, auto, single"
  })
  void partitionsAndMergesDoNotChangeTheModel(int partitions, String merge, String execution) {
    String parameters =
        "num_round=2 max_depth=3 subsample=0.7 train_test_ratio=0.8 eval_metric=auc";
    Model model =
        Sparks.train(
            spark,
            Synthetic.shuffled(ROWS, 2),
            partitions,
            options(
                parameters
                    + " execution="
                    + execution
                    + " partitions="
                    + partitions
                    + " merge="
                    + merge));
    assertThat(file(model)).isEqualTo(Sparks.expected(ROWS, parameters));
  }

  /** Sorted by the main feature, and large enough for packed cells. */
  @Test
  void sortedRowsGiveTheSameModelAndSmallFitsRunInOneJvm() {
    List<Sample> rows =
        Synthetic.rows(80_000, "reg:squarederror", 1).stream()
            .sorted(Comparator.comparingDouble(row -> row.numbers()[0]))
            .toList();
    Synthetic.Notes notes = new Synthetic.Notes();
    String expected = Sparks.expected(Synthetic.shuffled(rows, 1), "num_round=2");
    assertThat(file(Sparks.train(spark, rows, 4, options("num_round=2").withListener(notes))))
        .isEqualTo(expected);
    assertThat(notes.lines).anyMatch(line -> line.matches("execution: single.*Spark is local.*"));
    assertThat(file(Sparks.train(spark, rows, 4, options("num_round=2 execution=distributed"))))
        .isEqualTo(expected);
  }

  @Test
  void theAutomaticModeChoosesAsThreadsDo() {
    List<Sample> rows =
        IntStream.range(0, 200)
            .mapToObj(i -> ROWS.get(i).withLabel(Hash.below(Hash.of(i, 1), 2)))
            .toList();
    assertThat(file(Sparks.train(spark, rows, 3, options("max_depth=1 execution=distributed"))))
        .isEqualTo(Sparks.expected(rows, "max_depth=1"));
  }

  @Test
  void emptyPartitionsAndPartitionsOfOneClassChangeNothing() {
    List<Sample> five =
        IntStream.range(0, 5).mapToObj(i -> ROWS.get(i).withLabel(i == 3 ? 2 : i)).toList();
    String parameters = "objective=multi:softprob num_round=1 max_depth=2 min_child_weight=0";
    assertThat(
            file(
                Sparks.train(
                    spark, five, 64, options(parameters + " execution=distributed partitions=16"))))
        .isEqualTo(Sparks.expected(five, parameters));
    for (JavaRDD<Sample> empty :
        List.of(
            Sparks.context(spark).<Sample>emptyRDD(),
            Sparks.context(spark).parallelize(List.<Sample>of(), 3))) {
      assertThatThrownBy(
              () -> CoppiceSpark.train(empty, Synthetic.HEADER, Sample::write, options("")))
          .isInstanceOf(BadInputException.class)
          .hasMessage("the table has no rows to train on");
    }
  }

  @Test
  void aTreeCostsANamedJobForEachLevelAndSkewIsBalanced() {
    JavaRDD<Sample> skewed =
        Sparks.context(spark)
            .parallelize(ROWS, 1)
            .union(Sparks.context(spark).parallelize(ROWS.subList(0, 3), 3));
    List<Long> sizes = new ArrayList<>();
    RoundListener look =
        Sparks.after(
            1,
            () -> {
              JavaRDD<?> cached =
                  Sparks.context(spark).getPersistentRDDs().values().iterator().next();
              assertThat(cached.name()).isEqualTo("Coppice binned rows");
              for (int shard = 0; shard < cached.getNumPartitions(); shard++) {
                sizes.add(
                    SparkEnv.get()
                        .blockManager()
                        .getStatus(new RDDBlockId(cached.id(), shard))
                        .get()
                        .memSize());
              }
            });
    try (Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      CoppiceSpark.train(
          skewed,
          Synthetic.HEADER,
          Sample::write,
          options("num_round=3 max_depth=4 execution=distributed partitions=4").withListener(look));
      assertThat(stages.all())
          .map(StageInfo::name)
          .filteredOn(name -> name.startsWith("Coppice round 2"))
          .hasSize(4);
    }
    assertThat(sizes).hasSize(4);
    assertThat(Collections.max(sizes).doubleValue())
        .isLessThan(1.25 * Collections.min(sizes).doubleValue());
  }

  /** What a tree's cost depends on stays flat, through checkpoints and a loss. */
  @Test
  void lineageAndTaskSizeStayConstantAndDroppedBlocksAreRebuilt(@TempDir Path folder) {
    List<Long> taskBytes = new CopyOnWriteArrayList<>();
    SparkListener sizes =
        new SparkListener() {
          @Override
          public void onBlockUpdated(SparkListenerBlockUpdated event) {
            if (event.blockUpdatedInfo().blockId().isBroadcast()
                && event.blockUpdatedInfo().storageLevel().isValid()) {
              taskBytes.add(event.blockUpdatedInfo().memSize());
            }
          }
        };
    BlockManager store = SparkEnv.get().blockManager();
    RoundListener drop =
        Sparks.after(
            150,
            () ->
                scala.collection.JavaConverters.seqAsJavaList(
                        store.getMatchingBlockIds(block -> block.isRDD()))
                    .forEach(block -> store.removeBlock(block, true)));
    spark.sparkContext().addSparkListener(sizes);
    String parameters = "num_round=300 max_depth=1 eta=0.05 feature_weights=shop:0";
    try (Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      Model model =
          Sparks.train(
              spark,
              ROWS,
              2,
              options(
                      parameters
                          + " execution=distributed checkpoint_interval=100 checkpoint_path="
                          + folder.toUri())
                  .withListener(drop));
      assertThat(file(model)).isEqualTo(Sparks.expected(ROWS, parameters));
      assertThat(
              stages.all().stream()
                  .filter(stage -> stage.name().contains("round"))
                  .map(stage -> stage.rddInfos().size())
                  .distinct())
          .hasSize(1);
      // A stump is one job, or two if its quantizer is new.
      assertThat(stages.all().stream().map(StageInfo::name))
          .filteredOn(name -> name.contains("round"))
          .hasSizeBetween(300 + 3, 300 + 10);
      assertThat(Collections.max(taskBytes.subList(taskBytes.size() - 50, taskBytes.size())))
          .isCloseTo(Collections.max(taskBytes.subList(20, 70)), withinPercentage(5));
    } finally {
      spark.sparkContext().removeSparkListener(sizes);
    }
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void theTreesOfAnEarlierFitAreNotInTheTasks(@TempDir Path folder) {
    String saving =
        "num_round=202 max_depth=6 min_child_weight=0 checkpoint_interval=200 checkpoint_path="
            + folder.toUri();
    Model whole = Sparks.train(spark, ROWS, 2, options(saving));
    long firstBroadcast = Sparks.context(spark).broadcast(0).id();
    Set<Integer> taskBytes = ConcurrentHashMap.newKeySet();
    try (Sparks.Stages stages =
        new Sparks.Stages(
            spark, names -> taskBytes.addAll(Sparks.taskBinarySizes(firstBroadcast)))) {
      TrainingOptions resumed = options(saving + " execution=distributed");
      assertThat(file(Sparks.train(spark, ROWS, 2, resumed))).isEqualTo(file(whole));
      assertThat(stages.all()).noneMatch(stage -> stage.name().contains("round 100"));
    }
    assertThat(file(whole).length()).isGreaterThan(500_000);
    assertThat(taskBytes).isNotEmpty().allMatch(bytes -> bytes < 100_000);
  }

  /** A bad row is reported as itself, from each pass and each way of running. */
  @ParameterizedTest
  @CsvSource({
    "NaN, distributed, the label 'y' is missing",
    "-1, distributed, it must be at least 0",
    "-1, single, it must be at least 0"
  })
  void aBadRowIsOneLineAndLeavesSparkUsable(double label, String execution, String message) {
    List<Sample> rows = new ArrayList<>(ROWS);
    rows.set(1004, rows.get(0).withLabel(label));
    rows.set(2500, rows.get(0).withLabel(label));
    try (Sparks.Stages stages = new Sparks.Stages(spark, names -> {})) {
      assertThatThrownBy(
              () ->
                  Sparks.train(
                      spark,
                      rows,
                      3,
                      options("objective=count:poisson eta=1 execution=" + execution)))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith("partition 1, row 5: ")
          .hasMessageContaining(message)
          .hasMessageNotContaining("\n");
      assertThat(stages.all()).allMatch(stage -> stage.failureReason().isEmpty());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "tree", "slice"})
  void aCustomObjectiveRunsOnTheExecutorsAndItsNanIsNamed(String merge) {
    TrainingOptions options =
        options(
                "objective=reg:squarederror base_score=0.5 num_round=2 execution=distributed partitions=5 merge="
                    + merge)
            .withObjective(
                (label, margins, g, h) -> {
                  g[0] = margins[0] != 0.5 ? Double.NaN : margins[0] - label;
                  h[0] = 1;
                });
    assertThatThrownBy(() -> Sparks.train(spark, ROWS, 2, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the custom objective gave the gradient NaN")
        .hasMessageContaining("round 2");
  }

  @Test
  void anObjectiveThatCannotBeSentIsNamed() {
    Thread local = Thread.currentThread();
    TrainingOptions options =
        options("num_round=1 execution=distributed")
            .withObjective((label, margins, g, h) -> g[0] = local.getPriority());
    assertThatThrownBy(() -> Sparks.train(spark, ROWS, 2, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("Spark cannot send java.lang.Thread");
  }

  @ParameterizedTest
  @ValueSource(strings = {"distributed", "single"})
  void cancellingAJobGroupStopsThatFitAndNotItsNeighbour(String execution) throws Exception {
    CountDownLatch running = new CountDownLatch(1);
    FutureTask<Model> endless =
        new FutureTask<>(
            () -> {
              spark.sparkContext().setJobGroup("endless", "to be cancelled", false);
              return Sparks.train(
                  spark,
                  ROWS,
                  2,
                  options("num_round=1000000 max_depth=1 execution=" + execution)
                      .withListener(Sparks.after(2, running::countDown)));
            });
    new Thread(endless).start();
    running.await();
    assertThat(file(Sparks.train(spark, ROWS, 2, options("num_round=2 execution=distributed"))))
        .isEqualTo(Sparks.expected(ROWS, "num_round=2"));
    spark.sparkContext().cancelJobGroup("endless");
    assertThatThrownBy(() -> endless.get(60, TimeUnit.SECONDS))
        .hasCauseInstanceOf(CancellationException.class);
  }

  @Test
  void theCallersCachingStaysAsItWas() {
    JavaRDD<Sample> cached = Sparks.context(spark).parallelize(ROWS, 2).cache();
    CoppiceSpark.train(
        cached, Synthetic.HEADER, Sample::write, options("num_round=1 execution=distributed"));
    assertThat(Sparks.context(spark).getPersistentRDDs().keySet()).containsExactly(cached.id());
    assertThat(Sparks.leftovers(spark)).contains("rdd_" + cached.id() + "_0");
    cached.unpersist(true);
  }

  @Test
  void aFitOpensNoPortAndStartsNoProcess() {
    assumeTrue(Files.exists(Path.of("/proc/self/net/tcp")), "needs Linux's /proc");
    Set<String> before = listeningSockets();
    assertThat(before).isNotEmpty();
    List<String> files = List.of(new File(".").list());
    Model model =
        Sparks.train(
            spark,
            ROWS,
            2,
            options("num_round=2 execution=distributed")
                .withListener(
                    Sparks.after(
                        1,
                        () -> {
                          assertThat(listeningSockets()).isEqualTo(before);
                          assertThat(ProcessHandle.current().children()).isEmpty();
                          assertThat(new File(".").list())
                              .containsExactlyInAnyOrderElementsOf(files);
                        })));
    assertThat(model.rounds()).isEqualTo(2);
  }

  /** This process's own, by inode. */
  private static Set<String> listeningSockets() {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      Set<String> listening = new HashSet<>();
      for (String table : List.of("tcp", "tcp6")) {
        Path path = Path.of("/proc/self/net", table);
        (Files.exists(path) ? Files.readAllLines(path) : List.<String>of())
            .stream()
                .map(line -> line.strip().split(" +", -1))
                .filter(fields -> fields[3].equals("0A"))
                .forEach(fields -> listening.add("socket:[" + fields[9] + "]"));
      }
      return descriptors
          .map(DistributedFitTest::target)
          .filter(listening::contains)
          .collect(Collectors.toSet());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String target(Path link) {
    try {
      return Files.readSymbolicLink(link).toString();
    } catch (IOException closedMeanwhile) {
      return "";
    }
  }
}
