package coppice.spark;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.table.Column;
import coppice.table.Header;
import coppice.training.CustomObjective;
import coppice.training.RoundListener;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults on three executor processes, which this test starts. */
@Tag("slow")
@Tag("cluster")
class ClusterFaultsIT {
  private static final String DISTRIBUTED = " execution=distributed partitions=6";
  private static final List<String> STORED = new CopyOnWriteArrayList<>();
  private static final Set<Integer> STORES = ConcurrentHashMap.newKeySet();
  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = Sparks.start("local-cluster[3,1,600]", "spark.shuffle.io.maxRetries=0");
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {

              @Override
              public void onBlockUpdated(SparkListenerBlockUpdated event) {
                if (event.blockUpdatedInfo().blockId().isRDD()
                    && event.blockUpdatedInfo().storageLevel().isValid()) {
                  STORED.add(event.blockUpdatedInfo().blockManagerId().executorId());
                  STORES.add(event.blockUpdatedInfo().blockId().asRDDId().get().rddId());
                }
              }
            });
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @BeforeEach
  void allExecutorsAreUp() {
    Sparks.await(() -> spark.sparkContext().getExecutorIds().size() == 3);
    Sparks.drain(spark);
    STORED.clear();
    STORES.clear();
  }

  @AfterEach
  void nothingIsLeft() {
    Sparks.awaitNoLeftovers(spark);
  }

  /** Ends one that holds binned rows. */
  private static void killAnExecutor() {
    Sparks.await(() -> STORED.size() >= 6);
    Executors.kill(STORED.get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "sample"})
  void anExecutorKilledBetweenTreesCostsOnlyItsOwnPartitions(String merge) {
    String parameters =
        "objective=binary:logistic num_round=8 max_depth=3 booster=dart rate_drop=0.3 subsample=0.7 train_test_ratio=0.8";
    List<Sample> rows = Synthetic.rows(4000, "binary:logistic", 1);
    Model model =
        Sparks.train(
            spark,
            rows,
            6,
            options(parameters + DISTRIBUTED + " merge=" + merge)
                .withListener(Sparks.after(5, ClusterFaultsIT::killAnExecutor)));
    assertThat(file(model)).isEqualTo(Sparks.expected(rows, parameters));
    Sparks.drain(spark);
    // Each partition is cached twice over: all its rows, and those divided for validation.
    assertThat(STORED).hasSizeGreaterThan(12);
    assertThat(STORES).as("no rebuild of all partitions").hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "objective=rank:ndcg subsample=0.8 sampling_method=gradient_based, direct, histograms",
    "objective=multi:softprob grow_policy=lossguide max_leaves=9, slice, splits",
    "objective=binary:logistic sample_rows=500 num_parallel_tree=4, sample, sample"
  })
  void anExecutorKilledInMidTreeChangesNothing(String settings, String merge, String job) {
    String parameters = settings + " num_round=4 max_depth=5";
    List<Sample> rows = Synthetic.rows(4000, Synthetic.parameters(settings).get("objective"), 1);
    CompletableFuture<Void> midTree = new CompletableFuture<>();
    CompletableFuture<Void> killed = midTree.thenRunAsync(ClusterFaultsIT::killAnExecutor);
    try (Sparks.Stages stages =
        new Sparks.Stages(
            spark,
            names -> {
              if (Collections.frequency(names, "Coppice round 2: " + job) == 3) {
                midTree.complete(null);
              }
            })) {
      assertThat(
              file(
                  Sparks.train(
                      spark, rows, 6, options(parameters + DISTRIBUTED + " merge=" + merge))))
          .isEqualTo(Sparks.expected(rows, parameters));
      assertThat(stages.all()).isNotEmpty();
    }
    assertThat(killed).isCompleted();
    assertThat(STORED).hasSizeGreaterThan(6);
    assertThat(STORES).as("no rebuild of all partitions").hasSize(1);
  }

  @Test
  void anExecutorKilledDuringBinningChangesNothing() {
    List<Sample> rows = Synthetic.rows(4000, "reg:squarederror", 1);
    String marker = folder.resolve("halted").toString();
    RowWriter<Sample> dies =
        (sample, row) -> {
          sample.write(row);
          if (TaskContext.getPartitionId() == 4
              && TaskContext.get().getLocalProperty("callSite.short").equals("Coppice bin")
              && StrikesOnce.first(marker)) {
            Runtime.getRuntime().halt(1);
          }
        };
    assertThat(
            file(
                CoppiceSpark.train(
                    Sparks.context(spark).parallelize(rows, 6),
                    Synthetic.HEADER,
                    dies,
                    options("num_round=2" + DISTRIBUTED))))
        .isEqualTo(Sparks.expected(rows, "num_round=2"));
    assertThat(Path.of(marker)).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "sample_rows=500 merge=sample"})
  void aTaskThatFailsOnceAfterChangingItsStateChangesNothing(String settings) {
    List<Sample> rows = Synthetic.rows(4000, "reg:squarederror", 1);
    CustomObjective fails = new StrikesOnce(folder.resolve("struck").toString(), false);
    assertThat(
            file(
                Sparks.train(
                    spark,
                    rows,
                    6,
                    options("num_round=5 max_depth=2 " + settings + DISTRIBUTED)
                        .withObjective(fails))))
        .isEqualTo(Sparks.expected(rows, "num_round=5 max_depth=2 " + settings));
    assertThat(folder.resolve("struck")).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "sample_rows=500 merge=sample"})
  void aLostPartitionThatComesBackWithOtherRowsStopsTheFit(String settings) {
    String overwritten = folder.resolve("overwritten").toString();
    RowWriter<Sample> changes =
        (sample, row) ->
            (new File(overwritten).exists() ? sample.withLabel(sample.label() + 1) : sample)
                .write(row);
    RoundListener overwrite =
        Sparks.after(
            2,
            () -> {
              assertThat(StrikesOnce.first(overwritten)).isTrue();
              killAnExecutor();
            });
    JavaRDD<Sample> rows =
        Sparks.context(spark).parallelize(Synthetic.rows(2000, "reg:squarederror", 1), 12);
    assertThatThrownBy(
            () ->
                CoppiceSpark.train(
                    rows,
                    Synthetic.HEADER,
                    changes,
                    options("num_round=4 max_depth=2 " + settings + DISTRIBUTED)
                        .withListener(overwrite)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("the input changed during the fit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"binary:logistic", "reg:squarederror", "rank:ndcg"})
  void categoriesOfEverySizeGiveOneModelOnOneAndThreeExecutors(String objective) {
    int[] levels = {2, 57, 300, 80_000};
    Header header =
        new Header(
            Arrays.stream(levels).mapToObj(count -> Column.text("of" + count)).toList(), "y");
    RowWriter<Integer> writer =
        (i, row) -> {
          int votes = 0;
          for (int f = 0; f < 4; f++) {
            int level =
                f == 3 && i < levels[3] ? i : Hash.below(Hash.of(i, f), f == 3 ? 10 : levels[f]);
            row.add(f, "v" + level);
            votes += level % 2;
          }
          row.label(votes > 2 ? 1 : 0);
          if (objective.startsWith("rank")) {
            row.group(i / 10);
          }
        };
    JavaRDD<Integer> rows =
        Sparks.context(spark).parallelize(IntStream.range(0, 120_000).boxed().toList(), 3);
    String parameters = "num_round=2 max_depth=5 execution=distributed objective=" + objective;
    Model model = CoppiceSpark.train(rows, header, writer, options(parameters + " partitions=3"));
    assertThat(file(model))
        .isEqualTo(
            file(
                CoppiceSpark.train(
                    rows.coalesce(1), header, writer, options(parameters + " partitions=1"))));
    assertThat(
            model.trees().stream()
                .flatMap(tree -> tree.nodes().stream())
                .map(Node::split)
                .filter(Objects::nonNull)
                .filter(Split::isCategorical)
                .map(Split::feature))
        .contains(0, 1, 2, 3);
  }
}
