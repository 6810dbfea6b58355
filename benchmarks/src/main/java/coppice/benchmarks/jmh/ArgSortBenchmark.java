package coppice.benchmarks.jmh;

import coppice.base.math.ArgSort;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.infra.Blackhole;

/** Orders the scores of queries of 16 rows: by counting, and by fastutil's sort. */
public class ArgSortBenchmark extends Defaults {
  private static final int QUERY = 16;
  private static final int ROWS = 4096 * QUERY;

  private final double[] scores = new Random(1).doubles(ROWS).toArray();

  @Benchmark
  @OperationsPerInvocation(ROWS)
  public void counting(Blackhole sink) {
    for (int from = 0; from < ROWS; from += QUERY) {
      sink.consume(ArgSort.descending(scores, from, from + QUERY));
    }
  }

  @Benchmark
  @OperationsPerInvocation(ROWS)
  public void sorting(Blackhole sink) {
    for (int from = 0; from < ROWS; from += QUERY) {
      sink.consume(ArgSort.of(from, from + QUERY, (a, b) -> Double.compare(scores[b], scores[a])));
    }
  }
}
