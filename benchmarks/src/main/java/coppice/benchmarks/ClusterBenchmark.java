package coppice.benchmarks;

import coppice.Coppice;
import coppice.model.Model;
import coppice.spark.ColumnRoles;
import coppice.spark.CoppiceSpark;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import ml.dmlc.xgboost4j.scala.spark.XGBoostClassificationModel;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockManager;
import scala.Tuple2;

/**
 * Distributed fits of the large workload's rows on one executor process for each core: with all
 * rows and sampled, in turns with XGBoost4J-Spark and with Coppice in one JVM; at a tenth of the
 * rows, and over thousands of trees. Arguments: rows, turns, trees of the long fit, rounds of the
 * others.
 */
public final class ClusterBenchmark {
  private static final int EXECUTORS = Runtime.getRuntime().availableProcessors();
  private static final ColumnRoles ROLES = ColumnRoles.ofLabel("label");
  private static final int LONG_FIT_ROWS = 2000;

  /** A sampled fit draws one row in so many. */
  private static final int ROWS_PER_DRAWN = 32;

  private static final int TREES_PER_PASS = 10;

  private final SparkSession spark;
  private final int rounds;
  private final DenseRows test = bumps(DenseRows.FIRST_TEST_ROW, DenseRows.TEST_ROWS);

  /** What Spark holds and does in one of Coppice's fits. */
  private record Footprint(
      Timing timing,
      long blockBytes,
      long storageBytes,
      double jobsPerTree,
      double secondsPerTree) {}

  private ClusterBenchmark(SparkSession spark, int rounds) {
    this.spark = spark;
    this.rounds = rounds;
  }

  public static void main(String[] args) {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : 8_000_000;
    int turns = args.length > 1 ? Integer.parseInt(args[1]) : 3;
    int trees = args.length > 2 ? Integer.parseInt(args[2]) : 3000;
    int rounds = args.length > 3 ? Integer.parseInt(args[3]) : 100;
    int megabytes = (int) (1024 + 700L * rows / EXECUTORS / 1_000_000);
    SparkSession spark = LocalCluster.start(EXECUTORS, 1, megabytes);
    try {
      ClusterBenchmark benchmark = new ClusterBenchmark(spark, rounds);
      benchmark.longFit(trees);
      benchmark.compare(rows, turns);
    } finally {
      spark.stop();
    }
  }

  private void compare(int rows, int turns) {
    Dataset<Row> tenth = cached(rows / 10);
    Footprint small = coppice(tenth, 0);
    Footprint unusedWarmUp = coppice(tenth, rows / 10 / ROWS_PER_DRAWN);
    tenth.unpersist(true);
    Dataset<Row> frame = cached(rows);
    DenseRows inMemory = bumps(0, rows);
    List<Timing> theirs = new ArrayList<>();
    List<Timing> alone = new ArrayList<>();
    List<Footprint> ours = new ArrayList<>();
    List<Footprint> drawn = new ArrayList<>();
    for (int turn = 0; turn < turns; turn++) {
      drawn.add(coppice(frame, rows / ROWS_PER_DRAWN));
      ours.add(coppice(frame, 0));
      alone.add(inOneJvm(inMemory));
      theirs.add(xgboost(frame));
      Stream.of(
              drawn.get(turn).timing(), ours.get(turn).timing(), alone.get(turn), theirs.get(turn))
          .forEach(timing -> System.err.println(timing.row()));
    }
    Timing peer = Timing.median(theirs);
    Timing single = Timing.median(alone);
    Footprint large = median(ours);
    Footprint sampled = median(drawn);
    print(
        "%,d rows, %d executor processes of one core, median of %d turns%n",
        rows, EXECUTORS, turns);
    print("%s", Timing.heading());
    Stream.of(peer, large.timing(), sampled.timing(), single)
        .forEach(own -> print("%s", own.row()));
    print(
        "%nAgainst XGBoost4J-Spark: %.2f times as fast, and %.2f sampled; %.2f times the time in one JVM",
        peer.seconds() / large.timing().seconds(),
        peer.seconds() / sampled.timing().seconds(),
        large.timing().seconds() / single.seconds());
    print(
        "Sampled: %.2f jobs a tree; %.3f seconds a tree",
        sampled.jobsPerTree(), sampled.secondsPerTree());
    double cells = (double) rows * SyntheticRows.BUMPY_WIDTH;
    print(
        "Cached: %.2f bytes a cell, labels included; %.2f with the working state",
        (double) large.blockBytes() / cells, (double) large.storageBytes() / cells);
    print(
        "Jobs a tree, at depth 6: %.2f; seconds a tree: %.3f, and %.3f at a tenth of the rows",
        large.jobsPerTree(), large.secondsPerTree(), small.secondsPerTree());
    print(
        "Ten times the rows: %.1f times the time, %.1f times the memory",
        large.timing().seconds() / small.timing().seconds(),
        (double) large.storageBytes() / (double) small.storageBytes());
  }

  private static Footprint median(List<Footprint> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(run -> run.timing().seconds()))
        .toList()
        .get(runs.size() / 2);
  }

  private Timing inOneJvm(DenseRows rows) {
    Map<String, Object> parameters = new HashMap<>(DenseRows.PARAMETERS);
    parameters.put("num_round", rounds);
    Stopwatch watch = new Stopwatch();
    Model model = Coppice.train(rows.table(), TrainingOptions.of(parameters).withListener(watch));
    return watch.stop("Coppice in one JVM, from arrays", model, test);
  }

  private void longFit(int trees) {
    Dataset<Row> frame = cached(LONG_FIT_ROWS);
    Stopwatch watch = new Stopwatch();
    CoppiceSpark.train(
        frame,
        ROLES,
        TrainingOptions.of(
                Map.of("num_round", trees, "max_depth", 1, "eta", 0.01, "execution", "distributed"))
            .withListener(watch));
    int span = Math.min(50, trees / 4);
    print(
        "Stumps on %,d rows: %.1f ms a tree at tree %d, %.1f ms at tree %,d, %.1f ms at tree %,d%n",
        LONG_FIT_ROWS,
        1e3 * watch.perRound(span, 2 * span),
        2 * span,
        1e3 * watch.perRound(trees / 2 - span, trees / 2),
        trees / 2,
        1e3 * watch.perRound(trees - span, trees),
        trees);
    frame.unpersist(true);
  }

  private Dataset<Row> cached(int rows) {
    return DenseFrames.bumps(spark, 0, rows);
  }

  private static DenseRows bumps(long first, int count) {
    Rows rows = SyntheticRows.bumps(first, count);
    return new DenseRows(rows.values(), rows.labels());
  }

  private Footprint coppice(Dataset<Row> frame, int sampleRows) {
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
            sampleRows == 0 ? 1 : TREES_PER_PASS));
    int early = Math.max(1, rounds / 10);
    int late = rounds - early;
    Set<Integer> callers =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).getPersistentRDDs().keySet();
    long[] seen = new long[4];
    Stopwatch watch =
        new Stopwatch(
            round -> {
              if (round == early || round == late) {
                seen[round == early ? 0 : 1] = spark.sparkContext().dagScheduler().numTotalJobs();
              } else if (round == rounds) {
                seen[2] =
                    Arrays.stream(spark.sparkContext().getRDDStorageInfo())
                        .filter(info -> !callers.contains(info.id()))
                        .mapToLong(info -> info.memSize() + info.diskSize())
                        .sum();
                seen[3] = storageInUse();
              }
            });
    long before = storageInUse();
    watch.restart();
    Model model =
        CoppiceSpark.train(frame, ROLES, TrainingOptions.of(parameters).withListener(watch));
    return new Footprint(
        watch.stop(
            sampleRows == 0
                ? "Coppice"
                : "Coppice, `sample_rows` " + sampleRows + ", `trees_per_pass` " + TREES_PER_PASS,
            model,
            test),
        seen[2],
        seen[3] - before,
        (double) (seen[1] - seen[0]) / (late - early),
        watch.perRound(early, late));
  }

  /** The bytes of RDD blocks in the executors' storage memory, as they themselves account them. */
  private long storageInUse() {
    List<Integer> tasks = Collections.nCopies(EXECUTORS, 0);
    Map<String, Long> byExecutor =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(tasks, EXECUTORS)
            .mapToPair(
                task -> {
                  BlockManager store = SparkEnv.get().blockManager();
                  long bytes =
                      scala.collection.JavaConverters.seqAsJavaList(
                              store.getMatchingBlockIds(block -> block.isRDD()))
                          .stream()
                          .filter(store.memoryStore()::contains)
                          .mapToLong(store.memoryStore()::getSize)
                          .sum();
                  return new Tuple2<>(SparkEnv.get().executorId(), bytes);
                })
            .collectAsMap();
    return byExecutor.values().stream().mapToLong(Long::longValue).sum();
  }

  private Timing xgboost(Dataset<Row> frame) {
    Stopwatch watch = new Stopwatch();
    XGBoostClassificationModel model = DenseFrames.xgboost(rounds).fit(frame);
    double seconds = watch.seconds();
    Dataset<Row> fresh = DenseFrames.bumps(spark, DenseRows.FIRST_TEST_ROW, DenseRows.TEST_ROWS);
    double loss = DenseFrames.logLoss(model, fresh);
    fresh.unpersist(true);
    return new Timing("XGBoost4J-Spark 3.4.0", seconds, Double.NaN, loss);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's jar is not a dependency.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
