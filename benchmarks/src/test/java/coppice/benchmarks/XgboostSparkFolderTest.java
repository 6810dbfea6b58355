package coppice.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.model.Model;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.scala.spark.XGBoostClassificationModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Reads what the real XGBoost4J-Spark saves. Its booster is trained outside Spark, so no tracker
 * listens.
 */
class XgboostSparkFolderTest {
  @Test
  void aSavedStageScoresAsItTransforms(@TempDir Path folder) throws Exception {
    DenseRows rows = DenseRows.training(500);
    float[] cells = new float[500 * DenseRows.WIDTH];
    float[] labels = new float[500];
    List<Row> vectors = new ArrayList<>();
    for (int r = 0; r < labels.length; r++) {
      float[] row = rows.features()[r];
      row[r % 3] = -9;
      System.arraycopy(row, 0, cells, r * row.length, row.length);
      labels[r] = r % 3 == 0 ? 1 : (float) rows.labels()[r];
      vectors.add(
          RowFactory.create(
              Vectors.dense(IntStream.range(0, row.length).mapToDouble(f -> row[f]).toArray())));
    }
    DMatrix matrix = new DMatrix(cells, labels.length, DenseRows.WIDTH, -9f);
    matrix.setLabel(labels);
    byte[] booster =
        XGBoost.train(matrix, Map.of("objective", "binary:logistic"), 5, Map.of(), null, null)
            .toByteArray();
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
    try {
      XGBoostClassificationModel stage =
          new XGBoostClassificationModel(
              "xgbc",
              2,
              ml.dmlc.xgboost4j.scala.XGBoost.loadModel(new ByteArrayInputStream(booster)),
              scala.Option.empty());
      stage.setMissing(-9f);
      stage.setMaxDepth(3);
      stage.set(stage.monotoneConstraints(), new int[] {0, -1});
      stage.setObjective("binary:logistic");
      stage.save(folder.resolve("stage").toString());
      double[] theirs =
          stage
              .transform(
                  spark.createDataFrame(
                      vectors, new StructType().add("features", SQLDataTypes.VectorType())))
              .select("probability")
              .collectAsList()
              .stream()
              .mapToDouble(row -> row.<Vector>getAs(0).apply(1))
              .toArray();
      Model model = Coppice.load(folder.resolve("stage"));
      assertThat(model.schema().missing()).isEqualTo(-9);
      assertThat(model.summary().parameters())
          .containsEntry("max_depth", "3")
          .hasEntrySatisfying(
              "monotone_constraints", list -> assertThat(list).startsWith("0,-1,0"));
      assertThat(Coppice.scorer(model).predict(rows.features(), new double[500]))
          .containsExactly(theirs, within(1e-6));
    } finally {
      spark.stop();
    }
  }
}
