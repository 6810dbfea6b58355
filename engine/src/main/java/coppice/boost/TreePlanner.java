package coppice.boost;

import coppice.histogram.GradientStats;
import coppice.histogram.Quantizer;
import coppice.math.Hash;
import coppice.math.RandomStream;
import coppice.tree.TreePlan;
import coppice.tree.TreeSettings;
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

  TreePlanner(long fitSeed, TreeSettings settings) {
    featureSeed = RandomStream.FEATURES.seed(fitSeed);
    leastRows =
        settings.impurityRule() == null
            ? settings.regularizer().minChildRows()
            : settings.impurityRule().sizes().childRows();
    damping = settings.regularizer().lambda() + settings.regularizer().minChildWeight();
  }

  /** By output; {@code squares} is as in {@link TreePlan}. */
  List<TreePlan> plans(List<GradientStats> gradients, int round, int wave, double squares) {
    List<Quantizer> quantizers =
        gradients.stream()
            .map(
                stats ->
                    leastRows > 1
                        ? Quantizer.counting(stats, leastRows)
                        : Quantizer.of(stats, damping))
            .toList();
    steady = last.isEmpty() || last.equals(quantizers);
    last = quantizers;
    return IntStream.range(0, gradients.size())
        .mapToObj(
            k ->
                new TreePlan(
                    k,
                    seed(round, wave, k),
                    quantizers.get(k),
                    gradients.get(k).meanHessian(),
                    gradients.get(k).chanceGain(),
                    squares))
        .toList();
  }

  /** Plans that are good for summing only; none if the last quantizers had changed. */
  List<TreePlan> expected(int round, int wave) {
    return IntStream.range(0, steady ? last.size() : 0)
        .mapToObj(k -> new TreePlan(k, seed(round, wave, k), last.get(k), 0, 0, 0))
        .toList();
  }

  private long seed(int round, int wave, int output) {
    return Hash.of(Hash.of(featureSeed, round), wave, output);
  }
}
