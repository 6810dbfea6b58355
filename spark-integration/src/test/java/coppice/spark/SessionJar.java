package coppice.spark;

import coppice.model.Model;
import coppice.training.TrainingOptions;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import scala.Function0;

/**
 * A driver for Spark 4, whose executors get Coppice only as an artifact of the session, and so in a
 * class loader that Spark's own classes cannot see. The arguments are the jar and a table.
 */
final class SessionJar {
  private SessionJar() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    SparkSession spark =
        SparkSession.builder()
            .master("local-cluster[1,2,1024]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.memory.fraction", "0.00001")
            .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
            .getOrCreate();
    try {
      spark.getClass().getMethod("addArtifact", String.class).invoke(spark, args[0]);
      // Spark Connect's server runs every request in this way.
      Object artifacts = spark.getClass().getMethod("artifactManager").invoke(spark);
      Function0<Boolean> compare =
          () -> train(spark, args[1], "distributed").equals(train(spark, args[1], "single"));
      System.out.println(
          "the same model: "
              + artifacts
                  .getClass()
                  .getMethod("withResources", Function0.class)
                  .invoke(artifacts, compare));
    } finally {
      spark.stop();
    }
  }

  private static Object train(SparkSession spark, String table, String execution) {
    Dataset<?> frame = spark.read().option("header", true).option("inferSchema", true).csv(table);
    Model model =
        CoppiceSpark.train(
            frame.drop("customer"),
            ColumnRoles.ofLabel("churned"),
            TrainingOptions.of(Map.of("num_round", 2, "execution", execution)));
    return model.trees().toString();
  }
}
