package coppice.fit.boost;

import coppice.base.math.Hash;
import coppice.base.math.RandomStream;
import coppice.fit.histogram.GradientStats;
import coppice.fit.histogram.Quantizer;
import coppice.fit.objective.Channels;
import coppice.fit.tree.TreePlan;
import coppice.fit.tree.TreeSettings;
import java.util.List;
import java.util.stream.IntStream;

/** Makes the plans of a fit's trees, and foresees them while their quantizers stay the same. */
final class TreePlanner {
  private final long featureSeed;
  private final int leastRows;
  private final double damping;

  /** By output. */
  private List<Quantizer> last = List.of();

  private boolean steady = true;

  private final Channels channels;

  TreePlanner(long fitSeed, TreeSettings settings, Channels channels) {
    this.channels = channels;
    featureSeed = RandomStream.FEATURES.seed(fitSeed);
    leastRows =
        settings.impurityRule() == null
            ? settings.regularizer().minChildRows()
            : settings.impurityRule().sizes().childRows();
    damping = settings.regularizer().lambda() + settings.regularizer().minChildWeight();
  }

  /** One for each channel that gets histograms; {@code squares} is as in {@link TreePlan}. */
  List<TreePlan> plans(List<GradientStats> gradients, int round, int wave, double squares) {
    List<Quantizer> quantizers =
        IntStream.range(0, gradients.size()).mapToObj(k -> quantizer(k, gradients.get(k))).toList();
    steady = last.isEmpty() || last.equals(quantizers);
    last = quantizers;
    return IntStream.range(channels.firstSearched(), gradients.size())
        .mapToObj(
            k ->
                new TreePlan(
                    k,
                    seed(round, wave, k),
                    quantizers.get(k),
                    gradients.get(k).meanHessian(),
                    gradients.get(k).chanceGain(),
                    squares,
                    quantizers.get(k).lightRows(gradients.get(k))))
        .toList();
  }

  /** Of a vector tree's projections, the first counts the rows for all. */
  private Quantizer quantizer(int channel, GradientStats stats) {
    if (leastRows > 1 && (!channels.isVector() || channel == channels.firstSearched())) {
      return Quantizer.counting(stats, leastRows);
    }
    return channels.isVector() ? Quantizer.coarse(stats) : Quantizer.of(stats, damping);
  }

  /** Plans that are good for summing only; none if the last quantizers had changed. */
  List<TreePlan> expected(int round, int wave) {
    return IntStream.range(channels.firstSearched(), steady ? last.size() : 0)
        .mapToObj(k -> new TreePlan(k, seed(round, wave, k), last.get(k), 0, 0, 0, 0))
        .toList();
  }

  private long seed(int round, int wave, int output) {
    return Hash.of(Hash.of(featureSeed, round), wave, channels.treeOf(output));
  }
}
