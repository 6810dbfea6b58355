package coppice.benchmarks.jmh;

import coppice.benchmarks.DenseRows;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.HistogramBatch;
import coppice.fit.histogram.HistogramKernel;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.histogram.Histograms;
import coppice.spark.rdd.Codec;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * A level's histograms from a task's arrays to the bytes that Spark carries, and from those into a
 * sum, for each cell.
 */
public class MergeBenchmark extends Defaults {
  private static final int DEPTH = 4;
  private static final int CELLS = (1 << DEPTH) * DenseRows.WIDTH * 256;

  @Param({"true", "false"})
  public boolean packed;

  private List<Histograms.Request> nodes;
  private long[][] histograms;
  private long[][] sums;

  /** It has lent nothing, and so takes none of the arrays. */
  private HistogramPool noPool;

  @Setup
  public void setUp(BinnedRows rows) {
    nodes = rows.level(DEPTH, packed, 1);
    noPool = new HistogramPool(rows.scheme);
    histograms =
        Histograms.build(
            rows.blocks,
            nodes,
            Workers.SERIAL,
            List.of(new HistogramKernel()),
            new HistogramPool(rows.scheme),
            Histograms.Sink.NONE);
    sums = Arrays.stream(histograms).map(long[]::clone).toArray(long[][]::new);
  }

  @Benchmark
  @OperationsPerInvocation(CELLS)
  public HistogramBatch merge() {
    byte[] sent = Codec.encode(HistogramBatch.of(histograms, nodes, noPool));
    return HistogramBatch.of(sums, nodes, noPool).plus((HistogramBatch) Codec.decode(sent));
  }
}
