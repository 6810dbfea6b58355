package coppice.benchmarks;

import java.util.Arrays;
import ml.dmlc.xgboost4j.scala.spark.XGBoostClassifier;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The dense workload as cached frames, and the peer that both Spark benchmarks fit to it. */
final class DenseFrames {
  private static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType);
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private DenseFrames() {}

  /** Makes row i of a frame. */
  interface Generator extends Function<Long, Row> {}

  static Dataset<Row> training(SparkSession spark, int rows) {
    return cached(spark, 0, rows, DenseFrames::row);
  }

  static Dataset<Row> cached(SparkSession spark, long first, int rows, Generator generator) {
    Dataset<Row> frame =
        spark
            .createDataFrame(
                spark.range(first, first + rows, 1, CORES).javaRDD().map(generator), SCHEMA)
            .cache();
    frame.count();
    return frame;
  }

  private static Row row(long index) {
    float[] features = new float[DenseRows.WIDTH];
    return row(features, DenseRows.fill(index, features));
  }

  /** Rows of the large workload. */
  static Dataset<Row> bumps(SparkSession spark, long first, int rows) {
    return cached(
        spark,
        first,
        rows,
        index -> {
          float[] features = new float[SyntheticRows.BUMPY_WIDTH];
          return row(features, SyntheticRows.bumpy(index, features));
        });
  }

  private static Row row(float[] features, double label) {
    double[] values = new double[features.length];
    Arrays.setAll(values, f -> features[f]);
    return RowFactory.create(Vectors.dense(values), label);
  }

  static double testLoss(SparkSession spark, Transformer model) {
    Dataset<Row> test =
        cached(spark, DenseRows.FIRST_TEST_ROW, DenseRows.TEST_ROWS, DenseFrames::row);
    double loss = logLoss(model, test);
    test.unpersist(true);
    return loss;
  }

  static double logLoss(Transformer model, Dataset<?> frame) {
    return model
        .transform(frame)
        .select("probability", "label")
        .javaRDD()
        .mapToDouble(row -> -Math.log(row.<Vector>getAs(0).apply((int) row.getDouble(1))))
        .mean();
  }

  static XGBoostClassifier xgboost(int rounds) {
    XGBoostClassifier learner = new XGBoostClassifier();
    learner.setObjective("binary:logistic");
    learner.setNumRound(rounds);
    learner.setMaxDepth(6);
    learner.setEta(0.1);
    learner.setMaxBins(256);
    learner.setNumWorkers(CORES);
    learner.setNthread(1);
    learner.setRabitTrackerHostIp("127.0.0.1");
    return learner;
  }
}
