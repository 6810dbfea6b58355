package coppice.shardstate;

import coppice.binning.BinScheme;
import coppice.histogram.HistogramPool;
import coppice.metric.MetricSet;
import coppice.objective.Channels;
import coppice.objective.Objective;
import coppice.tree.SplitContext;
import java.io.Serializable;

/**
 * What every task of a fit needs, sent once.
 *
 * @param quantum if not 0, everything added to a margin is first rounded to a multiple of it. Sums
 *     are then exact, so dart can take trees out and put them back, and a rebuilt margin is still
 *     the same
 * @param trainingWeightScale see {@link coppice.objective.LabelTotals#weightScale}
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

  BinScheme scheme() {
    return search.scheme();
  }

  public double[] baseMargins() {
    return objective.start();
  }

  int outputs() {
    return baseMargins().length;
  }

  Channels channels() {
    return objective.channels();
  }

  double round(double addend) {
    return quantum == 0 ? addend : Math.rint(addend / quantum) * quantum;
  }
}
