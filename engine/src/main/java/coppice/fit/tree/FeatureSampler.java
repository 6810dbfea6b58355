package coppice.fit.tree;

import coppice.base.math.Hash;
import coppice.base.math.PortableMath;
import coppice.error.BadInputException;
import coppice.fit.parameter.NamedNumbers;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Draws the features of a tree, from those a level's, and from those a node's. A draw is a hash of
 * what it is for, so it does not depend on which draws came before.
 */
record FeatureSampler(double byTree, double byLevel, double byNode, double[] weights)
    implements Serializable {

  static FeatureSampler of(Parameters parameters, List<String> names) {
    double[] weights =
        NamedNumbers.read(parameters, ParameterTable.FEATURE_WEIGHTS, names, "feature", 1);
    if (Arrays.stream(weights).anyMatch(weight -> weight < 0)
        || (weights.length > 0 && Arrays.stream(weights).allMatch(weight -> weight == 0))) {
      throw new BadInputException("feature_weights must all be >= 0, and not all 0");
    }
    return new FeatureSampler(
        parameters.get(ParameterTable.COLSAMPLE_BYTREE),
        parameters.get(ParameterTable.COLSAMPLE_BYLEVEL),
        parameters.get(ParameterTable.COLSAMPLE_BYNODE),
        weights);
  }

  FeatureSampler with(double[] newWeights) {
    return new FeatureSampler(byTree, byLevel, byNode, newWeights);
  }

  BitSet forTree(long seed) {
    BitSet all = new BitSet(weights.length);
    for (int f = 0; f < weights.length; f++) {
      all.set(f, weights[f] > 0);
    }
    return draw(all, byTree, Hash.of(seed, 0));
  }

  BitSet forLevel(BitSet ofTree, long seed, int depth) {
    return draw(ofTree, byLevel, Hash.of(seed, 1, depth));
  }

  BitSet forNode(BitSet ofLevel, long seed, long path) {
    return draw(ofLevel, byNode, Hash.of(seed, 2, path));
  }

  /**
   * Each feature draws an exponential waiting time at the rate of its weight, and the first win.
   */
  private BitSet draw(BitSet from, double share, long seed) {
    int count = Math.max(1, (int) (share * from.cardinality() + 1e-9));
    if (count >= from.cardinality()) {
      return from;
    }
    int[] features = from.stream().toArray();
    double[] times = new double[features.length];
    for (int i = 0; i < times.length; i++) {
      times[i] =
          -PortableMath.log(1 - Hash.uniform(Hash.of(seed, features[i]))) / weights[features[i]];
    }
    double[] sorted = times.clone();
    Arrays.sort(sorted);
    BitSet drawn = new BitSet(weights.length);
    for (int i = 0; i < times.length; i++) {
      drawn.set(features[i], times[i] <= sorted[count - 1]);
    }
    return drawn;
  }
}
