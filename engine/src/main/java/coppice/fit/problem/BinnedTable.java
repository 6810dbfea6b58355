package coppice.fit.problem;

import coppice.fit.binning.PooledLevels;
import coppice.fit.dataset.Encoding;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.metric.MetricSet;
import coppice.fit.parameter.Parameters;
import coppice.model.Distribution;
import coppice.model.Schema;
import coppice.training.RoundListener;
import java.util.List;
import java.util.function.Consumer;

/**
 * Binned rows, and what is to be fitted to them.
 *
 * @param parameters the survey's, with those that the loss takes from the rows
 * @param remarks what binning has to say. That waits for a fit, since a search drops most tables.
 */
public record BinnedTable(
    Partitions<Shard> shards,
    Encoding encoding,
    Problem problem,
    Schema schema,
    Parameters parameters,
    MetricSelection metrics,
    PooledLevels pooled,
    List<Distribution> inputs,
    List<Consumer<RoundListener>> remarks)
    implements AutoCloseable {
  public MetricSet usualMetrics() {
    return metrics.withUsual(problem.target(), parameters).set();
  }

  @Override
  public void close() {
    shards.close();
  }
}
