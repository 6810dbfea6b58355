package coppice.benchmarks.jmh;

import coppice.Coppice;
import coppice.model.Model;
import coppice.table.Table;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** Trees of depth 12 on 2,000 rows, most of whose nodes are searched straight from their rows. */
public class SmallNodeBenchmark extends Defaults {
  private static final int ROWS = 2000;
  private static final int TREES = 50;

  private Table table;

  @Setup
  public void setUp() {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(28).toArray()).limit(ROWS).toArray(double[][]::new);
    table = Table.of(rows, random.doubles(ROWS).toArray());
  }

  @Benchmark
  @OperationsPerInvocation(TREES)
  public Model smallNodes() {
    return Coppice.train(
        table, Map.of("num_round", TREES, "eta", 0.02, "max_depth", 12, "threads", 1));
  }
}
