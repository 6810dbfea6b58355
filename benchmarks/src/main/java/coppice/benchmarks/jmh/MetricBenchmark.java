package coppice.benchmarks.jmh;

import coppice.fit.execution.Workers;
import coppice.fit.metric.MetricChoice;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.Losses;
import coppice.fit.objective.Target;
import coppice.model.Link;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One metric over rows whose margins all differ, for each row. */
public class MetricBenchmark extends Defaults {
  @Param({"auc", "logloss"})
  public String metric;

  private MetricSet metrics;
  private double[][][] margins;

  @Setup
  public void setUp(BinnedRows rows) {
    Target target = Target.of(Losses.TWO_CLASSES, List.of("0", "1"), rows.parameters);
    metrics =
        new MetricSet(
            List.of(MetricChoice.of(metric, target, rows.parameters).metric()), Link.LOGISTIC);
    Random random = new Random(1);
    margins =
        rows.blocks.stream()
            .map(
                block ->
                    new double[][] {
                      DoubleStream.generate(random::nextGaussian).limit(block.rows()).toArray()
                    })
            .toArray(double[][][]::new);
  }

  @Benchmark
  @OperationsPerInvocation(BinnedRows.ROWS)
  public Map<String, Double> measure(BinnedRows rows) {
    return metrics.values(
        metrics.measure(rows.blocks, (b, worker) -> margins[b], 1, Workers.SERIAL));
  }
}
