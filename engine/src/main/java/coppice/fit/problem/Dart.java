package coppice.fit.problem;

import coppice.base.math.Hash;
import coppice.base.math.RandomStream;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Tree;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses the trees that a round of dart leaves out, and the weights after it. */
public record Dart(
    double rate, double skip, boolean atLeastOne, boolean byWeight, boolean likeForest, long seed) {

  /**
   * One round's choice.
   *
   * @param dropped positions in the forest
   * @param factor on the weights of those trees
   * @param newWeight the weight of the round's own trees
   */
  public record Dropout(int[] dropped, double factor, double newWeight) {
    public static final Dropout NONE = new Dropout(new int[0], 1, 1);
  }

  public static Optional<Dart> of(Parameters parameters) {
    if (!parameters.get(ParameterTable.BOOSTER).equals("dart")) {
      return Optional.empty();
    }
    return Optional.of(
        new Dart(
            parameters.get(ParameterTable.RATE_DROP),
            parameters.get(ParameterTable.SKIP_DROP),
            parameters.get(ParameterTable.ONE_DROP),
            parameters.get(ParameterTable.SAMPLE_TYPE).equals("weighted"),
            parameters.get(ParameterTable.NORMALIZE_TYPE).equals("forest"),
            RandomStream.DROPPED_TREES.seed(parameters.get(ParameterTable.SEED))));
  }

  /** {@code step} is eta over the number of trees that the round adds. */
  public Dropout choose(List<Tree> forest, int round, double step) {
    if (forest.isEmpty() || draw(round, -1) < skip) {
      return Dropout.NONE;
    }
    double[] shares = forest.stream().mapToDouble(tree -> byWeight ? tree.weight() : 1).toArray();
    double total = Arrays.stream(shares).reduce(0, Double::sum);
    int[] dropped =
        IntStream.range(0, shares.length)
            .filter(t -> draw(round, t) < rate * shares.length * shares[t] / total)
            .toArray();
    if (dropped.length == 0 && atLeastOne) {
      int tree = 0;
      for (double rest = draw(round, -2) * total;
          tree + 1 < shares.length && rest >= shares[tree];
          tree++) {
        rest -= shares[tree];
      }
      dropped = new int[] {tree};
    }
    int count = likeForest ? 1 : dropped.length;
    return dropped.length == 0
        ? Dropout.NONE
        : new Dropout(dropped, count / (count + step), 1 / (count + step));
  }

  private double draw(int round, int what) {
    return Hash.uniform(Hash.of(seed, round, what));
  }
}
