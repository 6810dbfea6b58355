package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.Workers;
import coppice.fit.parameter.Parameters;
import coppice.spark.Sparks;
import java.util.List;
import java.util.Map;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class RddPartitionsTest {
  /** Spark is local, so its tasks see this field. It stands for working state. */
  private static final long[][] KEPT = {{1}, {10}, {100}};

  private record Sum() implements Task<Integer, long[]> {
    @Override
    public String name() {
      return "sum";
    }

    @Override
    public long[] run(Integer partition, TaskEnvironment environment) {
      return KEPT[partition];
    }

    @Override
    public long[] merge(long[] a, long[] b) {
      a[0] += b[0];
      return a;
    }

    @Override
    public long resultBytes() {
      return Long.BYTES;
    }
  }

  @Test
  void aTaskThatMergesSeveralPartitionsLeavesTheirStateAlone() {
    SparkSession spark = Sparks.start("local[1]", "");
    RDD<Integer> threeInOne = Sparks.context(spark).parallelize(List.of(0, 1, 2), 1).rdd();
    Cluster cluster = new Cluster(spark.sparkContext(), Parameters.of(Map.of()), Workers.SERIAL);
    try (Partitions<Integer> partitions =
        new RddPartitions<>(cluster, new UnstoredSource<>(() -> threeInOne))) {
      assertThat(partitions.run(new Sum())).containsExactly(111);
      assertThat(partitions.run(new Sum())).containsExactly(111);
    } finally {
      spark.stop();
    }
  }
}
