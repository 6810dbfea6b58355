package coppice.benchmarks.jmh;

import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Shard;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The two passes over raw rows, for each cell. */
@OperationsPerInvocation(BinnedRows.CELLS)
public class BinningBenchmark extends Defaults {
  @Benchmark
  public BinScheme sketch(BinnedRows rows) {
    return rows.sketch();
  }

  @Benchmark
  public Shard bin(BinnedRows rows) {
    return rows.bin();
  }
}
