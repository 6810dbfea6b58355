package coppice.benchmarks;

import coppice.fit.execution.TreeLoad;
import coppice.spark.rdd.CostModel;
import coppice.spark.rdd.CostModel.Cost;
import coppice.spark.rdd.CostModel.Way;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * Counts a tree's jobs, stages, tasks, bytes and processor time in every way of merging, beside the
 * cost model, and then projects that model to large clusters. Arguments: share of the rows, and any
 * cases in place of the usual ones, as EXECUTORS,SLOTS,PARTITIONS,FEATURES,DEPTH,COLSAMPLE.
 */
public final class TrafficBenchmark {
  private static final List<String> USUAL_CASES =
      List.of(
          "2,1,2,28,6,1",
          "2,1,32,28,6,1",
          "2,1,256,28,6,1",
          "2,1,2,28,10,1",
          "2,1,2,100,8,1",
          "2,1,2,100,8,0.5",
          "2,1,2,500,10,1",
          "2,4,32,100,8,1",
          "6,1,6,100,8,1");

  /** A case has about this many values, whatever its width. */
  private static final double VALUES = 1.4e7;

  private static final double SAMPLED_SHARE = 0.1;
  private static final int WARM_TREES = 2;
  private static final int COUNTED_TREES = 3;

  private record Case(
      int executors, int slots, int partitions, int width, int depth, double colsample) {
    static Case parse(String text) {
      List<Double> n = Stream.of(text.split(",", -1)).map(Double::valueOf).toList();
      return new Case(
          n.get(0).intValue(),
          n.get(1).intValue(),
          n.get(2).intValue(),
          n.get(3).intValue(),
          n.get(4).intValue(),
          n.get(5));
    }

    String cluster() {
      return executors + " x " + slots;
    }
  }

  private record Counted(Cost measured, Cost model, boolean hasCoresOfItsOwn) {}

  private final double share;
  private final List<Counted> counted = new ArrayList<>();

  private TrafficBenchmark(double share) {
    this.share = share;
  }

  public static void main(String[] args) {
    TrafficBenchmark benchmark =
        new TrafficBenchmark(args.length > 0 ? Double.parseDouble(args[0]) : 1);
    List<Case> cases =
        (args.length > 1 ? Stream.of(args).skip(1) : USUAL_CASES.stream())
            .map(Case::parse)
            .toList();
    System.out.println(
        "| A tree: counted (model) | Partitions | Features | Depth | Merge | Jobs | Stages | Tasks | MB | Processor seconds | Seconds |\n"
            + "|---".repeat(11)
            + "|");
    for (String cluster : cases.stream().map(Case::cluster).distinct().toList()) {
      benchmark.run(cases.stream().filter(own -> own.cluster().equals(cluster)).toList());
    }
    System.out.println();
    benchmark.printFit("Bytes", Cost::bytes, false);
    benchmark.printFit("Processor time", Cost::processorSeconds, false);
    benchmark.printFit("Time, where each slot has a core", Cost::seconds, true);
    System.out.print("\n" + Projections.table());
  }

  /** The cases are of one cluster. The first is also run uncounted, to warm the JVMs. */
  private void run(List<Case> cases) {
    Case first = cases.get(0);
    SparkSession spark =
        LocalCluster.start(first.executors(), first.slots(), first.executors() > 2 ? 1536 : 6144);
    try {
      JobCounts counts = new JobCounts(spark.sparkContext());
      for (Way way : List.of(Way.DIRECT, Way.SLICE, Way.SAMPLE)) {
        Cost unused = count(spark, counts, first, way, (int) Math.max(1, 20 * share));
      }
      for (Case own : cases) {
        for (Way way : Way.values()) {
          // A merge tree over fewer than four tasks has no stage, and so is a direct merge.
          if (way != Way.TREE || own.executors() * own.slots() >= 4) {
            print(own, way, count(spark, counts, own, way, WARM_TREES));
          }
        }
      }
    } finally {
      spark.stop();
    }
  }

  private long rows(Case own) {
    return (long) (share * VALUES / own.width());
  }

  private Cost count(SparkSession spark, JobCounts counts, Case own, Way way, int warmTrees) {
    Map<String, Object> parameters = new HashMap<>(DenseRows.PARAMETERS);
    parameters.putAll(
        Map.of(
            "execution", "distributed",
            "num_round", warmTrees + COUNTED_TREES + 1,
            "max_depth", own.depth(),
            "partitions", own.partitions(),
            "colsample_bytree", own.colsample(),
            "merge", way.name().toLowerCase(Locale.ROOT),
            "sample_rows", way == Way.SAMPLE ? (int) (SAMPLED_SHARE * (double) rows(own)) : 0));
    List<Cost> totals = new ArrayList<>();
    Stopwatch watch =
        new Stopwatch(
            round -> {
              if (round == warmTrees || round == warmTrees + COUNTED_TREES) {
                totals.add(counts.now());
              }
            });
    LocalCluster.trainOnDense(
        spark, rows(own), own.width(), TrainingOptions.of(parameters).withListener(watch));
    return JobCounts.perTree(totals.get(0), totals.get(1), COUNTED_TREES);
  }

  private void print(Case own, Way way, Cost measured) {
    int cores = Runtime.getRuntime().availableProcessors();
    int slots = own.executors() * own.slots();
    TreeLoad load =
        Projections.dense(
            rows(own),
            way == Way.SAMPLE ? SAMPLED_SHARE : 1,
            own.width(),
            own.colsample(),
            own.depth(),
            1);
    Cost model =
        new CostModel(
                own.executors(),
                slots,
                1,
                own.partitions(),
                cores,
                LocalCluster.isOnSlowLinks() ? 1.25e8 : CostModel.USUAL_LINK)
            .of(load, way);
    counted.add(new Counted(measured, model, slots <= cores));
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d%s | %d | %s | %.1f (%.0f) | %.1f (%.0f) | %.0f (%.0f) | %.1f (%.1f) | %.2f (%.2f) | %.2f (%.2f) |%n",
        own.cluster(),
        own.partitions(),
        own.width(),
        own.colsample() < 1 ? " x " + own.colsample() : "",
        own.depth(),
        way.name().toLowerCase(Locale.ROOT),
        measured.jobs(),
        model.jobs(),
        measured.stages(),
        model.stages(),
        measured.tasks(),
        model.tasks(),
        measured.bytes() / 1e6,
        model.bytes() / 1e6,
        measured.processorSeconds(),
        model.processorSeconds(),
        measured.seconds(),
        model.seconds());
  }

  private void printFit(String name, ToDoubleFunction<Cost> figure, boolean needsCores) {
    double[] errors =
        counted.stream()
            .filter(own -> own.hasCoresOfItsOwn() || !needsCores)
            .mapToDouble(
                own -> figure.applyAsDouble(own.model()) / figure.applyAsDouble(own.measured()))
            .map(ratio -> Math.max(ratio, 1 / ratio))
            .sorted()
            .toArray();
    if (errors.length > 0) {
      System.out.printf(
          Locale.ROOT,
          "- %s: the model is off by a factor of %.2f at the median, and %.2f at worst%n",
          name,
          errors[errors.length / 2],
          errors[errors.length - 1]);
    }
  }
}
