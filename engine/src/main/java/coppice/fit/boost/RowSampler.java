package coppice.fit.boost;

import coppice.error.BadInputException;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.TreeRoute;
import coppice.fit.histogram.GradientStats;
import coppice.fit.objective.Objective;
import coppice.fit.problem.RowSampling;
import coppice.fit.protocol.ShardDriver;
import coppice.fit.sample.DriverSample;
import coppice.fit.sample.GradientChanges;
import coppice.fit.sample.Lots;
import coppice.fit.sample.RowDraw;
import coppice.fit.sample.SamplePass;
import coppice.fit.shardstate.RankCounts;
import coppice.fit.shardstate.RoundStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Gets gradients and rows to the roots of the next trees, in the shards or in a sample on the
 * driver. Either way they are the same rows with the same gradients.
 *
 * <p>A draw by gradient needs a threshold that all rows decide. To spare that job, the sample is
 * taken at a slightly lower one, guessed from the last trees', and thinned on the driver. Ranks are
 * counted in a job of their own only for the first tree, and after a guess that was too far off.
 */
final class RowSampler {
  /**
   * A guessed threshold is lower than the trend by this share, to allow for the width of a bucket
   * of ranks and for drift.
   */
  private static final double MARGIN = 0.05;

  /** The fit stops asking for samples after this many in a row were too large to send. */
  private static final int MOST_REFUSALS = 3;

  private static final int MOST_SLICES = 1000;

  /**
   * The rows at the roots.
   *
   * @param statistics of the job that brought them, which also made all earlier changes
   * @param gradients by output
   * @param copy the drawn rows on the driver; empty if they are in the shards
   * @param ofPass in place of both, the rows on which several rounds are to grow
   */
  record Roots(
      RoundStatistics statistics,
      List<GradientStats> gradients,
      Optional<DriverSample> copy,
      Optional<Shard> ofPass) {
    /** The weighted sum of the squared targets, if the job has measured it. */
    double squares() {
      return statistics.squares().get(0).value();
    }
  }

  private final ShardDriver shards;
  private final RowSampling sampling;

  /** By output, the thresholds of the last two draws; empty until there were such. */
  private float[] last = {};

  private float[] beforeLast = {};
  private int refusals;

  /**
   * Whether each draw serves several rounds. It must then come to the driver, in as many slices as
   * that takes.
   */
  private final boolean forPasses;

  private int slices = 1;

  RowSampler(ShardDriver shards, RowSampling sampling, boolean forPasses) {
    this.forPasses = forPasses;
    this.shards = shards;
    this.sampling = sampling;
  }

  /** Queues the changes of a draw that needs no answer first, and stays in the shards. */
  void queue(Objective.Round round, int wave) {
    if (sampling.takesAll()) {
      shards.change(new GradientChanges.ComputeGradients(round));
      shards.change(new GradientChanges.SelectAllRows());
    } else {
      RowDraw draw = RowDraw.uniform(sampling.lots(round.number(), wave), sampling.share());
      shards.change(new GradientChanges.SampleRows(round, draw, true));
    }
  }

  Roots draw(Objective.Round round, int wave, TreeRoute route) {
    Lots lots = sampling.lots(round.number(), wave);
    if (route.sampleLimit() > 0 && refusals < MOST_REFUSALS) {
      Optional<Roots> roots =
          sampling.byGradient()
              ? sampleByGradient(round, lots, route)
              : sample(round, RowDraw.uniform(lots, sampling.share()), route);
      refusals = roots.isPresent() ? 0 : refusals + 1;
      if (roots.isPresent()) {
        return roots.get();
      }
    }
    if (sampling.byGradient()) {
      RowDraw draw = countRanks(round, lots, true);
      remember(draw.thresholds());
      shards.change(new GradientChanges.SampleRows(round, draw, false));
    } else {
      queue(round, wave);
    }
    return inShards();
  }

  /** Runs the job that makes the queued changes. */
  Roots inShards() {
    RoundStatistics statistics = shards.statistics();
    return new Roots(statistics, statistics.gradients(), Optional.empty(), Optional.empty());
  }

  private ShardDriver.Sampled fetch(Objective.Round round, RowDraw draw, TreeRoute route) {
    double bytesPerRow = (double) route.sampleLimit() / (double) sampling.rows();
    for (; ; slices *= 2) {
      ShardDriver.Sampled found =
          shards.sample(
              new SamplePass(round, draw, bytesPerRow, forPasses, 0, slices),
              route.statisticsApart());
      if (!forPasses || found.rows().isPresent()) {
        return found;
      } else if (slices > MOST_SLICES) {
        throw new BadInputException(
            "the sample of trees_per_pass does not fit the driver's limits; lower sample_rows, or give trees_per_pass 1");
      }
    }
  }

  private Optional<Roots> sample(Objective.Round round, RowDraw draw, TreeRoute route) {
    ShardDriver.Sampled found = fetch(round, draw, route);
    return found.rows().map(rows -> rootsOf(found.statistics(), rows, draw));
  }

  private Roots rootsOf(RoundStatistics statistics, DriverSample rows, RowDraw draw) {
    return forPasses
        ? new Roots(statistics, List.of(), Optional.empty(), Optional.of(rows.drawn(draw)))
        : new Roots(statistics, rows.selectRows(draw), Optional.of(rows), Optional.empty());
  }

  private Optional<Roots> sampleByGradient(Objective.Round round, Lots lots, TreeRoute route) {
    if (last.length > 0) {
      float[] guess = guess();
      ShardDriver.Sampled found = fetch(round, RowDraw.byGradient(lots, guess), route);
      if (found.rows().isPresent()) {
        float[] exact = thresholds(found.rows().get().ranks());
        if (covers(guess, exact)) {
          remember(exact);
          return Optional.of(
              rootsOf(found.statistics(), found.rows().get(), RowDraw.byGradient(lots, exact)));
        }
      }
    }
    RowDraw draw = countRanks(round, lots, false);
    remember(draw.thresholds());
    return sample(round, draw, route);
  }

  private RowDraw countRanks(Objective.Round round, Lots lots, boolean keepsGradients) {
    shards.change(new GradientChanges.CountRanks(round, lots, keepsGradients));
    return RowDraw.byGradient(lots, thresholds(shards.statistics().ranks()));
  }

  private float[] thresholds(List<RankCounts> ranks) {
    float[] thresholds = new float[ranks.size()];
    for (int k = 0; k < thresholds.length; k++) {
      thresholds[k] = ranks.get(k).threshold(sampling.wanted());
    }
    return thresholds;
  }

  private void remember(float[] thresholds) {
    beforeLast = last;
    last = thresholds;
  }

  /** Gradients shrink fastest at first, and the number of rows over a threshold is random. */
  private float[] guess() {
    double low = (1 - MARGIN) / (1 + 4 / Math.sqrt((double) sampling.wanted()));
    float[] guess = new float[last.length];
    for (int k = 0; k < guess.length; k++) {
      double trend = beforeLast.length == 0 ? 0.8 : Math.max(0.5, last[k] / beforeLast[k]);
      guess[k] = RankCounts.floor((float) (last[k] * Math.min(1, trend) * low));
    }
    return guess;
  }

  /** Whether the rows over the guess include all that decide the thresholds. */
  private static boolean covers(float[] guess, float[] thresholds) {
    for (int k = 0; k < guess.length; k++) {
      if (!(thresholds[k] > guess[k])) {
        return false;
      }
    }
    return true;
  }
}
