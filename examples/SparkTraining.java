import coppice.Coppice;
import coppice.model.Model;
import coppice.spark.ColumnRoles;
import coppice.spark.CoppiceSpark;
import coppice.training.TrainingOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Trains on a DataFrame as it is: text, nulls and all. */
public final class SparkTraining {
  private SparkTraining() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().master("local[2]").getOrCreate();
    Dataset<Row> frame =
        spark.read().option("header", true).option("inferSchema", true).csv("examples/churn.csv");

    ColumnRoles roles = ColumnRoles.ofLabel("churned").withIgnored(List.of("customer"));
    Model model = CoppiceSpark.train(frame, roles, TrainingOptions.of(Map.of("num_round", 50)));
    Coppice.save(model, Path.of("from-spark.json"));

    System.out.println(CoppiceSpark.evaluate(model, frame, roles, Map.of()).metrics());
    spark.stop();
  }
}
