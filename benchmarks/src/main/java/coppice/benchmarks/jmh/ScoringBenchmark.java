package coppice.benchmarks.jmh;

import coppice.Coppice;
import coppice.benchmarks.DenseRows;
import coppice.score.Scorer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** One row through 100 trees of depth 6. */
public class ScoringBenchmark extends Defaults {
  private static final int ROWS = 1 << 15;

  private float[][] rows;
  private Scorer scorer;
  private int next;

  @Setup
  public void setUp() {
    DenseRows training = DenseRows.training(ROWS);
    rows = training.features();
    scorer = Coppice.scorer(Coppice.train(training.table(), DenseRows.PARAMETERS));
  }

  @Benchmark
  public double score() {
    return scorer.score(rows[next++ & (ROWS - 1)]);
  }
}
