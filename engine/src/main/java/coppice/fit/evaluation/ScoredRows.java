package coppice.fit.evaluation;

import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.objective.Target;
import coppice.fit.objective.Totals;

/**
 * Labelled rows as blocks that hold a model's {@link RowScores} and no bins.
 *
 * @param weightScale turns the weights of all the rows into integers whose sum fits a long
 */
public record ScoredRows(Partitions<Shard> shards, Totals totals, double weightScale)
    implements AutoCloseable {
  public static ScoredRows of(Partitions<Shard> shards, Target target) {
    try {
      Totals totals = Totals.of(shards, target);
      return new ScoredRows(
          shards,
          totals,
          Math.min(totals.training().weightScale(), totals.validation().weightScale()) / 2);
    } catch (Throwable failure) {
      shards.close();
      throw failure;
    }
  }

  public long rows() {
    return totals.training().rows() + totals.validation().rows();
  }

  @Override
  public void close() {
    shards.close();
  }
}
