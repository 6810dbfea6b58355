package coppice.benchmarks.jmh;

import coppice.Coppice;
import coppice.model.Model;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** Trees of depth 8 on one feature of 4,000 categories, whose search is most of the time. */
public class CategoryBenchmark extends Defaults {
  private static final int ROWS = 40_000;
  private static final int TREES = 20;

  private Table table;

  @Setup
  public void setUp() {
    Random random = new Random(1);
    double[][] rows = new double[ROWS][1];
    double[] labels = new double[ROWS];
    for (int row = 0; row < ROWS; row++) {
      rows[row][0] = random.nextInt(4000);
      labels[row] = 3 * Math.sin(rows[row][0]) + random.nextGaussian();
    }
    table = Table.of(rows, labels).withHeader(new Header(List.of(Column.code("id")), "y"));
  }

  @Benchmark
  @OperationsPerInvocation(TREES)
  public Model categories() {
    return Coppice.train(table, Map.of("num_round", TREES, "max_depth", 8, "threads", 1));
  }
}
