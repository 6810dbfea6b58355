package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.parameter.Parameters;
import coppice.seam.Workers;
import coppice.spark.Sparks;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterTest {
  @ParameterizedTest
  @CsvSource({
    "2, 4, 10, direct",
    "2, 30, 0.4, direct",
    "100, 600, 0.4, tree",
    "2, 4, 40, slice",
    "1000, 125, 0.4, slice",
    "1000, 125, 0.01, direct"
  })
  void theMergeIsChosenBySize(int cores, int partitions, double megabytes, String expected) {
    SparkSession spark = Sparks.start("local[" + cores + "]", "spark.default.parallelism=256");
    try {
      Cluster cluster = new Cluster(spark.sparkContext(), Parameters.of(Map.of()), Workers.SERIAL);
      long bytes = (long) (megabytes * (1 << 20));
      assertThat(
              cluster.mergesBySlice(partitions, bytes)
                  ? "slice"
                  : cluster.mergesDirectly(partitions, bytes) ? "direct" : "tree")
          .isEqualTo(expected);
    } finally {
      spark.stop();
    }
  }
}
