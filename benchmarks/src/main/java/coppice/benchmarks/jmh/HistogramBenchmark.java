package coppice.benchmarks.jmh;

import coppice.fit.execution.Workers;
import coppice.fit.histogram.HistogramKernel;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.histogram.Histograms;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The histograms of every node at a depth, for each cell. */
public class HistogramBenchmark extends Defaults {
  @Param({"0", "5"})
  public int depth;

  @Param({"true", "false"})
  public boolean packed;

  /** With 2, every second feature is drawn. */
  @Param({"1", "2"})
  public int featureStep;

  private final List<HistogramKernel> kernels = List.of(new HistogramKernel());
  private List<Histograms.Request> nodes;
  private HistogramPool pool;

  @Setup
  public void setUp(BinnedRows rows) {
    nodes = rows.level(depth, packed, featureStep);
    pool = new HistogramPool(rows.scheme);
  }

  @Benchmark
  @OperationsPerInvocation(BinnedRows.CELLS)
  public long build(BinnedRows rows) {
    long[][] histograms =
        Histograms.build(rows.blocks, nodes, Workers.SERIAL, kernels, pool, Histograms.Sink.NONE);
    Arrays.stream(histograms).forEach(pool::giveBack);
    return histograms[0][0];
  }
}
