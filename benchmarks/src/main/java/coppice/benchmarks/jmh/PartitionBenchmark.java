package coppice.benchmarks.jmh;

import coppice.benchmarks.DenseRows;
import coppice.fit.histogram.NodeRows;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** Dividing the rows down six levels, for each row and level. */
public class PartitionBenchmark extends Defaults {
  private static final int DEPTH = 6;

  private NodeRows[] nodes;
  private byte[][][] columns;

  @Setup
  public void setUp(BinnedRows rows) {
    nodes = rows.level(0, true, 1).get(0).tree().rows();
    columns = new byte[nodes.length][DenseRows.WIDTH][];
  }

  @Benchmark
  @OperationsPerInvocation(DEPTH * BinnedRows.ROWS)
  public NodeRows[] partition(BinnedRows rows) {
    rows.divide(nodes, DEPTH, columns);
    return nodes;
  }
}
