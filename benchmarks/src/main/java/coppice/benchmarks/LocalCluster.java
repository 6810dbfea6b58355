package coppice.benchmarks;

import coppice.model.Model;
import coppice.spark.CoppiceSpark;
import coppice.table.Column;
import coppice.table.Header;
import coppice.training.TrainingOptions;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** Spark with executor processes on this machine. */
final class LocalCluster {
  private static final String MASTER = "COPPICE_MASTER";

  private LocalCluster() {}

  /** Whether the script in-namespaces has started the cluster, on links of 1 Gbit/s. */
  static boolean isOnSlowLinks() {
    return System.getenv(MASTER) != null;
  }

  /** Returns once every executor, of so many slots and megabytes of heap, has started. */
  static SparkSession start(int executors, int slots, int megabytes) {
    SparkConf conf =
        new SparkConf()
            .setMaster(
                isOnSlowLinks()
                    ? System.getenv(MASTER)
                    : "local-cluster[" + executors + "," + slots + "," + megabytes + "]")
            .setAppName("Coppice benchmark")
            .set("spark.executor.memory", megabytes + "m")
            .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .set(
                "spark.driver.host",
                isOnSlowLinks() ? System.getenv("SPARK_LOCAL_IP") : "127.0.0.1")
            .set("spark.ui.enabled", "false")
            .set("spark.scheduler.minRegisteredResourcesRatio", "1")
            .set("spark.scheduler.maxRegisteredResourcesWaitingTime", "300s")
            .set("spark.cores.max", Integer.toString(executors * slots));
    return SparkSession.builder().config(conf).getOrCreate();
  }

  /** Fits dense rows of any width, which the executors make each time that they are read. */
  static Model trainOnDense(SparkSession spark, long rows, int width, TrainingOptions options) {
    Header header =
        new Header(
            IntStream.range(0, width).mapToObj(f -> Column.number("f" + f)).toList(), "label");
    int parts = (int) Math.max(2, rows / 2_000_000);
    return CoppiceSpark.train(
        spark.range(0, rows, 1, parts).javaRDD(),
        header,
        (index, row) -> {
          float[] x = new float[width];
          double label = DenseRows.fill(new SplittableRandom(index * 1_000_003L + 17), x);
          row.addAll(x).label(label);
        },
        options);
  }
}
