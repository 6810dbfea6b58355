package coppice.fit.shardstate;

import coppice.fit.binning.BinScheme;
import coppice.fit.histogram.HistogramPool;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.Channels;
import coppice.fit.objective.Objective;
import coppice.fit.tree.SplitContext;
import java.io.Serializable;

/**
 * What every task of a fit needs, sent once.
 *
 * @param quantum if not 0, everything added to a margin is first rounded to a multiple of it. Sums
 *     are then exact, so dart can take trees out and put them back, and a rebuilt margin is still
 *     the same
 * @param trainingWeightScale see {@link coppice.fit.objective.LabelTotals#weightScale}
 */
public record TaskSetup(
    SplitContext search,
    HistogramPool pool,
    Objective objective,
    MetricSet metrics,
    double quantum,
    double trainingWeightScale,
    double validationWeightScale)
    implements Serializable {

  public BinScheme scheme() {
    return search.scheme();
  }

  public double[] baseMargins() {
    return objective.start();
  }

  int outputs() {
    return baseMargins().length;
  }

  public Channels channels() {
    return objective.channels();
  }

  double round(double addend) {
    return quantum == 0 ? addend : Math.rint(addend / quantum) * quantum;
  }
}
