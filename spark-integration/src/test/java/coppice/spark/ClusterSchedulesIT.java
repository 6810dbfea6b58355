package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic.Sample;
import coppice.base.math.Hash;
import coppice.fit.dataset.Input;
import coppice.fit.parameter.Parameters;
import coppice.simulation.Scenario;
import coppice.spark.frame.RddParts;
import coppice.spark.rdd.RddInput;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The simulation's scenarios on three real executors, with faults that the seed draws. */
@Tag("slow")
@Tag("cluster")
class ClusterSchedulesIT {
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark =
        Sparks.start(
            "local-cluster[3,1,600]", "spark.shuffle.io.maxRetries=0 spark.locality.wait=300ms");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  static LongStream seeds() {
    long first = Long.getLong("coppice.firstSeed", 0);
    return LongStream.iterate(first, seed -> seed + 1)
        .filter(seed -> Scenario.of(seed).kind() != Scenario.Kind.AUTOMATIC)
        .limit(Integer.getInteger("coppice.schedules", 6));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyScheduleGivesTheQuietModel(long seed) {
    Sparks.await(() -> spark.sparkContext().getExecutorIds().size() == 3);
    Scenario scenario = Scenario.of(seed);
    Random random = new Random(Hash.of(seed, 3));
    JavaRDD<Sample> rows =
        Sparks.context(spark).parallelize(scenario.rows(), 3).repartition(2 + random.nextInt(3));
    Parameters execution =
        Parameters.of(
            Map.of(
                "execution",
                "distributed",
                "partitions",
                random.nextInt(3) * 4,
                "merge",
                List.of("direct", "tree", "slice", "sample").get(random.nextInt(4))));
    List<Future<Void>> neighbours = new ArrayList<>();
    int fatalRound = 1 + random.nextInt(3);
    try (Input input = new RddInput(RddParts.of(rows, scenario.writer()::write), execution)) {
      String file =
          scenario.fit(
              input,
              "",
              (metrics, last) -> {
                if (random.nextBoolean()) {
                  dropBlocks(random.nextLong());
                }
                if (neighbours.isEmpty() && random.nextBoolean()) {
                  neighbours.add(Executors.occupy(Sparks.context(spark), anyExecutor(random)));
                }
                if (metrics.round() == fatalRound) {
                  Executors.kill(anyExecutor(random));
                }
                return true;
              });
      assertThat(file)
          .as("seed %d: %s", seed, scenario)
          .isEqualTo(scenario.quietFit(scenario.rows()));
    } finally {
      neighbours.forEach(neighbour -> neighbour.cancel(true));
    }
    Sparks.awaitNoLeftovers(spark);
  }

  private static String anyExecutor(Random random) {
    List<String> alive = Executors.ids();
    return alive.get(random.nextInt(alive.size()));
  }

  /** Removes about a third of the shards, the states and the pinned pieces, each on its own. */
  private static void dropBlocks(long seed) {
    Sparks.context(spark)
        .parallelize(Collections.nCopies(3, seed), 3)
        .foreach(
            salt -> {
              BlockManager store = SparkEnv.get().blockManager();
              scala.collection.JavaConverters.seqAsJavaList(
                      store.getMatchingBlockIds(
                          block ->
                              block instanceof RDDBlockId id
                                  && Hash.below(Hash.of(salt, id.splitIndex()), 3) == 0))
                  .forEach(block -> store.removeBlock(block, true));
            });
  }
}
