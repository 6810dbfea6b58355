package coppice.fit.objective;

import coppice.base.math.ArgSort;
import coppice.base.math.Hash;
import coppice.base.math.PortableMath;
import coppice.base.math.RandomStream;
import coppice.fit.dataset.Block;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;

/**
 * LambdaMART: a logistic loss on pairs of a group's rows, each weighted by what swapping the two
 * would do to the metric. A block orders a group by content, so its sums do not depend on the
 * input.
 *
 * @param pairsPerRow the number of top rows, or of random partners if not {@code topRows}
 * @param meanGroupWeight group weights are divided by it
 */
record LambdaRank(
    Swap swap,
    boolean topRows,
    int pairsPerRow,
    boolean normalize,
    boolean normalizeScores,
    boolean exponentialGain,
    long seed,
    double meanGroupWeight)
    implements Derivatives {

  /** What the weight of a pair is: 1, or the change that a swap makes to a metric. */
  enum Swap {
    PAIR,
    NDCG,
    MAP
  }

  static LambdaRank of(Swap swap, Parameters parameters, LabelTotals totals) {
    boolean topRows = parameters.get(ParameterTable.LAMBDARANK_PAIR_METHOD).equals("topk");
    return new LambdaRank(
        swap,
        topRows,
        parameters.find(ParameterTable.LAMBDARANK_NUM_PAIR_PER_SAMPLE).orElse(topRows ? 32 : 1),
        parameters.get(ParameterTable.LAMBDARANK_NORMALIZATION),
        parameters.get(ParameterTable.LAMBDARANK_SCORE_NORMALIZATION),
        parameters.get(ParameterTable.NDCG_EXP_GAIN),
        RandomStream.PAIRS.seed(parameters.get(ParameterTable.SEED)),
        totals.meanGroupWeight());
  }

  @Override
  public boolean goesByRow() {
    return false;
  }

  @Override
  public boolean isWeighted() {
    return true;
  }

  @Override
  public void compute(Block block, double[][] margins, Objective.Round round, float[][] pairs) {
    for (int start = 0; start < block.rows(); ) {
      int end = block.groupEnd(start);
      RankedGroup group = new RankedGroup(block, margins[0], start, end);
      Pairs sums = new Pairs(group);
      if (topRows) {
        sums.addTop();
      } else {
        sums.addRandom(Hash.of(seed, round.number(), block.groups()[start]));
      }
      double factor = sums.factor() * block.groupWeight(start, end) / meanGroupWeight;
      for (int rank = 0; rank < group.size(); rank++) {
        pairs[0][2 * group.rows[rank]] = (float) (sums.gradients[rank] * factor);
        pairs[0][2 * group.rows[rank] + 1] = (float) (sums.hessians[rank] * factor);
      }
      start = end;
    }
  }

  /** The sums over one group's pairs, by rank. */
  private final class Pairs {
    final double[] gradients;
    final double[] hessians;
    private final RankedGroup group;
    private final boolean scoresDiffer;

    /** For NDCG, each gain over the ideal sum. For MAP, the relevant rows up to each rank. */
    private final double[] gains;

    /** For MAP, the sum of 1 / position over the relevant rows up to each rank. */
    private final double[] reciprocals;

    /**
     * The exponential of each score less the highest, so that a pair needs none of its own unless
     * this underflows.
     */
    private final double[] strengths;

    private double totalPull;

    Pairs(RankedGroup group) {
      this.group = group;
      int size = group.size();
      gradients = new double[size];
      hessians = new double[size];
      scoresDiffer = group.scores[0] != group.scores[size - 1];
      gains = group.gains(exponentialGain && swap == Swap.NDCG);
      reciprocals = new double[swap == Swap.MAP ? size : 0];
      strengths = new double[size];
      for (int rank = 0; rank < size; rank++) {
        strengths[rank] = PortableMath.exp(group.scores[rank] - group.scores[0]);
      }
      if (swap == Swap.NDCG) {
        double ideal = RankedGroup.idealGain(gains, topRows ? pairsPerRow : size);
        for (int rank = 0; rank < size && ideal != 0; rank++) {
          gains[rank] /= ideal;
        }
      } else if (swap == Swap.MAP) {
        for (int rank = 0; rank < size; rank++) {
          reciprocals[rank] = gains[rank] / (rank + 1) + (rank == 0 ? 0 : reciprocals[rank - 1]);
          gains[rank] += rank == 0 ? 0 : gains[rank - 1];
        }
      }
    }

    /**
     * Neither which labels differ nor which is the better is left to a branch, which would guess it
     * wrong.
     */
    void addTop() {
      int[] partners = new int[group.size()];
      for (int upper = 0; upper < Math.min(pairsPerRow, group.size()); upper++) {
        int count = 0;
        for (int lower = upper + 1; lower < group.size(); lower++) {
          partners[count] = lower;
          count +=
              (int)
                  (-Double.doubleToRawLongBits(Math.abs(group.labels[upper] - group.labels[lower]))
                      >>> 63);
        }
        add(upper, partners, count);
      }
    }

    void addRandom(long groupSeed) {
      int size = group.size();
      int[] byLabel =
          ArgSort.of(
              0, size, (a, b) -> Double.compare(group.labels[a] + 0.0, group.labels[b] + 0.0));
      for (int from = 0, to = 0; from < size; from = to) {
        while (to < size && group.labels[byLabel[to]] == group.labels[byLabel[from]]) {
          to++;
        }
        int others = size - (to - from);
        for (int i = from; i < to && others > 0; i++) {
          for (int draw = 0; draw < pairsPerRow; draw++) {
            int other = Hash.below(Hash.of(groupSeed, i, draw), others);
            int partner = byLabel[other < from ? other : other + to - from];
            add(Math.min(byLabel[i], partner), new int[] {Math.max(byLabel[i], partner)}, 1);
          }
        }
      }
    }

    /** Adds the pairs of a rank with the first {@code count} of some lower ranks. */
    private void add(int upper, int[] lowers, int count) {
      double[] scores = group.scores;
      double[] labels = group.labels;
      double pulls = 0;
      double sizes = 0;
      double curvatures = 0;
      for (int i = 0; i < count; i++) {
        int lower = lowers[i];
        double weight = swapChange(upper, lower);
        if (normalizeScores && scoresDiffer) {
          weight /= scores[upper] - scores[lower] + 0.01;
        }
        // The chance that the lower row is the better, and whether it is: 1 or 0.
        double p =
            strengths[lower] >= Double.MIN_NORMAL
                ? strengths[lower] / (strengths[upper] + strengths[lower])
                : PortableMath.sigmoid(scores[lower] - scores[upper]);
        double label = (double) (Double.doubleToRawLongBits(labels[upper] - labels[lower]) >>> 63);
        double pull = (p - label) * weight;
        double hessian = 2 * weight * (p * (1 - p) + 1e-16);
        gradients[lower] += pull;
        hessians[lower] += hessian;
        pulls += pull;
        sizes += Math.abs(pull);
        curvatures += hessian;
      }
      gradients[upper] -= pulls;
      hessians[upper] += curvatures;
      totalPull += 2 * sizes;
    }

    /** How far the metric moves if the two rows swap places. */
    private double swapChange(int upper, int lower) {
      if (swap == Swap.NDCG) {
        return Math.abs(
            (gains[upper] - gains[lower])
                * (RankedGroup.discount(upper) - RankedGroup.discount(lower)));
      }
      if (swap == Swap.PAIR) {
        return 1;
      }
      // The relevant row's precision at either place, and that of the relevant rows between them.
      double atUpper =
          (gains[upper] + (group.labels[upper] > group.labels[lower] ? 0 : 1)) / (upper + 1);
      double atLower = gains[lower] / (lower + 1);
      return Math.abs(atUpper - atLower + reciprocals[lower - 1] - reciprocals[upper])
          / gains[gains.length - 1];
    }

    double factor() {
      if (!normalize) {
        return 1;
      }
      return !topRows
          ? 1.0 / pairsPerRow
          : totalPull > 0 ? PortableMath.log2(1 + totalPull) / totalPull : 1;
    }
  }
}
