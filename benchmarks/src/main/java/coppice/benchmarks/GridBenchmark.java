package coppice.benchmarks;

import coppice.spark.CoppiceClassifier;
import coppice.spark.rdd.ScalaBridge;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import ml.dmlc.xgboost4j.scala.spark.XGBoostClassifier;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.scheduler.DAGScheduler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A grid of 12 settings on one executor process for each core, beside XGBoost4J-Spark's. Arguments:
 * rows, rounds.
 */
public final class GridBenchmark {
  private GridBenchmark() {}

  public static void main(String[] args) {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : 500_000;
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 50;
    SparkSession spark = LocalCluster.start(Runtime.getRuntime().availableProcessors(), 1, 4096);
    try {
      Dataset<Row> frame = DenseFrames.bumps(spark, 0, rows);
      Dataset<Row> test =
          DenseFrames.bumps(spark, DenseRows.FIRST_TEST_ROW, Math.min(rows, DenseRows.TEST_ROWS));
      CoppiceClassifier ours =
          new CoppiceClassifier(DenseRows.PARAMETERS)
              .setNumRound(rounds)
              .setExecution("distributed");
      XGBoostClassifier theirs = DenseFrames.xgboost(rounds);
      System.out.println(
          "| A grid of 12 | Seconds | Jobs | Mean test log loss |\n|---|---|---|---|");
      // Each tool's first fit warms the JVMs.
      List.<Transformer>of(theirs.fit(frame), ours.fit(frame))
          .forEach(model -> DenseFrames.logLoss(model, test));
      time("XGBoost4J-Spark 3.4.0, `fit(frame, paramMaps)`", test, () -> together(theirs, frame));
      time("Coppice, `fit(frame, paramMaps)`", test, () -> together(ours, frame));
      time(
          "Coppice, one call for each, as Scala's validators make",
          test,
          () -> grid(ours).stream().map(map -> ours.fit(frame, map)).toList());
    } finally {
      spark.stop();
    }
  }

  private static List<ParamMap> grid(Params stage) {
    List<ParamMap> maps = new ArrayList<>();
    for (int depth : new int[] {4, 6, 8}) {
      for (double eta : new double[] {0.1, 0.3}) {
        for (double lambda : new double[] {1, 10}) {
          maps.add(
              ParamMap.empty()
                  .put(stage.getParam(stage.hasParam("maxDepth") ? "maxDepth" : "max_depth"), depth)
                  .put(stage.getParam("eta"), eta)
                  .put(stage.getParam("lambda"), lambda));
        }
      }
    }
    return maps;
  }

  private static List<? extends Transformer> together(Estimator<?> stage, Dataset<Row> frame) {
    return scala.collection.JavaConverters.seqAsJavaList(
        stage.fit(frame, ScalaBridge.list(grid(stage))));
  }

  private static void time(
      String name, Dataset<Row> test, Supplier<List<? extends Transformer>> fits) {
    DAGScheduler scheduler = test.sparkSession().sparkContext().dagScheduler();
    int before = scheduler.numTotalJobs();
    Stopwatch watch = new Stopwatch();
    List<? extends Transformer> models = fits.get();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %d | %.4f |%n",
        name,
        watch.seconds(),
        scheduler.numTotalJobs() - before,
        models.stream()
            .mapToDouble(model -> DenseFrames.logLoss(model, test))
            .average()
            .orElseThrow());
  }
}
